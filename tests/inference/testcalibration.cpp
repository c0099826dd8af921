#include "tests/support/scenarios.h"

#include <QTest>
#include <boost/math/distributions/binomial.hpp>

using namespace patternstats::testing;

/// A small run of the calibration program, which catches a test that is grossly off. The manual has the full one.
class TestCalibration : public QObject
{
    Q_OBJECT

private slots:
    void nullModelsHoldTheirLevel()
    {
        constexpr int kDataSets = 20;
        // What a true rate at the very limit would pass 9999 times in 10000.
        const auto mostRejections = [](double dataSets, double rate) {
            return quantile(boost::math::binomial(dataSets, rate), 0.9999);
        };
        double dataSets = 0;
        double rejections = 0;
        for (const Scenario &scenario : calibrationScenarios()) {
            if (scenario.mostRate == 1)
                continue;
            const double count = std::round(kDataSets * rejectionRate(scenario, kDataSets, 19));
            QVERIFY2(count <= mostRejections(kDataSets, scenario.mostRate), scenario.name.c_str());
            dataSets += kDataSets;
            rejections += count;
        }
        QVERIFY(rejections <= mostRejections(dataSets, 0.05));
        QVERIFY(rejections >= quantile(boost::math::binomial(dataSets, 0.035), 0.0001));
    }

    void defaultJTestHasPower()
    {
        constexpr int kDataSets = 20;
        for (const Scenario &scenario : calibrationScenarios())
            if (scenario.mostRate == 1)
                QVERIFY2(std::round(kDataSets * rejectionRate(scenario, kDataSets, 199)) >=
                             quantile(boost::math::binomial(kDataSets, scenario.leastRate), 0.001),
                         scenario.name.c_str());
    }
};

QTEST_APPLESS_MAIN(TestCalibration)
#include "testcalibration.moc"
