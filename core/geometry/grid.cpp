#include "core/geometry/grid.h"

#include "core/base/error.h"

namespace patternstats {

namespace {

/// A billionth of a cell, so that rounding neither adds a row of cells nor moves a point across a line.
constexpr double kCellSlack = 1e-9;

} // namespace

Grid Grid::covering(const Box &box, double cellSize, const char *parameter, double maxCells)
{
    if (!(cellSize > 0) || !std::isfinite(cellSize))
        throw InputError(parameter, "The size of a cell must be a positive number.");
    const double columns = std::max(1.0, std::ceil(box.width() / cellSize - kCellSlack));
    const double rows = std::max(1.0, std::ceil(box.height() / cellSize - kCellSlack));
    if (!(columns * rows <= maxCells))
        throw InputError(parameter, "Cells of side " + toText(cellSize) + " would make a grid of " +
                                        toText(columns * rows) + " cells, and the limit is " + toText(maxCells) +
                                        ". Use larger cells.");
    return {box.lowerLeft(), cellSize, cellSize, static_cast<int>(columns), static_cast<int>(rows)};
}

std::optional<std::size_t> Grid::cellAt(Point p) const
{
    const double u = (p.x - origin.x) / cellWidth;
    const double v = (p.y - origin.y) / cellHeight;
    if (!(u >= -kCellSlack && u <= columns + kCellSlack && v >= -kCellSlack && v <= rows + kCellSlack))
        return std::nullopt;
    return index(std::min(static_cast<int>(u + kCellSlack), columns - 1),
                 std::clamp(static_cast<int>(std::ceil(v - kCellSlack)) - 1, 0, rows - 1));
}

} // namespace patternstats
