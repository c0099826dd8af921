#include "processing/publishing/hotspotreport.h"

#include "core/geometry/strays.h"
#include "core/layers/areas.h"
#include "core/report/charts/placemap.h"
#include "core/report/words/spotfinding.h"
#include "core/report/words/wording.h"
#include "processing/publishing/pointreport.h"

namespace patternstats {

namespace {

void describeRisk(Report &report, const Run &run, const CaseData &data, const HotSpotAnalysis &analysis)
{
    const RiskData &risk = data.risk;
    const QString bandwidth = distanceText(report, analysis.bandwidth);
    const QString cases = QString::number(risk.cases.size());
    const QString baseline = risk.controls.empty()
                                 ? data.baseline
                                 : tr("%1 (%2 points)").arg(data.baseline, QString::number(risk.controls.size()));
    report.settings.push_back({tr("Cases"), tr("%1 (%2 points)").arg(data.cases, cases)});
    report.settings.push_back({tr("Baseline"), baseline});
    report.settings.push_back(
        {tr("Bandwidth"),
         tr("%1 (%2)").arg(bandwidth,
                           run.has("BANDWIDTH") ? tr("given") : tr("from the baseline and the number of cases"))});
    report.settings.push_back({tr("Cell size"), distanceText(report, analysis.risk.grid.cellWidth)});
    addMethods(report,
               tr("The %1 points of %2 were compared with %3. Relative risk was the ratio of the two Gaussian kernel "
                  "densities, with one standard deviation of %4 (%5).")
                   .arg(cases, data.cases, baseline, bandwidth, cite(Paper::KelsallDiggle1995)));
    if (!run.has("BANDWIDTH"))
        addMethods(report, tr("That was chosen without regard to where the cases lay, as 0.4 times the median distance "
                              "within which the baseline expected 1.25 √n of the n cases."));
    describeSpotTest(report, analysis, tr("a lattice half a bandwidth apart"));
}

} // namespace

void describeSpotTest(Report &report, const HotSpotAnalysis &analysis, const QString &places)
{
    if (!analysis.test) {
        report.settings.push_back({tr("Simulations"), tr("none")});
        return;
    }
    QStringList tested;
    for (const double width : analysis.testedBandwidths)
        tested << distanceText(report, width);
    report.settings.push_back({tr("Bandwidths tested"), listText(tested)});
    describeExtremesTest(
        report, *analysis.test,
        tr("The excess of points was standardised, as the signed root of its deviance, on %1, with %2 of %3.")
            .arg(places, tested.size() > 1 ? tr("bandwidths") : tr("a bandwidth"), listText(tested)));
}

void setSpotResults(Run &run, const HotSpotAnalysis &analysis)
{
    run.setResult("BANDWIDTH_USED", analysis.bandwidth);
    if (!analysis.test)
        return;
    run.setResult("P_VALUE", analysis.pValue);
    run.setResult("VERDICT", toQText(verdictOn(analysis.spots)));
    run.setResult("SPOT_COUNT", static_cast<qint64>(analysis.spots.size()));
    if (const QStringList doubts = doubtsOf(analysis.spots); !doubts.isEmpty())
        run.setResult("DOUBT", doubts.join(' '));
}

PlaceResult spotAreas(std::span<const Spot> spots, const Window &window, const Monitor &monitor)
{
    WindowClipper clip(window);
    std::vector<Area> areas;
    for (const Spot &spot : spots) {
        monitor.throwIfCancelled();
        areas.push_back(clip(unionOf(spot.strips)));
    }
    return {std::move(areas), spotColumns(spots)};
}

PlaceReport reportOnHotSpots(Run &run, const CaseData &data, const HotSpotAnalysis &analysis)
{
    const PointData &points = data.points;
    PlaceReport report = {reportOnPoints(run, points, {}, tr("Hot spots"))};
    if (run.has("TYPE_FIELD"))
        report.about.dataName = tr("%1 in %2").arg(data.cases, report.about.dataName);
    else
        report.about.dataName = points.layerNames[0];
    describeRisk(report.about, run, data, analysis);
    const bool isEven = data.risk.controls.empty() && std::holds_alternative<EvenDensity>(*data.risk.baseline);
    const SpotStory story = {data.cases,
                             data.baseline,
                             isEven ? tr("Against an even density, a hot spot is only a crowded place, such as a town. "
                                         "To speak of risk, give controls or a population.")
                                    : QString(),
                             analysis.spots,
                             analysis.test,
                             analysis.pValue,
                             [&](Point p) { return points.plane.placeText(p); }};
    tellOfSpots(report, story);
    report.howToRead =
        tr("The colours show the relative risk: 1 is what the baseline explains, 2 twice that. They vary "
           "by chance too, most where there are few points. Only the outlined spots are more than chance.");
    report.bounds = bulkBounds(points.pattern.window, points.pattern.points);
    const bool isStretched =
        points.windowSource == WindowSource::ConvexHull && !findStrays(points.pattern.points).empty();
    if (isEven && (isStretched || report.bounds.area() < points.pattern.window.bounds().area()))
        report.finding.qualifiers << tr(
            "Nearly all the points lie in a small part of the window, and an even density "
            "makes all of that part hot. Look for a stray point, and give the study area (WINDOW).");

    setSpotResults(run, analysis);
    return report;
}

} // namespace patternstats
