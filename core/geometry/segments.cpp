#include "core/geometry/segments.h"

namespace patternstats {

SegmentIndex::SegmentIndex(std::vector<Segment> segments) : mSegments(std::move(segments))
{
    if (!mSegments.empty())
        build(0, static_cast<std::uint32_t>(mSegments.size()));
}

void SegmentIndex::build(std::uint32_t begin, std::uint32_t end)
{
    constexpr std::uint32_t kLeafSize = 8;
    Box box;
    Box middles;
    for (std::uint32_t k = begin; k < end; ++k) {
        box.include(mSegments[k].from);
        box.include(mSegments[k].to);
        middles.include(mSegments[k].from + mSegments[k].to);
    }
    const std::size_t at = mNodes.size();
    mNodes.push_back({box, begin, end, 0});
    if (end - begin > kLeafSize) {
        const auto axis = middles.width() > middles.height() ? &Point::x : &Point::y;
        const std::uint32_t middle = begin + (end - begin) / 2;
        std::nth_element(mSegments.begin() + begin, mSegments.begin() + middle, mSegments.begin() + end,
                         [axis](const Segment &a, const Segment &b) {
                             return a.from.*axis + a.to.*axis < b.from.*axis + b.to.*axis;
                         });
        build(begin, middle);
        build(middle, end);
    }
    mNodes[at].next = static_cast<std::uint32_t>(mNodes.size());
}

void SegmentIndex::descend(std::size_t at, Point p, double &best) const
{
    const Node &node = mNodes[at];
    if (node.next == at + 1) {
        for (std::uint32_t k = node.begin; k < node.end; ++k)
            best = std::min(best, mSegments[k].squaredDistanceTo(p));
        return;
    }
    std::array<std::size_t, 2> child = {at + 1, mNodes[at + 1].next};
    const std::array<double, 2> gap = {mNodes[child[0]].box.squaredDistanceTo(p),
                                       mNodes[child[1]].box.squaredDistanceTo(p)};
    const int nearer = gap[1] < gap[0] ? 1 : 0;
    for (const int side : {nearer, 1 - nearer})
        if (gap[side] < best)
            descend(child[side], p, best);
}

double SegmentIndex::distanceTo(Point p, double limit) const
{
    double best = square(limit);
    if (!mNodes.empty())
        descend(0, p, best);
    return best < square(limit) ? std::sqrt(best) : limit;
}

} // namespace patternstats
