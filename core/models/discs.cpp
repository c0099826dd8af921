#include "core/models/discs.h"

namespace patternstats {

namespace {

/// The area of the unit disc between the axes and (x, y), signed as x * y.
double cornerArea(double x, double y)
{
    const double width = std::min(std::abs(x), 1.0);
    const double height = std::min(std::abs(y), 1.0);
    const auto underArc = [](double u) { return (u * std::sqrt(1 - u * u) + std::asin(u)) / 2; };
    const double level = std::min(width, std::sqrt(1 - height * height));
    return std::copysign(level * height + underArc(width) - underArc(level), x * y);
}

} // namespace

double lensArea(double radius1, double radius2, double gap)
{
    if (gap >= radius1 + radius2)
        return 0;
    if (gap <= std::abs(radius1 - radius2))
        return kPi * square(std::min(radius1, radius2));
    const auto segment = [gap](double own, double other) {
        const double cosine = (gap * gap + (own - other) * (own + other)) / (2 * gap * own);
        const double angle = 2 * std::acos(std::clamp(cosine, -1.0, 1.0));
        return own * own * (angle - std::sin(angle)) / 2;
    };
    return segment(radius1, radius2) + segment(radius2, radius1);
}

double areaInUnitDisc(const Box &box)
{
    return cornerArea(box.xMax, box.yMax) - cornerArea(box.xMin, box.yMax) - cornerArea(box.xMax, box.yMin) +
           cornerArea(box.xMin, box.yMin);
}

Point uniformInDisc(double radius, Random &random)
{
    for (;;) {
        const Point p = {random.uniform(-1, 1), random.uniform(-1, 1)};
        if (dot(p, p) <= 1)
            return radius * p;
    }
}

} // namespace patternstats
