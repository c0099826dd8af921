#include "core/summary/settings.h"

namespace patternstats {

double defaultKRange(const Window &window, std::size_t count)
{
    return std::min(window.bounds().shorterSide() / 4,
                    std::sqrt(1000 * window.area() / (kPi * static_cast<double>(count))));
}

double defaultJRange(const Window &window, std::size_t count, double lambdaMin)
{
    return std::min(defaultKRange(window, count), std::sqrt(std::log(10.0) / (kPi * lambdaMin)));
}

void warnIfRangeUnsupported(const Result &result, const Monitor &monitor)
{
    int firstEmpty = result.r.size();
    for (const Curve &curve : result.curves) {
        if (curve.statistic != result.curves[0].statistic)
            continue;
        int step = result.r.size();
        while (step > 0 && std::isnan(curve.observed[result.row(step - 1, 0)]))
            --step;
        firstEmpty = std::min(firstEmpty, step);
    }
    if (firstEmpty < result.r.size())
        monitor.warn(result.curves[0].statistic + " is undefined from r = " + toText(result.r.at(firstEmpty)) +
                     " on, and those rows are NULL: the window is too small for such distances, or no empty space is "
                     "that wide. A smaller maximum distance (R_MAX) puts the rows where the data can speak.");
}

} // namespace patternstats
