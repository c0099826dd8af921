#pragma once

#include "core/base/random.h"
#include "core/geometry/point.h"

namespace patternstats {

/// The area that two discs share, their centres `gap` apart.
double lensArea(double radius1, double radius2, double gap);

/// The area of `box` that lies in the disc of radius 1 about the origin.
double areaInUnitDisc(const Box &box);

/// A displacement that is uniform in the disc about the origin.
Point uniformInDisc(double radius, Random &random);

} // namespace patternstats
