#include "core/geometry/vicinity.h"

#include <limits>

namespace patternstats {

bool Vicinity::copyAbout(const Box &centres, double reach, std::size_t most)
{
    const double cover = safeCover(centres, reach);
    const Box around = centres.grown(cover);
    mRanges.clear();
    std::size_t candidates = 0;
    for (std::size_t at = 0; at < mTree.mNodes.size();) {
        const PointTree::Node &node = mTree.mNodes[at];
        if (!node.box.meets(around)) {
            at = node.next;
        } else if (node.next == ++at) {
            candidates += node.end - node.begin;
            if (candidates > most)
                return false;
            if (!mRanges.empty() && mRanges.back().end == node.begin)
                mRanges.back().end = node.end;
            else
                mRanges.push_back({node.begin, node.end});
        }
    }
    if (const std::size_t size = candidates + 2 * simd::kPadding; mXs.size() < size) {
        for (std::vector<double> *values : {&mXs, &mYs, &mCopies, &mSquares, &mSelected})
            values->resize(2 * size);
        mSlots.resize(2 * size);
        mSelectedSlots.resize(2 * size);
    }
    const simd::Extent extent = {centres.centre().x, centres.centre().y, centres.width() / 2, centres.height() / 2};
    mCount = simd::copyNear(mTree.mXs.data(), mTree.mYs.data(), mRanges.data(), mRanges.size(), extent, cover,
                            mXs.data(), mYs.data(), mSlots.data());
    std::fill_n(&mXs[mCount], simd::kPadding, kInfinity);
    std::fill_n(&mYs[mCount], simd::kPadding, 0);
    if (hasCopies())
        std::transform(mSlots.data(), mSlots.data() + mCount, mCopies.data(),
                       [this](std::int64_t slot) { return mCopiesBySlot[slot]; });
    mServed = centres;
    mReach = reach;
    return true;
}

std::array<std::size_t, 3> Vicinity::measure(Point centre, double reach, const double *limits)
{
    constexpr std::size_t kFew = 512;
    constexpr std::size_t kAny = std::numeric_limits<std::size_t>::max();
    if (!mServed.contains(centre) || reach > mReach || (mCount > kFew && mReach > 2.5 * reach)) {
        // Centres that lie far apart share too little, unless there are few points among them all.
        const bool isShared = mExpected.contains(centre) &&
                              copyAbout(mExpected, reach, mExpected.longerSide() <= 4 * reach ? kAny : kFew);
        if (!isShared) {
            mExpected = {};
            copyAbout({centre.x, centre.y, centre.x, centre.y}, reach, kAny);
        }
    }
    const auto counts =
        simd::measureSquares(mXs.data(), mYs.data(), padded(), centre.x, centre.y, limits, mSquares.data());
    return hasCopies() ? simd::countCopies(mSquares.data(), mCopies.data(), padded(), limits) : counts;
}

std::int64_t Vicinity::leaveOutCentre()
{
    // Centres mostly come in the order of their slots.
    if (++mOwn >= mCount || mSquares[mOwn] != 0)
        mOwn = std::find(mSquares.data(), mSquares.data() + mCount, 0) - mSquares.data();
    mSquares[mOwn] = kInfinity;
    return mSlots[mOwn];
}

std::size_t Vicinity::leaveOutWithin(double reach)
{
    std::size_t count = 0;
    for (std::size_t k = 0; k < mCount; ++k)
        if (mSquares[k] <= square(reach)) {
            mSquares[k] = kInfinity;
            count += static_cast<std::size_t>(copiesOf(mSlots[k]));
        }
    return count;
}

std::span<const double> Vicinity::select(double reach, bool withSlots)
{
    return {mSelected.data(), simd::selectSquares(mSquares.data(), withSlots ? mSlots.data() : nullptr, padded(),
                                                  square(reach), mSelected.data(), mSelectedSlots.data())};
}

} // namespace patternstats
