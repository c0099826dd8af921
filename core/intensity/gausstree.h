#pragma once

#include "core/base/monitor.h"
#include "core/geometry/point.h"

#include <cstdint>
#include <span>
#include <vector>

namespace patternstats {

/// Gaussian sums that keep their relative accuracy however far the nearest source is. Each costs about as much as the
/// sources that matter to it, so it is for places in the tails.
class GaussTree
{
public:
    static constexpr std::size_t kNobody = ~std::size_t{0};

    /// Empty `weights` mean 1 each.
    GaussTree(std::span<const Point> sources, std::span<const double> weights, double bandwidth,
              const Monitor &monitor);

    /// The sum of w(y) exp(-|place - y|^2 / 2 bandwidth^2) over the sources y but the one numbered `leftOut`, which
    /// is at `place`.
    double sumAt(Point place, std::size_t leftOut = kNobody) const;

private:
    struct Source
    {
        Point place;
        double weight;
        std::size_t number;
    };

    struct Node
    {
        Box box;
        double weight;
        std::uint32_t begin;
        std::uint32_t end;
        std::uint32_t second; ///< The first child follows its parent. 0 in a leaf.
    };

    void build(std::uint32_t begin, std::uint32_t end, const Monitor &monitor);
    void add(std::size_t at, Point place, std::size_t leftOut, double &sum) const;

    double mRate;
    std::vector<Source> mSources;
    std::vector<Node> mNodes;
};

} // namespace patternstats
