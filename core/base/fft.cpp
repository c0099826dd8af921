#include "core/base/fft.h"

#include <algorithm>
#include <mutex>
#include <stdexcept>

namespace patternstats {

FftPlan makeFftPlan(const std::function<fftw_plan()> &plan)
{
    static std::once_flag locked;
    std::call_once(locked, fftw_make_planner_thread_safe);
    FftPlan owned(plan(), fftw_destroy_plan);
    if (!owned)
        throw std::runtime_error("FFTW could not plan a transform.");
    return owned;
}

int fastFftLength(int length)
{
    for (int candidate = std::max(2, length + length % 2);; candidate += 2) {
        int rest = candidate;
        for (const int factor : {2, 3, 5, 7})
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return candidate;
    }
}

} // namespace patternstats
