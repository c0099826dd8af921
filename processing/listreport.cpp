#include "processing/provider.h"

namespace patternstats {

QList<QgsProcessingAlgorithm *> listReport()
{
    return {};
}

} // namespace patternstats
