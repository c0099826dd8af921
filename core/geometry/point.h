#pragma once

#include "core/base/numbers.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace patternstats {

/// A place, or a displacement, in the plane of the analysis.
struct Point
{
    double x = 0;
    double y = 0;

    friend bool operator==(Point, Point) = default;
    friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
    friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
    friend Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
};

/// Orders points from west to east, then from south to north.
inline bool westOf(Point a, Point b)
{
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

inline double dot(Point a, Point b)
{
    return a.x * b.x + a.y * b.y;
}

/// Positive when `b` points to the left of `a`.
inline double cross(Point a, Point b)
{
    return a.x * b.y - a.y * b.x;
}

inline double squaredDistance(Point a, Point b)
{
    return dot(a - b, a - b);
}

inline double distance(Point a, Point b)
{
    return std::sqrt(squaredDistance(a, b));
}

/// A closed rectangle. The default one is empty, and grows with `include`.
struct Box
{
    double xMin = kInfinity;
    double yMin = kInfinity;
    double xMax = -kInfinity;
    double yMax = -kInfinity;

    double width() const { return xMax - xMin; }
    double height() const { return yMax - yMin; }
    double area() const { return width() * height(); }
    double shorterSide() const { return std::min(width(), height()); }
    double longerSide() const { return std::max(width(), height()); }
    Point lowerLeft() const { return {xMin, yMin}; }
    Point centre() const { return {(xMin + xMax) / 2, (yMin + yMax) / 2}; }
    bool contains(Point p) const { return p.x >= xMin && p.x <= xMax && p.y >= yMin && p.y <= yMax; }
    bool meets(const Box &other) const
    {
        return other.xMin <= xMax && other.xMax >= xMin && other.yMin <= yMax && other.yMax >= yMin;
    }
    Box grown(double margin) const { return {xMin - margin, yMin - margin, xMax + margin, yMax + margin}; }
    void include(Point p)
    {
        *this = {std::min(xMin, p.x), std::min(yMin, p.y), std::max(xMax, p.x), std::max(yMax, p.y)};
    }

    /// Zero inside.
    double squaredDistanceTo(Point p) const
    {
        return square(std::max({xMin - p.x, p.x - xMax, 0.0})) + square(std::max({yMin - p.y, p.y - yMax, 0.0}));
    }
    /// To the furthest corner.
    double squaredReachFrom(Point p) const
    {
        return square(std::max(p.x - xMin, xMax - p.x)) + square(std::max(p.y - yMin, yMax - p.y));
    }
};

/// A little more than `reach`, so that rounding hides no point that is within it of `centres`.
inline double safeCover(const Box &centres, double reach)
{
    return reach * (1 + 1e-9) + 1e-15 * std::max({-centres.xMin, centres.xMax, -centres.yMin, centres.yMax});
}

inline Box boundingBox(std::span<const Point> points)
{
    Box box;
    for (const Point p : points)
        box.include(p);
    return box;
}

} // namespace patternstats
