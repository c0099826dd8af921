#include "processing/provider.h"

namespace patternstats {

QList<QgsProcessingAlgorithm *> listModels()
{
    return {};
}

} // namespace patternstats
