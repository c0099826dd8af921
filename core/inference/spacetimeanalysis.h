#pragma once

#include "core/geometry/period.h"
#include "core/inference/pointanalysis.h"
#include "core/intensity/temporal.h"

// Whole analyses of dated events, tested against Poisson patterns whose times are rounded as the data's are.

namespace patternstats {

inline constexpr int kMaxSpaceTimeCells = 250000;

struct SpaceTimePattern
{
    Pattern space;
    std::vector<double> times; ///< One for each point, all in the period.
    Period period;
};

/// What space-time adds to the settings of one pattern.
///
/// A kernel intensity is separable: the spatial estimate times the temporal one, over the number of events. A raster
/// takes the spatial estimate's place. A field gives the whole intensity, for each unit of area and of time.
struct TimeSettings
{
    std::optional<double> tMax; ///< Empty: chosen from the data.
    int steps = 20;
    std::optional<double> gridSpacing; ///< Of F's grid in time.
    std::optional<double> bandwidth;
    TimeKernel kernel = TimeKernel::Plain;
};

struct SpaceTimeAnalysis
{
    Result result;
    TypeSummary summary;
    double gridSpacing = kUndefined;
    double timeGridSpacing = kUndefined;
    double timeBandwidth = kUndefined;
    /// The fitted number of events for each unit of time, at moments across the period. Empty with a field.
    std::vector<double> trendTimes;
    std::vector<double> trendRates;
};

/// J, F and G, by the border method.
SpaceTimeAnalysis analyseSpaceTimeJ(const SpaceTimePattern &pattern, const IntensitySettings &intensity,
                                    const JSettings &settings, const TimeSettings &time, const TestSettings &test,
                                    const Monitor &monitor = {});

SpaceTimeAnalysis analyseSpaceTimeK(const SpaceTimePattern &pattern, const IntensitySettings &intensity,
                                    const KSettings &settings, const TimeSettings &time, const TestSettings &test,
                                    const Monitor &monitor = {});

} // namespace patternstats
