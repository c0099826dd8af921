#include "core/models/birthdeath.h"
#include "core/models/coxsimulation.h"
#include "core/models/gibbs.h"
#include "core/models/randommeasures.h"
#include "core/models/twotypes.h"
#include "tests/models/pooling.h"
#include "tests/support/shapes.h"

// The simulators against identities that need no estimator.

using namespace patternstats;
using namespace patternstats::testing;

namespace {

using Simulation = std::function<Events(const Window &, Random &, const Monitor &)>;

/// Every point model at about `intensity` points of type 1, with a range in proportion to their spacing.
std::vector<Simulation> everyModel(double intensity)
{
    const double spacing = 1 / std::sqrt(intensity);
    std::vector<Simulation> models = {
        [=](auto &window, auto &random, auto &monitor) {
            return simulatePoisson(window, intensity, 5, random, monitor);
        },
        [=](auto &window, auto &random, auto &monitor) {
            const CoxModel model = {.intensity = intensity, .scale = spacing, .variance = 0.5};
            return LgcpSimulator(window, model, spacing / 3, monitor).draw({}, random, monitor).events;
        },
        [=](auto &window, auto &random, auto &monitor) {
            return simulateStrauss(window, {1.5 * intensity, 0.45 * spacing}, random, monitor);
        }};
    for (const ModelKind kind : {ModelKind::MaternCluster, ModelKind::Thomas})
        models.emplace_back([=](auto &window, auto &random, auto &monitor) {
            return simulateCluster(window, {kind, intensity, spacing, intensity / 3}, random, monitor);
        });
    for (int kind = 0; kind < 7; ++kind)
        models.emplace_back([=](auto &window, auto &random, auto &monitor) {
            TwoTypeModel model = {static_cast<TwoTypeKind>(kind), intensity};
            model.distance = 0.8 * model.typicalDistance();
            return simulateTwoTypes(window, model, random, monitor);
        });
    return models;
}

/// Of `type`, within `r` (and `lag`) of a place, leaving out the event `self`.
int neighbours(const Events &events, int type, Point place, double r, std::size_t self = -1, double time = 0,
               double lag = 0)
{
    int count = 0;
    for (std::size_t k = 0; k < events.points.size(); ++k)
        if (squaredDistance(events.points[k], place) <= r * r && k != self &&
            (events.types.empty() || events.types[k] == type) &&
            (events.times.empty() || std::abs(events.times[k] - time) <= lag))
            ++count;
    return count;
}

/// Both sides of the Georgii-Nguyen-Zessin formula in the unit square, for the points and for their neighbours.
Numbers straussBalance(const StraussModel &model, Random &random)
{
    constexpr int kProbes = 2000;
    const Events events = simulateStrauss(unitSquare(), model, random);
    const Box inner = unitSquare().bounds().grown(-model.distance);
    const double end = model.duration.value_or(1) - model.timeDistance;
    Numbers sums(4);
    for (std::size_t k = 0; k < events.points.size(); ++k) {
        const double time = model.duration ? events.times[k] : 0;
        if (!inner.contains(events.points[k]) || time < model.timeDistance || time > end)
            continue;
        sums[0] += 1;
        sums[2] += neighbours(events, 0, events.points[k], model.distance, k, time, model.timeDistance);
    }
    const double mass = model.activity * inner.area() * (end - model.timeDistance) / model.duration.value_or(1);
    for (int probe = 0; probe < kProbes; ++probe) {
        const Point place = {random.uniform(inner.xMin, inner.xMax), random.uniform(inner.yMin, inner.yMax)};
        const int close = neighbours(events, 0, place, model.distance, -1, random.uniform(model.timeDistance, end),
                                     model.timeDistance);
        sums[1] += mass * std::pow(model.interaction, close) / kProbes;
        sums[3] += mass * std::pow(model.interaction, close) * close / kProbes;
    }
    return sums;
}

} // namespace

class TestSimulators : public QObject
{
    Q_OBJECT

private slots:
    void fieldsHaveTheirCovarianceAtEveryLag()
    {
        // Oblong cells; ranges shorter than the grid, and so long that the least torus is not enough.
        const Grid grid = {{}, 1, 2, 12, 5};
        for (int kind = 0; kind < 4; ++kind)
            for (const double scale : {2.0, 9.0}) {
                const Covariance covariance = {static_cast<CovarianceKind>(kind), 2, scale, 2.5};
                const GaussianField field(grid, covariance);
                const std::vector<std::size_t> cells = {0, 1, 11, 12, 27, 48, 59};
                const Replicates products(1000, [&](Random &random) {
                    const Numbers z = field.draw(random);
                    Numbers row = {z[0], z[0] * z[0]};
                    for (const std::size_t cell : cells)
                        row.push_back(square(z[0] - z[cell]) / 2);
                    return row;
                });
                COMPARE_POOLED(products.mean(0), 0, 0.05);
                COMPARE_POOLED(products.mean(1), 2, 0.11);
                for (std::size_t k = 1; k < cells.size(); ++k)
                    COMPARE_POOLED(products.mean(k + 2),
                                   2 - covariance(distance(grid.centre(0, 0), grid.centre(cells[k]))), 0.11);
            }
    }

    void everyModelIsAsDenseAtTheEdgeAsWithin()
    {
        const Window window = islands();
        Random placer(2);
        double edgeShare = 0;
        for (const Point p : uniformPoints(window, 200000, placer))
            edgeShare += window.boundaryDistance(p, 4) < 3 ? 1 / 200000.0 : 0;
        for (const Simulation &simulate : everyModel(0.015)) {
            const Replicates counts(120, [&](Random &random) {
                Numbers row(3);
                for (const Point p : simulate(window, random, {}).points) {
                    row[0] += 1;
                    row[1] += window.boundaryDistance(p, 4) < 3 ? 1 : 0;
                    row[2] += window.contains(p) ? 0 : 1;
                }
                return row;
            });
            COMPARE_POOLED(counts.ratio(1, 0), edgeShare, 0.008);
            QCOMPARE(counts.mean(2).value, 0.0);
        }
    }

    void patternsDependOnTheSeedAloneAndCanBeCancelled()
    {
        const Window window = transformed(islands(), 1000, {5e5, 9e6});
        for (const Simulation &simulate : everyModel(2e-8)) {
            const auto points = [&](std::uint64_t seed, int threads) {
                Events events;
                Random random(seed);
                withThreads(threads, [&] { events = simulate(window, random, {}); });
                return events.points;
            };
            QVERIFY(points(1, 1).size() > 30);
            QVERIFY(points(1, 1) == points(1, 0));
            QVERIFY(points(1, 1) != points(2, 1));
            Random random(1);
            QVERIFY(isCancelled([&] { simulate(window, random, cancelAfter(0)); }));
        }
    }

    void clusterCountsHaveTheirMeanAndTinyClustersWork()
    {
        for (const double offspring : {1e-6, 0.7, 12.0}) {
            const CoxModel model = {ModelKind::Thomas, 0.02, 15, 0.02 / offspring};
            const Replicates counts(200, [&](Random &random) {
                return Numbers{1.0 * simulateCluster(islands(), model, random).points.size()};
            });
            COMPARE_POOLED(counts.mean(0), 0.02 * islands().area(), 3);
        }
    }

    void rastersGiveIntensityAndRetention()
    {
        const Raster raster = {{{}, 0.5, 0.5, 2, 2}, {1, 0.25, 0, kUndefined}};
        const Replicates counts(200, [&](Random &random) {
            Numbers row(8);
            const Events direct = simulatePoisson(unitSquare(), raster, 400, "INTENSITY_RASTER", {}, random);
            for (const Point p : direct.points)
                row[raster.grid.cellAt(p).value_or(0)] += 1;
            for (const Point p : thinned(simulatePoisson(unitSquare(), 400, {}, random), raster, random).points)
                row[4 + raster.grid.cellAt(p).value_or(0)] += 1;
            return row;
        });
        for (std::size_t k = 0; k < 8; ++k)
            COMPARE_POOLED(counts.mean(k), (Numbers{100, 25, 0, 0}[k % 4]), 1);

        Warnings warnings;
        COMPARE_NEAR(checkedMass(raster, unitSquare(), 1, "RETENTION_RASTER", warnings.monitor), 1.25 / 4, 1e-12, 0);
        QVERIFY(warnings.text.contains("no data on 25 %"));
        VERIFY_REFUSED(checkedMass(raster, unitSquare(), 0.5, "KEY"), "KEY", "The first is 1 at (0.25, 0.25)");
        VERIFY_REFUSED(checkedMass(raster, Window::rectangle({5, 5, 6, 6}), 1, "KEY"), "KEY", "no positive value");
    }

    void palmPatternsAreThePatternSeenFromItsPoints()
    {
        // Neighbours of the origin under the Palm distribution are K times the intensity, and with two given points
        // the intensity is multiplied by both pair correlations.
        const CoxModel model = {.intensity = 200, .scale = 0.15, .variance = 1};
        const LgcpSimulator simulator(unitSquare(), model, 1 / 48.0);
        const std::vector<Point> given = {{0.5, 0.5}, {1.05, 0.5}};
        const Replicates found(600, [&](Random &random) {
            const Events one = simulator.draw({given.data(), 1}, random).events;
            const LgcpRealisation two = simulator.draw(given, random);
            return Numbers{1.0 * neighbours(one, 0, given[0], 0.2), std::log(two.intensity.valueAt({0.99, 0.51}))};
        });
        COMPARE_POOLED(found.mean(0), 200 * model.kFunction({0.2, 1})[1], 1.3);
        const Point centre = {47.5 / 48, 24.5 / 48};
        const auto lift = [&](Point p) { return model.covariance()(distance(p, centre)); };
        COMPARE_POOLED(found.mean(1), std::log(200) - 0.5 + lift(given[0]) + lift(given[1]), 0.05);
    }

    void straussPatternsObeyTheirConditionalIntensity()
    {
        // Exact in space and in space and time; then the chain, up to its limit.
        const std::vector<std::pair<StraussModel, bool>> cases = {{{200, 0.05}, true},
                                                                  {{200, 0.07, 0.4}, true},
                                                                  {{300, 0.1, 0, 10, 0.8}, true},
                                                                  {{400, 0.08, 0.3}, false},
                                                                  {{1200, 0.07}, false}};
        for (const auto &item : cases) {
            const StraussModel &model = item.first;
            QCOMPARE(model.isSampledExactly(), item.second);
            const Replicates sums(model.interaction > 0 ? 80 : (item.second ? 60 : 28),
                                  [&](Random &random) { return straussBalance(model, random); });
            COMPARE_POOLED(sums.ratio(0, 1), 1, item.second ? 0.025 : 0.07);
            if (model.interaction > 0)
                COMPARE_POOLED(sums.ratio(2, 3), 1, 0.04);
            else
                QCOMPARE(sums.mean(2).value, 0.0);
        }
    }

    void couplingFromThePastEqualsRejectionSampling()
    {
        // A region 2 wide makes a torus 8 wide. Poisson patterns on it, kept with the Strauss density, are exact.
        const Box region = {0, 0, 2, 2};
        const Repulsion model = {{0.15, 0}, 1, {}, 0, [](const Newborn &, int, Point) { return 0.3; }};
        const Replicates coupled(
            6000, [&](Random &random) { return Numbers{16.0 * sampleExactly(region, model, random).points.size()}; });
        const Replicates rejected(6000, [&](Random &random) {
            for (;;) {
                const std::vector<Point> points = uniformPoints(unitSquare(), random.poisson(0.15 * 64), random);
                double density = 1;
                for (std::size_t i = 0; i < points.size(); ++i)
                    for (std::size_t j = 0; j < i; ++j) {
                        const Point gap = points[i] - points[j];
                        density *= 8 * std::hypot(std::remainder(gap.x, 1), std::remainder(gap.y, 1)) <= 1 ? 0.3 : 1;
                    }
                if (random.uniform() < density)
                    return Numbers{1.0 * points.size()};
            }
        });
        COMPARE_POOLED(coupled.mean(0), rejected.mean(0).value, 0.15);
    }

    void theActivityGivesAboutTheIntensityAskedFor()
    {
        for (StraussModel model : {StraussModel{0, 0.018}, {0, 0.026}, {0, 0.027, 0.5}, {0, 0.045, 0, 1, 0.1}}) {
            model.activity = straussActivity(model, 500);
            const Replicates counts(12, [&](Random &random) {
                return Numbers{1.0 * simulateStrauss(unitSquare(), model, random).points.size()};
            });
            COMPARE_NEAR(counts.mean(0).value, 500, 0, 0.04);
        }
    }

    void dualWidomRowlinsonObeysItsDensity()
    {
        // Points of type 1 that no point of type 2 depends on have the activity as their intensity. Type 2 is Poisson
        // where type 1 covers.
        const Window window = Window::rectangle({0, 0, 20, 20});
        const Box inner = window.bounds().grown(-2);
        const Replicates sums(100, [&](Random &random) {
            const Events events = simulateDualWidomRowlinson(window, {0.2, 0.35}, 1, random);
            Numbers row(4);
            for (std::size_t k = 0; k < events.points.size(); ++k) {
                const Point p = events.points[k];
                if (!inner.contains(p))
                    continue;
                bool needed = false;
                for (std::size_t j = 0; j < events.points.size(); ++j)
                    needed = needed || (events.types[j] == 1 && distance(events.points[j], p) <= 1 &&
                                        neighbours(events, 0, events.points[j], 1, k) == 0);
                row[events.types[k]] += (events.types[k] == 1 || !needed) ? 1 / inner.area() : 0;
                row[3] += events.types[k] == 1 && neighbours(events, 0, p, 1) == 0 ? 1 : 0;
            }
            for (int probe = 0; probe < 300; ++probe)
                row[2] += neighbours(events, 0, {random.uniform(2, 18), random.uniform(2, 18)}, 1) > 0 ? 1 / 300.0 : 0;
            return row;
        });
        COMPARE_POOLED(sums.mean(0), 0.2, 0.004);
        COMPARE_POOLED(sums.ratio(1, 2), 0.35, 0.006);
        QCOMPARE(sums.mean(3).value, 0.0);
    }

    void rastersHaveTheirCoverageAsTheirMean()
    {
        for (int kind = 0; kind < 6; ++kind) {
            const MeasureSimulator simulator(
                islands(), {static_cast<MeasureKind>(kind), 4, kind == 3 ? 0.003 : 0.006, {}, 0.5, 3, 2});
            const TrueCoverage truth = simulator.coverage();
            const Replicates means(kind < 2 ? 1000 : 160, [&](Random &random) {
                // For each type, the reweighted mass in the south and in the north; then the cells, and overlaps.
                const RasterPair pair = simulator.draw(random);
                Numbers row(7);
                for (std::size_t cell = 0; cell < pair[0].values.size(); ++cell) {
                    if (std::isnan(truth.rasters[0].values[cell]))
                        continue;
                    const std::size_t half = 2 * cell / pair[0].values.size();
                    for (std::size_t type = 0; type < 2; ++type)
                        row[2 * type + half] += pair[type].values[cell] / truth.rasters[type].values[cell];
                    row[4 + half] += 1;
                    row[6] += pair[0].values[cell] * pair[1].values[cell];
                }
                return row;
            });
            for (std::size_t k = 0; k < 4; ++k)
                COMPARE_POOLED(means.ratio(k, 4 + k % 2), 1, 0.04);
            QCOMPARE(means.mean(6).value == 0, static_cast<MeasureKind>(kind) == MeasureKind::WidomRowlinson);
            QCOMPARE(truth.stdError[1] > 0, kind == 2 || kind == 3);
            QVERIFY(truth.stdError[1] < 0.002);
        }
    }

    void invalidAndOversizedRequestsAreRefused()
    {
        const Window unit = unitSquare();
        Random random(1);
        VERIFY_REFUSED(simulatePoisson(unit, -1, {}, random), "MEAN_INTENSITY", "positive");
        VERIFY_REFUSED(simulatePoisson(unit, 1e9, {}, random), "MEAN_INTENSITY", "the limit is 20000000");
        VERIFY_REFUSED(simulatePoisson(unit, 9, 0, random), "DURATION", "positive");
        VERIFY_REFUSED(simulateCluster(unit, {ModelKind::Thomas, 100, 1e4}, random), "SCALE", "the limit is");
        VERIFY_REFUSED(LgcpSimulator(unit, {}, 1e-5), "PIXEL_SIZE", "the limit is");
        const LgcpSimulator simulator(unit, {.intensity = 100, .scale = 0.1, .variance = 4}, {});
        VERIFY_REFUSED(simulator.drawInTime(1, 1e-9, random), "TIME_SCALE", "the limit is");
        VERIFY_REFUSED(simulator.draw(std::vector<Point>(20, {0.5, 0.5}), random), "GIVEN_POINTS", "the limit is");
        VERIFY_REFUSED(simulateStrauss(unit, {100, 0.1, 1.5}, random), "INTERACTION", "from 0 to 1");
        VERIFY_REFUSED(simulateStrauss(unit, {straussActivity({0, 0.5}, 100), 0.5}, random), "DISTANCE", "too crowded");
        VERIFY_REFUSED(simulateStrauss(unit, {1e9, 1e-6}, random), "DISTANCE", "the limit is");
        VERIFY_REFUSED(simulateTwoTypeStrauss(unit, {{100, 100}, 0.14}, random), "DISTANCE", "the limit is 4");
        VERIFY_REFUSED(simulateDualWidomRowlinson(unit, {100, 100}, 0.1, random), "DISTANCE", "too crowded");
        VERIFY_REFUSED(simulateTwoTypes(unit, {.pairProbability = 2}, random), "PAIR_PROBABILITY", "from 0 to 1");
        VERIFY_REFUSED(MeasureSimulator(unit, {.grainRadius = 0}), "GRAIN_RADIUS", "positive");
        VERIFY_REFUSED(MeasureSimulator(unit, {MeasureKind::WidomRowlinson, 0.1, 100}).draw(random), "GERM_INTENSITY",
                       "too crowded");
        Warnings warnings;
        fieldGrid(unit.bounds(), {.scale = 1e-4}, {}, warnings.monitor);
        QVERIFY(warnings.text.contains("coarse"));
    }
};

QTEST_APPLESS_MAIN(TestSimulators)
#include "testsimulators.moc"
