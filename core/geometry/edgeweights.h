#pragma once

#include "core/base/monitor.h"
#include "core/geometry/window.h"

#include <memory>
#include <vector>

namespace patternstats {

/// No edge weight exceeds this, so that one pair in a corner cannot carry an estimate.
inline constexpr double kMaxEdgeWeight = 100;

/// Ripley's isotropic weights about one centre at a time: the reciprocal of the share of a circle that lies in the
/// window. Exact on any polygon. It holds scratch space, so each thread needs its own.
class IsotropicWeights
{
public:
    /// For circles of radius up to `reach`.
    IsotropicWeights(Window window, double reach);

    /// `centre` is in the window.
    void moveTo(Point centre);
    /// Circles up to this radius have weight 1.
    double clearance() const { return mClearance; }
    /// A radius of zero has weight 1.
    double operator()(double radius) const;

private:
    Window mWindow;
    double mReach;
    double mClearance = 0;
};

/// Translation weights: |W| over the area that W shares with itself after a shift. Exact on rectangles, and within
/// 0.5 % on other windows. Immutable, cheap to copy, and safe from many threads.
class TranslationWeights
{
public:
    /// For shifts of length up to `reach`.
    TranslationWeights(const Window &window, double reach, const Monitor &monitor = {});

    double operator()(Point shift) const;
};

} // namespace patternstats
