#pragma once

#include "core/models/modelcurves.h"
#include "core/report/report.h"
#include "processing/form.h"
#include "processing/run.h"

// The Model group.

namespace patternstats {

/// MODEL.
void addModelChoice(Form &form);
/// COVARIANCE and SMOOTHNESS.
void addCovarianceParameters(Form &form);
/// VARIANCE.
Declared addVariance(Form &form, const QString &label);
/// PARENT_INTENSITY.
void addParentIntensity(Form &form);
/// METHOD and QUADRATURE.
void addVoidParameters(Form &form);

/// An intensity is often far below a millionth, in points per square metre.
Declared asIntensity(Declared parameter);

/// A model of this kind and intensity, from whichever of the parameters above, and SCALE, the algorithm has.
/// Without a value, clusters hold ten points, and the scale is one at which the clustering is plain to see.
CoxModel readCoxModel(const Run &run, ModelKind kind, double intensity);
/// With the SEED.
VoidSettings readVoidSettings(const Run &run);

/// "per m²".
QString perSquare(const QString &unit);
/// "0.25 per m²".
QString intensityText(double value, const QString &unit);

/// As it reads within a sentence: "Thomas process".
QString modelName(const CoxModel &model);
/// The model's parameters. Lengths are in `unit`.
std::vector<Setting> modelSettings(const CoxModel &model, const QString &unit);
/// Adds how the model's F, G and J were found to the settings and the methods.
void describeVoids(Report &report, const CoxModel &model, const VoidSettings &settings);

/// Puts values that may have been chosen for the user in the log.
void noteSettings(Run &run, const std::vector<Setting> &settings);

} // namespace patternstats
