#pragma once

#include "core/summary/cellsums.h"
#include "core/summary/result.h"

#include <array>

// Cross statistics of two rasters (van Lieshout 2018), in both directions, for the data and for shifts of the second
// raster. A cell is used while its whole ball is in the window.

namespace patternstats {

/// In the order of the NORMALISATION parameter.
enum class Normalisation { ByMass, ByArea };

/// Two rasters on one grid. They are not negative, and are zero outside the window.
struct RasterScene
{
    std::array<Raster, 2> rasters;
    std::vector<std::uint8_t> inside;
    Steps steps;
    std::vector<CellShift> shifts;
    bool isTorus = false; ///< Shifts wrap round the grid, all of which is then inside.
};

struct RasterCurves
{
    std::vector<Curve> observed; ///< Each statistic from 1 to 2, then from 2 to 1.
    std::vector<Sample> shifted; ///< For each shift; weighted by the cells used, unless on a torus.
};

struct CrossMeasureOptions
{
    double lengthUnit = 1;
    Normalisation normalisation = Normalisation::ByMass;
    /// The rasters were scaled to a mean of one over the window, so K is scaled likewise over a shift's overlap.
    bool isRescaled = true;
};

/// J, K, Laplace and PalmLaplace (eqs. 9 to 11), for rasters that are already divided by their coverage.
RasterCurves crossMeasureCurves(const RasterScene &scene, const CrossMeasureOptions &options, const Monitor &monitor);

/// J, F, H and T (section 4.3), for rasters that are 1 in the set and 0 elsewhere.
RasterCurves crossContactCurves(const RasterScene &scene, const Monitor &monitor);

} // namespace patternstats
