#pragma once

#include "core/base/buffer.h"
#include "core/base/parallel.h"
#include "core/base/simdsearch.h"
#include "core/geometry/point.h"

#include <cstdint>
#include <span>
#include <vector>

namespace patternstats {

/// Points sorted into rows of cells, for finding all of them within one distance of a centre.
/// A point's place in the sorted order is its slot.
class NeighbourGrid
{
public:
    /// Searches reach as far as `reach`, which is positive. `monitor` can cancel the sorting, and any search with very
    /// many candidates.
    NeighbourGrid(std::span<const Point> points, double reach, const Monitor &monitor);

    std::size_t size() const { return mOrder.size(); }
    Point point(std::size_t slot) const { return {mXs[slot], mYs[slot]}; }
    /// For each slot, the index that its point was given at.
    std::span<const std::uint32_t> order() const { return mOrder; }

    /// Rearranges one value for each point into the order of the slots, and pads them with simd::kPadding zeros.
    template <class T>
    Buffer<T> bySlot(const std::vector<T> &values) const
    {
        Buffer<T> sorted(size() + simd::kPadding);
        std::fill_n(&sorted[size()], simd::kPadding, T());
        parallelBlocks(size(), kSortBlock, mQuiet, [&](std::size_t begin, std::size_t end) {
            for (std::size_t slot = begin; slot < end; ++slot)
                sorted[slot] = values[mOrder[slot]];
        });
        return sorted;
    }

private:
    friend class NeighbourSearch;
    static constexpr std::size_t kSortBlock = 1 << 14;
    static constexpr int kMostRowsInReach = 4;

    int columnAt(double x) const
    {
        return static_cast<int>(std::min(std::max(0.0, (x - mOrigin.x) * mPerX), mLastColumn));
    }
    int rowAt(double y) const { return static_cast<int>(std::min(std::max(0.0, (y - mOrigin.y) * mPerY), mLastRow)); }

    Monitor mQuiet;
    double mReach;
    Point mOrigin;
    double mPerX = 0;
    double mPerY = 0;
    double mLastColumn = 0;
    double mLastRow = 0;
    std::size_t mColumns = 1;
    bool mTrimRows = false; ///< Whether there are so many neighbours that it pays to fit each row to the circle.
    Buffer<std::uint32_t> mCellStart;
    Buffer<std::uint32_t> mOrder;
    Buffer<double> mXs;
    Buffer<double> mYs;
};

/// One thread's searches of a grid, which must outlive it. Each search replaces the last one's findings.
class NeighbourSearch
{
public:
    explicit NeighbourSearch(const NeighbourGrid &grid) : mGrid(grid) {}

    /// Finds the points within `reach` (closed, and at most the grid's) of `centre`, and returns their number.
    /// The centre itself is found if it is one of them. Slots before `firstSlot` are passed over.
    std::size_t find(Point centre, double reach, std::uint32_t firstSlot = 0);

    /// As find, among `slots`, but it gives the points' values and not their slots; see simd::selectValues. `values`
    /// and `ids` are from NeighbourGrid::bySlot.
    std::size_t findValues(simd::Probe probe, const Buffer<double> &values, const Buffer<std::uint32_t> &ids,
                           simd::IndexRange slots = {0, kNoSlot});
    /// As findValues for each of `probes`, which reach no further than the grid. Their findings follow one another.
    /// Returns where those of each end. It is faster than a search for each if they lie within a few times the reach of
    /// one another.
    std::span<const std::size_t> findValuesTogether(std::span<const simd::Probe> probes, const Buffer<double> &values,
                                                    const Buffer<std::uint32_t> &ids);

    /// The slots of the points found.
    const std::int64_t *found() const { return mSlots.data(); }
    const double *distances() const { return mDistances.data(); }
    /// After findValues, those of the points found. After find, room for as many.
    double *values() { return mValues.data(); }

    static constexpr std::uint32_t kNoSlot = ~std::uint32_t{0};

private:
    /// Sets mRanges to those of `slots` that may be within reach, and returns their number.
    std::size_t coverDisc(Point centre, double reach, simd::IndexRange slots);
    void makeRoom(std::size_t candidates);

    const NeighbourGrid &mGrid;
    std::array<simd::IndexRange, 2 * NeighbourGrid::kMostRowsInReach + 4> mRanges{};
    std::vector<double> mValues;
    std::vector<std::int64_t> mSlots;
    std::vector<double> mDistances;

    /// A copy of the points near some probes.
    struct Shared
    {
        std::vector<simd::IndexRange> rows;
        std::vector<double> xs;
        std::vector<double> ys;
        std::vector<double> values;
        std::vector<std::uint32_t> ids;
        std::vector<std::size_t> ends;
    };
    Shared mShared;
};

} // namespace patternstats
