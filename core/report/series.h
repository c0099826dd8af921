#pragma once

#include "core/report/report.h"

namespace patternstats {

/// A curve as it is charted, against distance. Each vector is empty or as long as `x`.
///
/// L is charted as L - r, and a J that hugs 1 as J - 1. In space-time it is the diagonal of the surface: the lag
/// grows in step with the distance.
struct Series
{
    QString valueTitle; ///< "L(r) − r (m)"
    std::vector<double> x;
    std::vector<double> observed;
    std::vector<double> expected;
    std::vector<double> mean;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> stdError;
    /// For each x, the side on which the curve is outside a global envelope that rejects; otherwise 0.
    std::vector<int> sides;

    /// The stretch of values to show. A band, or a few values, that would flatten the rest may run off it.
    Interval valueRange() const;
    /// Whether any value lies outside `range`.
    bool exceeds(Interval range) const;
};

/// `kAsL` charts a spatial K of points as L - r. That keeps the order of values, and so K's own test.
Series seriesOf(const Report &report, const Curve &curve, bool kAsL = false);

} // namespace patternstats
