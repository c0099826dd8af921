#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/inference/envelope.h"
#include "core/inference/pointanalysis.h"
#include "core/inference/shifts.h"
#include "core/summary/contact.h"
#include "core/summary/emptyspace.h"

namespace patternstats {

namespace {

class FeatureDistance
{
public:
    explicit FeatureDistance(const Features &features) : mLines(features.lines)
    {
        if (features.lines.empty() && features.polygons.empty())
            throw InputError("FEATURES", "The layer holds no lines or polygons to measure distances to.");
        if (!features.polygons.empty())
            mPolygons.emplace(features.polygons);
    }

    /// Anything beyond `reach` is infinitely far.
    double operator()(Point p, double reach) const
    {
        double nearest = mLines.distanceTo(p, 1.001 * reach);
        if (mPolygons)
            nearest = mPolygons->contains(p) ? 0 : mPolygons->boundaryDistance(p, nearest);
        return nearest > reach ? kInfinity : nearest;
    }

private:
    SegmentIndex mLines;
    std::optional<Window> mPolygons;
};

std::vector<Contact> contactsOf(std::size_t count, const Monitor &monitor,
                                const std::function<Contact(std::size_t)> &contact)
{
    std::vector<Contact> contacts(count);
    parallelBlocks(count, 4096, monitor, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k)
            contacts[k] = contact(k);
    });
    return contacts;
}

/// Where nine tenths of the space outside the features is within reach of one, but no more than K's default.
double defaultRange(const Pattern &pattern, const FeatureDistance &distanceTo, const Monitor &monitor)
{
    const double widest = pattern.window.bounds().shorterSide() / 4;
    const EmptySpaceGrid grid(pattern.window, EmptySpaceGrid::defaultSpacing(pattern.window, 0), Steps(widest, 1),
                              monitor);
    std::vector<double> distances;
    for (std::size_t k = 0; k < grid.size(); ++k)
        if (const double distance = distanceTo(grid.place(k), widest); distance > 0)
            distances.push_back(distance);
    if (distances.empty())
        throw InputError("FEATURES", "The features cover the whole window, so every distance to them is zero.");
    std::sort(distances.begin(), distances.end());
    return std::min(widest, distances[distances.size() * 9 / 10]);
}

} // namespace

PointAnalysis analyseFeatureJ(const Pattern &pattern, const Features &features, const JSettings &settings,
                              const TestSettings &test, const Monitor &monitor)
{
    const Window &window = pattern.window;
    if (pattern.points.size() < 2)
        throw InputError("INPUT", "At least two points are needed in the window.");
    const FeatureDistance distanceTo(features);
    const Steps steps =
        checkedSteps(settings.range.rMax ? *settings.range.rMax : defaultRange(pattern, distanceTo, monitor),
                     settings.range.steps, window.tolerance());
    checkTestSettings(test, 3 * static_cast<std::size_t>(steps.size()));
    const double spacing =
        settings.gridSpacing.value_or(EmptySpaceGrid::defaultSpacing(window, 8192 + pattern.points.size()));
    const EmptySpaceGrid grid(window, spacing, steps, monitor);
    grid.requirePlaces();

    const Monitor quiet = monitor.quiet();
    const std::vector<Contact> gridContacts = contactsOf(grid.size(), quiet, [&](std::size_t k) {
        return Contact{distanceTo(grid.place(k), steps.reach()), grid.boundaryDistance(k)};
    });
    if (std::all_of(gridContacts.begin(), gridContacts.end(), [](const Contact &c) { return std::isinf(c.distance); }))
        monitor.warn("No feature comes within the largest distance of the window, so J is 1 throughout and says "
                     "nothing. Check the layers and R_MAX.");
    const ContactCurve emptySpace = contactDistribution(gridContacts, steps, settings.correction);
    const auto emptySpaceIn = [&](const Window &part) {
        std::vector<Contact> contacts;
        for (std::size_t k = 0; k < grid.size(); ++k)
            if (part.contains(grid.place(k)))
                contacts.push_back({gridContacts[k].distance, part.boundaryDistance(grid.place(k), steps.reach())});
        return contactDistribution(std::move(contacts), steps, settings.correction);
    };
    const auto curvesOf = [&](const std::vector<Point> &points, const Window &part, const ContactCurve &f) {
        std::vector<Contact> contacts = contactsOf(points.size(), quiet, [&](std::size_t k) {
            return Contact{distanceTo(points[k], steps.reach()), part.boundaryDistance(points[k], steps.reach())};
        });
        // Points that ignore the features see them as any place does: G = F.
        auto curves = jCurves(contactDistribution(std::move(contacts), steps, settings.correction), f, f.hit, {}, {},
                              kHighIsAttraction);
        curves[1].expected.clear();
        return byStatistic({curves});
    };

    PointAnalysis analysis = {
        {steps, {}, curvesOf(pattern.points, window, emptySpace)}, {{{}, pattern.points.size()}}, spacing};
    warnIfRangeUnsupported(analysis.result, monitor);
    if (test.simulations == 0)
        return analysis;
    const RandomShifts shifts(window, true, steps.max(), monitor);
    const Simulator simulate = [&](Random &random, const Monitor &) {
        const RandomShifts::Draw draw = shifts.draw(2, random);
        std::vector<Point> points;
        for (const Point p : pattern.points)
            if (const auto place = shifts.moved(p, draw, 1))
                points.push_back(*place);
        return sampleOf(curvesOf(points, draw.window, shifts.isTorus() ? emptySpace : emptySpaceIn(draw.window)),
                        shifts.nullModel());
    };
    runTest(analysis.result, shifts.nullModel(), simulate, test, monitor,
            sampleOf(analysis.result.curves, shifts.nullModel()).weights);
    return analysis;
}

} // namespace patternstats
