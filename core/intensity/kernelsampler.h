#pragma once

#include "core/intensity/kernel.h"
#include "core/intensity/surfacesampler.h"

#include <optional>

namespace patternstats {

/// The estimate that Poisson patterns are drawn from, on a grid: the multiplicative bias correction of Jones, Linton
/// and Nielsen (1995), with a kernel sqrt(2) times as wide as the smoother's. Cells that the window does not touch are
/// no-data.
///
/// It follows detail down to the same scale as the plain estimate, but flattens a trend less and carries less fine
/// noise. Patterns from the plain estimate differ from the data in both ways, and the J test then finds regularity
/// too often where the trend is steep.
Raster biasCorrectedEstimate(const KernelSmoother &smoother, std::span<const Point> points, const Grid &grid,
                             const Monitor &monitor);

/// Draws points in the window with a density estimated from others. Safe from many threads.
///
/// It draws from biasCorrectedEstimate, on cells of at most an eighth of the bandwidth. If that would take more than
/// two million cells, it draws directly from the plain estimate.
class KernelSampler
{
public:
    KernelSampler(KernelSmoother smoother, std::span<const Point> points, const Monitor &monitor = {});

    Point draw(Random &random) const;

private:
    KernelSmoother mSmoother;
    std::optional<SurfaceSampler> mSurface;
    std::vector<Point> mPoints;
    double mLeastMass = 1;
};

} // namespace patternstats
