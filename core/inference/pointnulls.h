#pragma once

#include "core/inference/fittedpattern.h"

#include <functional>

// The null models of point patterns. Each needs its FittedPattern to outlive it, and is empty, after a warning, when
// it cannot be used with that pattern.

namespace patternstats {

struct SceneSource
{
    NullModel model;
    /// Its pairs are in the order of the data's. Safe from many threads.
    std::function<Scene(Random &, const Monitor &)> draw;
};

/// As many independent points as the data have, from their intensity. An estimated intensity is estimated again,
/// with the data's bandwidth and smallest intensity.
std::optional<SceneSource> poissonNull(const FittedPattern &data, const Monitor &monitor);

/// The types are permuted among the places. All that was chosen from the data's types is chosen again, which makes the
/// test exact.
std::optional<SceneSource> labellingNull(const FittedPattern &data, const Monitor &monitor);

struct ShiftOptions
{
    /// Every type has a shift of its own on any window, as statistics of the pooled points need.
    bool allAtOnce = false;
    bool allowTorus = true;
};

/// Types move against one another, each point with its intensity.
std::optional<SceneSource> shiftNull(const FittedPattern &data, double rMax, ShiftOptions options,
                                     const Monitor &monitor);

} // namespace patternstats
