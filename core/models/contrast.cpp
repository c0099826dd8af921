#include "core/models/contrast.h"

#include "core/base/error.h"
#include "core/base/numbers.h"

#include <nlopt.h>

#include <array>
#include <memory>
#include <type_traits>

namespace patternstats {

namespace {

/// The logarithms of the strength (a variance, or parents in a disc of the range) and of the scale over the range.
/// Both are free of the unit, so the search is too.
using Parameters = std::array<double, 2>;

struct Contrast
{
    CoxModel family;
    Steps steps;
    std::vector<double> observedRoots;
    const Monitor &monitor;
    nlopt_opt optimiser = nullptr;

    CoxModel modelAt(const Parameters &x) const
    {
        CoxModel model = family;
        if (model.kind == ModelKind::LogGaussianCox)
            model.variance = std::min(std::exp(x[0]), kMaxVariance);
        else
            model.parentIntensity = std::exp(x[0]) / (kPi * square(steps.max()));
        model.scale = std::exp(x[1]) * steps.max();
        return model;
    }

    double of(const CoxModel &model) const
    {
        const std::vector<double> k = model.kFunction(steps);
        double sum = 0;
        for (std::size_t step = 1; step < k.size(); ++step)
            sum += square(observedRoots[step] - std::sqrt(std::sqrt(k[step])));
        return sum / steps.max();
    }
};

/// No exception may pass through NLopt, so a cancel stops the search, and is thrown afterwards.
double objective(unsigned /*count*/, const double *x, double * /*gradient*/, void *data)
{
    const auto &contrast = *static_cast<const Contrast *>(data);
    if (contrast.monitor.isCancelled && contrast.monitor.isCancelled())
        nlopt_force_stop(contrast.optimiser);
    return contrast.of(contrast.modelAt({x[0], x[1]}));
}

/// The best of a coarse grid, because the contrast is flat wherever a model is close to a Poisson process.
Parameters startOfSearch(const Contrast &contrast, const Parameters &lowest, const Parameters &highest)
{
    constexpr int kNodes = 12;
    Parameters best{};
    double least = kInfinity;
    for (int i = 0; i < kNodes; ++i)
        for (int j = 0; j < kNodes; ++j) {
            contrast.monitor.throwIfCancelled();
            const Parameters x = {std::lerp(lowest[0], highest[0], (i + 0.5) / kNodes),
                                  std::lerp(lowest[1], highest[1], (j + 0.5) / kNodes)};
            if (const double value = contrast.of(contrast.modelAt(x)); value < least) {
                least = value;
                best = x;
            }
        }
    return best;
}

} // namespace

CoxModel minimiseContrast(const CoxModel &family, const Steps &steps, std::span<const double> observed,
                          const Monitor &monitor)
{
    const bool logGaussian = family.kind == ModelKind::LogGaussianCox;
    const Parameters lowest = {std::log(1e-3), std::log(1e-3)};
    const Parameters highest = {std::log(logGaussian ? kMaxVariance : 1e6), std::log(4.0)};
    Contrast contrast = {family, steps, {}, monitor};
    contrast.modelAt({}).check();
    for (const double k : observed)
        contrast.observedRoots.push_back(std::sqrt(std::sqrt(k)));

    const std::unique_ptr<std::remove_pointer_t<nlopt_opt>, void (*)(nlopt_opt)> optimiser(
        nlopt_create(NLOPT_LN_NELDERMEAD, 2), nlopt_destroy);
    if (!optimiser)
        throw std::bad_alloc();
    contrast.optimiser = optimiser.get();
    nlopt_set_min_objective(optimiser.get(), objective, &contrast);
    nlopt_set_lower_bounds(optimiser.get(), lowest.data());
    nlopt_set_upper_bounds(optimiser.get(), highest.data());
    nlopt_set_initial_step1(optimiser.get(), 0.3);
    nlopt_set_xtol_abs1(optimiser.get(), 1e-7);
    nlopt_set_maxeval(optimiser.get(), 3000);

    // A simplex can flatten against a bound, so the search is repeated from its own result until it gains nothing.
    Parameters x = startOfSearch(contrast, lowest, highest);
    double least = kInfinity;
    bool settled = false;
    for (int round = 0; round < 8 && !settled; ++round) {
        const double before = least;
        const nlopt_result outcome = nlopt_optimize(optimiser.get(), x.data(), &least);
        monitor.throwIfCancelled();
        settled = outcome > 0 && outcome != NLOPT_MAXEVAL_REACHED && least >= before * (1 - 1e-8) - 1e-12;
    }

    if (!(least < contrast.of({.variance = 0})))
        throw InputError("MODEL", "The fit does not converge: no model of this kind is closer to the data's K than a "
                                  "Poisson process is. Up to a distance of " +
                                      toText(steps.max()) +
                                      " the pattern is not clustered, or a varying intensity has absorbed the "
                                      "clustering. Look at its K function, and try another FIT_R_MAX or intensity.");
    if (!settled)
        throw InputError("MODEL", "The fit does not converge: the search for the parameters did not settle. Try "
                                  "another model, or another FIT_R_MAX.");

    const std::array names = {logGaussian ? "variance" : "intensity of clusters", "scale"};
    for (int k = 0; k < 2; ++k)
        if (x[k] < lowest[k] + 0.01 || x[k] > highest[k] - 0.01)
            monitor.warn("The fitted " + std::string(names[k]) + " is at the " +
                         (x[k] < lowest[k] + 0.01 ? "lower" : "upper") +
                         " edge of its search, so the data do not determine it. Do not report the fitted values: the "
                         "pattern may have a trend, or too little clustering for this model.");
    return contrast.modelAt(x);
}

} // namespace patternstats
