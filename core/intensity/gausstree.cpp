#include "core/intensity/gausstree.h"

namespace patternstats {

GaussTree::GaussTree(std::span<const Point> sources, std::span<const double> weights, double bandwidth,
                     const Monitor &monitor)
    : mRate(0.5 / square(bandwidth))
{
    mSources.reserve(sources.size());
    for (std::size_t k = 0; k < sources.size(); ++k)
        mSources.push_back({sources[k], weights.empty() ? 1 : weights[k], k});
    build(0, static_cast<std::uint32_t>(mSources.size()), monitor);
}

void GaussTree::build(std::uint32_t begin, std::uint32_t end, const Monitor &monitor)
{
    constexpr std::uint32_t kLeafSize = 16;
    Node node = {{}, 0, begin, end, 0};
    for (std::uint32_t k = begin; k < end; ++k) {
        node.box.include(mSources[k].place);
        node.weight += mSources[k].weight;
    }
    const std::size_t at = mNodes.size();
    mNodes.push_back(node);
    if (end - begin <= kLeafSize)
        return;
    if (end - begin > 10000)
        monitor.throwIfCancelled();
    const auto axis = node.box.width() > node.box.height() ? &Point::x : &Point::y;
    const std::uint32_t middle = begin + (end - begin) / 2;
    std::nth_element(mSources.begin() + begin, mSources.begin() + middle, mSources.begin() + end,
                     [axis](const Source &a, const Source &b) { return a.place.*axis < b.place.*axis; });
    build(begin, middle, monitor);
    mNodes[at].second = static_cast<std::uint32_t>(mNodes.size());
    build(middle, end, monitor);
}

void GaussTree::add(std::size_t at, Point place, std::size_t leftOut, double &sum) const
{
    constexpr double kNegligible = 1e-7;
    constexpr double kEven = 1e-4;
    const Node &node = mNodes[at];
    const double gap = node.box.squaredDistanceTo(place);
    const double most = node.weight * std::exp(-mRate * gap);
    if (most <= kNegligible * sum)
        return;
    const double farthest = square(std::max(place.x - node.box.xMin, node.box.xMax - place.x)) +
                            square(std::max(place.y - node.box.yMin, node.box.yMax - place.y));
    if (gap > 0 && mRate * (farthest - gap) < kEven) {
        sum += most;
    } else if (node.second == 0) {
        for (const Source &source : std::span(mSources).subspan(node.begin, node.end - node.begin))
            if (source.number != leftOut)
                sum += source.weight * std::exp(-mRate * squaredDistance(source.place, place));
    } else {
        const bool secondIsNearer =
            mNodes[node.second].box.squaredDistanceTo(place) < mNodes[at + 1].box.squaredDistanceTo(place);
        add(secondIsNearer ? node.second : at + 1, place, leftOut, sum);
        add(secondIsNearer ? at + 1 : node.second, place, leftOut, sum);
    }
}

double GaussTree::sumAt(Point place, std::size_t leftOut) const
{
    double sum = 0;
    add(0, place, leftOut, sum);
    return sum;
}

} // namespace patternstats
