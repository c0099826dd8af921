#include "core/report/methods.h"

#include "core/report/citations.h"
#include "core/report/outcomes.h"
#include "core/report/wording.h"

#include <qgis.h>

namespace patternstats {
namespace {

QString simulationSentence(const Report &report, NullModel null, const QString &count)
{
    const bool estimated = report.trend == Trend::Estimated;
    switch (null) {
    case NullModel::Poisson:
        return tr("The data were compared with %1 simulations of %2.").arg(count, nullModelText(report)) +
               (estimated ? tr(" Locations were drawn from a kernel estimate, bias-corrected (%1) unless the bandwidth "
                               "was under about 1/180 of the window's extent. The intensity was estimated again from "
                               "each simulated pattern.")
                                .arg(cite(Paper::Jones1995))
                          : QString());
    case NullModel::RandomLabelling:
        return tr("The data were compared with %1 random permutations of the types among the locations.").arg(count) +
               (estimated ? tr(" The intensities were estimated again after each.") : QString());
    case NullModel::TorusShift:
        return tr("Independence was tested with %1 random shifts on a torus (%2).")
            .arg(count, cite(Paper::LotwickSilverman1982));
    case NullModel::VarianceCorrectedShift:
        return tr("Independence was tested with %1 random shifts, each evaluated where the window overlaps its "
                  "shifted copy, with a correction of the variance (%2).")
            .arg(count, cite(Paper::Mrkvicka2021));
    case NullModel::FittedModel:
        return tr("The data were compared with %1 simulations of %2. Since the model was fitted to the same "
                  "data, the test is conservative.")
            .arg(count, nullModelText(report));
    }
    return {};
}

QStringList testSentences(const Report &report, NullModel null, const TestOutcome &outcome)
{
    const Result &result = report.result;
    const TestSettings test = testSettingsOf(result);
    QString range = tr("distances %1").arg(distanceSpanText(report, outcome.testedR));
    if (result.t)
        range += tr(" and time lags %1").arg(lagSpanText(report, outcome.testedT));

    QStringList sentences(simulationSentence(report, null, QString::number(test.simulations)));
    sentences << tr("Significance was judged at the %1 level by a two-sided global envelope test of %2 with "
                    "the extreme rank length ordering (%3), over %4.")
                     .arg(percentText(test.alpha), QString::fromStdString(result.curves.front().statistic),
                          cite(Paper::Myllymaki2017), range);
    if (const std::size_t pairs = mainCurves(result).size(); pairs > 1)
        sentences << tr("The curves of the %1 pairs were joined for one overall test, and the p-values of "
                        "single pairs were adjusted to control the false discovery rate (%2).")
                         .arg(QString::number(pairs), cite(Paper::BenjaminiHochberg1995));
    if (test.envelope == EnvelopeKind::Pointwise)
        sentences << tr("The bands shown are pointwise, and are not the test.");
    return sentences;
}

} // namespace

std::vector<Setting> settingsUsed(const Report &report)
{
    std::vector<Setting> settings = report.settings;
    if (report.subject == Subject::Model)
        return settings;
    const TestSettings test = testSettingsOf(report.result);
    if (!report.result.simulations || test.simulations == 0) {
        settings.push_back({tr("Simulations"), tr("none")});
        return settings;
    }
    const std::vector<Sample> &samples = report.result.simulations->samples;
    settings.push_back({tr("Null model"), nullModelText(report)});
    settings.push_back(
        {tr("Simulations"),
         tr("%1 (numbers %2 to %3)").arg(test.simulations).arg(samples.front().number).arg(samples.back().number)});
    settings.push_back({tr("Significance level"), toQText(test.alpha, 6)});
    settings.push_back({tr("Envelope"), test.envelope == EnvelopeKind::Global ? tr("global (extreme rank length)")
                                                                              : tr("pointwise (not a test)")});
    settings.push_back({tr("Random seed"), QString::number(test.seed)});
    return settings;
}

QString methodsParagraph(const Report &report)
{
    const Result &result = report.result;
    QStringList sentences(report.methods);
    if (result.simulations && result.test)
        sentences << testSentences(report, result.simulations->nullModel, *result.test);
    sentences << tr("Computations used Pattern Statistics %1 in QGIS %2.")
                     .arg(QStringLiteral(PATTERNSTATS_VERSION), Qgis::version().section(QLatin1Char('-'), 0, 0));
    return sentences.join(QLatin1Char(' ')).trimmed();
}

} // namespace patternstats
