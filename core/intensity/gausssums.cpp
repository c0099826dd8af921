#include "core/intensity/gausssums.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/intensity/gausstree.h"
#include "core/intensity/stencil.h"

#include <numeric>
#include <unordered_map>

namespace patternstats {

namespace {

/// Nodes exist only in square tiles that hold a target, so a narrow kernel in a wide window costs no memory.
constexpr std::int64_t kTileNodes = 256;
constexpr std::int64_t kHalo = simd::kStencil;
/// The stencils' ends lose less than 1e-14 of the weight that was spread. A sum below this share of that weight is
/// therefore worked out again.
constexpr double kTrusted = 1e-10;

struct Lattice
{
    Point origin;
    double perUnit;
    Point extent; ///< In nodes.

    Point inNodes(Point p) const { return perUnit * (p - origin); }
};

using TileKey = std::pair<std::int64_t, std::int64_t>;

struct TileHash
{
    std::size_t operator()(const TileKey &key) const
    {
        return static_cast<std::size_t>(key.first * 2654435761 + key.second);
    }
};

/// Points grouped by tile. Tiles are numbered as they are met, and points keep their order within one.
struct Tiles
{
    std::unordered_map<TileKey, std::uint32_t, TileHash> numbers;
    std::vector<TileKey> keys;
    std::vector<std::uint32_t> start = {0, 0};
    std::vector<std::uint32_t> members;

    Tiles(std::span<const Point> points, const Lattice &lattice) : members(points.size())
    {
        std::vector<std::uint32_t> tileOf(points.size());
        std::uint32_t tile = 0;
        for (std::size_t k = 0; k < points.size(); ++k) {
            const Point place = lattice.inNodes(points[k]);
            const TileKey key = {static_cast<std::int64_t>(place.x) / kTileNodes,
                                 static_cast<std::int64_t>(place.y) / kTileNodes};
            if (keys.empty() || keys[tile] != key) {
                const auto [entry, isNew] = numbers.try_emplace(key, static_cast<std::uint32_t>(keys.size()));
                tile = entry->second;
                if (isNew) {
                    keys.push_back(key);
                    start.push_back(0);
                }
            }
            tileOf[k] = tile;
            ++start[tile + 2];
        }
        std::partial_sum(start.begin(), start.end(), start.begin());
        for (std::uint32_t k = 0; k < points.size(); ++k)
            members[start[tileOf[k] + 1]++] = k;
    }

    std::span<const std::uint32_t> in(std::size_t tile) const
    {
        return std::span(members).subspan(start[tile], start[tile + 1] - start[tile]);
    }
};

class Transform
{
public:
    Transform(std::span<const Point> sources, std::span<const double> weights, std::span<const Point> targets,
              bool leaveOut, const Lattice &lattice)
        : mSources(sources), mWeights(weights), mTargets(targets), mLeaveOut(leaveOut), mLattice(lattice),
          mSourceTiles(sources, lattice)
    {
    }

    const Tiles &sourceTiles() const { return mSourceTiles; }

    /// Fills in `sums` for the targets of one tile; kUndefined where the nodes cannot be trusted.
    void sumTile(TileKey tile, std::span<const std::uint32_t> targets, std::span<double> sums,
                 const Monitor &monitor) const
    {
        const std::vector<std::uint32_t> near = sourcesNear(tile);
        double spread = 0;
        for (const std::uint32_t source : near)
            spread += weightOf(source);
        if (near.size() * targets.size() < 4096)
            sumDirectly(near, targets, sums);
        else
            sumThroughNodes(tile, near, targets, sums, monitor);
        // Sources beyond the halo are 11 bandwidths away: below 1e-26 of their weight.
        const double least = kTrusted * spread + 1e-20 * mTotalWeight;
        for (const std::uint32_t target : targets)
            if (!(sums[target] > least))
                sums[target] = kUndefined;
    }

private:
    double weightOf(std::size_t source) const { return mWeights.empty() ? 1 : mWeights[source]; }

    std::vector<std::uint32_t> sourcesNear(TileKey tile) const
    {
        const auto west = static_cast<double>(tile.first * kTileNodes);
        const auto south = static_cast<double>(tile.second * kTileNodes);
        const Box reach = Box{west, south, west + kTileNodes, south + kTileNodes}.grown(kHalo);
        std::vector<std::uint32_t> near;
        for (const std::int64_t row : {-1, 0, 1})
            for (const std::int64_t column : {-1, 0, 1}) {
                const auto other = mSourceTiles.numbers.find({tile.first + column, tile.second + row});
                if (other != mSourceTiles.numbers.end())
                    for (const std::uint32_t source : mSourceTiles.in(other->second))
                        if (reach.contains(mLattice.inNodes(mSources[source])))
                            near.push_back(source);
            }
        return near;
    }

    void sumDirectly(std::span<const std::uint32_t> near, std::span<const std::uint32_t> targets,
                     std::span<double> sums) const
    {
        const double rate = 0.5 * square(mLattice.perUnit * kNodeSpacing);
        for (const std::uint32_t target : targets)
            for (const std::uint32_t source : near)
                if (!mLeaveOut || source != target)
                    sums[target] +=
                        weightOf(source) * std::exp(-rate * squaredDistance(mSources[source], mTargets[target]));
    }

    /// Calls `visit(index, x, y)` with the stencils of each of the chosen points.
    template <class Visit>
    void forEachStencil(std::span<const Point> points, std::span<const std::uint32_t> chosen, Visit visit) const
    {
        constexpr std::size_t kAtOnce = simd::kPadding;
        std::array<std::array<double, kAtOnce>, 2> places{};
        std::array<std::array<Stencil, kAtOnce>, 2> stencils;
        for (std::size_t begin = 0; begin < chosen.size(); begin += kAtOnce) {
            const std::size_t count = std::min(kAtOnce, chosen.size() - begin);
            for (std::size_t k = 0; k < count; ++k) {
                const Point place = mLattice.inNodes(points[chosen[begin + k]]);
                places[0][k] = place.x;
                places[1][k] = place.y;
            }
            for (const std::size_t axis : {0, 1})
                Stencil::layAll({places[axis].data(), count}, stencils[axis].data());
            for (std::size_t k = 0; k < count; ++k)
                visit(chosen[begin + k], stencils[0][k], stencils[1][k]);
        }
    }

    void sumThroughNodes(TileKey tile, std::span<const std::uint32_t> near, std::span<const std::uint32_t> targets,
                         std::span<double> sums, const Monitor &monitor) const
    {
        constexpr std::size_t kSpreadBlock = 1 << 17;
        const auto firstNode = [](std::int64_t index) { return std::max<std::int64_t>(0, index * kTileNodes - kHalo); };
        const auto nodeCount = [&](std::int64_t index, double extent) {
            const std::int64_t last = std::min((index + 1) * kTileNodes + kHalo, static_cast<std::int64_t>(extent));
            return static_cast<std::size_t>(last - firstNode(index) + simd::kStencil);
        };
        const std::size_t columns = nodeCount(tile.first, mLattice.extent.x);
        const auto cornerOf = [&](const Stencil &x, const Stencil &y) {
            return (y.first + kStencilLead - firstNode(tile.second)) * columns + x.first + kStencilLead -
                   firstNode(tile.first);
        };
        const std::vector<double> nodes =
            parallelSums(near.size(), kSpreadBlock, columns * nodeCount(tile.second, mLattice.extent.y), monitor,
                         [&](std::size_t begin, std::size_t end, std::span<double> partial) {
                             forEachStencil(mSources, near.subspan(begin, end - begin),
                                            [&](std::uint32_t source, const Stencil &x, Stencil &y) {
                                                if (!mWeights.empty())
                                                    for (double &weight : y.weights)
                                                        weight *= mWeights[source];
                                                simd::addOuterProduct(&partial[cornerOf(x, y)], columns,
                                                                      x.weights.data(), y.weights.data());
                                            });
                         });
        parallelBlocks(targets.size(), 8192, monitor, [&](std::size_t begin, std::size_t end) {
            forEachStencil(mTargets, targets.subspan(begin, end - begin),
                           [&](std::uint32_t target, const Stencil &x, const Stencil &y) {
                               double sum = simd::bilinearForm(&nodes[cornerOf(x, y)], columns, x.weights.data(),
                                                               y.weights.data());
                               // What the nodes hold of the point itself, not its exact term: the difference would
                               // swamp a tail.
                               if (mLeaveOut)
                                   sum -= weightOf(target) * x.sumOfSquares() * y.sumOfSquares();
                               sums[target] = square(kStencilScale) * sum;
                           });
        });
    }

    std::span<const Point> mSources;
    std::span<const double> mWeights;
    std::span<const Point> mTargets;
    bool mLeaveOut;
    Lattice mLattice;
    Tiles mSourceTiles;
    double mTotalWeight = mWeights.empty() ? static_cast<double>(mSources.size())
                                           : std::accumulate(mWeights.begin(), mWeights.end(), 0.0);
};

std::vector<double> sumsAt(std::span<const Point> sources, std::span<const double> weights,
                           std::span<const Point> targets, bool leaveOut, double bandwidth, const Monitor &monitor)
{
    std::vector<double> sums(targets.size());
    if (sources.empty() || targets.empty())
        return sums;
    const bool atSources = sources.data() == targets.data() && sources.size() == targets.size();
    Box box = boundingBox(sources);
    if (!atSources)
        for (const Point p : targets)
            box.include(p);
    if (!(bandwidth > 1e-9 * box.longerSide()))
        throw InputError("BANDWIDTH", "The bandwidth is " + toText(bandwidth) +
                                          ". It must be positive, and at least a billionth of the data's extent.");
    const double perUnit = 1 / (kNodeSpacing * bandwidth);
    const Lattice lattice = {box.lowerLeft(), perUnit, perUnit * Point{box.width(), box.height()}};

    const Transform transform(sources, weights, targets, leaveOut, lattice);
    const Tiles ownTiles(atSources ? std::span<const Point>() : targets, lattice);
    const Tiles &tiles = atSources ? transform.sourceTiles() : ownTiles;
    const Monitor quiet = monitor.quiet();
    parallelFor(tiles.keys.size(), monitor,
                [&](std::size_t tile) { transform.sumTile(tiles.keys[tile], tiles.in(tile), sums, quiet); });

    if (std::any_of(sums.begin(), sums.end(), [](double sum) { return std::isnan(sum); })) {
        const GaussTree tree(sources, weights, bandwidth, monitor);
        parallelBlocks(sums.size(), 256, quiet, [&](std::size_t begin, std::size_t end) {
            for (std::size_t k = begin; k < end; ++k)
                if (std::isnan(sums[k]))
                    sums[k] = tree.sumAt(targets[k], leaveOut ? k : GaussTree::kNobody);
        });
    }
    return sums;
}

} // namespace

std::vector<double> gaussSums(std::span<const Point> sources, std::span<const double> weights,
                              std::span<const Point> targets, double bandwidth, const Monitor &monitor)
{
    return sumsAt(sources, weights, targets, false, bandwidth, monitor);
}

std::vector<double> gaussSumsOfOthers(std::span<const Point> sources, std::span<const double> weights, double bandwidth,
                                      const Monitor &monitor)
{
    return sumsAt(sources, weights, sources, true, bandwidth, monitor);
}

} // namespace patternstats
