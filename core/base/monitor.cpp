#include "core/base/monitor.h"

#include "core/base/error.h"

namespace patternstats {

void Monitor::throwIfCancelled() const
{
    if (isCancelled && isCancelled())
        throw Cancelled();
}

void Monitor::progress(double fraction) const
{
    if (onProgress)
        onProgress(fraction);
}

void Monitor::warn(const std::string &message) const
{
    if (onWarning)
        onWarning(message);
}

Monitor Monitor::part(double from, double to) const
{
    Monitor step = *this;
    if (onProgress)
        step.onProgress = [whole = onProgress, from, to](double fraction) { whole(from + fraction * (to - from)); };
    return step;
}

Monitor Monitor::quiet() const
{
    return {isCancelled, {}, {}};
}

} // namespace patternstats
