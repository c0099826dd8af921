#include "core/intensity/surfacesampler.h"

namespace patternstats {

SurfaceSampler::SurfaceSampler(const Raster &surface, Window window)
    : mWindow(std::move(window)), mGrid(surface.grid), mCumulative(mWindow.cellCover(mGrid))
{
    // A sliver this thin holds no mass to speak of, and a point would take for ever to hit it.
    constexpr double kThinnestCover = 1e-9;
    double total = 0;
    for (std::size_t cell = 0; cell < mCumulative.size(); ++cell) {
        if (surface.values[cell] > 0 && mCumulative[cell] > kThinnestCover)
            total += surface.values[cell] * mCumulative[cell] * mGrid.cellArea();
        mCumulative[cell] = total;
    }
}

Point SurfaceSampler::draw(Random &random) const
{
    const Point centre = mGrid.centre(random.weightedIndex(mCumulative));
    const Box &box = mWindow.bounds();
    for (;;) {
        const Point p = {random.uniform(std::max(box.xMin, centre.x - mGrid.cellWidth / 2),
                                        std::min(box.xMax, centre.x + mGrid.cellWidth / 2)),
                         random.uniform(std::max(box.yMin, centre.y - mGrid.cellHeight / 2),
                                        std::min(box.yMax, centre.y + mGrid.cellHeight / 2))};
        if (mWindow.contains(p))
            return p;
    }
}

} // namespace patternstats
