#include "core/geometry/neighbours.h"

#include <numeric>

namespace patternstats {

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
    std::fill_n(&mXs[points.size()], simd::kPadding, 0);
    std::fill_n(&mYs[points.size()], simd::kPadding, 0);
    parallelBlocks(points.size(), kSortBlock, mQuiet, [&](std::size_t begin, std::size_t end) {
        for (std::size_t slot = begin; slot < end; ++slot) {
            mXs[slot] = points[mOrder[slot]].x;
            mYs[slot] = points[mOrder[slot]].y;
        }
    });
}

std::size_t NeighbourSearch::coverDisc(Point centre, double reach, simd::IndexRange slots)
{
    const NeighbourGrid &grid = mGrid;
    const double cover = reach * (1 + 1e-9); // Rounding must never hide a cell.
    int west = grid.columnAt(centre.x - cover);
    int east = grid.columnAt(centre.x + cover);
    const int north = grid.rowAt(centre.y + cover);
    const double inRows = (centre.y - grid.mOrigin.y) * grid.mPerY;

    std::size_t rangeCount = 0;
    std::size_t candidates = 0;
    for (int row = grid.rowAt(centre.y - cover); row <= north; ++row) {
        const std::uint32_t *const start = grid.mCellStart.data() + row * grid.mColumns;
        if (start[grid.mColumns] <= slots.begin || start[0] >= slots.end)
            continue;
        if (grid.mTrimRows) {
            const double gap = std::max({row - inRows, inRows - row - 1, 0.0}) / grid.mPerY;
            const double halfChord = std::sqrt(std::max(0.0, square(cover) - square(gap)));
            west = grid.columnAt(centre.x - halfChord);
            east = grid.columnAt(centre.x + halfChord);
        }
        const simd::IndexRange range = {std::clamp(start[west], slots.begin, slots.end),
                                        std::clamp(start[east + 1], slots.begin, slots.end)};
        mRanges[rangeCount++] = range;
        candidates += range.end - range.begin;
    }
    makeRoom(candidates);
    return rangeCount;
}

void NeighbourSearch::makeRoom(std::size_t candidates)
{
    if (candidates > 10000)
        mGrid.mQuiet.throwIfCancelled();
    if (mSlots.size() < candidates + simd::kPadding) {
        mSlots.resize(2 * candidates + simd::kPadding);
        mDistances.resize(mSlots.size());
        mValues.resize(mSlots.size());
    }
}

std::size_t NeighbourSearch::find(Point centre, double reach, std::uint32_t firstSlot)
{
    reach = std::min(reach, mGrid.mReach);
    const std::size_t ranges = coverDisc(centre, reach, {firstSlot, kNoSlot});
    return simd::selectWithin(mGrid.mXs.data(), mGrid.mYs.data(), mRanges.data(), ranges, centre.x, centre.y, reach,
                              mSlots.data(), mDistances.data());
}

std::size_t NeighbourSearch::findValues(simd::Probe probe, const Buffer<double> &values,
                                        const Buffer<std::uint32_t> &ids, simd::IndexRange slots)
{
    probe.reach = std::min(probe.reach, mGrid.mReach);
    const std::size_t ranges = coverDisc({probe.x, probe.y}, probe.reach, slots);
    std::size_t found = 0;
    simd::selectValues({mGrid.mXs.data(), mGrid.mYs.data(), values.data(), ids.data()}, mRanges.data(), ranges, &probe,
                       1, mDistances.data(), mValues.data(), &found);
    return found;
}

std::span<const std::size_t> NeighbourSearch::findValuesTogether(std::span<const simd::Probe> probes,
                                                                 const Buffer<double> &values,
                                                                 const Buffer<std::uint32_t> &ids)
{
    const NeighbourGrid &grid = mGrid;
    Box box;
    for (const simd::Probe &probe : probes)
        box.include({probe.x, probe.y});
    const double cover = safeCover(box, grid.mReach);
    const int west = grid.columnAt(box.xMin - cover);
    const int east = grid.columnAt(box.xMax + cover);
    const int north = grid.rowAt(box.yMax + cover);
    std::size_t candidates = 0;
    mShared.rows.clear();
    for (int row = grid.rowAt(box.yMin - cover); row <= north; ++row) {
        const std::uint32_t *const start = grid.mCellStart.data() + row * grid.mColumns;
        mShared.rows.push_back({start[west], start[east + 1]});
        candidates += start[east + 1] - start[west];
    }
    makeRoom(candidates);
    if (mShared.ids.size() < candidates + simd::kPadding) {
        mShared.ids.resize(2 * candidates + simd::kPadding);
        for (std::vector<double> *copy : {&mShared.xs, &mShared.ys, &mShared.values})
            copy->resize(mShared.ids.size());
    }
    const simd::Extent extent = {box.centre().x, box.centre().y, box.width() / 2, box.height() / 2};
    const std::size_t count = simd::copyNear(grid.mXs.data(), grid.mYs.data(), mShared.rows.data(), mShared.rows.size(),
                                             extent, cover, mShared.xs.data(), mShared.ys.data(), mSlots.data());
    for (std::size_t k = 0; k < count; ++k) {
        mShared.values[k] = values[mSlots[k]];
        mShared.ids[k] = ids[mSlots[k]];
    }
    makeRoom(count * probes.size());
    const simd::IndexRange all = {0, static_cast<std::uint32_t>(count)};
    mShared.ends.resize(probes.size());
    simd::selectValues({mShared.xs.data(), mShared.ys.data(), mShared.values.data(), mShared.ids.data()}, &all, 1,
                       probes.data(), probes.size(), mDistances.data(), mValues.data(), mShared.ends.data());
    return mShared.ends;
}

} // namespace patternstats
