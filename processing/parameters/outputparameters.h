#pragma once

#include "core/report/report.h"
#include "processing/form.h"
#include "processing/run.h"

// The outputs of every statistic:
//
//     void declare(Form &form) const { ...; addOutputParameters(form, {Used::PointCount, Used::Bandwidth}); }
//     void execute(Run &run) const
//     {
//         Publisher publisher(run);
//         ...
//         publisher.set(Used::Bandwidth, bandwidth);
//         publisher.publish(std::move(report));
//     }

namespace patternstats {

/// The numbers POINT_COUNT, BANDWIDTH_USED, LAMBDA_MIN_USED and LENGTH_UNIT_USED.
enum class Used { PointCount, Bandwidth, LambdaMin, LengthUnit };

/// OUTPUT, OUTPUT_HTML_FILE, OUTPUT_CHART, ADD_LAYOUT and R_MAX_USED: for curves without a test.
void addCurveOutputParameters(Form &form);

/// Those, with OUTPUT_TESTS, OUTPUT_SIMULATIONS, P_VALUE, VERDICT and the numbers that apply.
void addOutputParameters(Form &form, std::initializer_list<Used> numbers = {});

class Publisher
{
public:
    /// Make it before the long work: it throws InputError if the chart cannot be written in the format asked for.
    explicit Publisher(Run &run);

    /// Whether anyone will see a map, and so whether a raster is worth computing for it.
    bool wantsMap() const;

    /// An undefined value is NULL, as is one that was never set. POINT_COUNT is taken from the map's points.
    void set(Used number, double value);

    /// Writes every output that is wanted, with the run's warnings and notes, and logs the finding. Call it last.
    /// `fingerprint` is for a report that has no map to take one from.
    void publish(Report report, const QString &fingerprint = {});

private:
    void publishTest(const Report &report, const QString &fingerprint);
    void scheduleLoading(const Report &report);

    Run &mRun;
};

} // namespace patternstats
