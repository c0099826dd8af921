#include "core/summary/ballsums.h"

#include "core/base/parallel.h"

#include <numeric>

namespace patternstats {

double cellsInBall(const std::vector<int> &halfWidths)
{
    double cells = -(2.0 * halfWidths[0] + 1);
    for (const int half : halfWidths)
        cells += 2 * (2.0 * half + 1);
    return cells;
}

BallSums::BallSums(const std::array<Raster, 2> &rasters, bool periodic, const Monitor &monitor)
    : mRasters(rasters), mWork(rasters[0].grid.columns, rasters[0].grid.rows, periodic, monitor),
      mBall(mWork.spectrum().size())
{
    const Grid &grid = rasters[0].grid;
    for (std::size_t which = 0; which < 2; ++which) {
        const std::vector<double> &values = rasters[which].values;
        RealFft2 &spectrum = mSpectra.emplace_back(grid.columns, grid.rows, periodic, monitor);
        for (int row = 0; row < grid.rows; ++row)
            std::copy_n(&values[grid.index(0, row)], grid.columns, spectrum.row(row));
        spectrum.forward(monitor);
        mNorms[which] = std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                                  static_cast<double>(grid.size()));
    }
}

void BallSums::setBall(const std::vector<int> &halfWidths, const Monitor &monitor)
{
    mCells = cellsInBall(halfWidths);
    if (mCells == 1)
        return;
    mWork.clear(monitor);
    const int reach = static_cast<int>(halfWidths.size()) - 1;
    for (int offset = -reach; offset <= reach; ++offset) {
        double *const row = mWork.row((offset + mWork.rows()) % mWork.rows());
        const int half = halfWidths[std::abs(offset)];
        std::fill_n(row, half + 1, 1.0);
        std::fill_n(row + mWork.columns() - half, half, 1.0);
    }
    mWork.forward(monitor);
    const auto spectrum = mWork.spectrum();
    parallelBlocks(mBall.size(), 1 << 16, monitor, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k)
            mBall[k] = spectrum[k].real();
    });
}

CellValues BallSums::of(std::size_t which, const Monitor &monitor)
{
    const Grid &grid = mRasters[which].grid;
    if (mCells == 1)
        return {mRasters[which].values.data(), static_cast<std::size_t>(grid.columns)};
    const auto spectrum = mSpectra[which].spectrum();
    const auto work = mWork.spectrum();
    parallelBlocks(work.size(), 1 << 16, monitor, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k)
            work[k] = mBall[k] * spectrum[k];
    });
    mWork.backward(monitor);
    // The transforms round by about 1e-16 of the raster's root mean square, times the ball's size.
    const double noise = 1e-13 * mNorms[which] * mCells;
    parallelBlocks(grid.rows, 32, monitor, [&](std::size_t begin, std::size_t end) {
        for (std::size_t row = begin; row < end; ++row)
            for (double &sum : std::span(mWork.row(static_cast<int>(row)), grid.columns))
                sum = sum > noise ? sum : 0;
    });
    return {mWork.row(0), 2 * work.size() / mWork.rows()};
}

} // namespace patternstats
