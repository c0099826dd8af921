#include "processing/provider.h"

// Qt's macro works only outside a namespace.
static void loadIcons()
{
    Q_INIT_RESOURCE(patternstats);
}

namespace patternstats {

Provider::Provider()
{
    loadIcons();
}

QString Provider::id() const
{
    return kProviderId;
}

QString Provider::name() const
{
    return tr("Pattern Statistics");
}

QString Provider::versionInfo() const
{
    return QStringLiteral(PATTERNSTATS_VERSION);
}

QIcon Provider::icon() const
{
    return QIcon(svgIconPath());
}

QString Provider::svgIconPath() const
{
    return QStringLiteral(":/patternstats/patternstats.svg");
}

void Provider::loadAlgorithms()
{
    for (QgsProcessingAlgorithm *algorithm : listShell() + listReport() + listModels() + listLead())
        addAlgorithm(algorithm);
}

} // namespace patternstats
