#pragma once

#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/geometry/grid.h"
#include "tests/support/compare.h"

#include <atomic>
#include <mutex>

// Estimates pooled over seeded simulations, with their Monte Carlo errors.

namespace patternstats::testing {

using Numbers = std::vector<double>;

struct Pooled
{
    double value = 0;
    double error = 0;
};

/// A few numbers from each of many independent simulations.
class Replicates
{
public:
    Replicates(std::size_t count, const std::function<Numbers(Random &)> &simulate) : mRows(count)
    {
        parallelFor(count, {}, [&](std::size_t k) {
            Random random(1, k);
            mRows[k] = simulate(random);
        });
    }

    /// A smooth function of the numbers' means, with the jackknife's standard error.
    Pooled of(const std::function<double(const Numbers &)> &statistic) const
    {
        const auto count = static_cast<double>(mRows.size());
        Numbers mean(mRows[0].size());
        for (const Numbers &row : mRows)
            for (std::size_t k = 0; k < mean.size(); ++k)
                mean[k] += row[k] / count;
        const double value = statistic(mean);
        double squares = 0;
        for (Numbers without : mRows) {
            for (std::size_t k = 0; k < mean.size(); ++k)
                without[k] = (count * mean[k] - without[k]) / (count - 1);
            squares += (statistic(without) - value) * (statistic(without) - value);
        }
        return {value, std::sqrt(squares * (count - 1) / count)};
    }

    Pooled mean(std::size_t k) const
    {
        return of([k](const Numbers &means) { return means[k]; });
    }

    Pooled ratio(std::size_t above, std::size_t below) const
    {
        return of([=](const Numbers &means) { return means[above] / means[below]; });
    }

private:
    std::vector<Numbers> mRows;
};

/// The retention exp(-y / 100) of van Lieshout (2011, section 7), on the scale of islands().
inline Raster retention()
{
    Raster raster = {{{}, 100, 1, 1, 100}};
    for (int row = 0; row < 100; ++row)
        raster.values.push_back(std::exp(-(row + 0.5) / 100));
    return raster;
}

/// Collects the warnings of its monitor.
struct Warnings
{
    QString text;
    std::mutex lock;
    Monitor monitor = {.onWarning = [this](const std::string &message) {
        const std::scoped_lock locked(lock);
        text += QString::fromStdString(message) + '\n';
    }};
};

/// Cancels once it has been asked `patience` times.
inline Monitor cancelAfter(int patience)
{
    return {[asked = std::make_shared<std::atomic<int>>(0), patience] { return ++*asked > patience; }};
}

inline bool isCancelled(const std::function<void()> &work)
{
    try {
        work();
    } catch (const Cancelled &) {
        return true;
    }
    return false;
}

} // namespace patternstats::testing

/// Within four standard errors, which are at most `largestError`, so that agreement means something.
/// The figures are printed if PATTERNSTATS_FIGURES is set.
#define COMPARE_POOLED(pooled, expected, largestError)                                                                 \
    do {                                                                                                               \
        const patternstats::testing::Pooled estimate = pooled;                                                         \
        const double wantedValue = expected;                                                                           \
        if (qEnvironmentVariableIsSet("PATTERNSTATS_FIGURES"))                                                         \
            qInfo("line %d: %.5g +- %.2g against %.5g", __LINE__, estimate.value, estimate.error, wantedValue);        \
        COMPARE_NEAR(estimate.value, wantedValue, 4 * estimate.error + 1e-12, 0);                                      \
        COMPARE_NEAR(estimate.error, 0.0, largestError, 0);                                                            \
    } while (false)

/// More than four standard errors above `level` for a `side` of 1, or below it for -1.
#define VERIFY_POOLED_SIDE(pooled, side, level)                                                                        \
    do {                                                                                                               \
        const patternstats::testing::Pooled estimate = pooled;                                                         \
        const QString figures = QString("line %1: %2 +- %3").arg(__LINE__).arg(estimate.value).arg(estimate.error);    \
        if (qEnvironmentVariableIsSet("PATTERNSTATS_FIGURES"))                                                         \
            qInfo("%s", qPrintable(figures));                                                                          \
        QVERIFY2((side) * (estimate.value - (level)) > 4 * estimate.error, qPrintable(figures));                       \
    } while (false)
