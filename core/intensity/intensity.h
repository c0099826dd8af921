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
    /// Multiply the intensity of each type so that the sum of its reciprocals at the points is the window's area.
    bool rescale = true;
};

} // namespace patternstats
