#pragma once

#include "core/base/monitor.h"
#include "core/intensity/kernelmass.h"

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

    const Window &window() const { return mWindow; }
    KernelEdge edge() const { return mEdge; }
    double bandwidth() const { return mBandwidth; }

    /// At each point, leaving that point out.
    std::vector<double> atPoints(std::span<const Point> points, std::span<const double> weights = {},
                                 const Monitor &monitor = {}) const;
    /// At the centre of each cell; no-data where the centre is outside the window.
    Raster onGrid(std::span<const Point> points, std::span<const double> weights, const Grid &grid,
                  const Monitor &monitor = {}) const;
    /// At any places in the window, or within a bandwidth of it.
    std::vector<double> at(std::span<const Point> places, std::span<const Point> points,
                           std::span<const double> weights = {}, const Monitor &monitor = {}) const;
    /// At the centre of each cell that the window touches; no-data elsewhere. For integrals over the window, with
    /// cells no wider than the bandwidth.
    Raster onTouchedCells(std::span<const Point> points, std::span<const double> weights, const Grid &grid,
                          const Monitor &monitor = {}) const;
    /// The share of the kernel about `centre` that lies in the window; 1 without an edge correction.
    double massAbout(Point centre) const { return mMass ? mMass->about(centre) : 1; }

private:
    std::vector<double> sourceWeights(std::span<const Point> points, std::span<const double> weights,
                                      const Monitor &monitor) const;
    void normalise(std::span<double> sums, std::span<const Point> places, const Monitor &monitor) const;
    Raster onCells(std::span<const Point> points, std::span<const double> weights, const Grid &grid,
                   const std::vector<std::uint8_t> &wanted, const Monitor &monitor) const;

    Window mWindow;
    double mBandwidth;
    KernelEdge mEdge;
    std::shared_ptr<const KernelMass> mMass;
};

} // namespace patternstats
