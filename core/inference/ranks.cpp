#include "core/inference/ranks.h"

#include "core/base/parallel.h"

#include <algorithm>
#include <numeric>

namespace patternstats {

namespace {

template <class Items>
std::vector<std::size_t> indicesByValue(const Items &items)
{
    std::vector<std::size_t> order(items.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return items[a] < items[b]; });
    return order;
}

} // namespace

std::vector<std::uint32_t> twoSidedRanks(std::span<const double> values, double tolerance)
{
    const std::size_t count = values.size();
    const std::vector<std::size_t> order = indicesByValue(values);
    std::vector<std::uint32_t> ranks(count);
    for (std::size_t begin = 0, end = 0; begin < count; begin = end) {
        while (end < count && values[order[end]] - values[order[begin]] <= tolerance)
            ++end;
        const std::size_t fromBelow = begin + 1 + end;
        for (std::size_t k = begin; k < end; ++k)
            ranks[order[k]] = static_cast<std::uint32_t>(std::min(fromBelow, 2 * (count + 1) - fromBelow));
    }
    return ranks;
}

std::vector<std::size_t> countAtLeastAsExtreme(std::vector<std::vector<std::uint32_t>> &ranks, const Monitor &monitor)
{
    parallelBlocks(ranks.size(), std::max<std::size_t>(1, 100000 / (ranks[0].size() + 1)), monitor,
                   [&](std::size_t begin, std::size_t end) {
                       for (std::size_t curve = begin; curve < end; ++curve)
                           std::sort(ranks[curve].begin(), ranks[curve].end());
                   });
    const std::vector<std::size_t> order = indicesByValue(ranks);
    std::vector<std::size_t> counts(ranks.size());
    for (std::size_t place = order.size(); place > 0; --place) {
        const bool tiesWithNext = place < order.size() && ranks[order[place - 1]] == ranks[order[place]];
        counts[order[place - 1]] = tiesWithNext ? counts[order[place]] : place;
    }
    return counts;
}

std::vector<double> adjustForFalseDiscoveries(std::span<const double> pValues)
{
    const std::vector<std::size_t> order = indicesByValue(pValues);
    std::vector<double> adjusted(pValues.size());
    double least = 1;
    for (std::size_t place = order.size(); place > 0; --place) {
        least = std::min(least,
                         pValues[order[place - 1]] * (static_cast<double>(order.size()) / static_cast<double>(place)));
        adjusted[order[place - 1]] = least;
    }
    return adjusted;
}

} // namespace patternstats
