#pragma once

#include "core/geometry/pattern.h"
#include "core/layers/pointset.h"
#include "processing/form.h"
#include "processing/run.h"

// The Points group, and the reading of all that belongs to each point.

namespace patternstats {

/// INPUT, WINDOW and DUPLICATES.
void addPointParameters(Form &form);
/// OUTPUT_EXCLUDED. Declare it after the other outputs.
void addExcludedOutput(Form &form);

enum class WindowSource { Layer, RasterCells, ConvexHull };

/// Two or more points, ready for analysis.
struct PointData
{
    Plane plane;
    Pattern pattern;
    WindowSource windowSource = WindowSource::Layer;
    std::vector<TypePair> pairs; ///< Those that FROM_TYPE and TO_TYPE ask for.
    std::vector<Origin> origins; ///< Empty unless PointOptions::keepOrigins.
    std::vector<double> times;   ///< In TIME_UNIT.
    TimeScale timeScale;
    /// For each point: "WEIGHT", not negative; "INTENSITY", positive, from a field or raster; and what `sift` added.
    std::map<QString, std::vector<double>> columns;
    QStringList layerNames; ///< Of INPUT, and of INPUT_2 if it was given.
    std::size_t leftOut = 0;
};

struct PointOptions
{
    /// May leave more points out, such as those outside a period or on a covariate's no-data. It is called after the
    /// usual exclusions, and before duplicates are counted and a convex hull is drawn.
    std::function<void(PointSet &)> sift;
    /// Without WINDOW, the window is this raster's valid cells. By default it is INTENSITY_RASTER, if that was given.
    std::optional<RasterInput> windowRaster;
    /// For copying features to an output. They take as much memory as the points.
    bool keepOrigins = false;
};

/// Reads the Points group, and whichever of these the algorithm has and the user gave: TYPE_FIELD or INPUT_2, with
/// FROM_TYPE and TO_TYPE; TIME_FIELD with TIME_UNIT; WEIGHT; INTENSITY_FIELD, INTENSITY_RASTER and INTENSITY_RASTER_2.
///
/// Chooses the plane and the window, leaves out the points that cannot be used, warns of them and writes
/// OUTPUT_EXCLUDED. Types outside a single pair are set aside if they have no intensity raster, or are too many.
/// Throws InputError.
PointData readPoints(Run &run, const PointOptions &options = {});

} // namespace patternstats
