#pragma once

#include "core/geometry/steps.h"

#include <array>
#include <span>
#include <vector>

namespace patternstats {

/// Where weighted distances go, so that K and the pair correlation both come out of them exactly.
///
/// The Epanechnikov kernel is a quadratic in the distance, so its sum follows from three moments of the distances,
/// provided that no bin straddles a row or the end of a row's kernel. That takes three bins to a step.
class PairBins
{
public:
    struct alignas(32) Moments
    {
        std::array<double, 4> sums{}; ///< Of the weight times the powers 0, 1 and 2 of the offset; one is spare.
    };

    /// Throws InputError for R_MAX if the kernel spans too many steps.
    PairBins(const Steps &steps, double halfWidth);

    std::size_t size() const { return 3 * static_cast<std::size_t>(mLastStep + 1); }
    double halfWidth() const { return mHalfWidth; }

    /// Adds a pair to `bins`, of which there are size(). A pair out of reach lands where no row looks.
    void add(Moments *bins, double distance, double weight) const
    {
        const int step = mSteps.stepsToCover(distance, mLastStep);
        const double offset = step - distance * mSteps.perUnit();
        Moments &bin = bins[3 * step + (offset > mLowCut ? 1 : 0) + (offset > mHighCut ? 1 : 0)];
        const double first = weight * offset;
        bin.sums[0] += weight;
        bin.sums[1] += first;
        bin.sums[2] += first * offset;
    }

    /// For each row of `sums`, adds the weight of the pairs within its distance.
    void addCumulative(const Moments *bins, std::span<double> sums) const;
    /// For each row of `sums`, adds the pairs' weights times the kernel at their distance from the row's.
    void addSmoothed(const Moments *bins, std::span<double> sums) const;

private:
    Steps mSteps;
    double mHalfWidth;
    double mWidthInSteps;
    double mLowCut;
    double mHighCut;
    int mLastStep;
};

} // namespace patternstats
