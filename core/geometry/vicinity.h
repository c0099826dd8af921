#pragma once

#include "core/geometry/pointtree.h"

#include <array>

namespace patternstats {

/// The points of a tree about one centre after another. Those near a run of centres are copied out together, so that
/// each centre then takes one straight pass over them. The tree must outlive it, and each thread needs its own.
class Vicinity
{
public:
    /// `copies`, which may be empty, says by slot for how many points each counts. It must outlive this too.
    Vicinity(const PointTree &tree, std::span<const double> copies) : mTree(tree), mCopiesBySlot(copies) {}

    double copiesOf(std::size_t slot) const { return mCopiesBySlot.empty() ? 1 : mCopiesBySlot[slot]; }
    bool hasCopies() const { return !mCopiesBySlot.empty(); }

    /// Says where the next centres will lie. It changes only the speed.
    void expect(const Box &centres) { mExpected = centres; }

    /// Measures from `centre` to all points within `reach`, and to some beyond. Returns how many of those have a
    /// squared distance of at most each of three `limits`.
    std::array<std::size_t, 3> measure(Point centre, double reach, const double *limits);

    /// Leaves one point that lies on the centre out of what follows, with its copies, and returns its slot. There must
    /// be one.
    std::int64_t leaveOutCentre();
    /// Leaves out all points within `reach`, and returns their number.
    std::size_t leaveOutWithin(double reach);

    /// Infinite if no point was measured.
    double nearest() const { return std::sqrt(simd::smallest(mSquares.data(), padded())); }
    /// The distances that are within `reach`. They last until the next call.
    std::span<const double> select(double reach, bool withSlots);
    /// Of the points that were last selected with their slots.
    const std::int64_t *selectedSlots() const { return mSelectedSlots.data(); }

private:
    std::size_t padded() const { return (mCount + simd::kPadding - 1) / simd::kPadding * simd::kPadding; }
    /// Returns false, and copies nothing, if it would have to look at more than `most` points.
    bool copyAbout(const Box &centres, double reach, std::size_t most);

    const PointTree &mTree;
    std::span<const double> mCopiesBySlot;
    Box mExpected;
    Box mServed; ///< The copy holds every point within mReach of this box.
    double mReach = 0;
    std::size_t mCount = 0;
    std::size_t mOwn = 0;
    std::vector<simd::IndexRange> mRanges;
    std::vector<double> mXs;
    std::vector<double> mYs;
    std::vector<std::int64_t> mSlots;
    std::vector<double> mCopies;
    std::vector<double> mSquares;
    std::vector<double> mSelected;
    std::vector<std::int64_t> mSelectedSlots;
};

} // namespace patternstats
