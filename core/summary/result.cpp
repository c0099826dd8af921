#include "core/summary/result.h"

#include <array>
#include <stdexcept>

namespace patternstats {

std::string verdictName(Verdict verdict)
{
    constexpr std::array kNames = {"none", "clustered", "regular", "attraction", "repulsion", "mixed"};
    return kNames.at(static_cast<std::size_t>(verdict));
}

const Curve &Result::curve(const std::string &statistic) const
{
    for (const Curve &candidate : curves)
        if (candidate.statistic == statistic)
            return candidate;
    throw std::out_of_range("The result has no curve " + statistic + ".");
}

const Curve &Result::curve(const std::string &statistic, const std::string &fromType, const std::string &toType) const
{
    for (const Curve &candidate : curves)
        if (candidate.statistic == statistic && candidate.fromType == fromType && candidate.toType == toType)
            return candidate;
    throw std::out_of_range("The result has no curve " + statistic + " from " + fromType + " to " + toType + ".");
}

Sample joinObserved(const std::vector<Curve> &curves)
{
    Sample sample;
    sample.values.reserve(curves.empty() ? 0 : curves.size() * curves[0].observed.size());
    for (const Curve &curve : curves)
        sample.values.insert(sample.values.end(), curve.observed.begin(), curve.observed.end());
    return sample;
}

} // namespace patternstats
