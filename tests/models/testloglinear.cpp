#include "core/models/events.h"
#include "core/models/loglinear.h"
#include "tests/models/pooling.h"
#include "tests/support/shapes.h"

using namespace patternstats;
using namespace patternstats::testing;

namespace {

/// Oblong cells over islands(), whose lines do not follow the window's.
const Grid kGrid = {{-1.5, -0.7}, 4, 3, 26, 34};

Covariate covariate(const std::string &name, bool categorical, const std::function<double(Point)> &value)
{
    Covariate made = {name, categorical};
    for (std::size_t cell = 0; cell < kGrid.size(); ++cell)
        made.values.push_back(value(kGrid.centre(cell)));
    return made;
}

Covariate height()
{
    return covariate("height", false, [](Point p) { return 1500 + 3 * p.y + 40 * std::sin(p.x / 9); });
}

Covariate soil()
{
    return covariate("soil", true, [](Point p) { return p.x < 30 ? 2 : (p.x < 60 ? 5 : 11); });
}

std::vector<Point> drawn(Random &random)
{
    const Numbers heights = height().values;
    Raster truth = {kGrid, soil().values};
    for (std::size_t cell = 0; cell < kGrid.size(); ++cell)
        truth.values[cell] = std::exp(-11 + 0.005 * heights[cell] + (truth.values[cell] == 5 ? -0.7 : 0));
    return simulatePoisson(islands(), truth, 1, "", {}, random).points;
}

} // namespace

class TestLogLinear : public QObject
{
    Q_OBJECT

private slots:
    void classesAloneHaveAClosedForm()
    {
        Random random(1);
        const std::vector<Point> points = drawn(random);
        const Raster classes = {kGrid, soil().values};
        const Numbers cover = islands().cellCover(kGrid);
        std::map<double, double> areas;
        std::map<double, double> counts;
        for (std::size_t cell = 0; cell < cover.size(); ++cell)
            areas[classes.values[cell]] += 12 * cover[cell];
        for (const Point p : points)
            counts[classes.valueAt(p)] += 1;

        const LogLinearFit fit = fitLogLinear(points, islands(), kGrid, {soil()});
        QCOMPARE(fit.coefficients.size(), std::size_t{4});
        COMPARE_NEAR(fit.coefficients[0].estimate, std::log(counts[2] / areas[2]), 1e-9, 0);
        COMPARE_NEAR(fit.coefficients[0].stdError, 1 / std::sqrt(counts[2]), 1e-7, 0);
        QVERIFY(fit.coefficients[1].estimate == 0 && std::isnan(fit.coefficients[1].pValue()));
        double logLikelihood = 0;
        for (const Coefficient &line : std::span(fit.coefficients).subspan(1)) {
            const double code = line.category.value_or(0);
            QCOMPARE(1.0 * line.points, counts[code]);
            COMPARE_NEAR(line.estimate, std::log(counts[code] / areas[code] / (counts[2] / areas[2])), 1e-9, 0);
            if (code != 2)
                COMPARE_NEAR(line.stdError, std::sqrt(1 / counts[code] + 1 / counts[2]), 1e-7, 0);
            logLikelihood += counts[code] * (std::log(counts[code] / areas[code]) - 1);
        }
        COMPARE_NEAR(fit.logLikelihood, logLikelihood, 1e-7, 0);
        COMPARE_NEAR(fit.aic, 6 - 2 * logLikelihood, 1e-6, 0);
        COMPARE_NEAR(checkedMass(fit.intensity, islands(), kInfinity, ""), 1.0 * points.size(), 1e-6, 0);
        QVERIFY(std::isnan(fit.intensity.valueAt({101, 100})));
    }

    void estimatesFindTheTruthAndIntervalsCoverIt()
    {
        const Numbers truth = {-11, 0.005, 0, -0.7, 0};
        const Replicates fits(600, [&](Random &random) {
            const LogLinearFit fit = fitLogLinear(drawn(random), islands(), kGrid, {height(), soil()});
            Numbers row;
            for (std::size_t k = 0; k < 5; ++k) {
                const Coefficient &line = fit.coefficients[k];
                row.push_back((line.estimate - truth[k]) / line.stdError);
                row.push_back(std::abs(row.back()) < 1.96 ? 1 : 0);
            }
            row.push_back(fit.coefficients[4].pValue() < 0.05 ? 1 : 0);
            return row;
        });
        for (const std::size_t k : {0, 1, 3, 4}) {
            COMPARE_POOLED(fits.mean(2 * k), 0, 0.05);
            COMPARE_POOLED(fits.mean(2 * k + 1), 0.95, 0.012);
        }
        COMPARE_POOLED(fits.mean(10), 0.05, 0.012);
    }

    void aCovariateUnitChangesOnlyItsCoefficient()
    {
        Random random(1);
        const std::vector<Point> points = drawn(random);
        Covariate shifted = height();
        for (double &value : shifted.values)
            value = 1e9 + 1000 * value;
        const LogLinearFit plain = fitLogLinear(points, islands(), kGrid, {height(), soil()});
        const LogLinearFit other = fitLogLinear(points, islands(), kGrid, {shifted, soil()});
        COMPARE_NEAR(1000 * other.coefficients[1].estimate, plain.coefficients[1].estimate, 0, 1e-8);
        COMPARE_NEAR(other.intensity.values, plain.intensity.values, 0, 1e-8);
    }

    void emptyClassesAndMissingDataAreAnnounced()
    {
        Random random(1);
        std::vector<Point> points = drawn(random);
        const Raster classes = {
            kGrid, covariate("", true, [](Point p) { return p.x < 30 ? 1 : (p.y > 80 ? kUndefined : 2); }).values};
        VERIFY_REFUSED(fitLogLinear(points, islands(), kGrid, {{"soil", true, classes.values}}), "INPUT", "no value");
        std::erase_if(points, [&](Point p) { return classes.valueAt(p) != 2; });
        Warnings warnings;
        const LogLinearFit fit =
            fitLogLinear(points, islands(), kGrid, {{"soil", true, classes.values}, height()}, warnings.monitor);
        QVERIFY2(warnings.text.contains("classes of \"soil\": 1.") && warnings.text.contains("has no data"),
                 qPrintable(warnings.text));
        QVERIFY(std::isnan(fit.coefficients[1].estimate));
        QCOMPARE(fit.coefficients[2].estimate, 0.0);
        QCOMPARE(fit.intensity.valueAt({5, 5}), 0.0);
        COMPARE_NEAR(checkedMass(fit.intensity, islands(), kInfinity, ""), 1.0 * points.size(), 1e-6, 0);
    }

    void fitsWithoutAnAnswerAreRefused()
    {
        Random random(1);
        std::vector<Point> points = drawn(random);
        const auto fit = [&](const std::vector<Covariate> &covariates) {
            fitLogLinear(points, islands(), kGrid, covariates);
        };
        const Covariate east = covariate("east", false, [](Point p) { return p.x; });
        Covariate mix = {"mix", false, height().values};
        for (std::size_t cell = 0; cell < kGrid.size(); ++cell)
            mix.values[cell] = static_cast<float>(mix.values[cell] / 0.3048 + east.values[cell]);
        const Covariate west = covariate("west", false, [](Point p) { return p.x < 30 ? 1 : 0; });
        VERIFY_REFUSED(fit({height(), soil(), east, mix}), "COVARIATES",
                       "\"mix\" is collinear with \"height\" and \"east\"");
        VERIFY_REFUSED(fit({west, soil()}), "CATEGORICAL_COVARIATES", "\"soil\" is collinear with \"west\"");
        VERIFY_REFUSED(fit({covariate("flat", false, [](Point) { return 0.1; })}), "COVARIATES", "one value");
        VERIFY_REFUSED(fit({{"height", true, height().values}}), "CATEGORICAL_COVARIATES", "whole numbers");
        VERIFY_REFUSED(fit({}), "COVARIATES", "no covariate");
        QVERIFY(isCancelled([&] { fitLogLinear(points, islands(), kGrid, {east}, cancelAfter(5)); }));
        std::erase_if(points, [&](Point p) { return Raster{kGrid, west.values}.valueAt(p) == 0; });
        VERIFY_REFUSED(fit({west, height()}), "COVARIATES", "does not converge");
    }
};

QTEST_APPLESS_MAIN(TestLogLinear)
#include "testloglinear.moc"
