#pragma once

#include "core/geometry/pointtree.h"

// Points that share a place, so that a search meets each place once.

namespace patternstats {

/// The indices of `values`, none of which is undefined, by rising value.
std::vector<std::uint32_t> risingOrder(std::span<const double> values);

/// The indices of `points` in the order of westOf. Those at one place keep their order.
std::vector<std::uint32_t> westToEast(std::span<const Point> points);

/// Calls `visit(members)` for each run of `order` whose points lie at one place.
template <class Visit>
void forEachPlace(std::span<const Point> points, std::span<std::uint32_t> order, Visit visit)
{
    for (std::size_t begin = 0, end = 0; begin < order.size(); begin = end) {
        while (++end < order.size() && points[order[end]] == points[order[begin]]) {
        }
        visit(order.subspan(begin, end - begin));
    }
}

/// One of each place, from west to east.
std::vector<Point> distinctPlaces(std::span<const Point> points);

/// Whether the average point shares its place with about one other or more, so that it pays to take the places as
/// weighted points. It looks at a fixed sample, and so takes next to no time.
bool isMuchRepeated(std::span<const Point> points);

/// The distinct places of some points, in a tree, with the points at each. A site is a slot of that tree.
class Sites
{
public:
    Sites(std::span<const Point> points, const Monitor &monitor);

    const PointTree &tree() const { return mTree; }
    std::size_t size() const { return mTree.size(); }
    /// The number of points.
    std::size_t total() const { return mMembers.size(); }
    /// The indices of the points, site after site; and where a site's start among them, for a site up to size().
    std::span<const std::uint32_t> members() const { return mMembers; }
    std::size_t start(std::size_t site) const { return mStarts[site]; }
    /// The indices of the points at a site, rising.
    std::span<const std::uint32_t> at(std::size_t site) const
    {
        return std::span(mMembers).subspan(mStarts[site], mStarts[site + 1] - mStarts[site]);
    }
    /// The number of points at each site.
    std::vector<double> copies() const;
    /// For each point, its site.
    std::vector<std::uint32_t> ofPoints() const;

private:
    PointTree mTree;
    std::vector<std::uint32_t> mStarts;
    std::vector<std::uint32_t> mMembers;
};

} // namespace patternstats
