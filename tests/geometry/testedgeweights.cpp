#include "core/geometry/circletable.h"
#include "core/geometry/edgeweights.h"
#include "core/geometry/neighbours.h"
#include "core/geometry/overlap.h"
#include "tests/support/bruteforce.h"
#include "tests/support/compare.h"
#include "tests/support/shapes.h"

#include <numeric>

#include <map>

using namespace patternstats;
using namespace patternstats::testing;

class TestEdgeWeights : public QObject
{
    Q_OBJECT

private slots:
    void neighboursMatchBruteForce()
    {
        Random random(1);
        for (const double reach : {1e-6, 1.0, 5.0, 13.0, 25.0, 500.0}) {
            const std::vector<Point> points = integerPoints(islands(), 3000, random);
            const NeighbourGrid grid(points, reach, {});
            NeighbourSearch search(grid);
            for (const Point centre : integerPoints(Window::rectangle({-20, -20, 120, 120}), 100, random)) {
                std::vector<std::uint32_t> expected;
                for (std::uint32_t k = 0; k < points.size(); ++k)
                    if (distance(points[k], centre) <= reach)
                        expected.push_back(k);
                std::vector<std::uint32_t> found(search.find(centre, reach));
                for (std::size_t k = 0; k < found.size(); ++k) {
                    found[k] = grid.order()[search.found()[k]];
                    QCOMPARE(search.distances()[k], distance(points[found[k]], centre));
                }
                std::sort(found.begin(), found.end());
                QCOMPARE(found, expected);
            }
        }
    }

    void valuesOfNeighboursMatchBruteForce()
    {
        Random random(5);
        const std::vector<Point> points = integerPoints(islands(), 2000, random);
        std::vector<double> values;
        std::vector<std::uint32_t> ids;
        for (std::uint32_t k = 0; k < points.size(); ++k) {
            values.push_back(k % 9 == 0 ? 0 : k);
            ids.push_back(k);
        }
        for (const double reach : {1.0, 5.0, 25.0}) {
            const NeighbourGrid grid(points, reach, {});
            NeighbourSearch search(grid);
            std::vector<simd::Probe> probes;
            for (std::uint32_t k = 0; k < 12; ++k)
                probes.push_back({points[k].x, points[k].y, k % 3 == 0 ? reach / 2 : reach, k, 2});
            const auto foundAt = [&](std::size_t begin, std::size_t end) {
                std::map<double, double> found;
                for (std::size_t k = begin; k < end; ++k)
                    found[search.values()[k]] = search.distances()[k];
                return found;
            };
            for (std::size_t probe = 0; probe < probes.size(); ++probe) {
                std::map<double, double> expected;
                for (std::size_t k = 0; k < points.size(); ++k)
                    if (k != probe && values[k] > 0 && distance(points[k], points[probe]) <= probes[probe].reach)
                        expected[2 * values[k]] = distance(points[k], points[probe]);
                QVERIFY(foundAt(0, search.findValues(probes[probe], grid.bySlot(values), grid.bySlot(ids))) ==
                        expected);
                const std::span ends = search.findValuesTogether(probes, grid.bySlot(values), grid.bySlot(ids));
                QVERIFY(foundAt(probe > 0 ? ends[probe - 1] : 0, ends[probe]) == expected);
            }
        }
    }

    void isotropicWeightsHaveClosedForms()
    {
        IsotropicWeights weights(unitSquare(), 2);
        weights.moveTo({0.5, 0}, 1);
        COMPARE_NEAR(weights(0.3), 2, 1e-12, 0);
        QCOMPARE(weights(0), 1.0);
        weights.moveTo({0, 0}, 1);
        COMPARE_NEAR(weights(0.3), 4, 1e-12, 0);
        COMPARE_NEAR(weights(std::sqrt(2.0)), kMaxEdgeWeight, 1e-12, 0);
        weights.moveTo({0.5, 0.1}, 1);
        COMPARE_NEAR(weights(0.2), 1.5, 1e-12, 0);
    }

    void isotropicWeightsMatchBruteForce()
    {
        Random random(2);
        for (const Window &window : {islands(), randomWindow(random), transformed(coastline(300), 100, {})}) {
            IsotropicWeights weights(window, 60);
            const std::vector<Point> points = integerPoints(window, window.rings().size() == 4 ? 200 : 40, random);
            bool collects = false;
            for (const Point centre : points) {
                collects = !collects;
                weights.moveTo(centre, collects ? 1000 : 0);
                for (const Point other : points)
                    if (const double radius = distance(centre, other); radius <= 60)
                        COMPARE_NEAR(weights(radius), bruteIsotropicWeight(window, centre, radius), 0, 1e-9);
            }
        }
    }

    void tabulatedCirclesAreCloseAndUnbiased()
    {
        Random random(5);
        const Window window = transformed(coastline(4000, 0.62), 100, {});
        QVERIFY(!CircleTable::ifWorthwhile(islands(), 25, {}) && !CircleTable::ifWorthwhile(window, 1, {}));
        const CircleTable table = CircleTable::ifWorthwhile(window, 25, {}).value();
        CircleTable::Profile profile;
        std::vector<double> errors;
        for (const Point centre : uniformPoints(window, 500, random)) {
            table.profileAt(centre, profile);
            QCOMPARE(profile.shareAt(1), 0.0);
            for (const double radius : {random.uniform(4, 25), 25.0})
                errors.push_back(profile.shareAt(radius) * bruteIsotropicWeight(window, centre, radius) - 1);
        }
        QVERIFY(std::ranges::all_of(errors, [](double error) { return std::abs(error) < 0.1; }));
        COMPARE_NEAR(std::accumulate(errors.begin(), errors.end(), 0.0) / 1000, 0, 0.001, 0);
    }

    void translationWeightsAreWithinHalfAPercent()
    {
        Random random(3);
        const Window strip({{{0, 0}, {1, 0}, {100, 99}, {100, 100}, {99, 100}, {0, 1}}});
        for (const Window &window : {islands(), strip, transformed(coastline(450), 100, {})}) {
            const TranslationWeights weights(window, 60);
            const std::vector<Point> points =
                integerPoints(window, window.edges().segments().size() > 100 ? 6 : 30, random);
            for (const Point a : points)
                for (const Point b : points)
                    if (distance(a, b) <= 60)
                        COMPARE_NEAR(weights(b - a), bruteTranslationWeight(window, b - a), 0, 0.005);
        }
    }

    void largestRadii()
    {
        const Window triangle({{{0, 0}, {8, 0}, {4, 6}}});
        COMPARE_NEAR(IsotropicWeights::largestRadius(Window::rectangle({0, 0, 6, 8})), 5, 1e-12, 0);
        COMPARE_NEAR(IsotropicWeights::largestRadius(triangle), 13.0 / 3, 1e-12, 0);
        QCOMPARE(TranslationWeights::largestRadius(Window::rectangle({0, 0, 6, 8})), 6.0);
        COMPARE_NEAR(TranslationWeights::largestRadius(Window({{{0, 0}, {1, 0}, {11, 10}, {10, 10}}})), std::sqrt(0.5),
                     1e-9, 0);
    }

    void overlapIsTheCommonPart()
    {
        Random random(4);
        for (int round = 0; round < 20; ++round) {
            const Window window = round % 2 == 0 ? islands() : randomWindow(random);
            const Point shift = {random.uniform(-30, 30), random.uniform(-30, 30)};
            const Window shared = overlap(window, window, shift).value_or(window);
            COMPARE_NEAR(shared.area(), window.area() / bruteTranslationWeight(window, shift), 0, 1e-9);
            COMPARE_NEAR(overlapArea(window, shift), shared.area(), 0, 1e-9);
            for (const Point p : uniformPoints(window, 100, random)) {
                QCOMPARE(shared.contains(p), bruteContains(window, p - shift));
                if (shared.contains(p))
                    COMPARE_NEAR(shared.boundaryDistance(p),
                                 std::min(bruteBoundaryDistance(window, p), bruteBoundaryDistance(window, p - shift)),
                                 1e-9, 0);
            }
        }
        QVERIFY(!overlap(islands(), islands(), {300.5, 0.1}));
    }
};

QTEST_APPLESS_MAIN(TestEdgeWeights)
#include "testedgeweights.moc"
