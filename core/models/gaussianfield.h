#pragma once

#include "core/base/monitor.h"
#include "core/base/random.h"
#include "core/geometry/grid.h"
#include "core/models/covariance.h"

#include <optional>
#include <vector>

namespace patternstats {

/// The most cells of a field, counting the padding that keeps its opposite edges apart.
inline constexpr double kMaxFieldCells = 4e7;

/// Square cells over `box` for a field of this covariance. Without `cellSize` they are a twelfth of the scale, within
/// 128 to 2048 cells along the longer side. Warns when they are wider than a third of the scale.
Grid fieldGrid(const Box &box, const Covariance &covariance, std::optional<double> cellSize, const Monitor &monitor);

/// Draws a stationary Gaussian field of mean zero at the centres of a grid's cells, by circulant embedding (Wood and
/// Chan 1994). The grid is padded until every covariance is right to a thousandth of the variance.
/// Immutable and safe from many threads.
class GaussianField
{
public:
    /// Throws InputError if the padded grid would pass kMaxFieldCells.
    GaussianField(const Grid &grid, const Covariance &covariance, const Monitor &monitor = {});

    const Grid &grid() const { return mGrid; }
    /// In the order of Grid::index.
    std::vector<double> draw(Random &random, const Monitor &monitor = {}) const;

private:
    /// Finds the filter for a torus of the present size, and returns a bound on the error of any correlation.
    double embed(const Covariance &covariance, const Monitor &monitor);

    Grid mGrid;
    int mColumns = 0; ///< Of the torus.
    int mRows = 0;
    std::vector<double> mFilter; ///< What the spectrum of white noise is multiplied by.
};

} // namespace patternstats
