#include "processing/parameters/rasterparameters.h"

#include "core/layers/rasterreader.h"
#include "processing/parameters/rangeparameters.h"
#include "processing/pointreport.h"
#include "processing/rangereport.h"

namespace patternstats {

namespace {

constexpr std::array kRasterKeys = {"INPUT", "INPUT_2"};
constexpr std::array kBandKeys = {"BAND", "BAND_2"};
constexpr std::array kCoverageRasterKeys = {"COVERAGE_RASTER", "COVERAGE_RASTER_2"};

/// A copy for the page's map: of every cell, or of as few as leave at most 1024 to a side.
MapRaster previewOf(const QString &label, const Raster &raster)
{
    const Grid &grid = raster.grid;
    const int step = (std::max(grid.columns, grid.rows) - 1) / 1024 + 1;
    auto preview = std::make_shared<Raster>();
    preview->grid = {grid.origin, step * grid.cellWidth, step * grid.cellHeight, (grid.columns - 1) / step + 1,
                     (grid.rows - 1) / step + 1};
    for (int row = 0; row < grid.rows; row += step)
        for (int column = 0; column < grid.columns; column += step)
            preview->values.push_back(raster.values[grid.index(column, row)]);
    return {label, std::move(preview), true};
}

/// The layer's name, with the band if it has several.
QString bandName(const RasterInput &input)
{
    return input.provider->bandCount() > 1 ? tr("%1, band %2").arg(input.name, QString::number(input.band))
                                           : input.name;
}

} // namespace

void addRasterParameters(Form &form, const QString &content)
{
    const QStringList labels = {tr("First raster"), tr("Second raster")};
    const QStringList bandLabels = {tr("Band of the first raster"), tr("Band of the second raster")};
    for (int which = 0; which < 2; ++which) {
        form.raster(kRasterKeys.at(which), labels[which])
            .help(content + ' ' + tr("No-data is outside the study area."));
        form.band(kBandKeys.at(which), bandLabels[which], kRasterKeys.at(which)).help(tr("The band to read."));
    }
    form.features("WINDOW", tr("Study area"), {compat::kPolygonSource})
        .help(tr(
            "Polygons that narrow the study area. Without them it is all the cells that hold a value in both rasters."))
        .optional();
}

void addRasterRange(Form &form)
{
    addRangeParameters(form, 25);
}

void addCoverageParameters(Form &form)
{
    form.choice("COVERAGE", tr("Expected amount (coverage)"),
                {tr("Varies: smooth each raster"), tr("Constant: the same everywhere")})
        .help(
            tr("The trend that each raster is divided by before looking for interaction. With a constant one, a trend "
               "that both share shows as attraction. A coverage raster takes the place of this choice."));
    form.optionalNumber("COVERAGE_BANDWIDTH", distanceLabel(tr("Bandwidth of the coverage")), kPositive)
        .help(tr(
            "The standard deviation of the smoothing kernel. Keep it well above the maximum distance. Empty: a quarter "
            "of the square root of the study area."));
    const QStringList labels = {tr("Coverage of the first raster"), tr("Coverage of the second raster")};
    for (int which = 0; which < 2; ++which)
        form.raster(kCoverageRasterKeys.at(which), labels[which])
            .help(tr("The expected value of each cell, known from elsewhere, such as a habitat model. Its first band "
                     "is read."))
            .optional();
    form.boolean("RESCALE", tr("Rescale to a mean of one"), true)
        .help(tr("Makes each raster over its coverage average one, so that a coverage in any unit serves."))
        .advanced();
    form.optionalNumber("LENGTH_UNIT", distanceLabel(tr("Length unit of J")), kPositive)
        .help(tr("J of rasters depends on the unit that areas are counted in, so compare curves only at the same unit. "
                 "Empty: a tenth of the square root of the study area."))
        .advanced();
    form.choice("NORMALISATION", tr("Normalisation"), {tr("By the first raster's mass"), tr("By the area used")})
        .help(tr("What the sums over cells are divided by. The first is steadier."))
        .advanced();
}

RasterData readRasters(Run &run)
{
    const std::array inputs = {run.raster("INPUT", "BAND"), run.raster("INPUT_2", "BAND_2")};
    RasterStack stack = readRasterStack(inputs, run.has("WINDOW") ? &run.vector("WINDOW") : nullptr,
                                        run.context().transformContext(), run.log());
    RasterData data = {stack.plane, {std::move(stack.rasters[0]), std::move(stack.rasters[1])}};
    data.grid = data.rasters[0].grid;
    data.map.window = stack.window;
    for (int which = 0; which < 2; ++which)
        data.map.rasters.push_back(previewOf(bandName(inputs.at(which)), data.rasters.at(which)));
    return data;
}

CoverageSettings readCoverage(Run &run, RasterData &data)
{
    CoverageSettings coverage = {
        run.choice<CoverageSource>("COVERAGE"), run.optionalNumber("COVERAGE_BANDWIDTH"),  {}, run.boolean("RESCALE"),
        run.optionalNumber("LENGTH_UNIT"),      run.choice<Normalisation>("NORMALISATION")};
    for (int which = 0; which < 2; ++which) {
        const std::vector<double> &values = data.rasters.at(which).values;
        if (!run.has(kCoverageRasterKeys.at(which)))
            continue;
        const RasterInput input = run.raster(kCoverageRasterKeys.at(which));
        Raster &given = coverage.given.at(which).emplace(readOnGrid(input, data.plane, data.grid, run.log()));
        std::size_t lost = 0;
        for (std::size_t cell = 0; cell < values.size(); ++cell) {
            if (std::isnan(values[cell]))
                given.values[cell] = kUndefined;
            else if (std::isnan(given.values[cell]) || (given.values[cell] == 0 && values[cell] == 0))
                ++lost;
        }
        refuseNegativeCells(given, input.key, data.plane);
        if (lost > 0)
            run.log().warn(tr("Cells left out of the window because the coverage “%1” is zero or no-data there: %2.")
                               .arg(input.name, QString::number(lost)));
        data.map.rasters.push_back(previewOf(tr("Coverage (%1)").arg(input.name), given));
    }
    if (coverage.bandwidth && (coverage.source == CoverageSource::Constant || (coverage.given[0] && coverage.given[1])))
        run.log().warn(tr("The bandwidth (COVERAGE_BANDWIDTH) plays no part, since no coverage is smoothed."));
    return coverage;
}

Report reportOnRasters(const Run &run, RasterData &data, RasterAnalysis &analysis, const QString &title)
{
    const QStringList names = {data.map.rasters[0].label, data.map.rasters[1].label};
    Report report{std::move(analysis.result), title, names.join(tr(" and ")), Subject::Rasters};
    report.layerNames = names;
    report.distanceUnit = data.plane.unit();
    report.map = std::move(data.map);
    const QString cells = tr("%1 cells of %2 × %3 %4")
                              .arg(QString::number(analysis.cells), toQText(data.grid.cellWidth),
                                   toQText(data.grid.cellHeight), report.distanceUnit);
    report.settings = {{tr("Raster 1"), names[0]},
                       {tr("Raster 2"), names[1]},
                       {tr("Window"), cells},
                       {tr("Distances measured in"), data.plane.description()}};
    describeRange(report, readRange(run));
    addMethods(report,
               tr("We compared the rasters “%1” and “%2” over %3, at distances up to %4 %5. A cell was used while all "
                  "the cells within that distance were in the window.")
                   .arg(names[0], names[1], cells, toQText(report.result.r.max()), report.distanceUnit));
    return report;
}

void describeCoverage(Report &report, const Run &run, const RasterAnalysis &analysis)
{
    const bool isSmoothed = !std::isnan(analysis.bandwidth);
    QStringList sources;
    for (int which = 0; which < 2; ++which) {
        const char *const key = kCoverageRasterKeys.at(which);
        sources << (run.has(key) ? tr("the raster “%1”").arg(run.valueText(key))
                    : isSmoothed ? tr("its own values smoothed by a Gaussian kernel of standard deviation %1 %2")
                                       .arg(toQText(analysis.bandwidth), report.distanceUnit)
                                 : tr("its mean"));
        report.settings.push_back({tr("Coverage of raster %1").arg(which + 1), sources.back()});
    }
    const bool isGiven = run.has("COVERAGE_RASTER") || run.has("COVERAGE_RASTER_2");
    report.trend = isSmoothed ? Trend::Estimated : isGiven ? Trend::Given : Trend::Constant;
    const QString unit = toQText(analysis.lengthUnit) + ' ' + report.distanceUnit;
    report.settings.push_back({tr("Rescaled to a mean of one"), run.valueText("RESCALE")});
    report.settings.push_back({tr("Length unit of J"), unit});
    report.settings.push_back({tr("Normalisation"), run.valueText("NORMALISATION")});
    addMethods(report, sources[0] == sources[1]
                           ? tr("Each raster was divided by %1.").arg(sources[0])
                           : tr("The first was divided by %1, and the second by %2.").arg(sources[0], sources[1]));
    if (run.boolean("RESCALE") && report.trend != Trend::Constant)
        addMethods(report, tr("The ratios were rescaled to a mean of one."));
    addMethods(report, tr("The length unit, on which J depends, was %1.").arg(unit));
}

} // namespace patternstats
