#pragma once

namespace patternstats {

/// In the order of the COVARIANCE parameter. With u = distance / scale, the correlations are:
enum class CovarianceKind {
    Exponential, ///< exp(-u)
    Spherical,   ///< 1 - 3u/2 + u^3/2 up to u = 1, then 0
    Gaussian,    ///< exp(-u^2)
    Matern       ///< 2^(1-v) z^v K_v(z) / Gamma(v) with z = sqrt(2v) u, for smoothness v; exponential at v = 1/2
};

/// Beyond this, the intensity is so uneven that neither simulation nor quadrature can be trusted.
inline constexpr double kMaxVariance = 20;

/// The covariance function of a stationary, isotropic Gaussian field.
struct Covariance
{
    CovarianceKind kind = CovarianceKind::Exponential;
    double variance = 1;
    double scale = 1;
    double smoothness = 1.5; ///< Matern only.

    /// Throws InputError for VARIANCE (0 to kMaxVariance), SCALE (positive) or SMOOTHNESS (0.1 to 20).
    void check() const;

    double correlation(double distance) const;
    double operator()(double distance) const { return variance * correlation(distance); }
    /// A distance beyond which the correlation is under `level`, and at most 5 % more than the least such.
    double reach(double level) const;
};

} // namespace patternstats
