#include "core/intensity/kernelsampler.h"

namespace patternstats {

Raster biasCorrectedEstimate(const KernelSmoother &smoother, std::span<const Point> points, const Grid &grid,
                             const Monitor &monitor)
{
    const Window &window = smoother.window();
    // Beyond the window's size a wider kernel changes nothing, and the widest allowed could not be widened.
    const double bandwidth = std::min(std::numbers::sqrt2 * smoother.bandwidth(), 100 * window.bounds().longerSide());
    const KernelSmoother wider(window, bandwidth, smoother.edge());
    std::vector<double> weights = wider.at(points, points, {}, monitor);
    for (double &weight : weights)
        weight = 1 / weight;
    Raster estimate = wider.onTouchedCells(points, {}, grid, monitor);
    const Raster correction = wider.onTouchedCells(points, weights, grid, monitor);
    for (std::size_t cell = 0; cell < grid.size(); ++cell)
        estimate.values[cell] *= correction.values[cell];
    return estimate;
}

KernelSampler::KernelSampler(KernelSmoother smoother, std::span<const Point> points, const Monitor &monitor)
    : mSmoother(std::move(smoother))
{
    constexpr double kMostCells = 2e6;
    const Window &window = mSmoother.window();
    const double cell = std::min(mSmoother.bandwidth() / 8, std::sqrt(window.bounds().area()) / 32);
    if (window.bounds().grown(cell).area() / square(cell) <= kMostCells) {
        const Grid grid = Grid::covering(window.bounds(), cell, "BANDWIDTH", kInfinity);
        mSurface.emplace(biasCorrectedEstimate(mSmoother, points, grid, monitor), window);
        return;
    }
    mPoints.assign(points.begin(), points.end());
    if (mSmoother.edge() != KernelEdge::Uniform)
        return;
    // Less of the kernel than this stays in the window only at the tip of a needle, which holds no area.
    constexpr double kNeedle = 0.01;
    for (const Segment &edge : window.edges().segments())
        mLeastMass = std::min(mLeastMass, std::max(kNeedle, 0.9 * mSmoother.massAbout(edge.from)));
}

Point KernelSampler::draw(Random &random) const
{
    if (mSurface)
        return mSurface->draw(random);
    Point source = mPoints[random.index(mPoints.size())];
    for (;;) {
        const Point p = source + mSmoother.bandwidth() * Point{random.normal(), random.normal()};
        if (mSmoother.window().contains(p) &&
            (mSmoother.edge() != KernelEdge::Uniform || random.uniform() * mSmoother.massAbout(p) < mLeastMass))
            return p;
        // Only the mass-preserving estimate gives every data point the same share of the window's points.
        if (mSmoother.edge() != KernelEdge::MassPreserving)
            source = mPoints[random.index(mPoints.size())];
    }
}

} // namespace patternstats
