#pragma once

#include "core/models/events.h"
#include "core/models/gaussianfield.h"

#include <array>

// The pairs of random measures of van Lieshout (2018, sections 4 and 6), as rasters of their densities.

namespace patternstats {

/// In the order of the MODEL parameter of simulaterasters. Z is a Gaussian field with an exponential covariance.
enum class MeasureKind {
    LinkedCompound,     ///< L exp(trend) and 2 L exp(trend), for one log-normal L of mean 1.
    BalancedCompound,   ///< L exp(trend) and (2 - L) exp(trend), for one L that is uniform on (0, 2).
    WidomRowlinson,     ///< 1 on discs about germs whose interaction distance is a disc's diameter, else 0.
    DualWidomRowlinson, ///< The same for the dual model.
    LinkedField,        ///< exp(trend + Z), seen through two independent Boolean models of discs.
    ThinningField       ///< The same with s exp(Z) and (1 - s) exp(Z), where s rises from 0 to 1 from south to north.
};

inline bool isCompound(MeasureKind kind)
{
    return kind == MeasureKind::LinkedCompound || kind == MeasureKind::BalancedCompound;
}

inline bool hasField(MeasureKind kind)
{
    return kind == MeasureKind::LinkedField || kind == MeasureKind::ThinningField;
}

/// What is empty is as in the paper's examples, whose 10 x 20 window is scaled to the area of this one.
struct MeasureModel
{
    MeasureKind kind = MeasureKind::LinkedField;
    std::optional<double> grainRadius;
    std::optional<double> germIntensity; ///< Of each type. In the Widom-Rowlinson models it is the activity.
    std::optional<double> scale;         ///< Of Z.
    double variance = 1;                 ///< Of Z, or of log L.
    double trend = 3; ///< The trend is in proportion to x + y, from 0 to this across the window's bounding box.
    std::optional<double> cellSize; ///< Empty: an eighth of the grain radius.
};

using RasterPair = std::array<Raster, 2>;

struct TrueCoverage
{
    RasterPair rasters;
    /// Zero, except in the Widom-Rowlinson models: their constant coverages have no closed form, and are simulated.
    std::array<double, 2> stdError{};
};

/// A raster holds the density at each cell's centre, and no-data where that is outside the window.
/// Immutable and safe from many threads.
class MeasureSimulator
{
public:
    MeasureSimulator(Window window, const MeasureModel &model, const Monitor &monitor = {});

    /// With nothing left empty.
    const MeasureModel &model() const { return mModel; }

    RasterPair draw(Random &random, const Monitor &monitor = {}) const;
    /// The mean of `draw`. It does not depend on any seed.
    TrueCoverage coverage(const Monitor &monitor = {}) const;

private:
    /// The factor of each density that is not random, with no-data outside the window.
    RasterPair fixedFactors(const Monitor &monitor) const;
    /// The germs of both types whose grains can reach `box`.
    Events drawGerms(const Box &box, Random &random, const Monitor &monitor) const;

    Window mWindow;
    MeasureModel mModel;
    double mRadius;
    double mGermIntensity;
    Grid mGrid;
    std::optional<GaussianField> mField;
};

} // namespace patternstats
