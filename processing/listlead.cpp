#include "processing/provider.h"

namespace patternstats {

QList<QgsProcessingAlgorithm *> listLead()
{
    return {};
}

} // namespace patternstats
