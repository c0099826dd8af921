#include "core/geometry/window.h"
#include "core/intensity/surfacesampler.h"
#include "tests/support/bruteforce.h"
#include "tests/support/compare.h"
#include "tests/support/shapes.h"

#include <numeric>

using namespace patternstats;
using namespace patternstats::testing;

class TestWindow : public QObject
{
    Q_OBJECT

private slots:
    void areaCountsHolesAndIslands() { QCOMPARE(islands().area(), 7000.0 - 300 - 450 - 400 + 21 + 979); }

    void windingAndClosingDoNotMatter()
    {
        const Window window = islands();
        std::vector<Ring> rings = window.rings();
        std::reverse(rings.begin(), rings.end());
        for (Ring &ring : rings) {
            std::reverse(ring.begin(), ring.end());
            ring.push_back(ring.front());
        }
        QVERIFY(Window(rings).rings() == window.rings());
    }

    void rectangleWithExtraVerticesIsARectangle()
    {
        QVERIFY(Window({{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {0, 1}}}).isRectangle());
        QVERIFY(!islands().isRectangle());
    }

    void refusesNoArea() { VERIFY_REFUSED(Window({{{0, 0}, {1, 1}, {2, 2}}}), "WINDOW", "no area"); }

    void queriesMatchBruteForce()
    {
        Random random(1);
        for (int round = 0; round < 20; ++round) {
            const Window window = randomWindow(random);
            for (int k = 0; k < 500; ++k) {
                const Point p = {random.uniform(-5, 105), random.uniform(-5, 105)};
                QCOMPARE(window.contains(p), bruteContains(window, p));
                COMPARE_NEAR(window.boundaryDistance(p), bruteBoundaryDistance(window, p), 1e-12, 0);
                COMPARE_NEAR(window.boundaryDistance(p, 4), std::min(4.0, bruteBoundaryDistance(window, p)), 1e-12, 0);
            }
        }
    }

    void boundaryIsInsideInAnyUnit()
    {
        const Window plain = islands();
        for (const double scale : {1.0, 0.3048}) {
            const Point offset = {1e7, -3e6};
            const Window window = transformed(plain, scale, offset);
            const Grid grid = {offset - scale * Point{1.5, 1.5}, scale, scale, 103, 103};
            const std::vector<std::uint8_t> inside = window.cellsInside(grid);
            for (int row = 0; row < grid.rows; ++row)
                for (int column = 0; column < grid.columns; ++column) {
                    const Point p = {column - 1.0, row - 1.0};
                    const bool expected = bruteContains(plain, p);
                    QCOMPARE(window.contains(scale * p + offset), expected);
                    QCOMPARE(inside[grid.index(column, row)] != 0, expected);
                }
        }
    }

    void coverAddsUpToTheArea()
    {
        Random random(2);
        for (int round = 0; round < 20; ++round) {
            const Window window = randomWindow(random);
            double total = 0;
            for (const Point origin : {Point{-1, -1}, Point{48, -1}, Point{-1, 50}, Point{48, 50}}) {
                const std::vector<double> cover = window.cellCover({origin, 7, 3, origin.x < 0 ? 7 : 8, 17});
                total += 21 * std::accumulate(cover.begin(), cover.end(), 0.0);
            }
            COMPARE_NEAR(total, window.area(), 0, 1e-9);
        }
    }

    void samplersFollowAreaAndSurface()
    {
        const Window window = islands();
        const SurfaceSampler sampler({{{0, 0}, 75, 100, 2, 1}, {1, 3}}, window);
        COMPARE_NEAR(sampler.mass(), window.area() + 2 * 979, 0, 1e-12);
        Random random(3);
        constexpr int kDraws = 40000;
        double uniformOnIsland = 0;
        double weightedOnIsland = 0;
        for (int k = 0; k < kDraws; ++k) {
            uniformOnIsland += window.uniformPoint(random).x > 75 ? 1.0 / kDraws : 0;
            weightedOnIsland += sampler.draw(random).x > 75 ? 1.0 / kDraws : 0;
        }
        const double fourErrors = 4 * 0.5 / std::sqrt(kDraws);
        COMPARE_NEAR(uniformOnIsland, 979 / window.area(), fourErrors, 0);
        COMPARE_NEAR(weightedOnIsland, 3 * 979 / sampler.mass(), fourErrors, 0);
    }
};

QTEST_APPLESS_MAIN(TestWindow)
#include "testwindow.moc"
