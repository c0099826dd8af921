#pragma once

#include <functional>
#include <string>

namespace patternstats {

/// How a computation talks to whoever waits for it. Any callback may be empty, so `{}` is a silent monitor.
/// The callbacks are called from worker threads, and must be safe for that.
struct Monitor
{
    std::function<bool()> isCancelled;
    std::function<void(double)> onProgress; ///< Receives the fraction done, 0 to 1.
    std::function<void(const std::string &)> onWarning;

    /// Throws Cancelled. Long loops call it at least every few hundredths of a second.
    void throwIfCancelled() const;
    void progress(double fraction) const;
    void warn(const std::string &message) const;

    /// For a step that makes up the stretch `from` to `to` of this monitor's progress.
    Monitor part(double from, double to) const;
    /// For repeated inner work, such as one simulation: it can be cancelled, and says nothing.
    Monitor quiet() const;
};

} // namespace patternstats
