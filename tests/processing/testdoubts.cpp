#include "tests/support/networks.h"
#include "tests/support/qgis/study.h"

#include <QDate>

using namespace patternstats;
using namespace patternstats::testing;

namespace {

QString doubtOf(const Outcome &outcome)
{
    if (!outcome.ok)
        throw std::runtime_error(outcome.error.toStdString());
    return outcome.results["DOUBT"].toString();
}

Column numbersColumn(const QString &name, const std::vector<double> &values)
{
    return {name, QVariantList(values.begin(), values.end())};
}

/// Streets of which every fourth has ten times the traffic.
struct Streets
{
    Random random = Random(1);
    Lines lines = streetGrid({1000, 800}, 50, 0.2, true, random);

    std::vector<Point> events(double exponent = 1)
    {
        Lines rates = lines;
        for (NetworkLine &line : rates)
            line.traffic = std::pow(line.traffic, exponent);
        const std::shared_ptr<const Network> network = networkOf(rates);
        return pointsAt(*network, placesOn(*network, density("flat"), 600, random));
    }

    Outcome test(const std::vector<Point> &points, const QVariantMap &changes) const
    {
        QStringList wkts;
        Column traffic = {"traffic"};
        for (const NetworkLine &line : lines) {
            QgsPolylineXY corners;
            for (const Point p : line.corners)
                corners << QgsPointXY(p.x, p.y);
            wkts << QgsGeometry::fromPolylineXY(corners).asWkt();
            traffic.values << line.traffic;
        }
        return run(
            "networkjfunction",
            with({{"INPUT", pointLayer(points)}, {"NETWORK", wktLayer("LineString", wkts, {traffic})}}, changes));
    }
};

Outcome testValues(const std::vector<Point> &points, const std::vector<double> &values)
{
    return run("markcorrelation", {{"INPUT", pointLayer(points, {numbersColumn("v", values)})}, {"MARK_FIELD", "v"}});
}

} // namespace

/// Data without any interaction that a test rejects all the same. The run must say so, and not of their tidy twins.
class TestDoubts : public QObject
{
    Q_OBJECT

    const Ground mTowns = {density("towns")};

private slots:
    void intensityThatIsTooSteep()
    {
        Random random(1);
        const Ground gentler = {{"gentler", [](Point p) { return std::pow(density("towns").at(p), 0.7); }}};
        const auto test = [&](const Ground &ground) {
            return run("jfunction", {{"INPUT", pointLayer(ground.independent(400, random))},
                                     {"INTENSITY_RASTER", rasterFile(mTowns.raster())}});
        };
        VERIFY_SAYS(doubtOf(test(gentler)), "The intensity plainly misses the trend");
        QVERIFY(!doubtOf(test(mTowns)).contains("misses the trend"));
    }

    void pointsThatDoNotFollowTheTraffic()
    {
        Streets streets;
        const QVariantMap traffic = {{"TRAFFIC_FIELD", "traffic"}};
        const Outcome gentler = streets.test(streets.events(0.5), traffic);
        QCOMPARE(doubtOf(gentler).count("not in proportion to the traffic: the lines with 10 or more"), 1);
        QVERIFY(gentler.results["VERDICT"].isNull());

        std::vector<Point> events = streets.events();
        QCOMPARE(doubtOf(streets.test(events, traffic)), QString());
        for (Point &p : events)
            p = p + 2 * Point{streets.random.normal(), streets.random.normal()};
        // At this level nearly any result is significant, and so shows its doubts.
        VERIFY_SAYS(doubtOf(streets.test(events, with(traffic, {{"ALPHA", 0.95}}))), "from busy lines onto quiet ones");
    }

    void pointsAtTheMiddleOfTheirBlock()
    {
        Streets streets;
        const std::shared_ptr<const Network> network = networkOf(streets.lines);
        std::vector<Point> middles;
        for (const Point p : streets.events(0)) {
            const Segment block = network->segmentAt(network->nearest(p));
            middles.push_back(0.5 * (block.from + block.to));
        }
        VERIFY_SAYS(doubtOf(streets.test(middles, {})), "recorded at fixed places");

        std::vector<Point> repeated = streets.events(0);
        std::copy_n(repeated.begin(), 100, repeated.end() - 100);
        QVERIFY(!doubtOf(streets.test(repeated, {{"ALPHA", 0.95}})).contains("fixed places"));
    }

    void datesThatOneDistrictGivesByMonth()
    {
        Random random(1);
        const std::vector<Point> points = mTowns.independent(400, random);
        const auto test = [&](const std::function<bool(Point)> &isByMonth, double alpha) {
            Column dates = {"date"};
            for (const Point p : points) {
                const QDate date = QDate(2022, 1, 1).addDays(static_cast<qint64>(random.index(730)));
                dates.values << (isByMonth(p) ? QDate(date.year(), date.month(), 1) : date);
            }
            return run("spacetimeinteraction",
                       {{"INPUT", pointLayer(points, {dates})}, {"TIME_FIELD", "date"}, {"ALPHA", alpha}});
        };
        VERIFY_SAYS(doubtOf(test([](Point p) { return p.x < 500; }, 0.05)), "dated the first of a month");
        // Shuffling the dates allows for vague ones that lie anywhere.
        QCOMPARE(doubtOf(test([&](Point) { return random.index(2) == 0; }, 0.95)), QString());
    }

    void valuesWithACodeForMissing()
    {
        Random random(1);
        const std::vector<Point> points = mTowns.independent(300, random);
        std::vector<double> values(points.size());
        std::ranges::generate(values, [&] { return 100 + 10 * random.normal(); });
        QCOMPARE(doubtOf(testValues(points, values)), QString());
        values[3] = values[9] = -9999;
        const Outcome coded = testValues(points, values);
        VERIFY_SAYS(doubtOf(coded), "The value -9999");
        VERIFY_SAYS(coded.warnings, "and 1 more");

        std::ranges::fill(values, 0);
        values[3] = values[9] = 1;
        QCOMPARE(doubtOf(testValues(points, values)), QString());
    }

    void valuesThatPeakInEachTown()
    {
        Random random(1);
        const std::vector<Point> points = mTowns.independent(300, random);
        std::vector<double> values(points.size());
        std::ranges::transform(points, values.begin(),
                               [&](Point p) { return mTowns.density.at(p) + 0.03 * random.normal(); });
        VERIFY_SAYS(doubtOf(testValues(points, values)), "too sharply for the trend to follow");
    }

    void fewRandomValuesAreSeldomCalledATrend()
    {
        Random random(1);
        int called = 0;
        for (int trial = 0; trial < 40; ++trial) {
            std::vector<double> values(20);
            std::ranges::generate(values, [&] { return random.normal(); });
            called += testValues(mTowns.independent(20, random), values).notes.contains("not simply random") ? 1 : 0;
        }
        QVERIFY2(called <= 3, qPrintable(QString::number(called)));
    }

    void rastersThatAreZeroUnderTheSameClouds()
    {
        Random random(1);
        const Ground flat = {density("flat")};
        std::array<Raster, 2> rasters = flat.noisyRasters(1.5, 0, random);
        const auto test = [&] {
            return run("rastercross", {{"INPUT", rasterFile(rasters[0])}, {"INPUT_2", rasterFile(rasters[1])}});
        };
        QCOMPARE(doubtOf(test()), QString());
        const std::vector<double> clouds = flat.noisyRasters(2, 0, random)[0].values;
        const double thick = 1.8 * medianOf(clouds);
        for (std::size_t cell = 0; cell < clouds.size(); ++cell)
            if (clouds[cell] > thick)
                rasters[0].values[cell] = rasters[1].values[cell] = 0;
        VERIFY_SAYS(doubtOf(test()), "zero on nearly the same cells");
    }

    void baselineBeyondTheGroundThatWasRecorded()
    {
        Random random(1);
        std::vector<Point> cases = mTowns.independent(600, random);
        const auto test = [&] {
            return run("hotspots", {{"INPUT", pointLayer(cases)},
                                    {"BASELINE_RASTER", rasterFile(mTowns.raster())},
                                    {"SIMULATIONS", 99},
                                    {"OUTPUT_SPOTS", "memory:"}});
        };
        QCOMPARE(doubtOf(test()), QString());
        std::erase_if(cases, [](Point p) { return p.x > 500; });
        const Outcome district = test();
        VERIFY_SAYS(doubtOf(district), "has next to none");
        VERIFY_SAYS(district.notes, "is beyond doubt");
        const Table spots = district.table("OUTPUT_SPOTS");
        QVERIFY(!spots.where("kind", "hot").where("doubt", "unrecorded").rows.isEmpty());
        for (const QgsFeature &spot : spots.rows)
            QVERIFY(!spot.attribute("doubt").isNull());
    }

    void gapsBetweenRoundedPlaces()
    {
        Random random(1);
        std::vector<Point> cases = mTowns.independent(300, random);
        for (Point &p : cases)
            p = {100 * std::floor(p.x / 100) + 50, 100 * std::floor(p.y / 100) + 50};
        const Table cold = run("hotspots", {{"INPUT", pointLayer(cases)},
                                            {"BASELINE_RASTER", rasterFile(mTowns.raster())},
                                            {"OUTPUT_SPOTS", "memory:"}})
                               .table("OUTPUT_SPOTS")
                               .where("kind", "cold");
        QVERIFY(!cold.rows.isEmpty());
        QCOMPARE(cold.where("doubt", "repeats").rows.size(), cold.rows.size());
    }
};

QGIS_TEST_MAIN(TestDoubts)
#include "testdoubts.moc"
