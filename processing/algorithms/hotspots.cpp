#include "processing/algorithms/hotspots.h"

#include "processing/parameters/mapparameters.h"
#include "processing/parameters/rangeparameters.h"
#include "processing/publishing/hotspotreport.h"
#include "processing/publishing/mappublisher.h"

namespace patternstats {

Description HotSpotsAlgorithm::describe() const
{
    return {
        "hotspots",
        Group::Maps,
        tr("Hot spots and cold spots (relative risk)"),
        tr("Where are there more, or fewer, points than controls, a population or an even density explain?"),
        {tr("Maps the relative risk: the points' smoothed density over the baseline's, so that 1 is ordinary (Kelsall "
            "and Diggle 1995). Give one baseline: controls, the other types in a field, a population raster, or census "
            "polygons. With none, the baseline is an even density, and a hot spot is only a crowded place."),
         tr("The polygons are the hot and cold spots. They are tested over the whole map at once, so a map with no "
            "real "
            "spot shows any at most as often as the significance level. The raster's colours are not tested: chance "
            "alone gives it peaks."),
         tr("A spot does not show a cause, and its outline is approximate. One that rests on repeats at an address, or "
            "on "
            "where people live within a census polygon, is marked as in doubt.")},
        tr("hotspot, cold spot, relative risk, case-control, disease cluster, crime, scan, population, map, heatmap")};
}

void HotSpotsAlgorithm::declare(Form &form) const
{
    addPointParameters(
        form, tr("Polygons that cover all the ground that was searched, and no other. Without them, the window is that "
                 "of the population raster or the census polygons; against an even density, the points' convex hull."));
    addBaselineParameters(form);
    form.optionalNumber("BANDWIDTH", distanceLabel(tr("Bandwidth")), kPositive)
        .help(tr(
            "The Gaussian kernel's standard deviation, about two thirds of the radius of the spots to look for. Empty: "
            "chosen from the baseline, and tested at half and twice that too. Trying several until a spot appears "
            "spoils the test."));
    form.optionalNumber("PIXEL_SIZE", distanceLabel(tr("Cell size")), kPositive)
        .help(tr("Of the raster. It does not change the spots. Empty: chosen from the bandwidth and the study area."))
        .advanced();
    addMapTestParameters(form);
    form.rasterOutput("OUTPUT", tr("Relative risk"))
        .help(tr("1 is what the baseline explains. No-data where the baseline is too thin to say."));
    form.featureOutput("OUTPUT_SPOTS", tr("Hot and cold spots"), compat::kPolygonSource)
        .help(tr("Each significant spot, with its observed and expected points, their ratio and its p-value."))
        .optional()
        .onByDefault();
    addMapOutputParameters(form);
    addExcludedOutput(form);
    addSpotOutputs(form);
}

void HotSpotsAlgorithm::execute(Run &run) const
{
    MapPublisher publisher(run);
    const CaseData data = readCases(run);
    HotSpotAnalysis analysis = analyseHotSpots(data.risk,
                                               {.bandwidth = run.optionalNumber("BANDWIDTH"),
                                                .pixelSize = run.optionalNumber("PIXEL_SIZE"),
                                                .isWindowSurveyed = run.has("WINDOW")},
                                               readMapTestSettings(run), run.monitor().part(0, 0.95));

    PlaceReport report = reportOnHotSpots(run, data, analysis);
    const PlaceResult risk = PlaceResult::onCells(relativeRiskQuantity(), std::move(analysis.risk));
    const PlaceResult spots = spotAreas(analysis.spots, data.risk.window, run.monitor());
    publisher.publishLayer("OUTPUT", risk, data.points.plane);
    publisher.publishLayer("OUTPUT_SPOTS", spots, data.points.plane);
    report.maps.push_back(
        {{}, {risk, spots}, data.risk.cases, tr("%1 (%2)").arg(data.cases, QString::number(data.risk.cases.size()))});
    publisher.publish(std::move(report));
}

} // namespace patternstats
