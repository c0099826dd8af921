#include "core/models/discs.h"
#include "core/models/voids.h"

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace patternstats {

namespace {

// Lengths are in units of the model's scale.

constexpr double kGaussianReach = 9;

/// The chance that an offspring lands within `r` of a place that is `gap` from its parent.
double hitChance(ModelKind kind, double r, double gap)
{
    if (kind == ModelKind::MaternCluster)
        return lensArea(r, 1, gap) / kPi;
    // Over chords parallel to the line from the place to the parent, each at r * sin(angle) from it.
    const auto chord = [&](double angle) {
        const double half = r * std::cos(angle);
        const double along =
            std::erfc((gap - half) / std::numbers::sqrt2) - std::erfc((gap + half) / std::numbers::sqrt2);
        return half * along * std::exp(-square(r * std::sin(angle)) / 2) / std::sqrt(2 * kPi);
    };
    return boost::math::quadrature::gauss<double, 30>::integrate(chord, 0.0,
                                                                 std::asin(std::min(1.0, kGaussianReach / r)));
}

template <class Integrand>
double integral(Integrand integrand, double from, double to)
{
    return from < to ? boost::math::quadrature::gauss_kronrod<double, 31>::integrate(integrand, from, to, 9, 1e-9) : 0;
}

} // namespace

Voids clusterVoids(const CoxModel &model, double r)
{
    if (r == 0)
        return {};
    const bool gaussian = model.kind == ModelKind::Thomas;
    const double radius = r / model.scale;
    const double mean = model.meanOffspring();
    const double reach = gaussian ? kGaussianReach : 1;
    // The chance is the same for every parent that is nearer than this.
    const double level = gaussian ? std::max(0.0, radius - reach) : std::abs(radius - 1);
    const double nearHits = mean * hitChance(model.kind, radius, 0);

    // A disc is empty unless some parent puts an offspring in it.
    const auto hitting = [&](double gap) {
        return -2 * kPi * gap * std::expm1(-mean * hitChance(model.kind, radius, gap));
    };
    const double area = -kPi * level * level * std::expm1(-nearHits) + integral(hitting, level, radius + reach);

    // J is the chance that a point has no sibling within r.
    const auto alone = [&](double gap) {
        const double density = gaussian ? gap * std::exp(-gap * gap / 2) : 2 * gap;
        return density * std::exp(-mean * hitChance(model.kind, radius, gap));
    };
    const double j = gaussian ? integral(alone, 0, reach)
                              : square(std::min(level, 1.0)) * std::exp(-nearHits) + integral(alone, level, 1);
    return {-model.parentIntensity * square(model.scale) * area, std::log(std::min(j, 1.0))};
}

} // namespace patternstats
