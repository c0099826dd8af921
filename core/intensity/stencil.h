#pragma once

#include "core/base/simd.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <span>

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
    std::int64_t first = 0; ///< The first node's number.
    std::array<double, simd::kStencil> weights{};

    Stencil() = default;
    /// `place` is in node spacings, and not negative.
    explicit Stencil(double place) { layAll({&place, 1}, this); }

    /// Sets a stencil for each of up to simd::kPadding places, which is faster than one by one.
    static void layAll(std::span<const double> places, Stencil *stencils)
    {
        constexpr double kRate = kNodeSpacing * kNodeSpacing;
        static const auto kBell = [] {
            std::array<double, simd::kStencil> bell{};
            for (int k = 0; k < simd::kStencil; ++k)
                bell[k] = std::exp(-kRate * k * (k - 2 * kStencilLead));
            return bell;
        }();
        // exp(-rate (k - lead - f)^2), as the first weight, times a fixed bell, times a k-th power.
        std::array<double, simd::kPadding> exponents{};
        std::array<double, simd::kPadding> slopes{};
        std::array<double *, simd::kPadding> outputs{};
        for (std::size_t k = 0; k < places.size(); ++k) {
            stencils[k].first = static_cast<std::int64_t>(places[k]) - kStencilLead;
            const double fraction = places[k] - static_cast<double>(stencils[k].first + kStencilLead);
            exponents[k] = -kRate * (kStencilLead + fraction) * (kStencilLead + fraction);
            slopes[k] = 2 * kRate * fraction;
            outputs[k] = stencils[k].weights.data();
        }
        simd::bells(exponents.data(), slopes.data(), places.size(), kBell.data(), outputs.data());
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
