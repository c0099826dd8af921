#include "core/models/covariance.h"

#include "core/models/checks.h"

#include <boost/math/special_functions/bessel.hpp>

#include <cmath>

namespace patternstats {

namespace {

double maternCorrelation(double u, double smoothness)
{
    using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    const double z = std::sqrt(2 * smoothness) * u;
    if (z > 600)
        return 0;
    // So close that the two factors would overflow and underflow, and their product is 1 to the last digit.
    const double power = std::pow(z / 2, smoothness);
    if (power < 1e-200)
        return 1;
    return std::min(1.0, 2 * power * boost::math::cyl_bessel_k(smoothness, z, InDoubles()) / std::tgamma(smoothness));
}

} // namespace

void Covariance::check() const
{
    requireWithin("VARIANCE", "The variance of the log intensity", variance, 0, kMaxVariance);
    requirePositive("SCALE", "The scale", scale);
    if (kind == CovarianceKind::Matern)
        requireWithin("SMOOTHNESS", "The smoothness", smoothness, 0.1, 20);
}

double Covariance::correlation(double distance) const
{
    const double u = distance / scale;
    switch (kind) {
    case CovarianceKind::Exponential:
        return std::exp(-u);
    case CovarianceKind::Spherical:
        return u < 1 ? (1 - u) * (1 - u) * (1 + u / 2) : 0;
    case CovarianceKind::Gaussian:
        return std::exp(-u * u);
    case CovarianceKind::Matern:
        break;
    }
    return maternCorrelation(u, smoothness);
}

double Covariance::reach(double level) const
{
    double distance = scale;
    while (correlation(distance) >= level)
        distance *= 1.05;
    return distance;
}

} // namespace patternstats
