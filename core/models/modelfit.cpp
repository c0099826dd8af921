#include "core/models/modelfit.h"

#include "core/base/error.h"
#include "core/inference/envelope.h"
#include "core/models/checks.h"
#include "core/models/contrast.h"
#include "core/models/coxsimulation.h"

namespace patternstats {

namespace {

constexpr int kContrastSteps = 512;
constexpr TestSettings kNoTest = {.simulations = 0};

/// Draws patterns from a fitted model, each with its intensity found as the data's was. Safe from many threads.
class FittedProcess
{
public:
    /// `intensity` has its bandwidth settled, and outlives this.
    FittedProcess(const Pattern &data, const IntensitySettings &intensity, const CoxModel &model,
                  const Monitor &monitor)
        : mWindow(data.window), mIntensity(intensity), mModel(model)
    {
        if (intensity.source == IntensitySource::Raster)
            thinTo(*intensity.surfaces.at(0), data.points.size());
        if (intensity.source == IntensitySource::Kernel) {
            const KernelSmoother &smoother =
                mSmoother.emplace(mWindow, intensity.kernel.bandwidth.value_or(0), intensity.kernel.edge);
            const double side = mWindow.bounds().longerSide();
            const double cell = std::clamp(smoother.bandwidth() / 4, side / 2048, side / 512);
            const Grid grid = Grid::covering(mWindow.bounds(), cell, "BANDWIDTH", kMaxFieldCells);
            thinTo(smoother.onGrid(data.points, {}, grid, monitor.quiet()), data.points.size());
        }
        if (model.kind == ModelKind::LogGaussianCox)
            mLgcp.emplace(mWindow, mModel, std::nullopt, monitor);
    }

    Pattern draw(Random &random, const Monitor &monitor) const
    {
        for (int attempt = 0; attempt < 1000; ++attempt) {
            Events events =
                mLgcp ? mLgcp->draw({}, random, monitor).events : simulateCluster(mWindow, mModel, random, monitor);
            if (mRetention)
                events = thinned(events, *mRetention, random);
            if (events.points.size() >= 2)
                return {mWindow, std::move(events.points)};
        }
        throw InputError("SIMULATIONS", "It almost never puts two points in the window.");
    }

    IntensitySettings intensityOf(const Pattern &pattern, const Monitor &monitor) const
    {
        if (mIntensity.source == IntensitySource::Constant)
            return {IntensitySource::Constant};
        IntensitySettings given = {.source = IntensitySource::Field, .rescale = mIntensity.rescale};
        if (mSmoother)
            given.values = mSmoother->atPoints(pattern.points, {}, monitor);
        else
            for (const Point p : pattern.points)
                given.values.push_back(mIntensity.surfaces[0]->valueAt(p));
        raiseToPositive(given.values);
        return given;
    }

private:
    /// Makes the mean pattern follow `surface`, with `count` points.
    void thinTo(Raster surface, std::size_t count)
    {
        const std::vector<double> cover = mWindow.cellCover(surface.grid);
        double peak = 0;
        for (std::size_t cell = 0; cell < cover.size(); ++cell)
            if (cover[cell] > 1e-9 && surface.values[cell] > peak)
                peak = surface.values[cell];
        mModel.intensity = count * peak / checkedMass(surface, mWindow, kInfinity, "INTENSITY_RASTER");
        for (double &value : surface.values)
            value /= peak;
        mRetention = std::move(surface);
    }

    Window mWindow;
    const IntensitySettings &mIntensity;
    CoxModel mModel; ///< Before thinning.
    std::optional<Raster> mRetention;
    std::optional<KernelSmoother> mSmoother;
    std::optional<LgcpSimulator> mLgcp;
};

/// J and then K, at the distances that J settles on.
PointAnalysis estimateJAndK(const Pattern &pattern, const IntensitySettings &intensity, const JSettings &settings,
                            const Monitor &monitor)
{
    PointAnalysis analysis = analyseJ(pattern, intensity, settings, kNoTest, monitor.part(0, 0.5));
    Result &result = analysis.result;
    const KSettings sameRange = {{result.r.max(), result.r.count()}};
    result.curves = {result.curve("J"),
                     analyseK(pattern, intensity, sameRange, kNoTest, monitor.part(0.5, 1)).result.curve("K")};
    return analysis;
}

/// The lowest intensity in points per square unit, after any rescaling: what the Poisson F was drawn with.
double lowestIntensity(const Pattern &pattern, const IntensitySettings &intensity, const TypeSummary &summary,
                       const Monitor &monitor)
{
    if (intensity.source == IntensitySource::Constant || !intensity.rescale)
        return summary.lambdaMin;
    std::vector<double> values = intensity.values;
    if (intensity.source == IntensitySource::Kernel)
        values = KernelSmoother(pattern.window, summary.bandwidth, intensity.kernel.edge)
                     .atPoints(pattern.points, {}, monitor);
    return summary.lambdaMin * rescale(values, pattern.window.area());
}

void fitByContrast(ModelFit &fit, const Pattern &pattern, const IntensitySettings &intensity, const Monitor &monitor)
{
    const Result k = analyseK(pattern, intensity, {{fit.contrastMax, kContrastSteps}}, kNoTest, monitor).result;
    fit.model.intensity = static_cast<double>(pattern.points.size()) / pattern.window.area();
    fit.model = minimiseContrast(fit.model, k.r, k.curve("K").observed, monitor);
}

void compareWithModel(ModelFit &fit, double lowest, const VoidSettings &voids, const Monitor &monitor)
{
    Result &result = fit.analysis.result;
    CoxModel thinnest = fit.model;
    thinnest.intensity = lowest;
    const Result theory = modelCurves(thinnest, {result.r.max(), result.r.count()}, voids, monitor);
    for (Curve &curve : result.curves) {
        curve.expected = theory.curve(curve.statistic).observed;
        curve.stdError = theory.curve(curve.statistic).stdError;
    }
    for (int row = 0; row < result.rows(); ++row)
        fit.largestJGap =
            std::fmax(fit.largestJGap, std::abs(result.curves[0].observed[row] - result.curves[0].expected[row]));
}

void testAgainstModel(ModelFit &fit, const Pattern &pattern, const IntensitySettings &intensity, JSettings check,
                      const TestSettings &test, const Monitor &monitor)
{
    if (intensity.source == IntensitySource::Field) {
        monitor.warn("There is no test: an intensity field (INTENSITY_FIELD) gives no surface to simulate the model "
                     "on. Give the intensity as a raster, or let it be estimated.");
        return;
    }
    check.range.rMax = fit.analysis.result.r.max();
    check.gridSpacing = fit.analysis.gridSpacing;
    if (intensity.source != IntensitySource::Constant)
        check.lambdaMin = fit.analysis.types[0].lambdaMin;
    try {
        const FittedProcess process(pattern, intensity, fit.model, monitor);
        const Simulator simulate = [&](Random &random, const Monitor &inner) {
            const Pattern drawn = process.draw(random, inner);
            return joinObserved(estimateJAndK(drawn, process.intensityOf(drawn, inner), check, inner).result.curves);
        };
        runTest(fit.analysis.result, NullModel::FittedModel, simulate, test, monitor);
    } catch (const InputError &error) {
        throw InputError("SIMULATIONS", "The fitted model cannot be simulated. " + std::string(error.what()) +
                                            " With no simulations, the fit alone is reported.");
    }
}

} // namespace

ModelFit fitModel(const Pattern &pattern, const IntensitySettings &intensity, const FitSettings &settings,
                  const TestSettings &test, const Monitor &monitor)
{
    const Box &box = pattern.window.bounds();
    ModelFit fit = {settings.family, settings.contrastMax.value_or(box.shorterSide() / 4)};
    requirePositive("FIT_R_MAX", "The range of the fit", fit.contrastMax);
    if (fit.contrastMax > box.longerSide())
        throw InputError("FIT_R_MAX", "The range of the fit is longer than the window, which is " +
                                          toText(box.longerSide()) + " across. A quarter of that is about the most " +
                                          "at which K can be estimated well.");
    settings.voids.check();
    checkTestSettings(test, 2 * (static_cast<std::size_t>(std::max(settings.check.range.steps, 0)) + 1));

    const double share = test.simulations > 0 ? 0.5 : 1;
    fit.analysis = estimateJAndK(pattern, intensity, settings.check, monitor.part(0, 0.1 * share));
    const TypeSummary summary = fit.analysis.types[0];
    IntensitySettings settled = intensity;
    if (intensity.source == IntensitySource::Kernel)
        settled.kernel.bandwidth = summary.bandwidth;

    fitByContrast(fit, pattern, settled, monitor.part(0.1 * share, 0.3 * share));
    compareWithModel(fit, lowestIntensity(pattern, settled, summary, monitor.quiet()), settings.voids,
                     monitor.part(0.3 * share, share));
    if (test.simulations > 0)
        testAgainstModel(fit, pattern, settled, settings.check, test, monitor.part(share, 1));
    return fit;
}

} // namespace patternstats
