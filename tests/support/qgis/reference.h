#pragma once

#include <QString>

namespace patternstats::testing {

/// The text of docs/algorithms.md, from the registered provider.
QString algorithmReference();

} // namespace patternstats::testing
