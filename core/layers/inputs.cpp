#include "core/layers/inputs.h"

#include "core/layers/compat.h"
#include "core/layers/messages.h"

#include <qgsprocessingcontext.h>
#include <qgsproviderregistry.h>
#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

namespace patternstats {

namespace {

/// The layer, or the text that names it, inside Processing's wrappers.
QVariant unwrapped(QVariant value, const QgsProcessingContext &context)
{
    if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
        value = QVariant::fromValue(value.value<QgsProcessingFeatureSourceDefinition>().source);
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        value = QVariant::fromValue(value.value<QgsProcessingOutputLayerDefinition>().sink);
    if (value.userType() == qMetaTypeId<QgsProperty>())
        value = value.value<QgsProperty>().value(context.expressionContext());
    return value;
}

template <class Layer>
Layer &openLayer(const QString &key, const QVariant &given, QgsProcessingContext &context,
                 QgsProcessingUtils::LayerHint hint, const QString &failure)
{
    const QVariant value = unwrapped(given, context);
    auto *layer = qobject_cast<QgsMapLayer *>(value.value<QObject *>());
    if (!layer)
        layer = QgsProcessingUtils::mapLayerFromString(value.toString(), context, true, hint);
    auto *typed = qobject_cast<Layer *>(layer);
    if (!typed || !typed->isValid() || !typed->dataProvider())
        refuse(key, failure.arg(layer ? layer->name() : value.toString()));
    return *typed;
}

QString pathOf(const QgsMapLayer &layer)
{
    return QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source()).value("path").toString();
}

/// Processing names a layer after its file even where the file holds several, and not at all if given a provider's URI.
QString nameOf(const QgsVectorLayer &layer)
{
    const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
    const QString table = parts.value("layerName").toString();
    const QString file = QFileInfo(parts.value("path").toString()).baseName();
    if (!layer.name().isEmpty() && layer.name() != file)
        return layer.name();
    return table.isEmpty() ? file : table;
}

} // namespace

QgsFeatureIterator VectorInput::features(const QgsFeatureRequest &request) const
{
    return source->getFeatures(request, compat::kSkipValidityChecks);
}

int VectorInput::fieldIndex(const QString &fieldKey, const QString &field) const
{
    const int index = fields.lookupField(field);
    if (index < 0)
        refuse(fieldKey,
               tr("The layer “%1” has no field “%2”. Choose one of: %3.").arg(name, field, fields.names().join(", ")));
    return index;
}

VectorInput openVector(const QString &key, const QVariant &value, QgsProcessingContext &context)
{
    auto &layer = openLayer<QgsVectorLayer>(
        key, value, context, QgsProcessingUtils::LayerHint::Vector,
        value.toString().startsWith("delimitedtext://")
            ? tr("“%1” does not open. Check the path, the delimiter and the encoding, and that the first row names the "
                 "x and y fields; skipLines=N passes over rows above it.")
            : tr("“%1” does not open as a vector layer. Check the name or path, and that QGIS can add it to a map."));
    const bool isDefinition = value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>();
    VectorInput input{key, nameOf(layer), layer.crs(), layer.fields()};
    input.source.reset(
        QgsProcessingUtils::variantToSource(isDefinition ? value : QVariant::fromValue(&layer), context));
    if (!input.source)
        refuse(key, tr("The features of “%1” cannot be read. Check that QGIS can show them.").arg(layer.name()));
    input.path = pathOf(layer);
    input.provider = layer.providerType();
    input.uri = layer.source();
    input.isPlain = !isDefinition && layer.subsetString().isEmpty() && !layer.isEditable() &&
                    layer.fields().count() == layer.dataProvider()->fields().count();
    if (const QgsAttributeList keys = layer.primaryKeyAttributes();
        keys.size() == 1 && input.fields.at(keys[0]).isNumeric())
        input.rowNumberField = keys[0];
    input.isFirstOfSeveral =
        input.uri == input.path && value.toString() == input.path && layer.dataProvider()->subLayerCount() > 1;
    return input;
}

RasterInput openRaster(const QString &key, const QVariant &value, QgsProcessingContext &context)
{
    auto &layer = openLayer<QgsRasterLayer>(
        key, value, context, QgsProcessingUtils::LayerHint::Raster,
        tr("“%1” does not open as a raster layer. Check the name or path, and that QGIS can add it to a map."));
    std::shared_ptr<QgsRasterDataProvider> provider(layer.dataProvider()->clone());
    if (!provider || provider->xSize() <= 0 || provider->ySize() <= 0)
        refuse(key, tr("“%1” has no grid of cells of its own. Export it as a GeoTIFF first.").arg(layer.name()));
    return {key, layer.name(), layer.crs(), std::move(provider), pathOf(layer)};
}

} // namespace patternstats
