#pragma once

#include "core/intensity/bandwidth.h"
#include "processing/form.h"
#include "processing/run.h"

// The Kernel group.

namespace patternstats {

/// BANDWIDTH, BANDWIDTH_METHOD and KERNEL_EDGE.
void addKernelParameters(Form &form);
KernelSettings readKernel(const Run &run);

/// How the bandwidth came about, to follow its value in parentheses: "given", "likelihood cross-validation".
QString bandwidthOrigin(const KernelSettings &kernel);

} // namespace patternstats
