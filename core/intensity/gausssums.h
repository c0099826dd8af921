#pragma once

#include "core/base/monitor.h"
#include "core/geometry/point.h"

#include <span>
#include <vector>

// Sums of w(y) exp(-|x - y|^2 / 2 bandwidth^2) over sources y, in time that grows with the number of points and not
// of pairs. Each is within 5e-4 of the exact sum, relatively, unless that underflows.
// `weights` are not negative, and empty means 1 each.

namespace patternstats {

/// At each of `targets`.
std::vector<double> gaussSums(std::span<const Point> sources, std::span<const double> weights,
                              std::span<const Point> targets, double bandwidth, const Monitor &monitor);

/// At each source, leaving that source out.
std::vector<double> gaussSumsOfOthers(std::span<const Point> sources, std::span<const double> weights, double bandwidth,
                                      const Monitor &monitor);

} // namespace patternstats
