#include "core/geometry/sites.h"

#include "core/base/random.h"

#include <boost/sort/spreadsort/integer_sort.hpp>

#include <bit>
#include <numeric>

namespace patternstats {

namespace {

struct Keyed
{
    std::uint64_t key;
    std::uint32_t index;

    std::uint64_t operator>>(unsigned bits) const { return key >> bits; }
    bool operator<(const Keyed &other) const { return key < other.key; }
};

/// A whole number that rises with `value`, and is the same for both zeros.
std::uint64_t sortKeyOf(double value)
{
    const auto bits = std::bit_cast<std::uint64_t>(value + 0.0);
    return value < 0 ? ~bits : bits | std::uint64_t{1} << 63;
}

/// Sorts by `keyOf(index)`, and hands each run of ties to `settleTies`.
template <class KeyOf, class SettleTies>
void sortByKey(std::span<Keyed> items, KeyOf keyOf, SettleTies settleTies)
{
    for (Keyed &item : items)
        item.key = keyOf(item.index);
    if (!std::is_sorted(items.begin(), items.end()))
        boost::sort::spreadsort::integer_sort(items.data(), items.data() + items.size());
    for (std::size_t begin = 0, end = 0; begin < items.size(); begin = end) {
        while (++end < items.size() && items[end].key == items[begin].key) {
        }
        if (end - begin > 1)
            settleTies(items.subspan(begin, end - begin));
    }
}

void leaveTies(std::span<Keyed>) {}

void sortByIndex(std::span<Keyed> items)
{
    sortByKey(items, std::identity(), leaveTies);
}

template <class KeyOf, class SettleTies>
std::vector<std::uint32_t> orderByKey(std::size_t count, KeyOf keyOf, SettleTies settleTies)
{
    Buffer<Keyed> items(count);
    for (std::uint32_t k = 0; k < count; ++k)
        items[k].index = k;
    sortByKey(items, keyOf, settleTies);
    std::vector<std::uint32_t> order(count);
    std::ranges::transform(items, order.begin(), &Keyed::index);
    return order;
}

} // namespace

std::vector<std::uint32_t> risingOrder(std::span<const double> values)
{
    return orderByKey(
        values.size(), [&](std::uint32_t k) { return sortKeyOf(values[k]); }, leaveTies);
}

std::vector<std::uint32_t> westToEast(std::span<const Point> points)
{
    const auto along = [&](double Point::*axis) {
        return [points, axis](std::uint32_t k) { return sortKeyOf(points[k].*axis); };
    };
    return orderByKey(points.size(), along(&Point::x),
                      [&](std::span<Keyed> ties) { sortByKey(ties, along(&Point::y), sortByIndex); });
}

std::vector<Point> distinctPlaces(std::span<const Point> points)
{
    std::vector<std::uint32_t> order = westToEast(points);
    std::vector<Point> places;
    places.reserve(points.size());
    forEachPlace(points, order, [&](std::span<std::uint32_t> members) { places.push_back(points[members[0]]); });
    return places;
}

bool isMuchRepeated(std::span<const Point> points)
{
    // If a point has c others at its place, s of the n points hold about c s^2 / 2n pairs that coincide.
    const auto count = static_cast<double>(points.size());
    const auto stride = std::max<std::size_t>(1, static_cast<std::size_t>(std::sqrt(count) / 3));
    std::vector<Point> sample;
    Random random(0);
    for (std::size_t k = 0; k < points.size(); k += 1 + random.index(2 * stride - 1))
        sample.push_back(points[k]);
    std::vector<std::uint32_t> order = westToEast(sample);
    double pairs = 0;
    forEachPlace(sample, order, [&](std::span<std::uint32_t> members) {
        pairs += static_cast<double>(members.size() * (members.size() - 1)) / 2;
    });
    return 2 * count * pairs > square(static_cast<double>(sample.size()));
}

Sites::Sites(std::span<const Point> points, const Monitor &monitor) : mTree({}, monitor), mStarts({0})
{
    std::vector<std::uint32_t> order = westToEast(points);
    std::vector<Point> places;
    std::vector<std::span<std::uint32_t>> runs;
    forEachPlace(points, order, [&](std::span<std::uint32_t> members) {
        places.push_back(points[members[0]]);
        runs.push_back(members);
    });
    mTree = PointTree(places, monitor);
    mMembers.reserve(points.size());
    for (const std::uint32_t place : mTree.order()) {
        mMembers.insert(mMembers.end(), runs[place].begin(), runs[place].end());
        mStarts.push_back(static_cast<std::uint32_t>(mMembers.size()));
    }
}

std::vector<double> Sites::copies() const
{
    std::vector<double> counts(size());
    for (std::size_t site = 0; site < size(); ++site)
        counts[site] = static_cast<double>(at(site).size());
    return counts;
}

std::vector<std::uint32_t> Sites::ofPoints() const
{
    std::vector<std::uint32_t> sites(total());
    for (std::uint32_t site = 0; site < size(); ++site)
        for (const std::uint32_t point : at(site))
            sites[point] = site;
    return sites;
}

} // namespace patternstats
