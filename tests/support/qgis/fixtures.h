#pragma once

#include "core/geometry/window.h"

#include <QStringList>
#include <QVariant>

#include <functional>
#include <vector>

class QgsVectorLayer;

// Input layers for tests. Each maker returns what a layer parameter takes. An empty `crs` means none.

namespace patternstats::testing {

/// A UTM zone, in which coordinates from 0 to 1,000,000 are true to scale.
inline constexpr const char *kMetricCrs = "EPSG:32632";

/// A field with a value for each feature. Its type is that of the first value that is not NULL.
struct Column
{
    QString name;
    QVariantList values;
};

/// A memory layer in the current project, as its id. `type` is "Point", "MultiPolygonZ", "None" ...; an empty WKT is a
/// feature without geometry.
QString wktLayer(const QString &type, const QStringList &wkts, const std::vector<Column> &columns = {},
                 const QString &crs = kMetricCrs);
QString pointLayer(const std::vector<Point> &points, const std::vector<Column> &columns = {},
                   const QString &crs = kMetricCrs);
QString windowLayer(const Window &window, const QString &crs = kMetricCrs);
QgsVectorLayer &layerOf(const QString &id);

/// Saves a layer under `fileName` in the scratch folder, in the format that its extension names. Returns the path.
QString savedLayer(const QString &id, const QString &fileName);

/// A new GeoTIFF of doubles in the scratch folder, as its path.
QString rasterFile(const Raster &raster, const QString &crs = kMetricCrs);
Raster rasterOf(const Grid &grid, const std::function<double(Point)> &value);
/// One band of a north-up raster file, read with GDAL alone.
Raster readRasterFile(const QString &path, int band = 1);

} // namespace patternstats::testing
