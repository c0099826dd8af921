#pragma once

#include "core/models/events.h"

#include <array>

// Gibbs models. An activity is the intensity that there would be without interaction. The crowding of a model is the
// mean number of points that would then be near enough to turn a new one away; it decides how hard sampling is.

namespace patternstats {

/// Up to this crowding, coupling from the past is fast, and samples are exact.
inline constexpr double kMaxExactCrowding = 2.4;
/// The same where points of one type do not interact. The Widom-Rowlinson model splits into two phases near 5.4.
inline constexpr double kMaxExactCrowdingBetweenTypes = 4;
/// A more crowded Strauss model runs a birth-and-death chain for this many mean lifetimes of a point,
inline constexpr int kChainLifetimes = 200;
/// up to this crowding, where hard cores cover 46 % of the plane and are still far from jamming.
inline constexpr double kMaxChainCrowding = 100;

/// Each pair of points within `distance` (and `timeDistance`) multiplies the density by `interaction`.
struct StraussModel
{
    double activity = 1;
    double distance = 1;
    double interaction = 0; ///< From 0, a hard core, to 1, no interaction.
    std::optional<double> duration;
    double timeDistance = 0;

    double crowding() const;
    bool isSampledExactly() const { return crowding() <= kMaxExactCrowding; }
};

/// The activity that gives `model` about this intensity, by scaled particle theory: within 3 % for a hard core, or
/// where sampling is exact. A more crowded soft core gets up to a quarter more. Infinite if there is no room.
double straussActivity(const StraussModel &model, double intensity);

Events simulateStrauss(const Window &window, const StraussModel &model, Random &random, const Monitor &monitor = {});

/// Each pair within `distance` multiplies the density by `within` if it is of one type, and otherwise by `between`
/// (van Lieshout and Baddeley 1999, eq. 8). The defaults are the Widom-Rowlinson model.
struct TwoTypeStraussModel
{
    std::array<double, 2> activity = {1, 1};
    double distance = 1;
    double between = 0;
    double within = 1;
};

/// Exact. Throws InputError if the model is too crowded for that.
Events simulateTwoTypeStrauss(const Window &window, const TwoTypeStraussModel &model, Random &random,
                              const Monitor &monitor = {});

/// Two Poisson patterns, given that every point of the second is within `distance` of one of the first (van Lieshout
/// 2018, section 6). Exact. Throws InputError if the model is too crowded for that.
Events simulateDualWidomRowlinson(const Window &window, std::array<double, 2> activity, double distance, Random &random,
                                  const Monitor &monitor = {});

} // namespace patternstats
