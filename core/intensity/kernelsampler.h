#pragma once

#include "core/intensity/kernel.h"
#include "core/intensity/surfacesampler.h"

#include <optional>

namespace patternstats {

/// Draws points in the window with a density proportional to a kernel estimate. Safe from many threads.
///
/// It draws from a raster of the estimate with cells of at most an eighth of the bandwidth. A kernel too narrow for
/// such a raster is drawn from directly.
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
