#pragma once

#include "core/base/simd.h"

#include <array>
#include <cmath>
#include <cstdint>

// The identity behind the fast kernel sums. A Gaussian of standard deviation s is the convolution of two of
// s / sqrt(2), and a sum over nodes 0.7 s apart gives that integral to 1e-4, relatively, however far apart the two
// places are. So sources are spread onto nodes with one half, and targets read the nodes with the other.

namespace patternstats {

/// The distance between nodes, in bandwidths.
inline constexpr double kNodeSpacing = 0.7;
/// Along one axis, the sum over the nodes of the product of two stencils, times this, is exp(-d^2 / 2 s^2).
inline constexpr double kStencilScale = kNodeSpacing * 0.7978845608028654;
/// A stencil starts this many nodes before the one at or below its place.
inline constexpr int kStencilLead = simd::kStencil / 2 - 1;

/// The weights exp(-d^2 / s^2) of the nodes nearest to a place on one axis.
struct Stencil
{
    std::int64_t first; ///< The first node's number.
    std::array<double, simd::kStencil> weights;

    /// `place` is in node spacings, and not negative.
    explicit Stencil(double place) : first(static_cast<std::int64_t>(place) - kStencilLead)
    {
        constexpr double kRate = kNodeSpacing * kNodeSpacing;
        static const auto kBell = [] {
            std::array<double, simd::kStencil> bell{};
            for (int k = 0; k < simd::kStencil; ++k)
                bell[k] = std::exp(-kRate * k * (k - 2 * kStencilLead));
            return bell;
        }();
        // exp(-rate (k - lead - f)^2), as the first weight, times a fixed bell, times a k-th power.
        const double fraction = place - static_cast<double>(first + kStencilLead);
        double ratio = std::exp(2 * kRate * fraction);
        weights[0] = std::exp(-kRate * (kStencilLead + fraction) * (kStencilLead + fraction));
        for (int known = 1; known < simd::kStencil; known *= 2) {
            for (int k = 0; k < known; ++k)
                weights[known + k] = weights[k] * ratio;
            ratio *= ratio;
        }
        for (int k = 0; k < simd::kStencil; ++k)
            weights[k] *= kBell[k];
    }

    double sumOfSquares() const
    {
        double even = 0;
        double odd = 0;
        for (int k = 0; k < simd::kStencil; k += 2) {
            even += weights[k] * weights[k];
            odd += weights[k + 1] * weights[k + 1];
        }
        return even + odd;
    }
};

} // namespace patternstats
