#include "processing/provider.h"

#include "processing/algorithms/crossjfunction.h"
#include "processing/algorithms/crosskfunction.h"
#include "processing/algorithms/featurejfunction.h"
#include "processing/algorithms/ifunction.h"
#include "processing/algorithms/jfunction.h"
#include "processing/algorithms/kernelintensity.h"
#include "processing/algorithms/kfunction.h"

namespace patternstats {

QList<QgsProcessingAlgorithm *> listShell()
{
    return {new KernelIntensityAlgorithm, new JFunctionAlgorithm,      new KFunctionAlgorithm,
            new CrossJFunctionAlgorithm,  new CrossKFunctionAlgorithm, new IFunctionAlgorithm,
            new FeatureJFunctionAlgorithm};
}

} // namespace patternstats
