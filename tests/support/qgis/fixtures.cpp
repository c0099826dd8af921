#include "tests/support/qgis/fixtures.h"

#include "core/layers/compat.h"
#include "core/layers/gdalhandles.h"
#include "tests/support/qgis/harness.h"

#include <qgsproject.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

#include <array>

namespace patternstats::testing {

namespace {

void require(bool condition, const QString &what)
{
    if (!condition)
        throw std::runtime_error("A fixture failed: " + what.toStdString());
}

QString memoryLayer(const QString &type, const QVector<QgsGeometry> &geometries, const std::vector<Column> &columns,
                    const QString &crs)
{
    QgsVectorLayer::LayerOptions options;
    options.skipCrsValidation = true;
    auto *layer = new QgsVectorLayer(type + "?crs=" + crs, type.toLower(), "memory", options);
    layer->setCrs(QgsCoordinateReferenceSystem(crs));
    for (const Column &column : columns) {
        const auto sample = std::find_if_not(column.values.begin(), column.values.end(), compat::isNull);
        using FieldType = std::remove_const_t<decltype(compat::kTextField)>;
        const auto fieldType =
            sample == column.values.end() ? compat::kTextField : static_cast<FieldType>(sample->userType());
        layer->dataProvider()->addAttributes({QgsField(column.name, fieldType)});
    }
    layer->updateFields();
    QgsFeatureList features;
    for (int k = 0; k < geometries.size(); ++k) {
        QgsFeature feature(layer->fields());
        feature.setGeometry(geometries[k]);
        for (const Column &column : columns)
            feature.setAttribute(column.name, column.values.value(k));
        features << feature;
    }
    require(layer->dataProvider()->addFeatures(features), layer->dataProvider()->lastError());
    QgsProject::instance()->addMapLayer(layer, false);
    return layer->id();
}

} // namespace

QString wktLayer(const QString &type, const QStringList &wkts, const std::vector<Column> &columns, const QString &crs)
{
    QVector<QgsGeometry> geometries;
    for (const QString &wkt : wkts) {
        geometries << (wkt.isEmpty() ? QgsGeometry() : QgsGeometry::fromWkt(wkt));
        require(wkt.isEmpty() || !geometries.last().isNull(), wkt);
    }
    return memoryLayer(type, geometries, columns, crs);
}

QString pointLayer(const std::vector<Point> &points, const std::vector<Column> &columns, const QString &crs)
{
    QVector<QgsGeometry> geometries;
    for (const Point p : points)
        geometries << QgsGeometry(new QgsPoint(p.x, p.y));
    return memoryLayer("Point", geometries, columns, crs);
}

QString windowLayer(const Window &window, const QString &crs)
{
    QgsGeometry whole;
    for (const Ring &ring : window.rings()) {
        QgsPolylineXY line;
        for (const Point p : ring)
            line << QgsPointXY(p.x, p.y);
        const QgsGeometry polygon = QgsGeometry::fromPolygonXY({line});
        whole = whole.isNull() ? polygon : whole.symDifference(polygon);
    }
    whole.convertToMultiType();
    return memoryLayer("MultiPolygon", {whole}, {}, crs);
}

QgsVectorLayer &layerOf(const QString &id)
{
    auto *layer = qobject_cast<QgsVectorLayer *>(QgsProject::instance()->mapLayer(id));
    require(layer, id);
    return *layer;
}

QString savedLayer(const QString &id, const QString &fileName)
{
    QString path = scratchPath(fileName);
    QDir().mkpath(QFileInfo(path).path());
    QgsVectorFileWriter::SaveVectorOptions options;
    options.driverName = QgsVectorFileWriter::driverForExtension(QFileInfo(path).suffix());
    options.fileEncoding = "UTF-8";
    QString error;
    const auto status = QgsVectorFileWriter::writeAsVectorFormatV3(&layerOf(id), path, {}, options, &error);
    require(status == QgsVectorFileWriter::NoError, error);
    return path;
}

QString rasterFile(const Raster &raster, const QString &crs)
{
    static int made = 0;
    QString path = scratchPath(QStringLiteral("raster%1.tif").arg(++made));
    const Grid &grid = raster.grid;
    const GdalDataset file(GDALCreate(GDALGetDriverByName("GTiff"), path.toUtf8().constData(), grid.columns, grid.rows,
                                      1, GDT_Float64, nullptr));
    require(file != nullptr, path);
    std::array<double, 6> transform = {grid.origin.x, grid.cellWidth, 0, grid.bounds().yMax, 0, -grid.cellHeight};
    GDALSetGeoTransform(file.get(), transform.data());
    if (!crs.isEmpty())
        GDALSetProjection(file.get(), QgsCoordinateReferenceSystem(crs).toWkt(compat::kPreferredWkt).toUtf8());
    GDALRasterBandH band = GDALGetRasterBand(file.get(), 1);
    GDALSetRasterNoDataValue(band, kUndefined);
    for (int row = 0; row < grid.rows; ++row)
        require(GDALRasterIO(band, GF_Write, 0, grid.rows - 1 - row, grid.columns, 1,
                             const_cast<double *>(&raster.values[grid.index(0, row)]), grid.columns, 1, GDT_Float64, 0,
                             0) == CE_None,
                path);
    return path;
}

Raster rasterOf(const Grid &grid, const std::function<double(Point)> &value)
{
    Raster raster{grid, std::vector<double>(grid.size())};
    for (std::size_t cell = 0; cell < grid.size(); ++cell)
        raster.values[cell] = value(grid.centre(cell));
    return raster;
}

Raster readRasterFile(const QString &path, int band)
{
    const GdalDataset file(GDALOpen(path.toUtf8().constData(), GA_ReadOnly));
    require(file != nullptr, path);
    std::array<double, 6> t{};
    GDALGetGeoTransform(file.get(), t.data());
    const int rows = GDALGetRasterYSize(file.get());
    const Grid grid{{t[0], t[3] + rows * t[5]}, t[1], -t[5], GDALGetRasterXSize(file.get()), rows};
    Raster raster{grid, std::vector<double>(grid.size())};
    GDALRasterBandH data = GDALGetRasterBand(file.get(), band);
    for (int row = 0; row < rows; ++row)
        require(GDALRasterIO(data, GF_Read, 0, rows - 1 - row, grid.columns, 1, &raster.values[grid.index(0, row)],
                             grid.columns, 1, GDT_Float64, 0, 0) == CE_None,
                path);
    int hasNoData = 0;
    if (const double noData = GDALGetRasterNoDataValue(data, &hasNoData); hasNoData)
        std::replace(raster.values.begin(), raster.values.end(), noData, kUndefined);
    return raster;
}

} // namespace patternstats::testing
