#include "core/analysis/study.h"

#include "core/geometry/sites.h"
#include "core/inference/driver.h"

namespace patternstats {

namespace {

/// One point at each place, taken at random so that neither the first type nor the earliest time is favoured.
std::vector<std::uint32_t> oneAtEachPlace(const std::vector<Point> &points)
{
    std::vector<std::uint32_t> order = westToEast(points);
    std::vector<std::uint32_t> chosen;
    Random random(0);
    forEachPlace(points, order, [&](std::span<std::uint32_t> members) {
        chosen.push_back(members[members.size() > 1 ? random.index(members.size()) : 0]);
    });
    return chosen;
}

/// Empty if `values` is.
template <class Value>
std::vector<Value> picked(const std::vector<Value> &values, const std::vector<std::uint32_t> &indices)
{
    std::vector<Value> some;
    for (std::size_t k = 0; k < indices.size() && !values.empty(); ++k)
        some.push_back(values[indices[k]]);
    return some;
}

const Pattern &placesOf(const Pattern &pattern)
{
    return pattern;
}

const Pattern &placesOf(const SpaceTimePattern &pattern)
{
    return pattern.space;
}

Pattern subsetOf(const Pattern &pattern, const std::vector<std::uint32_t> &indices)
{
    Pattern some = {pattern.window, picked(pattern.points, indices), picked(pattern.types, indices), pattern.typeNames,
                    pattern.rounding};
    some.rounding.isExclusive = static_cast<bool>(some.rounding);
    return some;
}

SpaceTimePattern subsetOf(const SpaceTimePattern &pattern, const std::vector<std::uint32_t> &indices)
{
    return {subsetOf(pattern.space, indices), picked(pattern.times, indices), pattern.period};
}

double bandwidthOf(const PointAnalysis &analysis)
{
    return analysis.types[0].bandwidth;
}

double bandwidthOf(const SpaceTimeAnalysis &analysis)
{
    return analysis.summary.bandwidth;
}

template <class Data, class Recipe>
auto study(const Data &data, const IntensitySettings &intensity, bool checksScale, const Recipe &analyse,
           const Monitor &monitor)
{
    const Pattern &pattern = placesOf(data);
    const bool hasScale = intensity.source == IntensitySource::Surroundings;
    checksScale = checksScale && hasScale;
    const double share = checksScale ? 0.25 : 0.9;
    auto analysis = analyse(data, intensity, monitor.part(0, share));
    Result &result = analysis.result;
    if (!result.simulations)
        return analysis;

    const double scale = hasScale ? bandwidthOf(analysis) : kUndefined;
    diagnoseLayout(pattern, scale, analysis.diagnosis, monitor.quiet());
    for (const double factor : {0.5, 2.0}) {
        IntensitySettings scaled = {intensity.source, intensity.kernel};
        scaled.scaleFactor = factor;
        if (checksScale)
            addCheck(result, factor < 1 ? CheckKind::HalfScale : CheckKind::TwiceScale, factor * scale,
                     factor < 1 ? monitor.part(0.25, 0.45) : monitor.part(0.45, 0.95),
                     [&](const Monitor &inner) { return analyse(data, scaled, inner).result; });
    }
    if (const std::vector<std::uint32_t> places = oneAtEachPlace(pattern.points);
        places.size() < pattern.points.size()) {
        IntensitySettings ofPlaces = intensity;
        ofPlaces.values = picked(intensity.values, places);
        ofPlaces.pooledValues = picked(intensity.pooledValues, places);
        ofPlaces.rescale = true;
        addCheck(result, CheckKind::DistinctPlaces, static_cast<double>(places.size()), monitor.part(0.95, 1),
                 [&](const Monitor &inner) { return analyse(subsetOf(data, places), ofPlaces, inner).result; });
    }
    return analysis;
}

} // namespace

PointAnalysis studyPoints(const Pattern &pattern, const IntensitySettings &intensity, bool checksScale,
                          const PointRecipe &analyse, const Monitor &monitor)
{
    return study(pattern, intensity, checksScale, analyse, monitor);
}

SpaceTimeAnalysis studyEvents(const SpaceTimePattern &pattern, const IntensitySettings &intensity, bool checksScale,
                              const EventRecipe &analyse, const Monitor &monitor)
{
    return study(pattern, intensity, checksScale, analyse, monitor);
}

} // namespace patternstats
