// All that the library exports. The Python loader calls these on the main thread, in any order and any number of times.

#include "processing/provider.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

/// Returns 1 if the provider is in the registry afterwards.
extern "C" Q_DECL_EXPORT int patternstats_register()
{
    try {
        QgsProcessingRegistry *registry = QgsApplication::processingRegistry();
        return registry->providerById(patternstats::kProviderId) || registry->addProvider(new patternstats::Provider);
    } catch (...) {
        return 0;
    }
}

extern "C" Q_DECL_EXPORT void patternstats_unregister()
{
    QgsApplication::processingRegistry()->removeProvider(patternstats::kProviderId);
}
