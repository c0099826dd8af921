#pragma once

#include "core/geometry/window.h"

#include <vector>

namespace patternstats {

/// The standard normal probability of the interval from `low` to `high`.
double normalMass(double low, double high);

/// The share of a Gaussian kernel that lies in a window, to 3e-4 relatively for a centre in or near the window.
/// Safe from many threads.
class KernelMass
{
public:
    KernelMass(Window window, double bandwidth);

    double about(Point centre) const;

private:
    double fromEdges(Point centre) const;

    Window mWindow;
    double mBandwidth;
    /// The window spread onto nodes, as stencil.h describes. Empty for a rectangle, or if there would be too many.
    std::vector<double> mNodes;
    Box mCovered;
    std::size_t mColumns = 0;
};

} // namespace patternstats
