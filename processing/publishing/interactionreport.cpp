#include "processing/publishing/interactionreport.h"

#include "core/report/effect.h"
#include "core/report/words/wording.h"
#include "core/summary/knox.h"
#include "processing/parameters/rangeparameters.h"
#include "processing/publishing/diagnosisreport.h"
#include "processing/publishing/placepublisher.h"
#include "processing/publishing/pointreport.h"
#include "processing/publishing/rangereport.h"

namespace patternstats {

namespace {

void remarkOnTwins(Report &report, const Run &run, const InteractionAnalysis &analysis)
{
    const Curve &pairs = report.result.curve("pairs");
    if (run.choice("DUPLICATES") == 1 && pairs.expected[0] > 2)
        report.doubts.push_back(
            {tr("Events that share both place and time were dropped, but these places and dates repeat so "
                "much that about %1 such pairs would arise by chance. Their absence then looks like "
                "avoidance. Keep them (DUPLICATES).")
                 .arg(toQText(pairs.expected[0], 2)),
             Leaning::Apart, true});
    if (!analysis.withoutTwins)
        return;
    const QString twins = tr("%1 pairs of events share both place and time, where chance would give %2.")
                              .arg(toQText(pairs.observed[0]), toQText(pairs.expected[0], 2));
    if (const Leaning leaning = leaningOf(*analysis.withoutTwins);
        leaning == Leaning::Together || leaning == Leaning::Both)
        report.remarks.push_back(
            {twins + ' ' + tr("The clustering remains when each such group counts once."), Leaning::Together});
    else
        report.doubts.push_back({twins + ' ' +
                                     tr("No clustering remains when each such group counts once, so the result "
                                        "rests on them. Check whether they are one event recorded several times."),
                                 Leaning::Together});
}

} // namespace

Report reportOnInteraction(Run &run, const PointData &data, InteractionAnalysis analysis)
{
    Report report = reportOnPoints(run, data, std::move(analysis.result), tr("Space-time interaction"));
    const TimeScale &scale = data.timeScale;
    report.timeUnit = scale.unitName();
    const auto [first, last] = std::ranges::minmax(data.times);
    const QString span = tr("%1 to %2").arg(scale.format(first), scale.format(last));
    const Steps lags = report.result.t.value_or(Steps());
    report.settings.push_back({tr("Times, from “%1”").arg(run.text("TIME_FIELD")), span});
    describeRange(report, readRange(run));
    report.settings.push_back({tr("Time lags"), stepsText(lags, report.timeUnit, run.has("T_MAX"))});
    addMethods(report,
               tr("The events ran from %1. We counted the pairs within each distance up to %2 and each time lag up "
                  "to %3, and divided by the number expected if place and time were unrelated (%4).")
                   .arg(span, distanceText(report, report.result.r.max()), lagText(report, lags.max()),
                        cite(Paper::Knox1964)));
    if (run.has("TIME_BLOCK")) {
        const QString block = lagText(report, run.number("TIME_BLOCK"));
        report.settings.push_back({tr("Times shuffled within blocks of"), block});
        addMethods(report, tr("That number allowed for blocks of %1, counted from the first event.").arg(block));
    } else {
        report.remarks.push_back({tr("If the population, or the search, moved during the period, shuffle only within "
                                     "shorter blocks of time (TIME_BLOCK), and see whether this holds."),
                                  Leaning::Together});
    }
    describeHeapedDates(report, data, run.monitor().quiet());
    remarkOnTwins(report, run, analysis);
    return report;
}

void publishNeighboursInTime(Run &run, const PointData &data, const Report &report)
{
    const Result &result = report.result;
    const Steps lags = result.t.value_or(Steps());
    const std::optional<Effect> effect = isDoubted(report) ? std::nullopt : effectOf(result);
    if (effect)
        run.setResult("RATIO_LAG", effect->lag);
    if (!run.outputs().wants("OUTPUT_POINTS"))
        return;
    const double distance = effect ? effect->distance : result.r.max();
    const double lag = effect ? effect->lag : lags.max();
    run.log().note(tr("OUTPUT_POINTS counts each event's neighbours within %1 and %2.")
                       .arg(distanceText(report, distance), lagText(report, lag)));
    publishPlaces(run, "OUTPUT_POINTS",
                  neighboursInTime(data.pattern.points, data.times, distance + result.r.slack(), lag + lags.slack(),
                                   run.monitor().quiet()),
                  data.plane, PlaceSource{{&run.vector("INPUT"), 1}, data.origins});
}

} // namespace patternstats
