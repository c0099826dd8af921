#pragma once

#include "core/geometry/point.h"

#include <cstddef>
#include <optional>
#include <vector>

namespace patternstats {

/// Equal rectangular cells. Row 0 is the southernmost, unlike in a raster file.
struct Grid
{
    Point origin; ///< The lower left corner.
    double cellWidth = 1;
    double cellHeight = 1;
    int columns = 0;
    int rows = 0;

    /// Square cells laid from the lower left corner of `box` until they cover it.
    /// Throws InputError for `parameter` if that takes more than `maxCells`.
    static Grid covering(const Box &box, double cellSize, const char *parameter, double maxCells);

    std::size_t size() const { return static_cast<std::size_t>(columns) * rows; }
    std::size_t index(int column, int row) const { return static_cast<std::size_t>(row) * columns + column; }
    double cellArea() const { return cellWidth * cellHeight; }
    Box bounds() const { return {origin.x, origin.y, origin.x + columns * cellWidth, origin.y + rows * cellHeight}; }
    Point centre(int column, int row) const
    {
        return {origin.x + (column + 0.5) * cellWidth, origin.y + (row + 0.5) * cellHeight};
    }
    Point centre(std::size_t cell) const
    {
        return centre(static_cast<int>(cell % columns), static_cast<int>(cell / columns));
    }

    /// The index of the cell that holds `p`. As in GDAL, a point on a line between cells belongs to the cell to its
    /// east or south. A point on the outer edge belongs to the cell it touches.
    std::optional<std::size_t> cellAt(Point p) const;
};

/// A value for each cell of a grid, in the order of Grid::index. No-data is kUndefined.
struct Raster
{
    Grid grid;
    std::vector<double> values;

    /// The value of the cell that holds `p`; kUndefined off the grid.
    double valueAt(Point p) const
    {
        const auto cell = grid.cellAt(p);
        return cell ? values[*cell] : kUndefined;
    }
};

} // namespace patternstats
