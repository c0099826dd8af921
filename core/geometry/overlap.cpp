#include "core/geometry/overlap.h"

namespace patternstats {

namespace {

double heightAt(const Segment &edge, double x)
{
    return edge.from.y + (x - edge.from.x) * (edge.to.y - edge.from.y) / (edge.to.x - edge.from.x);
}

/// The integral of the gap between two edges over the x that they share, signed by their directions.
double signedGap(const Segment &a, const Segment &b)
{
    const double west = std::max(std::min(a.from.x, a.to.x), std::min(b.from.x, b.to.x));
    const double east = std::min(std::max(a.from.x, a.to.x), std::max(b.from.x, b.to.x));
    if (east <= west)
        return 0;
    const double first = heightAt(a, west) - heightAt(b, west);
    const double last = heightAt(a, east) - heightAt(b, east);
    const double mean =
        first * last >= 0 ? std::abs(first + last) / 2 : (square(first) + square(last)) / (2 * std::abs(first - last));
    return ((a.to.x > a.from.x) == (b.to.x > b.from.x) ? mean : -mean) * (east - west);
}

Segment moved(const Segment &edge, Point shift)
{
    return {edge.from + shift, edge.to + shift};
}

std::optional<Point> crossingOf(const Segment &a, const Segment &b)
{
    const auto side = [](const Segment &line, Point p) { return cross(line.to - line.from, p - line.from); };
    const double before = side(b, a.from);
    const double after = side(b, a.to);
    if ((before > 0) == (after > 0) || (side(a, b.from) > 0) == (side(a, b.to) > 0))
        return std::nullopt;
    return a.from + before / (before - after) * (a.to - a.from);
}

/// Cuts `edge` at `cuts`, and keeps the pieces whose middles pass `inside`.
template <class Inside>
void keepPieces(const Segment &edge, std::vector<Point> &cuts, Inside inside, std::vector<Segment> &kept)
{
    std::sort(cuts.begin(), cuts.end(),
              [&](Point a, Point b) { return squaredDistance(a, edge.from) < squaredDistance(b, edge.from); });
    Point from = edge.from;
    for (std::size_t k = 0; k <= cuts.size(); ++k) {
        const Point to = k < cuts.size() ? cuts[k] : edge.to;
        if (from != to && inside(0.5 * (from + to)))
            kept.push_back({from, to});
        from = to;
    }
}

} // namespace

double overlapArea(const Window &window, Point shift)
{
    // A polygon is a signed sum of the regions under its edges. Under two edges lies their mean less half their gap,
    // and the means cancel.
    double total = 0;
    for (const Segment &edge : window.edges().segments()) {
        const Segment shifted = moved(edge, shift);
        const double west = std::min(shifted.from.x, shifted.to.x);
        const double east = std::max(shifted.from.x, shifted.to.x);
        window.edges().search([&](const Box &box) { return box.xMin < east && box.xMax > west; },
                              [&](const Segment &other) { total += signedGap(shifted, other); });
    }
    return std::max(0.0, -total / 2);
}

std::optional<Window> overlap(const Window &fixed, const Window &moving, Point shift)
{
    const std::vector<Segment> &fixedEdges = fixed.edges().segments();
    std::vector<std::vector<Point>> fixedCuts(fixedEdges.size());
    std::vector<Segment> kept;
    std::vector<Point> cuts;
    for (const Segment &given : moving.edges().segments()) {
        const Segment edge = moved(given, shift);
        const Box near = boundingBox(std::array{edge.from, edge.to});
        cuts.clear();
        fixed.edges().search([&](const Box &box) { return box.meets(near); },
                             [&](const Segment &other) {
                                 if (const auto cut = crossingOf(edge, other)) {
                                     cuts.push_back(*cut);
                                     fixedCuts[&other - fixedEdges.data()].push_back(*cut);
                                 }
                             });
        keepPieces(
            edge, cuts, [&](Point p) { return fixed.contains(p); }, kept);
    }
    for (std::size_t k = 0; k < fixedEdges.size(); ++k)
        keepPieces(
            fixedEdges[k], fixedCuts[k], [&](Point p) { return moving.contains(p - shift); }, kept);
    if (kept.size() < 3)
        return std::nullopt;
    return Window::fromEdges(std::move(kept));
}

} // namespace patternstats
