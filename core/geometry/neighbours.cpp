#include "core/geometry/neighbours.h"

#include <array>
#include <numeric>

namespace patternstats {

namespace {

constexpr int kMostRowsInReach = 4;

} // namespace

NeighbourGrid::NeighbourGrid(std::span<const Point> points, double reach, const Monitor &monitor)
    : mQuiet(monitor.quiet()), mReach(reach), mOrder(points.size())
{
    const Box box = points.empty() ? Box{0, 0, 0, 0} : boundingBox(points);
    const double count = static_cast<double>(points.size());
    const double width = std::max(box.width(), reach);
    const double height = std::max(box.height(), reach);
    const double neighbours = count * kPi * (reach / width) * (reach / height);
    mTrimRows = neighbours > 40;

    // A row's points are consecutive, so narrow cells cost only their offsets. Low rows cost a range each.
    const double rowsInReach = neighbours > 400 ? kMostRowsInReach : neighbours > 100 ? 2 : neighbours > 12 ? 1 : 0.5;
    const double mostCells = 2 * count + 64;
    const double rows = std::max(
        1.0, std::floor(std::min({height * rowsInReach / reach, std::sqrt(mostCells * height / width), mostCells})));
    const double columns = std::max(1.0, std::floor(std::min(8 * width / reach, mostCells / rows)));
    mOrigin = box.lowerLeft();
    mPerX = columns / width;
    mPerY = rows / height;
    mLastColumn = columns - 1;
    mLastRow = rows - 1;
    mColumns = static_cast<std::size_t>(columns);

    const auto cellOf = [this](Point p) { return rowAt(p.y) * mColumns + columnAt(p.x); };
    mCellStart.assign(static_cast<std::size_t>(rows) * mColumns + 2, 0);
    for (const Point p : points)
        ++mCellStart[cellOf(p) + 2];
    std::partial_sum(mCellStart.begin(), mCellStart.end(), mCellStart.begin());
    for (std::size_t k = 0; k < points.size(); ++k) {
        if (k % kSortBlock == 0)
            monitor.throwIfCancelled();
        mOrder[mCellStart[cellOf(points[k]) + 1]++] = static_cast<std::uint32_t>(k);
    }
    mXs.resize(points.size() + simd::kPadding);
    mYs.resize(mXs.size());
    parallelBlocks(points.size(), kSortBlock, mQuiet, [&](std::size_t begin, std::size_t end) {
        for (std::size_t slot = begin; slot < end; ++slot) {
            mXs[slot] = points[mOrder[slot]].x;
            mYs[slot] = points[mOrder[slot]].y;
        }
    });
}

std::size_t NeighbourSearch::find(Point centre, double reach, std::uint32_t firstSlot)
{
    const NeighbourGrid &grid = mGrid;
    reach = std::min(reach, grid.mReach);
    const double cover = reach * (1 + 1e-9); // Rounding must never hide a cell.
    int west = grid.columnAt(centre.x - cover);
    int east = grid.columnAt(centre.x + cover);
    const int north = grid.rowAt(centre.y + cover);
    const double inRows = (centre.y - grid.mOrigin.y) * grid.mPerY;

    std::array<simd::IndexRange, 2 * kMostRowsInReach + 4> ranges;
    std::size_t rangeCount = 0;
    std::size_t candidates = 0;
    for (int row = grid.rowAt(centre.y - cover); row <= north; ++row) {
        const std::uint32_t *const start = grid.mCellStart.data() + row * grid.mColumns;
        if (start[grid.mColumns] <= firstSlot)
            continue;
        if (grid.mTrimRows) {
            const double gap = std::max({row - inRows, inRows - row - 1, 0.0}) / grid.mPerY;
            const double halfChord = std::sqrt(std::max(0.0, square(cover) - square(gap)));
            west = grid.columnAt(centre.x - halfChord);
            east = grid.columnAt(centre.x + halfChord);
        }
        const simd::IndexRange range = {std::max(start[west], firstSlot), std::max(start[east + 1], firstSlot)};
        ranges[rangeCount++] = range;
        candidates += range.end - range.begin;
    }
    if (candidates > 10000)
        grid.mQuiet.throwIfCancelled();
    if (mSlots.size() < candidates + simd::kPadding) {
        mSlots.resize(2 * candidates + simd::kPadding);
        mDistances.resize(mSlots.size());
    }
    return simd::selectWithin(grid.mXs.data(), grid.mYs.data(), ranges.data(), rangeCount, centre.x, centre.y, reach,
                              mSlots.data(), mDistances.data());
}

} // namespace patternstats
