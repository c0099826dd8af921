#pragma once

#include "core/base/monitor.h"
#include "core/geometry/window.h"

#include <optional>
#include <vector>

// What every point simulator returns, the Poisson process, and thinning.
//
// All simulators take their randomness from `random` alone, and are free of edge effects: they give the part in the
// window of a process on the whole plane. With a `duration`, events also get times from 0 to that. Intensities are
// then still per square unit, over the whole period.

namespace patternstats {

struct Events
{
    std::vector<Point> points;
    std::vector<double> times; ///< One for each point, or empty.
    std::vector<int> types;    ///< 0 or 1 for each point, or empty.

    void add(Point place, int type)
    {
        points.push_back(place);
        types.push_back(type);
    }
};

Events simulatePoisson(const Window &window, double intensity, std::optional<double> duration, Random &random,
                       const Monitor &monitor = {});

/// The intensity is `factor` times the raster, and zero where that has no data.
/// Throws InputError for `parameter` if that makes too many points.
Events simulatePoisson(const Window &window, const Raster &intensity, double factor, const char *parameter,
                       std::optional<double> duration, Random &random, const Monitor &monitor = {});

/// Keeps each event with the probability in its cell of `retention`, and none on no-data.
Events thinned(const Events &events, const Raster &retention, Random &random);

/// The integral over the window of a raster of intensities or probabilities. Throws InputError for `parameter` if a
/// value there is negative or above `highest`, or if none is positive. Warns if part of the window has no data.
/// `placeText` puts a place in the user's coordinates, if those are not the plane's.
double checkedMass(const Raster &surface, const Window &window, double highest, const char *parameter,
                   const Monitor &monitor = {}, const std::function<std::string(Point)> &placeText = {});

} // namespace patternstats
