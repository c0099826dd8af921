#include "processing/algorithms/envelopetest.h"
#include "processing/provider.h"

namespace patternstats {

QList<QgsProcessingAlgorithm *> listReport()
{
    return {new EnvelopeTestAlgorithm};
}

} // namespace patternstats
