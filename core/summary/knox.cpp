#include "core/summary/knox.h"

#include "core/base/parallel.h"

#include <map>
#include <numeric>

namespace patternstats {

namespace {

const std::array<SharedStatistic, 3> &knoxStatistics()
{
    static const std::array kStatistics = {
        share({.id = "Knox",
               .meaning = "The Knox ratio is the number of pairs of events within both a distance and a time lag, over "
                          "the number expected if place and time were unrelated. Above 1, events that are close in "
                          "space tend to be close in time.",
               .reading = kHighIsClustered,
               .display = Display{"Knox ratio"},
               .ratioTitle = "Pairs over expected"}),
        share(
            {.id = "pairs",
             .meaning = "“pairs” is the number of pairs within a distance and a time lag, beside the number expected.",
             .reading = kHighIsClustered,
             .display = Display{"Pairs − expected", {}, Transform::LessExpected},
             .ratioTitle = "Pairs over expected"}),
        share({.id = "band",
               .meaning = "“band” is the Knox ratio within one band of distance and one of time lag, without the "
                          "nearer ones: the near-repeat table.",
               .reading = kHighIsClustered,
               .isCumulative = false,
               .display = Display{"Knox ratio in the band"},
               .ratioTitle = "Pairs over expected",
               .tableTitle = "Near-repeat table"})};
    return kStatistics;
}

/// Each entry becomes the sum of those at or before its distance and its lag.
std::vector<double> withinBoth(std::vector<double> bands, std::size_t lags)
{
    for (std::size_t cell = 0; cell < bands.size(); ++cell)
        if (cell % lags > 0)
            bands[cell] += bands[cell - 1];
    for (std::size_t cell = lags; cell < bands.size(); ++cell)
        bands[cell] += bands[cell - lags];
    return bands;
}

/// The share of pairs in each band of lag, of a time from `first` and one from `second`. Both are rising, and they are
/// either the same or all of `second` is later.
std::vector<double> lagShares(std::span<const double> first, std::span<const double> second, const Steps &t)
{
    const bool isOne = first.data() == second.data();
    const auto size = static_cast<double>(first.size());
    const double pairs = isOne ? size * (size - 1) / 2 : size * static_cast<double>(second.size());
    std::vector<double> shares(t.size());
    std::size_t nearer = 0;
    for (int step = 0; step < t.size(); ++step) {
        std::size_t within = 0;
        std::size_t end = 0;
        for (std::size_t k = 0; k < first.size(); ++k) {
            while (end < second.size() && t.firstCovering(std::max(0.0, second[end] - first[k])) <= step)
                ++end;
            within += isOne ? end - k - 1 : end;
        }
        shares[step] = static_cast<double>(within - std::exchange(nearer, within)) / pairs;
    }
    return shares;
}

} // namespace

KnoxEstimator::KnoxEstimator(std::span<const Point> points, std::span<const double> times, std::span<const int> blocks,
                             const Steps &r, const Steps &t, const Monitor &monitor)
    : mTree(points, monitor), mR(r), mT(t), mExpected(cells())
{
    const auto [first, last] = std::ranges::minmax(times);
    mFullLag = t.firstCovering(last - first);
    expectPairs(times, blocks, monitor);
}

void KnoxEstimator::expectPairs(std::span<const double> times, std::span<const int> blocks, const Monitor &monitor)
{
    // A pair of places in the blocks a and b gets any pair of those blocks' times with the same chance.
    struct Block
    {
        std::vector<std::size_t> slots;
        std::vector<double> times;
    };
    std::map<int, Block> byNumber;
    std::vector<int> blockOf(mTree.size());
    for (std::size_t slot = 0; slot < mTree.size(); ++slot) {
        Block &block = byNumber[blockOf[slot] = blocks[mTree.order()[slot]]];
        block.slots.push_back(slot);
        block.times.push_back(times[mTree.order()[slot]]);
    }
    for (auto &[number, block] : byNumber)
        std::ranges::sort(block.times);

    TreeSearch search(mTree);
    std::vector<double> inSpace(mR.size());
    for (const auto &[number, block] : byNumber) {
        std::map<int, std::vector<double>> nearPairs;
        for (const std::size_t slot : block.slots) {
            monitor.throwIfCancelled();
            const std::size_t found = search.find(mTree.point(slot), mR.reach());
            for (std::size_t k = 0; k < found; ++k) {
                const auto other = static_cast<std::size_t>(search.found()[k]);
                if (std::pair(blockOf[other], other) <= std::pair(blockOf[slot], slot))
                    continue;
                std::vector<double> &counts = nearPairs[blockOf[other]];
                counts.resize(mR.size());
                ++counts[mR.stepsToCover(search.distances()[k], mR.count())];
            }
        }
        for (const auto &[otherNumber, counts] : nearPairs) {
            monitor.throwIfCancelled();
            std::ranges::transform(inSpace, counts, inSpace.begin(), std::plus());
            const std::vector<double> &later = byNumber.at(otherNumber).times;
            if (later.front() - block.times.back() > 2 * mT.reach())
                continue;
            const std::vector<double> shares = lagShares(block.times, later, mT);
            for (std::size_t cell = 0; cell < cells(); ++cell)
                mExpected[cell] += counts[cell / shares.size()] * shares[cell % shares.size()];
        }
    }
    const auto size = static_cast<double>(mTree.size());
    std::partial_sum(inSpace.begin(), inSpace.end(), inSpace.begin());
    mFullDistance = static_cast<int>(std::ranges::find(inSpace, size * (size - 1) / 2) - inSpace.begin());
}

std::vector<std::vector<Curve>> KnoxEstimator::operator()(std::span<const std::vector<double>> permutations,
                                                          const Monitor &monitor) const
{
    // An event's times under all the permutations lie side by side, and so do their counts in each band. Lags beyond
    // the last go to one more band, which spares the inner loop a branch.
    const std::size_t width = permutations.size();
    const std::size_t lags = mT.size();
    std::vector<double> times(mTree.size() * width);
    for (std::size_t slot = 0; slot < mTree.size(); ++slot)
        for (std::size_t k = 0; k < width; ++k)
            times[slot * width + k] = permutations[k][mTree.order()[slot]];
    std::vector<std::int64_t> counts(mR.size() * (lags + 1) * width);
    const Steps t = mT;
    TreeSearch search(mTree);
    for (std::size_t slot = 0; slot < mTree.size(); ++slot) {
        if (slot % 64 == 0)
            monitor.throwIfCancelled();
        const double *const own = &times[slot * width];
        const std::size_t found = search.find(mTree.point(slot), mR.reach());
        const std::int64_t *const slots = search.found();
        for (std::size_t near = 0; near < found; ++near) {
            if (static_cast<std::size_t>(slots[near]) <= slot)
                continue;
            const double *const other = &times[slots[near] * width];
            std::int64_t *const band =
                &counts[mR.stepsToCover(search.distances()[near], mR.count()) * (lags + 1) * width];
            for (std::size_t k = 0; k < width; ++k)
                ++band[t.firstCovering(std::abs(other[k] - own[k])) * width + k];
        }
    }

    std::vector<std::vector<Curve>> curves;
    std::vector<double> inBands(cells());
    for (std::size_t k = 0; k < width; ++k) {
        for (std::size_t cell = 0; cell < cells(); ++cell)
            inBands[cell] = static_cast<double>(counts[(cell + cell / lags) * width + k]);
        curves.push_back(curvesOf(inBands));
    }
    return curves;
}

std::vector<Curve> KnoxEstimator::curvesOf(const std::vector<double> &inBands) const
{
    const int lags = mT.size();
    const auto ratios = [&](const std::vector<double> &observed, const std::vector<double> &expected, int beyond) {
        std::vector<double> values(cells(), kUndefined);
        for (int cell = 0; cell < static_cast<int>(cells()); ++cell)
            if (expected[cell] > 0 && cell / lags < mFullDistance + beyond && cell % lags < mFullLag + beyond)
                values[cell] = observed[cell] / expected[cell];
        return values;
    };
    const std::vector<double> observed = withinBoth(inBands, lags);
    const std::vector<double> expected = withinBoth(mExpected, lags);
    const std::vector<double> ones(cells(), 1);
    return {{knoxStatistics()[0], {}, {}, ratios(observed, expected, 0), ones},
            {knoxStatistics()[1], {}, {}, observed, expected},
            {knoxStatistics()[2], {}, {}, ratios(inBands, mExpected, 1), ones}};
}

PlaceResult neighboursInTime(std::span<const Point> points, std::span<const double> times, double distance, double lag,
                             const Monitor &monitor)
{
    const std::vector<double> zeros(points.size());
    PlaceResult result = {std::vector(points.begin(), points.end()),
                          {{{"earlier", "Earlier neighbours", {}, Scale::Count}, zeros},
                           {{"later", "Later neighbours", {}, Scale::Count}, zeros},
                           {{"same_time", "Neighbours at the same time", {}, Scale::Count}, zeros}}};
    const PointTree tree(points, monitor);
    parallelBlocks(tree.size(), 512, monitor, [&](std::size_t begin, std::size_t end) {
        TreeSearch search(tree);
        for (std::size_t slot = begin; slot < end; ++slot) {
            const std::uint32_t event = tree.order()[slot];
            const std::size_t found = search.find(tree.point(slot), distance);
            for (const std::int64_t near : std::span(search.found(), found)) {
                const std::uint32_t other = tree.order()[near];
                if (const double after = times[other] - times[event]; other != event && std::abs(after) <= lag)
                    ++result.columns[after < 0 ? 0 : after > 0 ? 1 : 2].values[event];
            }
        }
    });
    return result;
}

} // namespace patternstats
