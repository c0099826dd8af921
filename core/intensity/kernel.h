#pragma once

#include "core/base/monitor.h"
#include "core/geometry/window.h"

#include <memory>
#include <span>
#include <vector>

namespace patternstats {

/// In the order of the KERNEL_EDGE parameter.
enum class KernelEdge {
    Uniform,        ///< Divide by the kernel's mass in the window about the place of the estimate.
    MassPreserving, ///< Divide by its mass about each data point.
    None
};

/// The isotropic Gaussian kernel estimate of intensity, in points per square unit, for one window and bandwidth.
/// Every value is within 1e-3, relatively, of the exact sum, unless that underflows a double.
/// Immutable, cheap to copy, and safe from many threads: build it once for all simulations.
///
/// `points` are in the window. `weights` are not negative, and empty means 1 each.
class KernelSmoother
{
public:
    /// `bandwidth` is the Gaussian's standard deviation.
    KernelSmoother(Window window, double bandwidth, KernelEdge edge);

    double bandwidth() const { return mBandwidth; }

    /// At each point, leaving that point out.
    std::vector<double> atPoints(std::span<const Point> points, std::span<const double> weights = {},
                                 const Monitor &monitor = {}) const;
    /// At the centre of each cell; no-data where the centre is outside the window.
    Raster onGrid(std::span<const Point> points, std::span<const double> weights, const Grid &grid,
                  const Monitor &monitor = {}) const;
    /// `count` independent points in the window, with a density proportional to the estimate from `points`.
    std::vector<Point> draw(std::span<const Point> points, std::size_t count, Random &random) const;

private:
    Window mWindow;
    double mBandwidth;
    KernelEdge mEdge;
};

} // namespace patternstats
