#include "core/inference/spacetimeanalysis.h"

#include "core/base/error.h"
#include "core/inference/envelope.h"
#include "core/inference/pointnulls.h"
#include "core/summary/spacetime.h"

namespace patternstats {

namespace {

using Statistic = std::function<std::vector<Curve>(const Events &, const Monitor &)>;

const SpaceTimePattern &checked(const SpaceTimePattern &pattern, const RangeSettings &range, const TimeSettings &time,
                                std::size_t curves, const TestSettings &test)
{
    const std::size_t cells = static_cast<std::size_t>(checkedSteps(range.rMax.value_or(1), range.steps, 0).size()) *
                              checkedSteps(time.tMax.value_or(1), time.steps, 0, "T_MAX", "T_STEPS").size();
    if (cells > kMaxSpaceTimeCells)
        throw InputError("T_STEPS", "The surface would have " + std::to_string(cells) + " cells, and the limit is " +
                                        std::to_string(kMaxSpaceTimeCells) +
                                        ". Use fewer steps of distance or of time.");
    checkTestSettings(test, curves * cells);
    const std::vector<double> &times = pattern.times;
    if (times.size() > 1 && std::adjacent_find(times.begin(), times.end(), std::not_equal_to()) == times.end())
        throw InputError("TIME_FIELD",
                         "All the events have the same time, so there is nothing to learn about time. Choose "
                         "another field, or use the J or K function of one pattern.");
    return pattern;
}

IntensitySettings withoutRescaling(IntensitySettings settings)
{
    settings.rescale = false;
    return settings;
}

std::size_t distinctCount(std::vector<double> times)
{
    std::sort(times.begin(), times.end());
    return std::unique(times.begin(), times.end()) - times.begin();
}

/// Months, and visits at odd intervals, are no whole number of equal steps, so the simulations cannot be dated alike.
void warnIfDatedMoreCoarsely(const std::vector<double> &times, const TimeSampler &sampler, const Monitor &monitor)
{
    Random random(0);
    std::vector<double> drawn(times.size());
    for (double &time : drawn)
        time = sampler.draw(random);
    const std::size_t observed = distinctCount(times);
    if (const std::size_t simulated = distinctCount(std::move(drawn)); 2 * observed < simulated)
        monitor.warn("The events fall on only " + std::to_string(observed) +
                     " distinct times, and simulated ones on about " + std::to_string(simulated) +
                     ". If that is because they were recorded by the month or by the visit, the test mistakes the ties "
                     "for clustering: give the number of the month or visit as the time field.");
}

/// Events with their intensity, and the Poisson patterns that go with it.
class FittedEvents
{
public:
    FittedEvents(const SpaceTimePattern &pattern, const IntensitySettings &intensity, const TimeSettings &time,
                 std::optional<double> lambdaMin, const Monitor &monitor)
        : mPattern(pattern), mRescale(intensity.rescale), mSpatialSettings(withoutRescaling(intensity)),
          mSpace(pattern.space, {{kAnyType, kAnyType}}, mSpatialSettings, std::nullopt, monitor),
          mSummary(mSpace.summaries()[0])
    {
        if (intensity.source == IntensitySource::Kernel || intensity.source == IntensitySource::Raster)
            mTime.emplace(pattern.times, pattern.period, time.bandwidth, time.kernel, intensity.kernel.edge);
        mEvents = combine(mSpace.scene().components[0], pattern.times, monitor);
        requirePositive(mEvents.intensity, mEvents.points, "TIME_BANDWIDTH");
        mSummary.lambdaMin = settleLambdaMin(mEvents.intensity, lambdaMin, monitor);
        mEvents.lambdaMin = mSummary.lambdaMin * (mRescale ? rescale(mEvents.intensity, volume()) : 1);
        warnIfOnePointCarriesTheWeight(mEvents.intensity, {}, monitor);
    }

    const Events &events() const { return mEvents; }
    double volume() const { return mPattern.space.window.area() * mPattern.period.length(); }

    SpaceTimeAnalysis analyse(const SpaceTimeFrame &frame, const Statistic &statistic, const TestSettings &test,
                              const Monitor &monitor) const
    {
        const double unit = 1.0 / (1 + test.simulations);
        SpaceTimeAnalysis analysis = {{frame.r, frame.t, statistic(mEvents, monitor.part(0, unit))}, mSummary};
        describeTrend(analysis, monitor.quiet());
        warnIfRangeUnsupported(analysis.result, monitor);
        const std::optional<SceneSource> space = test.simulations > 0 ? poissonNull(mSpace, monitor) : std::nullopt;
        if (frame.period.isRounded() && frame.period.resolution > frame.t.max() / 200)
            monitor.warn(std::string("The events are dated in whole steps, such as days. Tied times make short lags "
                                     "look clustered beside the expected values, which are those of exact times. ") +
                         (space
                              ? "The simulations are dated in the same way, so read the curves against their envelope."
                              : "Only a test by simulation allows for that."));
        if (!space)
            return analysis;

        const TimeSampler sampler =
            mTime ? TimeSampler(frame.period, *mTime, mPattern.times, monitor.quiet()) : TimeSampler(frame.period);
        warnIfDatedMoreCoarsely(mPattern.times, sampler, monitor);
        const Simulator simulate = [&](Random &random, const Monitor &inner) {
            const Scene scene = space->draw(random, inner);
            std::vector<double> times(mPattern.times.size());
            for (double &time : times)
                time = sampler.draw(random);
            Events events = combine(scene.components[0], std::move(times), inner);
            raiseToPositive(events.intensity);
            if (mRescale)
                rescale(events.intensity, volume());
            events.lambdaMin = mEvents.lambdaMin;
            return joinObserved(statistic(events, inner));
        };
        runTest(analysis.result, NullModel::Poisson, simulate, test, monitor.part(unit, 1));
        return analysis;
    }

private:
    Events combine(const Component &space, std::vector<double> times, const Monitor &monitor) const
    {
        Events events = {space.points, std::move(times), space.intensity, space.isConstant};
        if (mTime) {
            const std::vector<double> rates = mTime->atEvents(events.times, monitor.quiet());
            for (std::size_t k = 0; k < rates.size(); ++k)
                events.intensity[k] *= rates[k] / static_cast<double>(rates.size());
        } else if (space.isConstant) {
            for (double &intensity : events.intensity)
                intensity /= mPattern.period.length();
        }
        return events;
    }

    void describeTrend(SpaceTimeAnalysis &analysis, const Monitor &monitor) const
    {
        constexpr int kMoments = 400;
        const Period &period = mPattern.period;
        if (!mTime && !mEvents.isConstant)
            return;
        for (int k = 0; k <= kMoments; ++k)
            analysis.trendTimes.push_back(std::lerp(period.start, period.end, static_cast<double>(k) / kMoments));
        analysis.trendRates =
            mTime ? mTime->at(analysis.trendTimes, mPattern.times, monitor)
                  : std::vector(kMoments + 1, static_cast<double>(mPattern.times.size()) / period.length());
        analysis.timeBandwidth = mTime ? mTime->bandwidth() : kUndefined;
    }

    const SpaceTimePattern &mPattern;
    bool mRescale;
    IntensitySettings mSpatialSettings;
    FittedPattern mSpace;
    TypeSummary mSummary;
    std::optional<TimeSmoother> mTime;
    Events mEvents;
};

/// By default, a quarter of the window's shorter side and of the period, both shrunk alike until the cylinder has at
/// most `volume`. A default lag is a whole number of the dating's steps, and so is each row's if that can be.
SpaceTimeFrame frameFor(const SpaceTimePattern &pattern, const RangeSettings &range, const TimeSettings &time,
                        double volume)
{
    const Window &window = pattern.space.window;
    const Period &period = pattern.period;
    const double widest = window.bounds().shorterSide() / 4;
    const double longest = period.length() / 4;
    const double shrink = std::min(1.0, std::cbrt(volume / (2 * kPi * square(widest) * longest)));
    double lag = shrink * longest;
    if (period.isRounded()) {
        const double unit = lag >= time.steps * period.resolution ? time.steps * period.resolution : period.resolution;
        lag = std::max(1.0, std::floor(lag / unit + 1e-9)) * unit;
    }
    return {window, period, checkedSteps(range.rMax.value_or(shrink * widest), range.steps, window.tolerance()),
            checkedSteps(time.tMax.value_or(lag), time.steps, period.tolerance(), "T_MAX", "T_STEPS")};
}

} // namespace

SpaceTimeAnalysis analyseSpaceTimeJ(const SpaceTimePattern &pattern, const IntensitySettings &intensity,
                                    const JSettings &settings, const TimeSettings &time, const TestSettings &test,
                                    const Monitor &monitor)
{
    const FittedEvents fitted(checked(pattern, settings.range, time, 3, test), intensity, time, settings.lambdaMin,
                              monitor.part(0, 0));
    const Events &events = fitted.events();
    warnIfLambdaMinIsTiny(events.lambdaMin, events.intensity, {}, monitor);
    const auto count = static_cast<double>(events.points.size());
    const SpaceTimeFrame frame = frameFor(pattern, settings.range, time,
                                          std::min(std::log(10.0) / events.lambdaMin, 1000 * fitted.volume() / count));

    // A cube of places. With an even number of the dating's steps between them, its times are ones at which events
    // can occur, so F and G see equally many dates within a lag.
    const double side = std::cbrt(std::max(16384.0, 4 * count));
    double timeSpacing = pattern.period.length() / std::round(side);
    if (const double pair = 2 * pattern.period.resolution; pattern.period.isRounded())
        timeSpacing = std::max(1.0, std::round(timeSpacing / pair)) * pair;
    timeSpacing = time.gridSpacing.value_or(timeSpacing);
    const double spacing = settings.gridSpacing.value_or(std::sqrt(frame.window.area()) / side);
    const SpaceTimeJEstimator estimator(frame, spacing, timeSpacing, monitor);

    SpaceTimeAnalysis analysis = fitted.analyse(frame, std::cref(estimator), test, monitor);
    analysis.gridSpacing = spacing;
    analysis.timeGridSpacing = timeSpacing;
    return analysis;
}

SpaceTimeAnalysis analyseSpaceTimeK(const SpaceTimePattern &pattern, const IntensitySettings &intensity,
                                    const KSettings &settings, const TimeSettings &time, const TestSettings &test,
                                    const Monitor &monitor)
{
    const FittedEvents fitted(checked(pattern, settings.range, time, 1, test), intensity, time, std::nullopt,
                              monitor.part(0, 0));
    const SpaceTimeFrame frame =
        frameFor(pattern, settings.range, time, 1000 * fitted.volume() / static_cast<double>(pattern.times.size()));
    const SpaceTimeKEstimator estimator(frame, settings.correction, monitor);
    SpaceTimeAnalysis analysis = fitted.analyse(frame, std::cref(estimator), test, monitor);
    analysis.summary.lambdaMin = kUndefined;
    return analysis;
}

} // namespace patternstats
