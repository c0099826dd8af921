#include "processing/algorithms/rastercontact.h"
#include "processing/algorithms/rastercross.h"
#include "processing/algorithms/spacetimejfunction.h"
#include "processing/algorithms/spacetimekfunction.h"
#include "processing/provider.h"

namespace patternstats {

QList<QgsProcessingAlgorithm *> listLead()
{
    return {new SpaceTimeJFunctionAlgorithm, new SpaceTimeKFunctionAlgorithm, new RasterCrossAlgorithm,
            new RasterContactAlgorithm};
}

} // namespace patternstats
