#pragma once

#include "core/models/events.h"

namespace patternstats {

/// In the order of the MODEL parameter of simulatetwotypes. The first five are those of van Lieshout and Baddeley
/// (1999, section 3), and the last two those of van Lieshout (2018, section 6).
enum class TwoTypeKind {
    GaussPoisson,      ///< Some Poisson points of type 1 have a partner, uniform within `distance`.
    LinkedPoisson,     ///< All have.
    LinkedCox,         ///< Both intensities are in proportion to one log-Gaussian field.
    BalancedCox,       ///< Their sum is constant. The share of type 1 is U^ratio, for a field U with uniform values.
    Strauss,           ///< Pairs within `distance` are discouraged.
    WidomRowlinson,    ///< No two points of different types are within `distance`.
    DualWidomRowlinson ///< Every point of type 2 is within `distance` of one of type 1.
};

struct TwoTypeModel
{
    TwoTypeKind kind = TwoTypeKind::GaussPoisson;
    double intensity = 1;         ///< Of type 1. In the last three models it is the activity.
    double ratio = 1;             ///< That of type 2 over that of type 1, except in the first two models.
    double distance = 1;          ///< In the Cox models, the scale of the field's exponential covariance.
    double pairProbability = 0.5; ///< Gauss-Poisson.
    double variance = 1;          ///< Linked Cox: of the log intensity.
    bool oneLevel = false;        ///< Cox models: the field has one random value everywhere, as in the paper's lemmas.
    double between = 0.2;         ///< Strauss: as in TwoTypeStraussModel.
    double within = 1;

    /// A distance at which the interaction is plain to see, given the rest. For the Widom-Rowlinson models it is
    /// that of the paper's examples.
    double typicalDistance() const;
};

Events simulateTwoTypes(const Window &window, const TwoTypeModel &model, Random &random, const Monitor &monitor = {});

} // namespace patternstats
