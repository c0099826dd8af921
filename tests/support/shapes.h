#pragma once

#include "core/geometry/window.h"

#include <vector>

// Windows and patterns for tests and benchmarks.

namespace patternstats::testing {

Window unitSquare();

/// A concave polygon with a hole, an islet in the hole and an island, on integer coordinates within [0, 100]^2.
Window islands();

/// A wavy outline about the centre of the unit square, with `vertices` vertices and detail at every scale. A smoothness
/// of 0.62 makes 40,000 vertices about twenty times as long as the outline is wide.
Window coastline(int vertices, double smoothness = 0.9);

/// A star-shaped polygon within [0, 100]^2; at random with a hole, and with an island.
Window randomWindow(Random &random);

std::vector<Point> uniformPoints(const Window &window, std::size_t count, Random &random);

/// Points on integer coordinates: some coincide, some are on the boundary, and many distances tie.
std::vector<Point> integerPoints(const Window &window, std::size_t count, Random &random);

/// `count` points, each at one of `places` or, as one in five is, at the first of them.
std::vector<Point> repeatedPoints(const std::vector<Point> &places, std::size_t count, Random &random);

/// Independent points with a density proportional to exp(-slope * y), in a window with y >= 0.
std::vector<Point> trendPoints(const Window &window, std::size_t count, double slope, Random &random);

/// The window, or the points, multiplied by `scale` and then moved by `offset`.
Window transformed(const Window &window, double scale, Point offset);
std::vector<Point> transformed(std::vector<Point> points, double scale, Point offset);

} // namespace patternstats::testing
