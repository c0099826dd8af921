#pragma once

#include "core/report/report.h"

namespace patternstats {

/// The first bands of a curve that has a Statistic::tableTitle, marked where they are more than chance.
TextTable bandTable(const Report &report, const Curve &band);

} // namespace patternstats
