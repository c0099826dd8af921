#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace patternstats {

/// The stretch of time that was watched, both ends included, and how finely events in it are dated.
struct Period
{
    double start = 0;
    double end = 1;
    /// Events can only be dated `phase` plus a whole number of these steps. Zero if any time can occur.
    double resolution = 0;
    double phase = 0;

    double length() const { return end - start; }
    double boundaryDistance(double time) const { return std::max(0.0, std::min(time - start, end - time)); }
    /// How far rounding of the times can move a lag. Pass it to Steps.
    double tolerance() const { return 4 * std::numeric_limits<double>::epsilon() * std::max(-start, end); }
    /// Whether the dating is coarse enough to matter: it is not when the period has millions of steps.
    bool isRounded() const { return resolution > 0 && length() < 2e6 * resolution; }
};

} // namespace patternstats
