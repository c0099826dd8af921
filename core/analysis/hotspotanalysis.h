#pragma once

#include "core/analysis/riskstudy.h"
#include "core/inference/extremes.h"
#include "core/summary/places.h"

// Where there are more, or fewer, cases than a baseline explains, with one test for the whole map.

namespace patternstats {

/// Why a significant spot may not be what it seems.
enum class Doubt {
    None,
    Repeats,     ///< It is not significant once each location counts once.
    WithinUnits, ///< Most of it goes once each case is spread over its raster cell or census polygon.
    Unrecorded   ///< The baseline seems to cover ground where no case was recorded, which makes all the rest hot.
};

struct Spot
{
    bool isHot = true;
    double observed = 0;
    /// From the baseline, scaled to the number of cases. With controls: those in the spot, times cases over controls.
    double expected = 0;
    double pValue = kUndefined; ///< Of its peak, against the extremes of whole maps.
    Doubt doubt = Doubt::None;
    Point peak;
    std::vector<Box> strips; ///< They make up the spot, and may reach out of the window.

    bool isNearlyEmpty() const { return observed < 0.05 * expected; }
};

struct HotSpotSettings
{
    std::optional<double> bandwidth; ///< Empty: chosen, and tested at half and twice that too.
    std::optional<double> pixelSize; ///< Of the raster alone.
    bool mapsRisk = true;
    bool isWindowSurveyed = true; ///< Cases are known to have been recorded all over it.
};

struct HotSpotAnalysis
{
    double bandwidth = 0;
    std::vector<double> testedBandwidths;
    Raster risk;
    std::optional<ExtremesTest> test;
    double pValue = kUndefined; ///< At most alpha exactly if there are spots.
    std::vector<Spot> spots;    ///< The strongest first.
};

/// Throws InputError.
HotSpotAnalysis analyseHotSpots(const RiskData &data, const HotSpotSettings &settings, const TestSettings &test,
                                const Monitor &monitor = {});

/// "hot", "cold", "mixed" or "none".
std::string verdictOn(std::span<const Spot> spots);

Quantity relativeRiskQuantity();
/// The classes "hot" and "cold", in that order.
Quantity spotKindQuantity();

/// `kind`, `observed`, `expected`, `relative_risk`, `p_value` and `doubt`.
std::vector<PlaceValues> spotColumns(std::span<const Spot> spots);

} // namespace patternstats
