#include "core/base/error.h"
#include "core/base/random.h"
#include "core/models/discs.h"
#include "core/models/voids.h"

#include <Eigen/Cholesky>

namespace patternstats {

namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The disc as cells. With Z the field at their centres, less its mean, it is empty with the chance
/// E exp(-sum of mass * exp(Z)).
struct Cells
{
    MatrixXd covariance;
    std::array<VectorXd, 2> mass; ///< About any place, and about a point of the pattern.
};

Cells cellsOfDisc(const CoxModel &model, double r, int q)
{
    const double side = 2.0 / q;
    std::vector<std::array<int, 2>> places;
    std::vector<double> areas;
    for (int row = 0; row < q; ++row)
        for (int column = 0; column < q; ++column) {
            const Box cell = {column * side - 1, row * side - 1, (column + 1) * side - 1, (row + 1) * side - 1};
            if (const double area = areaInUnitDisc(cell); area > 1e-12) {
                places.push_back({column, row});
                areas.push_back(area * r * r);
            }
        }

    const Covariance covariance = model.covariance();
    MatrixXd byLag(q, q);
    for (int row = 0; row < q; ++row)
        for (int column = 0; column < q; ++column)
            byLag(column, row) = covariance(r * side * std::hypot(column, row));

    const auto count = static_cast<Eigen::Index>(places.size());
    Cells cells = {MatrixXd(count, count), {VectorXd(count), VectorXd(count)}};
    for (Eigen::Index i = 0; i < count; ++i) {
        const auto [column, row] = places[i];
        for (Eigen::Index j = 0; j < count; ++j)
            cells.covariance(j, i) = byLag(std::abs(places[j][0] - column), std::abs(places[j][1] - row));
        cells.mass[0][i] = areas[i] * model.intensity * std::exp(-model.variance / 2);
        const double fromCentre = r * std::hypot((column + 0.5) * side - 1, (row + 0.5) * side - 1);
        cells.mass[1][i] = cells.mass[0][i] * std::exp(covariance(fromCentre));
    }
    return cells;
}

/// The likeliest field, given that the disc is empty: Z = -covariance * pull.
struct Mode
{
    VectorXd pull;
    VectorXd mass;             ///< The cells' masses times exp(Z). At the exact mode, this is `pull`.
    double logHeight = 0;      ///< Of the integrand there, over that of the Gaussian density at its own mode.
    double logDeterminant = 0; ///< Half that of I + diag(mass) * covariance.
};

/// Newton's method, in a form that never inverts the covariance, which is singular for a smooth field.
Mode findMode(const MatrixXd &covariance, const VectorXd &mass, const Monitor &monitor)
{
    const auto at = [&](const VectorXd &pull) {
        const VectorXd drop = covariance * pull;
        Mode mode = {pull, mass.array() * (-drop).array().exp()};
        mode.logHeight = -mode.mass.sum() - pull.dot(drop) / 2;
        return mode;
    };
    Mode mode = at(VectorXd::Zero(mass.size()));
    for (int iteration = 0; iteration < 200; ++iteration) {
        monitor.throwIfCancelled();
        const VectorXd root = mode.mass.cwiseSqrt();
        MatrixXd curvature = root.asDiagonal() * covariance * root.asDiagonal();
        curvature.diagonal().array() += 1;
        const Eigen::LLT<MatrixXd> factor(curvature);
        if (factor.info() != Eigen::Success)
            break;
        const VectorXd residual = mode.mass - mode.pull;
        const VectorXd pushed = root.cwiseProduct(covariance * residual);
        VectorXd step = residual - root.cwiseProduct(factor.solve(pushed));
        if ((covariance * step).cwiseAbs().maxCoeff() < 1e-9) {
            mode.logDeterminant = factor.matrixLLT().diagonal().array().log().sum();
            return mode;
        }
        Mode next = at(mode.pull + step);
        for (int halving = 0; halving < 40 && !(next.logHeight >= mode.logHeight * (1 + 1e-12)); ++halving) {
            step /= 2;
            next = at(mode.pull + step);
        }
        mode = std::move(next);
    }
    throw InputError("R_MAX", "At the largest distances, an empty disc is too unlikely under this model for its chance "
                              "to be found. Use a smaller maximum distance.");
}

/// Running sums of the two samples, which are for 1 - F and 1 - G, each over its mode's height.
struct Sums
{
    double count = 0;
    Eigen::Vector2d first = Eigen::Vector2d::Zero();
    Eigen::Matrix2d second = Eigen::Matrix2d::Zero();

    /// The number of equal terms that would be as informative as the less even of the two samples.
    double effectiveCount() const { return std::min(square(first[0]) / second(0, 0), square(first[1]) / second(1, 1)); }

    Voids estimate(const std::array<Mode, 2> &modes) const
    {
        const double logEmpty = std::min(0.0, modes[0].logHeight + std::log(first[0] / count));
        const double logAlone = std::min(0.0, modes[1].logHeight + std::log(first[1] / count));
        const auto relative = [&](int i, int j) {
            return (count * second(i, j) / (first[i] * first[j]) - 1) / (count - 1);
        };
        const auto error = [](double logValue, double variance) {
            return std::exp(logValue) * std::sqrt(std::max(0.0, variance));
        };
        return {logEmpty, logAlone - logEmpty, error(logEmpty, relative(0, 0)), error(logAlone, relative(1, 1)),
                error(logAlone - logEmpty, relative(0, 0) + relative(1, 1) - 2 * relative(0, 1))};
    }
};

} // namespace

Voids lgcpVoidsByLaplace(const CoxModel &model, double r, int q, const Monitor &monitor)
{
    if (r == 0)
        return {};
    const Cells cells = cellsOfDisc(model, r, q);
    const auto logChance = [&](const VectorXd &mass) {
        const Mode mode = findMode(cells.covariance, mass, monitor);
        return mode.logHeight - mode.logDeterminant;
    };
    const double logEmpty = logChance(cells.mass[0]);
    return {logEmpty, logChance(cells.mass[1]) - logEmpty};
}

Voids lgcpVoidsByMonteCarlo(const CoxModel &model, double r, int q, std::uint64_t seed, const Monitor &monitor)
{
    constexpr int kPairsInBatch = 128;
    constexpr int kLeastBatches = 16;
    constexpr int kMostBatches = 512;
    constexpr double kLeastEffectiveCount = 100;
    if (r == 0 || model.variance == 0)
        return {-model.intensity * kPi * r * r};

    // Fields are drawn about each mode, in opposite pairs. The weighted integrand is then the mode's height times
    // exp(pull . Z - mass . (exp(Z) - 1)), which is at most 1, so its variance is finite however rare a void is.
    Cells cells = cellsOfDisc(model, r, q);
    cells.covariance.diagonal().array() *= 1 + 1e-9;
    const MatrixXd root = cells.covariance.llt().matrixL();
    const std::array modes = {findMode(cells.covariance, cells.mass[0], monitor),
                              findMode(cells.covariance, cells.mass[1], monitor)};

    Random random(seed, 0);
    MatrixXd noise(root.rows(), kPairsInBatch);
    Sums sums;
    for (int batch = 1;; ++batch) {
        monitor.throwIfCancelled();
        std::generate_n(noise.data(), noise.size(), [&] { return random.normal(); });
        const MatrixXd fields = root.triangularView<Eigen::Lower>() * noise;
        for (int pair = 0; pair < kPairsInBatch; ++pair) {
            const Eigen::ArrayXd growth = fields.col(pair).array().exp();
            Eigen::Vector2d value;
            for (int k = 0; k < 2; ++k) {
                const double tilt = modes[k].pull.dot(fields.col(pair));
                const auto mass = modes[k].mass.array();
                value[k] =
                    (std::exp(tilt - (mass * (growth - 1)).sum()) + std::exp(-tilt - (mass / growth - mass).sum())) / 2;
            }
            sums.count += 1;
            sums.first += value;
            sums.second += value * value.transpose();
        }

        const Voids voids = sums.estimate(modes);
        const bool trusted = sums.effectiveCount() >= kLeastEffectiveCount;
        const bool precise = std::max({voids.errorF, voids.errorG, voids.errorJ}) < kMonteCarloError;
        if (trusted && (batch == kMostBatches || (precise && batch >= kLeastBatches)))
            return voids;
        if (batch == kMostBatches)
            return {kUndefined, kUndefined, kUndefined, kUndefined, kUndefined};
    }
}

} // namespace patternstats
