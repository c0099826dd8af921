#include "core/summary/spacetime.h"

namespace patternstats {

std::vector<double> SpaceTimeFrame::volumes() const
{
    std::vector<double> volumes;
    for (int row = 0; row < r.size(); ++row)
        for (int column = 0; column < t.size(); ++column)
            volumes.push_back(2 * kPi * square(r.at(row)) * t.at(column));
    return volumes;
}

void SpaceTimeFrame::addUpFromFarCorner(std::span<double> surface) const
{
    const std::size_t lags = t.size();
    for (std::size_t cell = cells(); cell-- > 0;)
        if (cell % lags + 1 < lags)
            surface[cell] += surface[cell + 1];
    for (std::size_t cell = cells() - lags; cell-- > 0;)
        surface[cell] += surface[cell + lags];
}

} // namespace patternstats
