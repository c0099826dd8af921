#include "core/models/checks.h"

#include "core/base/error.h"
#include "core/base/numbers.h"

#include <cmath>

namespace patternstats {

void requirePositive(const char *parameter, const std::string &what, double value)
{
    if (!(value > 0) || !std::isfinite(value))
        throw InputError(parameter, what + " must be a positive number, not " + toText(value) + ".");
}

void requireWithin(const char *parameter, const std::string &what, double value, double lowest, double highest)
{
    if (!(value >= lowest && value <= highest))
        throw InputError(parameter, what + " must be from " + toText(lowest) + " to " + toText(highest) + ", not " +
                                        toText(value) + ".");
}

void requireFewEnoughPoints(const char *parameter, double count, const std::string &remedy)
{
    if (!(count <= kMaxSimulatedPoints))
        throw InputError(parameter, "The simulation would need about " + toText(std::round(count)) +
                                        " points, and the limit is " + toText(kMaxSimulatedPoints) + ". " + remedy);
}

} // namespace patternstats
