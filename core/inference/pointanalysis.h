#pragma once

#include "core/geometry/pattern.h"
#include "core/intensity/intensity.h"
#include "core/summary/settings.h"

// Whole analyses of point patterns: fit the intensity, estimate, and test. The Processing algorithms, the benchmarks
// and the calibration all go through these. Each throws InputError before the long work if it cannot go on.

namespace patternstats {

inline constexpr int kMaxTypes = 100;

/// In the order of the NULL_MODEL parameter.
enum class TypeNull { RandomShift, RandomLabelling };

/// What was settled for one type. What does not apply is kUndefined.
struct TypeSummary
{
    std::string name; ///< Empty without types; "*" for all types pooled.
    std::size_t count = 0;
    double bandwidth = kUndefined;
    double lambdaMin = kUndefined; ///< In the given intensity's unit, as JSettings::lambdaMin.
};

struct PointAnalysis
{
    Result result;
    std::vector<TypeSummary> types; ///< Those that take part.
    double gridSpacing = kUndefined;
};

/// J, F and G (van Lieshout 2011), tested against Poisson patterns. Types are ignored.
PointAnalysis analyseJ(const Pattern &pattern, const IntensitySettings &intensity, const JSettings &settings,
                       const TestSettings &test, const Monitor &monitor = {});

/// K, L and the pair correlation, tested against Poisson patterns. Types are ignored.
PointAnalysis analyseK(const Pattern &pattern, const IntensitySettings &intensity, const KSettings &settings,
                       const TestSettings &test, const Monitor &monitor = {});

/// Cross J, F and G for each of `pairs`.
PointAnalysis analyseCrossJ(const Pattern &pattern, const std::vector<TypePair> &pairs,
                            const IntensitySettings &intensity, const JSettings &settings, TypeNull null,
                            const TestSettings &test, const Monitor &monitor = {});

/// Cross K, L and pair correlation for each of `pairs`.
PointAnalysis analyseCrossK(const Pattern &pattern, const std::vector<TypePair> &pairs,
                            const IntensitySettings &intensity, const KSettings &settings, TypeNull null,
                            const TestSettings &test, const Monitor &monitor = {});

/// I, the pooled J and Jc (van Lieshout and Baddeley 1999) over all the pattern's types, with constant intensities.
PointAnalysis analyseI(const Pattern &pattern, const JSettings &settings, TypeNull null, const TestSettings &test,
                       const Monitor &monitor = {});

/// Lines, and the outlines of polygons, in the plane of the analysis. They may reach beyond the window.
struct Features
{
    std::vector<Segment> lines;
    std::vector<Ring> polygons; ///< Dissolved, as for Window. A point in a polygon is at distance 0.
};

/// J, F and G from points to the nearest feature (Foxall and Baddeley 2002), tested by random shifts.
PointAnalysis analyseFeatureJ(const Pattern &pattern, const Features &features, const JSettings &settings,
                              const TestSettings &test, const Monitor &monitor = {});

} // namespace patternstats
