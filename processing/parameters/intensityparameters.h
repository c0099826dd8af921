#pragma once

#include "core/intensity/intensity.h"
#include "processing/parameters/pointparameters.h"

// The Intensity group, which includes the Kernel group.

namespace patternstats {

struct IntensityOptions
{
    bool hasTypes = false;       ///< Adds INTENSITY_RASTER_2 and INTENSITY_BAND_2.
    bool startsConstant = false; ///< The default of INTENSITY.
};

/// INTENSITY, INTENSITY_RASTER, INTENSITY_BAND, INTENSITY_FIELD, RESCALE and the Kernel group.
void addIntensityParameters(Form &form, const IntensityOptions &options = {});

/// For readPoints: gives each point the value of its type's intensity raster, as the column "INTENSITY".
void sampleIntensityRasters(Run &run, PointSet &set, const std::vector<TypePair> &pairs);

/// The intensity for points that readPoints has read. Throws InputError if a raster is negative in the window.
IntensitySettings readIntensity(Run &run, const PointData &data);

} // namespace patternstats
