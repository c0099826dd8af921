#include "tests/support/shapes.h"

namespace patternstats::testing {

namespace {

Point polar(Point centre, double radius, double angle)
{
    return centre + radius * Point{std::cos(angle), std::sin(angle)};
}

Ring star(Point centre, double inner, double outer, Random &random)
{
    const std::size_t vertices = 8 + random.index(30);
    Ring ring;
    for (std::size_t k = 0; k < vertices; ++k) {
        const double angle =
            2 * kPi * (static_cast<double>(k) + random.uniform(0, 0.8)) / static_cast<double>(vertices);
        ring.push_back(polar(centre, random.uniform(inner, outer), angle));
    }
    return ring;
}

} // namespace

Window unitSquare()
{
    return Window::rectangle({0, 0, 1, 1});
}

Window islands()
{
    return Window({{{0, 0}, {70, 0}, {70, 30}, {55, 50}, {70, 70}, {40, 100}, {0, 100}},
                   {{15, 15}, {35, 15}, {35, 35}, {15, 35}},
                   {{22, 22}, {28, 22}, {25, 29}},
                   {{78, 10}, {100, 10}, {100, 60}, {78, 49}}});
}

Window coastline(int vertices, double smoothness)
{
    Ring ring;
    for (int k = 0; k < vertices; ++k) {
        const double angle = 2 * kPi * k / vertices;
        double radius = 0.4;
        for (int waves = 3; waves * 4 <= vertices; waves = 2 * waves + 1)
            radius += 0.12 * std::sin(waves * angle + waves) / std::pow(waves, smoothness);
        ring.push_back(polar({0.5, 0.5}, radius, angle));
    }
    return Window({ring});
}

Window randomWindow(Random &random)
{
    std::vector<Ring> rings = {star({45, 45}, 25, 45, random)};
    if (random.uniform() < 0.6)
        rings.push_back(star({45, 45}, 3, 12, random));
    if (random.uniform() < 0.6)
        rings.push_back(star({89, 89}, 5, 11, random));
    return Window(rings);
}

std::vector<Point> uniformPoints(const Window &window, std::size_t count, Random &random)
{
    return trendPoints(window, count, 0, random);
}

std::vector<Point> integerPoints(const Window &window, std::size_t count, Random &random)
{
    std::vector<Point> points;
    while (points.size() < count) {
        const Point drawn = window.uniformPoint(random);
        const Point p = {std::round(drawn.x), std::round(drawn.y)};
        if (points.size() % 16 == 15)
            points.push_back(points[random.index(points.size())]);
        else if (window.contains(p))
            points.push_back(p);
    }
    return points;
}

std::vector<Point> repeatedPoints(const std::vector<Point> &places, std::size_t count, Random &random)
{
    std::vector<Point> points(count);
    for (Point &p : points)
        p = places[random.index(5) == 0 ? 0 : random.index(places.size())];
    return points;
}

std::vector<Point> trendPoints(const Window &window, std::size_t count, double slope, Random &random)
{
    std::vector<Point> points;
    points.reserve(count);
    while (points.size() < count)
        if (const Point p = window.uniformPoint(random); slope == 0 || random.uniform() < std::exp(-slope * p.y))
            points.push_back(p);
    return points;
}

Window transformed(const Window &window, double scale, Point offset)
{
    std::vector<Ring> rings;
    for (const Ring &ring : window.rings())
        rings.push_back(transformed(ring, scale, offset));
    return Window(rings);
}

std::vector<Point> transformed(std::vector<Point> points, double scale, Point offset)
{
    for (Point &p : points)
        p = scale * p + offset;
    return points;
}

} // namespace patternstats::testing
