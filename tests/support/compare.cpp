#include "tests/support/compare.h"

#include <cmath>

namespace patternstats::testing {

QString difference(double actual, double expected, double absolute, double relative)
{
    if ((std::isnan(actual) && std::isnan(expected)) || actual == expected ||
        std::abs(actual - expected) <= absolute + relative * std::abs(expected))
        return {};
    return QStringLiteral("%1 is not %2").arg(actual, 0, 'g', 15).arg(expected, 0, 'g', 15);
}

QString difference(std::span<const double> actual, std::span<const double> expected, double absolute, double relative)
{
    if (actual.size() != expected.size())
        return QStringLiteral("%1 values, not %2").arg(actual.size()).arg(expected.size());
    for (std::size_t k = 0; k < actual.size(); ++k)
        if (const QString found = difference(actual[k], expected[k], absolute, relative); !found.isEmpty())
            return QStringLiteral("at %1, %2").arg(k).arg(found);
    return {};
}

} // namespace patternstats::testing
