#pragma once

#include "core/intensity/bandwidth.h"

#include <memory>
#include <vector>

namespace patternstats {

enum class IntensitySource { Kernel, Constant, Raster, Field };

/// Where the intensity of a pattern comes from.
struct IntensitySettings
{
    IntensitySource source = IntensitySource::Kernel;
    KernelSettings kernel;
    /// Raster and Field: the given intensity at each point, for that point's own type. All are positive.
    std::vector<double> values;
    /// Raster: the surface of each type, in the plane of the analysis; one entry for a pattern without types.
    /// Types may share one. Null models read them; the data's own intensities are `values`.
    std::vector<std::shared_ptr<const Raster>> surfaces;
    /// Raster: the surface of all types pooled, with its value at each point, for pairs to any type. Without them, the
    /// pooled intensity is `values`.
    std::shared_ptr<const Raster> pooledSurface;
    std::vector<double> pooledValues;
    /// Multiply the intensity of each type so that the sum of its reciprocals at the points is the window's area.
    bool rescale = true;
};

/// Throws InputError for `parameter`, with the count and the first place, if an intensity is too small to divide by.
void requirePositive(std::span<const double> intensity, std::span<const Point> points, const char *parameter);

/// Raises, in a simulated pattern, an intensity that requirePositive would refuse.
void raiseToPositive(std::span<double> intensity);

/// Multiplies `intensity` so that its reciprocals add up to `volume`, and returns the factor.
double rescale(std::span<double> intensity, double volume);

/// The given smallest intensity, or else the smallest of `intensity`. Warns if a given one is above that.
double settleLambdaMin(std::span<const double> intensity, std::optional<double> given, const Monitor &monitor);

/// Warns if one point's reciprocal intensity is a large share of the total. `typeName` may be empty.
void warnIfOnePointCarriesTheWeight(std::span<const double> intensity, const std::string &typeName,
                                    const Monitor &monitor);

/// The key of the parameter that this source is given by.
const char *parameterOf(IntensitySource source);

} // namespace patternstats
