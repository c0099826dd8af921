#pragma once

#include <fftw3.h>

#include <functional>
#include <memory>
#include <type_traits>

namespace patternstats {

using FftPlan = std::unique_ptr<std::remove_pointer_t<fftw_plan>, void (*)(fftw_plan)>;

/// Owns the plan that `plan` makes, after turning on FFTW's own lock, which other plugins in the process share.
/// Plan with FFTW_ESTIMATE: a measured plan would change the last digits from run to run.
FftPlan makeFftPlan(const std::function<fftw_plan()> &plan);

/// The smallest even length of at least `length` whose prime factors are all at most 7.
int fastFftLength(int length);

} // namespace patternstats
