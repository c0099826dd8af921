#include "processing/algorithms/covariateintensity.h"
#include "processing/algorithms/fitmodel.h"
#include "processing/algorithms/modelcurves.h"
#include "processing/algorithms/simulatecluster.h"
#include "processing/algorithms/simulatelgcp.h"
#include "processing/algorithms/simulatepoisson.h"
#include "processing/algorithms/simulaterasters.h"
#include "processing/algorithms/simulatestrauss.h"
#include "processing/algorithms/simulatetwotypes.h"
#include "processing/provider.h"

namespace patternstats {

QList<QgsProcessingAlgorithm *> listModels()
{
    return {new ModelCurvesAlgorithm,     new FitModelAlgorithm,         new CovariateIntensityAlgorithm,
            new SimulatePoissonAlgorithm, new SimulateClusterAlgorithm,  new SimulateLgcpAlgorithm,
            new SimulateStraussAlgorithm, new SimulateTwoTypesAlgorithm, new SimulateRastersAlgorithm};
}

} // namespace patternstats
