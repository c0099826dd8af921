#pragma once

#include "core/layers/rasterwriter.h"
#include "processing/run.h"

// Rasters and new points as a run's outputs. Each does nothing if the output `key` is not wanted.

namespace patternstats {

/// As writeRasterFile, and styled when it is loaded.
void writeRasterOutput(Run &run, const QString &key, const std::vector<OutputBand> &bands, const Plane &plane);

/// Writes `points`, which are in the plane, in the input's CRS. `attributes(index)` fills the fields of `columns`.
void writePointOutput(Run &run, const QString &key, std::span<const Point> points, const Plane &plane, Schema columns,
                      const std::function<QgsAttributes(std::size_t)> &attributes);

} // namespace patternstats
