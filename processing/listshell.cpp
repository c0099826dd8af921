#include "processing/provider.h"

namespace patternstats {

QList<QgsProcessingAlgorithm *> listShell()
{
    return {};
}

} // namespace patternstats
