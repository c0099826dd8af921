#include "core/intensity/kernelmass.h"

#include "core/geometry/scanline.h"
#include "core/intensity/stencil.h"

namespace patternstats {

namespace {

constexpr double kMostNodes = 1.6e7;
/// In bandwidths: the kernel's mass beyond a line this far away is 1e-9.
constexpr double kTail = 6;

/// Calls `visit(place, rise)` for the nodes of a Gauss-Legendre rule for an integral along `edge` with respect to y.
template <class Visit>
void integrateAlong(const Segment &edge, double bandwidth, Visit visit)
{
    constexpr double kOffset = 0.3872983346207417;
    const Point along = edge.to - edge.from;
    const double length = distance(edge.from, edge.to) / bandwidth;
    if (along.y == 0)
        return;
    if (length < 0.004) {
        visit(edge.from + 0.5 * along, along.y);
        return;
    }
    const int pieces = static_cast<int>(2 * length) + 1;
    for (int piece = 0; piece < pieces; ++piece)
        for (const auto &[offset, weight] : {std::pair(-kOffset, 5.0), std::pair(0.0, 8.0), std::pair(kOffset, 5.0)})
            visit(edge.from + (piece + 0.5 + offset) / pieces * along, along.y * weight / (18 * pieces));
}

/// The standard normal's mass from 0 to `z`, to the last digit or two. A Taylor series about the nearest node of a
/// table is faster than std::erf, and every simulated point needs four of these.
double massFromZero(double z)
{
    constexpr int kPerUnit = 128;
    constexpr double kLast = kTail + 2;
    static const auto kNodes = [] {
        std::array<std::array<double, 2>, static_cast<std::size_t>(kLast) * kPerUnit + 1> nodes{};
        for (std::size_t k = 0; k < nodes.size(); ++k) {
            const double at = static_cast<double>(k) / kPerUnit;
            nodes[k] = {std::erf(at / std::numbers::sqrt2) / 2, std::exp(-at * at / 2) / std::sqrt(2 * kPi)};
        }
        nodes.back() = {0.5, 0};
        return nodes;
    }();
    const double size = std::min(kLast, std::abs(z));
    const int node = static_cast<int>(2 * kPerUnit * size + 1) / 2;
    const double x = node * (1.0 / kPerUnit);
    const double h = size - x;
    const double xx = x * x;
    // The density's derivatives are itself times Hermite polynomials.
    const double higher =
        (xx - 1) * (1.0 / 6) - h * (x * (xx - 3) * (1.0 / 24) - h * (xx * (xx - 6) + 3) * (1.0 / 120));
    return std::copysign(kNodes[node][0] + kNodes[node][1] * h * (1 - h * (x / 2 - h * higher)), z);
}

} // namespace

double normalMass(double low, double high)
{
    return massFromZero(high) - massFromZero(low);
}

KernelMass::KernelMass(Window window, double bandwidth)
    : mWindow(std::move(window)), mBandwidth(bandwidth), mCovered(mWindow.bounds().grown(bandwidth))
{
    const double spacing = kNodeSpacing * bandwidth;
    const double columns = std::floor(mCovered.width() / spacing) + simd::kStencil + 1;
    const double rows = std::floor(mCovered.height() / spacing) + simd::kStencil + 1;
    if (mWindow.isRectangle() || columns * rows > kMostNodes)
        return;

    // By Green's theorem, a node's integral over the window is one along the boundary. The difference between two
    // nodes side by side depends on the nearby boundary alone, so those differences are spread, then added up.
    mColumns = static_cast<std::size_t>(columns);
    mNodes.resize(mColumns * static_cast<std::size_t>(rows));
    const double scale = std::numbers::inv_sqrtpi / bandwidth;
    for (const Segment &edge : mWindow.edges().segments())
        integrateAlong(edge, bandwidth, [&](Point p, double rise) {
            const Point place = (1 / spacing) * (p - mCovered.lowerLeft());
            const Stencil y(place.y);
            const auto column = static_cast<std::size_t>(place.x);
            std::array<double, simd::kStencil> steps{};
            double west = 1;
            for (int k = 0; k < simd::kStencil; ++k) {
                const double offset = kNodeSpacing * (static_cast<double>(column) + k - kStencilLead - place.x);
                const double here = k + 1 < simd::kStencil ? std::erfc(offset) / 2 : 0;
                steps[k] = (here - west) * rise * scale;
                west = here;
            }
            simd::addOuterProduct(&mNodes[(y.first + kStencilLead) * mColumns + column], mColumns, steps.data(),
                                  y.weights.data());
        });
    for (std::size_t node = 0; node < mNodes.size(); ++node)
        if (node % mColumns > 0)
            mNodes[node] += mNodes[node - 1];
}

double KernelMass::about(Point centre) const
{
    if (mWindow.isRectangle()) {
        const Box &box = mWindow.bounds();
        return normalMass((box.xMin - centre.x) / mBandwidth, (box.xMax - centre.x) / mBandwidth) *
               normalMass((box.yMin - centre.y) / mBandwidth, (box.yMax - centre.y) / mBandwidth);
    }
    if (mNodes.empty() || !mCovered.contains(centre))
        return fromEdges(centre);
    const Point place = (1 / (kNodeSpacing * mBandwidth)) * (centre - mCovered.lowerLeft());
    std::array<Stencil, 2> stencils;
    Stencil::layAll(std::array{place.x, place.y}, stencils.data());
    const auto &[x, y] = stencils;
    return square(kNodeSpacing) / kPi *
           simd::bilinearForm(&mNodes[(y.first + kStencilLead) * mColumns + x.first + kStencilLead], mColumns,
                              x.weights.data(), y.weights.data());
}

double KernelMass::fromEdges(Point centre) const
{
    const double reach = kTail * mBandwidth;
    if (mWindow.boundaryDistance(centre, reach) >= reach)
        return mWindow.contains(centre) ? 1 : 0;
    double mass = 0;
    const auto addEdge = [&](const Segment &given) {
        const Segment edge = {(1 / mBandwidth) * (given.from - centre), (1 / mBandwidth) * (given.to - centre)};
        const double fromY = std::clamp(edge.from.y, -kTail, kTail);
        const double toY = std::clamp(edge.to.y, -kTail, kTail);
        if (fromY == toY)
            return;
        const Segment inBand = {{crossingAt(edge, fromY), fromY}, {crossingAt(edge, toY), toY}};
        // East of the kernel all of it lies to the edge's west; west of it, none.
        const auto endAt = [&](Point end) {
            const double x = std::clamp(end.x, -kTail, kTail);
            if (x == end.x || inBand.from.x == inBand.to.x)
                return Point{x, end.y};
            const double share = std::clamp((x - inBand.from.x) / (inBand.to.x - inBand.from.x), 0.0, 1.0);
            return Point{x, fromY + share * (toY - fromY)};
        };
        const Segment near = {endAt(inBand.from), endAt(inBand.to)};
        if (inBand.from.x > kTail)
            mass += normalMass(fromY, near.from.y);
        if (inBand.to.x > kTail)
            mass += normalMass(near.to.y, toY);
        integrateAlong(near, 1, [&](Point p, double rise) {
            mass += normalMass(-kInfinity, p.x) * std::exp(-square(p.y) / 2) * rise / std::sqrt(2 * kPi);
        });
    };
    const Box band = {centre.x - reach, centre.y - reach, kInfinity, centre.y + reach};
    mWindow.edges().search([&](const Box &box) { return box.meets(band); }, addEdge);
    return mass;
}

} // namespace patternstats
