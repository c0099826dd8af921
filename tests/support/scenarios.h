#pragma once

#include "core/base/random.h"
#include "core/summary/result.h"

#include <functional>
#include <string>
#include <vector>

// Data sets whose truth is known, with the test that a user would run on each.

namespace patternstats::testing {

struct Scenario
{
    std::string name;
    /// The rejection rate at a nominal 5 % that is aimed for.
    double leastRate;
    double mostRate;
    /// Draws one data set and tests it.
    std::function<Result(Random &, const TestSettings &)> run;
};

std::vector<Scenario> calibrationScenarios();

/// The share of `dataSets` data sets that are rejected at 5 %. One that gets no p-value counts as not rejected.
double rejectionRate(const Scenario &scenario, int dataSets, int simulations);

} // namespace patternstats::testing
