#pragma once

#include "core/summary/places.h"
#include "core/summary/result.h"
#include "core/summary/sitesweep.h"

// Knox's (1964) count of the pairs of events that are close in both space and time, over all distances and lags.

namespace patternstats {

/// The curves `Knox`, `pairs` and `band` of events at fixed places, for any permutation of their times.
///
/// `pairs` counts the unordered pairs within r and t, and expects their exact mean over the permutations: without
/// blocks, N_S N_T / (n (n − 1) / 2). `Knox` is the ratio of the two. `band` is that ratio for the pairs beyond the row
/// before, in distance and in lag. A ratio is undefined where no pair is expected, and from where all pairs are close
/// in space or all in time, since it then says nothing. Immutable, and safe from many threads.
class KnoxEstimator
{
public:
    /// Times are permuted only among the events with the same entry in `blocks`, which rises with the time.
    KnoxEstimator(std::span<const Point> points, std::span<const double> times, std::span<const int> blocks,
                  const Steps &r, const Steps &t, const Monitor &monitor = {});

    /// The curves for each permutation of the times. They share one pass over the neighbours, unless it is faster to
    /// count site by site.
    std::vector<std::vector<Curve>> operator()(std::span<const std::vector<double>> permutations,
                                               const Monitor &monitor = {}) const;

    /// The first step that all pairs are within; the number of rows if there is none.
    int firstFullDistance() const { return mFullDistance; }
    int firstFullLag() const { return mFullLag; }
    bool isBySites() const { return mSweep.has_value(); }

private:
    std::size_t cells() const { return static_cast<std::size_t>(mR.size()) * mT.size(); }
    void expectPairs(std::span<const double> times, std::span<const int> blocks, const Monitor &monitor);
    /// For each permutation, the pairs in each band.
    std::vector<std::vector<double>> countByPairs(std::span<const std::vector<double>> permutations,
                                                  const Monitor &monitor) const;
    std::vector<double> countBySites(const SiteSweep &sweep, std::span<const double> times,
                                     const Monitor &monitor) const;
    std::vector<Curve> curvesOf(const std::vector<double> &inBands) const;

    Sites mSites;
    std::optional<SiteSweep> mSweep;
    Steps mR;
    Steps mT;
    std::vector<double> mExpected; ///< In each band.
    int mFullDistance = 0;
    int mFullLag = 0;
};

/// For each event, its neighbours within both `distance` and `lag` that came `earlier`, `later` and at the `same_time`.
/// Pass the slack of the Steps with each.
PlaceResult neighboursInTime(std::span<const Point> points, std::span<const double> times, double distance, double lag,
                             const Monitor &monitor = {});

} // namespace patternstats
