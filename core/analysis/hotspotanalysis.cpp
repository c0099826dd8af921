#include "core/analysis/hotspotanalysis.h"

#include "core/analysis/intensitymap.h"
#include "core/intensity/localscale.h"

namespace patternstats {

namespace {

constexpr double kMaxRiskCells = 2.5e7;

std::vector<ExcessField> fieldsOf(const RiskStudy &study, std::span<const double> bandwidths, const Monitor &monitor)
{
    std::vector<ExcessField> fields;
    fields.reserve(bandwidths.size());
    for (const double bandwidth : bandwidths)
        fields.emplace_back(study.population(), study.cases(), study.window(), bandwidth, monitor);
    return fields;
}

std::vector<ExcessMap> mapsOf(std::span<const ExcessField> fields, const RiskStudy &study, const Monitor &monitor)
{
    std::vector<ExcessMap> maps;
    maps.reserve(fields.size());
    for (const ExcessField &field : fields)
        maps.push_back({&field, field.values(study.cases(), monitor)});
    return maps;
}

/// The window's box, unless that would need cells wider than the bandwidth, as with a stray point. It is then the box
/// of the places that have enough neighbours to get a value.
Grid riskGrid(const RiskData &data, const RiskStudy &study, double bandwidth, const Monitor &monitor)
{
    Box box = data.window.bounds();
    if (defaultPixelSize(box, bandwidth) > bandwidth) {
        const std::vector<double> risks = study.riskAt(data.cases, bandwidth, monitor);
        Box known;
        for (std::size_t k = 0; k < risks.size(); ++k)
            if (!std::isnan(risks[k]))
                known.include(data.cases[k]);
        known = known.grown(4 * bandwidth);
        if (known.meets(box))
            box = {std::max(box.xMin, known.xMin), std::max(box.yMin, known.yMin), std::min(box.xMax, known.xMax),
                   std::min(box.yMax, known.yMax)};
    }
    return Grid::covering(box, defaultPixelSize(box, bandwidth), "PIXEL_SIZE", kMaxRiskCells);
}

void doubtRepeats(HotSpotAnalysis &analysis, std::span<const Outline> outlines, const RiskData &data, double threshold,
                  const Monitor &monitor)
{
    RiskData once = {data.window, distinctPlaces(data.cases), distinctPlaces(data.controls)};
    if (once.cases.size() == data.cases.size() && once.controls.size() == data.controls.size())
        return;
    once.baseline = data.baseline;
    const double distinctShare = static_cast<double>(once.cases.size()) / static_cast<double>(data.cases.size());
    const RiskStudy study(once, analysis.bandwidth, monitor);
    const std::vector<ExcessField> fields = fieldsOf(study, analysis.testedBandwidths, monitor);
    const std::vector<ExcessMap> maps = mapsOf(fields, study, monitor);
    for (std::size_t k = 0; k < outlines.size(); ++k) {
        // A spot that only just passes may fall just short for no better reason than a new total.
        const double enough = std::min(threshold, 0.85 * std::abs(outlines[k].excess));
        const auto stands = [&](std::size_t cell) {
            return std::ranges::any_of(maps, [&](const ExcessMap &map) {
                const double excess = map.field->between(map.values, study.grid().centre(cell));
                return (outlines[k].excess > 0 ? excess : -excess) >= enough;
            });
        };
        // Points that come in heaps leave gaps that independent ones would not.
        const bool isGap =
            data.controls.empty() && outlines[k].excess < 0 && -outlines[k].excess * std::sqrt(distinctShare) < enough;
        if (isGap || std::ranges::none_of(outlines[k].cells, stands))
            analysis.spots[k].doubt = Doubt::Repeats;
    }
}

void doubtWithinUnits(HotSpotAnalysis &analysis, std::span<const Outline> outlines, const RiskData &data,
                      const Monitor &monitor)
{
    if (!data.controls.empty() || std::holds_alternative<EvenDensity>(*data.baseline))
        return;
    const Raster spread = baselineShares(spreadOverUnits(*data.baseline, data.window, data.cases, monitor), data.window,
                                         RiskStudy::cellSizeFor(analysis.bandwidth), monitor);
    for (std::size_t k = 0; k < outlines.size(); ++k) {
        double cases = 0;
        for (const std::size_t cell : outlines[k].cells)
            cases += spread.values[cell] * static_cast<double>(data.cases.size());
        Spot &spot = analysis.spots[k];
        const auto logRisk = [&](double observed) { return std::log((observed + 0.5) / (spot.expected + 0.5)); };
        if (spot.doubt == Doubt::None && logRisk(cases) / logRisk(spot.observed) < 0.5)
            spot.doubt = Doubt::WithinUnits;
    }
}

void doubtUnrecordedGround(std::span<Spot> spots, const RiskData &data)
{
    if (data.controls.empty() && std::holds_alternative<EvenDensity>(*data.baseline))
        return;
    double missing = 0;
    for (const Spot &spot : spots)
        missing += spot.doubt == Doubt::None && spot.isNearlyEmpty() ? spot.expected : 0;
    for (Spot &spot : spots)
        if (spot.doubt == Doubt::None && missing >= 0.1 * static_cast<double>(data.cases.size()))
            spot.doubt = Doubt::Unrecorded;
}

void findSpots(HotSpotAnalysis &analysis, const RiskData &data, const RiskStudy &study, const TestSettings &settings,
               const Monitor &monitor)
{
    const Monitor quiet = monitor.quiet();
    std::vector<ExcessField> fields = fieldsOf(study, analysis.testedBandwidths, quiet);
    const auto extremeOf = [&](std::span<const Point> cases, const Monitor &inner) {
        double extreme = 0;
        for (const ExcessField &field : fields)
            extreme = std::max(extreme, field.extreme(cases, inner));
        return extreme;
    };
    analysis.test = testExtremes(study.nullSampler(), extremeOf, settings, monitor);
    if (!analysis.test)
        return;
    const ExtremesTest &test = *analysis.test;
    const double extreme = extremeOf(study.cases(), quiet);
    analysis.pValue = test.pValue(extreme);
    if (extreme <= test.threshold())
        return;

    const std::vector<Outline> outlines = outlinePeaks(mapsOf(fields, study, quiet), test.threshold(), study.grid(),
                                                       study.population().rule, study.tallies(), quiet);
    fields.clear();
    for (const Outline &outline : outlines)
        analysis.spots.push_back({outline.excess > 0, outline.tally.cases, study.expectedIn(outline.tally),
                                  test.pValue(std::abs(outline.excess)), Doubt::None, outline.peak,
                                  stripsOf(outline.cells, study.grid())});
    doubtRepeats(analysis, outlines, data, test.threshold(), quiet);
    doubtWithinUnits(analysis, outlines, data, quiet);
}

} // namespace

HotSpotAnalysis analyseHotSpots(const RiskData &data, const HotSpotSettings &settings, const TestSettings &test,
                                const Monitor &monitor)
{
    checkTestSettings(test, 1);
    std::optional<Grid> grid;
    if (settings.pixelSize)
        grid = Grid::covering(data.window.bounds(), *settings.pixelSize, "PIXEL_SIZE", kMaxRiskCells);
    HotSpotAnalysis analysis;
    const double bandwidth = analysis.bandwidth = riskBandwidth(data, settings.bandwidth, monitor.part(0, 0));
    analysis.testedBandwidths =
        settings.bandwidth ? std::vector{bandwidth} : std::vector{bandwidth / 2, bandwidth, 2 * bandwidth};
    const RiskStudy study(data, bandwidth, monitor.quiet());

    if (settings.mapsRisk) {
        analysis.risk = study.riskOn(grid ? *grid : riskGrid(data, study, bandwidth, monitor.quiet()), bandwidth,
                                     monitor.part(0, 0.1));
        if (std::ranges::all_of(analysis.risk.values, [](double risk) { return std::isnan(risk); }))
            monitor.warn("The raster is empty: at no cell does the baseline expect enough cases under the kernel to "
                         "give a relative risk. Use a wider bandwidth (BANDWIDTH), or smaller cells (PIXEL_SIZE).");
        else if (analysis.risk.grid.cellWidth > 2 * bandwidth)
            monitor.warn("The raster's cells are over twice as wide as the bandwidth, so it misses peaks between their "
                         "centres. The spots do not. Use smaller cells (PIXEL_SIZE).");
    }
    if (test.simulations > 0)
        findSpots(analysis, data, study, test, monitor.part(0.1, 1));
    if (!settings.isWindowSurveyed)
        doubtUnrecordedGround(analysis.spots, data);
    return analysis;
}

std::string verdictOn(std::span<const Spot> spots)
{
    const auto hot = static_cast<std::size_t>(std::ranges::count(spots, true, &Spot::isHot));
    return spots.empty() ? "none" : hot == spots.size() ? "hot" : hot == 0 ? "cold" : "mixed";
}

Quantity relativeRiskQuantity()
{
    return {"relative_risk", "Relative risk", {}, Scale::Ratio};
}

Quantity spotKindQuantity()
{
    return {.id = "kind",
            .title = "Kind",
            .scale = Scale::Class,
            .classes = {{"hot", "Hot spot: more than expected", Leaning::Together},
                        {"cold", "Cold spot: fewer than expected", Leaning::Apart}}};
}

std::vector<PlaceValues> spotColumns(std::span<const Spot> spots)
{
    std::vector<PlaceValues> columns = {{spotKindQuantity()},
                                        {{"observed", "Observed", {}, Scale::Count}},
                                        {{"expected", "Expected"}},
                                        {relativeRiskQuantity()},
                                        {{"p_value", "P-value"}},
                                        {{.id = "doubt",
                                          .title = "Doubt",
                                          .scale = Scale::Class,
                                          .classes = {{"repeats"}, {"within_units"}, {"unrecorded"}}}}};
    for (const Spot &spot : spots) {
        const std::array values = {spot.isHot ? 0.0 : 1.0,
                                   spot.observed,
                                   spot.expected,
                                   spot.expected > 0 ? spot.observed / spot.expected : kUndefined,
                                   spot.pValue,
                                   spot.doubt == Doubt::None ? kUndefined : static_cast<int>(spot.doubt) - 1};
        for (std::size_t k = 0; k < values.size(); ++k)
            columns[k].values.push_back(values[k]);
    }
    return columns;
}

} // namespace patternstats
