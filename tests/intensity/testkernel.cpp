#include "core/intensity/bandwidth.h"
#include "core/intensity/kernelmass.h"
#include "core/intensity/kernelsampler.h"
#include "core/intensity/temporal.h"
#include "tests/support/bruteforce.h"
#include "tests/support/compare.h"
#include "tests/support/shapes.h"

using namespace patternstats;
using namespace patternstats::testing;

namespace {

constexpr std::array kEdges = {KernelEdge::Uniform, KernelEdge::MassPreserving, KernelEdge::None};
/// Below this a double has too few digits to compare.
constexpr double kUnderflow = 1e-290;

std::vector<double> exactSums(const Window &window, const std::vector<Point> &places, const std::vector<Point> &points,
                              std::vector<double> weights, double bandwidth, KernelEdge edge, bool leaveOut)
{
    weights.resize(points.size(), 1);
    for (std::size_t k = 0; k < points.size() && edge == KernelEdge::MassPreserving; ++k)
        weights[k] /= bruteKernelMass(window, points[k], bandwidth);
    std::vector<double> sums;
    for (std::size_t i = 0; i < places.size(); ++i) {
        double sum = 0;
        for (std::size_t k = 0; k < points.size(); ++k)
            if (!leaveOut || k != i)
                sum += weights[k] * std::exp(-squaredDistance(places[i], points[k]) / (2 * square(bandwidth)));
        sums.push_back(sum / (2 * kPi * square(bandwidth)) /
                       (edge == KernelEdge::Uniform ? bruteKernelMass(window, places[i], bandwidth) : 1));
    }
    return sums;
}

/// A tight cluster, coincident points, and stragglers at every distance from them.
std::vector<Point> awkwardPoints(const Window &window, Random &random)
{
    std::vector<Point> points = integerPoints(window, 60, random);
    while (points.size() < 400)
        if (const Point p = points[0] + Point{random.normal(), random.normal()}; window.contains(p))
            points.push_back(p);
    points.resize(450, points[1]);
    return points;
}

} // namespace

class TestKernel : public QObject
{
    Q_OBJECT

private slots:
    void theNormalMassIsThatOfTheErrorFunction()
    {
        for (int k = -12000; k < 12000; ++k) {
            const double z = k * 0.000731;
            COMPARE_NEAR(normalMass(0, z), std::erf(z / std::numbers::sqrt2) / 2, 0, 2e-15);
        }
        COMPARE_NEAR(normalMass(-1e-9, 1e-9), 2e-9 / std::sqrt(2 * kPi), 0, 1e-15);
        QCOMPARE(normalMass(-kInfinity, kInfinity), 1.0);
    }

    void massMatchesOwensT()
    {
        Random random(1);
        const Window strip({{{0, 0}, {0.2, 0}, {100, 99.8}, {100, 100}}});
        for (const Window &window :
             {islands(), strip, transformed(coastline(500), 100, {}), Window::rectangle({0, 0, 100, 40})})
            for (const double bandwidth : {0.02, 0.7, 9.0, 300.0, 1e5}) {
                const KernelMass mass(window, bandwidth);
                std::vector<Point> places = uniformPoints(window, 10, random);
                for (int k = 0; k < 10; ++k) {
                    const Segment &edge = window.edges().segments()[random.index(window.edges().segments().size())];
                    places.insert(places.end(), {edge.from, edge.from + random.uniform() * (edge.to - edge.from)});
                }
                for (const Point p : places)
                    COMPARE_NEAR(mass.about(p), bruteKernelMass(window, p, bandwidth), 0, 3e-4);
            }
    }

    void everyPointIsWithinAThousandthOfTheExactSum()
    {
        Random random(2);
        for (const Window &window : {islands(), Window::rectangle({0, 0, 100, 70})})
            for (const double bandwidth : {0.15, 0.5, 2.0, 10.0, 400.0})
                for (const KernelEdge edge : kEdges) {
                    const std::vector<Point> points = awkwardPoints(window, random);
                    std::vector<double> weights;
                    while (edge != KernelEdge::Uniform && weights.size() < points.size())
                        weights.push_back(weights.size() % 50 == 7 ? 0 : std::exp(random.uniform(-15, 15)));
                    COMPARE_NEAR(KernelSmoother(window, bandwidth, edge).atPoints(points, weights),
                                 exactSums(window, points, points, weights, bandwidth, edge, true), kUnderflow, 1e-3);
                }
    }

    void everyCellIsWithinAThousandthOfTheExactSum()
    {
        Random random(3);
        const Window window = islands();
        const Grid grid = {{-3, -1}, 4, 3, 27, 35};
        const std::vector<Point> points = awkwardPoints(window, random);
        for (const double bandwidth : {0.4, 6.0})
            for (const KernelEdge edge : kEdges) {
                const Raster raster = KernelSmoother(window, bandwidth, edge).onGrid(points, {}, grid);
                std::vector<Point> centres;
                std::vector<double> values;
                for (std::size_t cell = 0; cell < grid.size(); ++cell) {
                    QCOMPARE(std::isnan(raster.values[cell]), !bruteContains(window, grid.centre(cell)));
                    if (raster.values[cell] >= 0) {
                        centres.push_back(grid.centre(cell));
                        values.push_back(raster.values[cell]);
                    }
                }
                COMPARE_NEAR(values, exactSums(window, centres, points, {}, bandwidth, edge, false), kUnderflow, 1e-3);
            }
    }

    void cronieVanLieshoutSolvesItsEquation()
    {
        Random random(4);
        const Window window = islands();
        for (const std::vector<Point> &points : {trendPoints(window, 300, 0.03, random), awkwardPoints(window, random),
                                                 uniformPoints(window, 2, random)}) {
            double reciprocals = 0;
            for (const double value :
                 exactSums(window, points, points, {}, chooseBandwidth(points, window, {}), KernelEdge::None, false))
                reciprocals += 1 / value;
            COMPARE_NEAR(reciprocals, window.area(), 0, 2e-3);
        }
    }

    void likelihoodFindsTheMaximum()
    {
        Random random(5);
        const Window window = unitSquare();
        const std::vector<Point> points = trendPoints(window, 300, 6, random);
        const auto logLikelihood = [&](double bandwidth) {
            double total = 0;
            for (const double value :
                 exactSums(window, points, points, {}, bandwidth, KernelEdge::MassPreserving, true))
                total += std::log(value);
            return total;
        };
        const double chosen =
            chooseBandwidth(points, window, {{}, BandwidthRule::Likelihood, KernelEdge::MassPreserving});
        for (const double factor : {0.25, 0.5, 0.95, 1.05, 2.0, 4.0})
            QVERIFY(logLikelihood(chosen) > logLikelihood(factor * chosen));
    }

    void warnsOfFlatSurfacesAndOfTheEdgeOfTheSearch()
    {
        Random random(6);
        QString warnings;
        const Monitor monitor = {
            {}, {}, [&](const std::string &message) { warnings += QString::fromStdString(message); }};
        std::vector<Point> points = uniformPoints(Window::rectangle({0, 0, 0.2, 0.2}), 100, random);
        chooseBandwidth(points, unitSquare(), {}, monitor);
        QVERIFY(warnings.contains("nearly flat"));
        for (std::size_t k = 0; k < 100; ++k)
            points.push_back(points[k]);
        chooseBandwidth(points, unitSquare(), {{}, BandwidthRule::Likelihood}, monitor);
        QVERIFY(warnings.contains("edge of its search"));
        VERIFY_REFUSED(KernelSmoother(unitSquare(), 0, KernelEdge::None), "BANDWIDTH", "Give one between");
        VERIFY_REFUSED(chooseBandwidth(std::vector<Point>{{0, 0}, {0, 1}}, unitSquare(), {{}, BandwidthRule::Scott}),
                       "BANDWIDTH_METHOD", "same x");
    }

    void biasCorrectionMatchesItsDefinition()
    {
        Random random(10);
        const Window window = Window::rectangle({0, 0, 100, 70});
        const std::vector<Point> points = trendPoints(window, 200, 0.04, random);
        const Grid grid = {{0, 0}, 10, 10, 10, 7};
        std::vector<Point> centres(grid.size());
        for (std::size_t cell = 0; cell < grid.size(); ++cell)
            centres[cell] = grid.centre(cell);
        const auto wider = [&](const std::vector<Point> &places, const std::vector<double> &weights) {
            return exactSums(window, places, points, weights, 8 * std::sqrt(2.0), KernelEdge::Uniform, false);
        };
        std::vector<double> weights = wider(points, {});
        for (double &weight : weights)
            weight = 1 / weight;
        std::vector<double> expected = wider(centres, {});
        const std::vector<double> correction = wider(centres, weights);
        std::transform(expected.begin(), expected.end(), correction.begin(), expected.begin(), std::multiplies());
        COMPARE_NEAR(biasCorrectedEstimate(KernelSmoother(window, 8, KernelEdge::Uniform), points, grid, {}).values,
                     expected, 0, 3e-3);
    }

    void samplerFollowsTheEstimate()
    {
        // One source in a corner and one in the middle; the corner's mass is given against the middle's. For the plain
        // estimate it is the kernel's mass in the window, 1/4; or 1; or, under the uniform correction, the integral of
        // the density over its own mass, log(2) on each axis. Without edge correction, the bias-corrected one has 1/4
        // too.
        const std::vector<Point> sources = {{0, 0}, {0.5, 0.5}};
        constexpr double kTooNarrowForARaster = 0.001;
        const std::vector<std::tuple<double, KernelEdge, double>> cases = {
            {kTooNarrowForARaster, KernelEdge::Uniform, square(std::log(2.0))},
            {kTooNarrowForARaster, KernelEdge::MassPreserving, 1},
            {kTooNarrowForARaster, KernelEdge::None, 0.25},
            {0.03, KernelEdge::None, 0.25}};
        constexpr int kDraws = 40000;
        Random random(7);
        for (const auto &[bandwidth, edge, cornerMass] : cases) {
            const KernelSampler sampler(KernelSmoother(unitSquare(), bandwidth, edge), sources);
            double share = 0;
            for (int draw = 0; draw < kDraws; ++draw)
                share += sampler.draw(random).x < 0.25 ? 1.0 / kDraws : 0;
            COMPARE_NEAR(share, cornerMass / (1 + cornerMass), 4 * 0.5 / std::sqrt(kDraws), 0);
        }
    }

    void temporalKernelMatchesTheExactSum()
    {
        Random random(8);
        const Period period = {10, 210, 1};
        std::vector<double> times = {11, 210};
        while (times.size() < 300)
            times.push_back(std::round(random.uniform(30, 120)));
        for (const auto &[kernel, bandwidth] : {std::pair(TimeKernel::Plain, 7.0), std::pair(TimeKernel::LogTime, 0.2)})
            for (const KernelEdge edge : kEdges) {
                const bool isLog = kernel == TimeKernel::LogTime;
                const auto scaled = [=, h = bandwidth](double time) {
                    return (isLog ? std::log(time - 10) : time) / h;
                };
                const auto mass = [&](double time) {
                    return (std::erf((scaled(210) - scaled(time)) / std::sqrt(2.0)) -
                            std::erf((scaled(10) - scaled(time)) / std::sqrt(2.0))) /
                           2;
                };
                std::vector<double> expected(times.size());
                for (std::size_t i = 0; i < times.size(); ++i)
                    for (std::size_t k = 0; k < times.size(); ++k)
                        if (k != i)
                            expected[i] +=
                                std::exp(-square(scaled(times[i]) - scaled(times[k])) / 2) /
                                (std::sqrt(2 * kPi) * bandwidth * (isLog ? times[i] - 10 : 1)) /
                                (edge == KernelEdge::None ? 1 : mass(times[edge == KernelEdge::Uniform ? i : k]));
                COMPARE_NEAR(TimeSmoother(times, period, bandwidth, kernel, edge).atEvents(times), expected, 0, 1e-3);
            }
        VERIFY_REFUSED(TimeSmoother(times, {11, 210}, {}, TimeKernel::LogTime, KernelEdge::None), "TIME_START",
                       "before the first event");
    }

    void timesAreDrawnAsTheyAreDated()
    {
        constexpr int kDraws = 40000;
        Random random(9);
        const TimeSampler weekly({0, 30, 7, 16});
        std::map<double, int> counts;
        for (int k = 0; k < kDraws; ++k)
            ++counts[weekly.draw(random)];
        QCOMPARE(counts.size(), 5U);
        for (const double day : {2, 9, 16, 23, 30})
            COMPARE_NEAR(counts[day], kDraws / 5.0, 4 * std::sqrt(kDraws * 0.16), 0);

        // On log time, each event's kernel is log-normal.
        const Period period = {0, 1000};
        const std::vector<double> times = {5, 100};
        const TimeSampler smooth(period, TimeSmoother(times, period, 0.3, TimeKernel::LogTime, KernelEdge::None), times,
                                 {});
        double early = 0;
        for (int k = 0; k < kDraws; ++k)
            early += smooth.draw(random) < 5 * std::exp(0.3) ? 1.0 / kDraws : 0;
        COMPARE_NEAR(early, 0.8413 / 2, 4 * 0.5 / std::sqrt(kDraws), 0);
    }
};

QTEST_APPLESS_MAIN(TestKernel)
#include "testkernel.moc"
