#include "core/layers/pointreader.h"

#include "core/layers/compat.h"
#include "core/layers/geopackage.h"
#include "core/layers/messages.h"

#include <qgsvectorlayer.h>

#include <QUrlQuery>

namespace patternstats {

namespace {

constexpr qint64 kMaxPoints = 100'000'000;

[[noreturn]] void refuseShapes(const QString &key)
{
    refuse(key, tr("The layer holds lines or polygons, not points. Run Centroids on it first, or choose another."));
}

/// QGIS's reader of delimited text drops a row whose coordinates it cannot read, and says so only in its own log.
void warnOfDroppedRows(const VectorInput &input, RunLog &log)
{
    QUrl url = QUrl::fromEncoded(input.uri.toUtf8());
    QUrlQuery query(url);
    if (query.hasQueryItem("subset"))
        return;
    for (const char *option :
         {"xField", "yField", "zField", "mField", "wktField", "geomType", "spatialIndex", "watchFile"})
        query.removeAllQueryItems(option);
    query.addQueryItem("geomType", "none");
    url.setQuery(query);
    QgsVectorLayer::LayerOptions options(false);
    options.skipCrsValidation = true;
    const qint64 rows = QgsVectorLayer(QString::fromUtf8(url.toEncoded()), {}, "delimitedtext", options).featureCount();
    const bool hasNoPoint = input.source->wkbType() == compat::WkbType::NoGeometry && input.uri.contains("xField=");
    const qint64 kept = hasNoPoint ? 0 : input.source->featureCount();
    if (rows <= kept)
        return;
    const QString message = tr("QGIS cannot read the coordinates in %1 of the %2 rows of “%3”, and leaves them out of "
                               "the layer. If they have decimal commas, add the file again with “Decimal separator is "
                               "comma” ticked; otherwise correct them.")
                                .arg(QString::number(rows - kept), QString::number(rows), input.name);
    if (2 * kept < rows)
        refuse(input.key, message);
    log.warn(message);
}

} // namespace

int RawPoints::addGeometry(const QString &key, QgsFeatureId feature, const QgsGeometry &geometry)
{
    int parts = 0;
    if (const QgsAbstractGeometry *shape = geometry.constGet(); shape && !shape->isEmpty()) {
        if (shape->dimension() > 0)
            refuseShapes(key);
        QgsVertexId position;
        for (QgsPoint vertex; shape->nextVertex(position, vertex); ++parts) {
            points.push_back({vertex.x(), vertex.y()});
            origins.push_back({feature, parts});
        }
    }
    if (parts > 0)
        return parts;
    points.push_back({kUndefined, kUndefined});
    origins.push_back({feature});
    return 1;
}

RawPoints readRawPoints(const VectorInput &input, const std::vector<FieldRequest> &fields, RunLog &log)
{
    if (input.provider == "delimitedtext" && input.isPlain)
        warnOfDroppedRows(input, log);
    const compat::GeometryType shape = QgsWkbTypes::geometryType(input.source->wkbType());
    if (shape == compat::kNullGeometry)
        refuse(input.key, tr("“%1” is a table without geometry. Add it with Add Delimited Text Layer and choose its x "
                             "and y fields, or run Create points layer from table.")
                              .arg(input.name));
    if (shape == compat::kLineGeometry || shape == compat::kPolygonGeometry)
        refuseShapes(input.key);
    const qint64 count = std::max<qint64>(input.source->featureCount(), 0);
    if (count > kMaxPoints)
        refuse(input.key, tr("The layer has %1 features, and the limit is %2. Analyse a part of the region at a time.")
                              .arg(count)
                              .arg(kMaxPoints));

    RawPoints raw;
    raw.points.reserve(count);
    raw.origins.reserve(count);
    QgsAttributeList indices;
    for (const FieldRequest &request : fields) {
        indices << input.fieldIndex(request.key, request.field);
        const QgsField field = input.fields.at(indices.last());
        raw.columns.emplace_back(request.key, field.name(), field.isNumeric());
    }
    if (readFromGeoPackage(input, raw, log.monitor()))
        return raw;

    QgsFeatureIterator features = input.features(QgsFeatureRequest().setSubsetOfAttributes(indices));
    for (QgsFeature feature; features.nextFeature(feature);) {
        log.monitor().throwIfCancelled();
        for (int parts = raw.addGeometry(input.key, feature.id(), feature.geometry()); parts > 0; --parts)
            for (int k = 0; k < indices.size(); ++k)
                raw.columns[k].add(feature.attribute(indices[k]));
    }
    return raw;
}

} // namespace patternstats
