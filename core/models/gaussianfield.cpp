#include "core/models/gaussianfield.h"

#include "core/base/error.h"
#include "core/base/parallel.h"

#include <new>

namespace patternstats {

namespace {

constexpr double kCovarianceError = 5e-4; ///< Allowed twice: for wrapping round, and for negative eigenvalues.

/// Real values on a torus, laid out so that FFTW can replace them by their spectrum.
class Torus
{
public:
    Torus(int columns, int rows)
        : mStride(columns + 2), mValues(fftw_alloc_real(mStride * static_cast<std::size_t>(rows)), fftw_free)
    {
        if (!mValues)
            throw std::bad_alloc();
    }

    double *row(std::size_t index) const { return mValues.get() + index * mStride; }
    fftw_complex *spectrum() const { return reinterpret_cast<fftw_complex *>(mValues.get()); }

private:
    std::size_t mStride;
    std::unique_ptr<double, void (*)(void *)> mValues;
};

} // namespace

Grid fieldGrid(const Box &box, const Covariance &covariance, std::optional<double> cellSize, const Monitor &monitor)
{
    covariance.check();
    const double side = box.longerSide();
    // A field that reaches far beyond the box needs wide padding, and hardly varies between the cells.
    const double affordable = std::min(side / 8, covariance.reach(kCovarianceError) / 1024);
    const double size =
        cellSize.value_or(std::max(std::clamp(covariance.scale / 12, side / 2048, side / 128), affordable));
    const Grid grid = Grid::covering(box, size, "PIXEL_SIZE", kMaxFieldCells);
    if (size > covariance.scale / 3)
        monitor.warn("The random field is drawn on cells of side " + toText(size) +
                     ", which is coarse for a scale of " + toText(covariance.scale) +
                     ". At distances of a few cells or less, the result is not the model's.");
    return grid;
}

GaussianField::GaussianField(const Grid &grid, const Covariance &covariance, const Monitor &monitor) : mGrid(grid)
{
    covariance.check();
    const double reach = covariance.reach(kCovarianceError);
    // The shortest way round the torus is either the direct one, or longer than the reach.
    const auto leastCells = [reach](int cells, double side) { return cells + std::min<double>(cells, reach / side); };
    double columns = leastCells(grid.columns, grid.cellWidth);
    double rows = leastCells(grid.rows, grid.cellHeight);
    for (;;) {
        if (!(columns * rows <= kMaxFieldCells))
            throw InputError("SCALE", "A random field of scale " + toText(covariance.scale) + " on cells of side " +
                                          toText(grid.cellWidth) + " needs more than the limit of " +
                                          toText(kMaxFieldCells) + " cells. Use a smaller scale or larger cells.");
        mColumns = fastFftLength(static_cast<int>(std::ceil(columns)));
        mRows = fastFftLength(static_cast<int>(std::ceil(rows)));
        if (embed(covariance, monitor) <= kCovarianceError)
            return;
        const double extent = 1.4 * std::min(mColumns * grid.cellWidth, mRows * grid.cellHeight);
        columns = std::max(columns, extent / grid.cellWidth);
        rows = std::max(rows, extent / grid.cellHeight);
    }
}

double GaussianField::embed(const Covariance &covariance, const Monitor &monitor)
{
    const Torus torus(mColumns, mRows);
    mForward = makeFftPlan(
        [&] { return fftw_plan_dft_r2c_2d(mRows, mColumns, torus.row(0), torus.spectrum(), FFTW_ESTIMATE); });
    mBackward = makeFftPlan(
        [&] { return fftw_plan_dft_c2r_2d(mRows, mColumns, torus.spectrum(), torus.row(0), FFTW_ESTIMATE); });

    const double reach = covariance.reach(1e-14);
    parallelBlocks(mRows / 2 + 1, 16, monitor.quiet(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t row = begin; row < end; ++row) {
            double *north = torus.row(row);
            double *south = torus.row((mRows - row) % mRows);
            for (int column = 0; column <= mColumns / 2; ++column) {
                const double lag = distance({}, {column * mGrid.cellWidth, row * mGrid.cellHeight});
                const int west = (mColumns - column) % mColumns;
                north[column] = north[west] = south[column] = south[west] =
                    lag < reach ? covariance.correlation(lag) : 0;
            }
        }
    });
    fftw_execute(mForward.get());
    monitor.throwIfCancelled();

    // Setting the negative eigenvalues to zero moves no correlation by more than their sum over the cell count.
    const std::size_t kept = mColumns / 2 + 1;
    const double cells = static_cast<double>(mColumns) * mRows;
    double negative = 0;
    mFilter.resize(kept * mRows);
    for (std::size_t k = 0; k < mFilter.size(); ++k) {
        const double eigenvalue = torus.spectrum()[k][0];
        const bool mirrored = k % kept != 0 && k % kept != kept - 1;
        negative += (mirrored ? 2 : 1) * std::max(0.0, -eigenvalue);
        mFilter[k] = std::sqrt(covariance.variance * std::max(0.0, eigenvalue)) / cells;
    }
    return negative / cells;
}

std::vector<double> GaussianField::draw(Random &random, const Monitor &monitor) const
{
    const Torus torus(mColumns, mRows);
    for (int row = 0; row < mRows; ++row) {
        monitor.throwIfCancelled();
        std::generate_n(torus.row(row), mColumns, [&] { return random.normal(); });
    }
    fftw_execute_dft_r2c(mForward.get(), torus.row(0), torus.spectrum());
    monitor.throwIfCancelled();
    for (std::size_t k = 0; k < mFilter.size(); ++k)
        for (double &part : torus.spectrum()[k])
            part *= mFilter[k];
    fftw_execute_dft_c2r(mBackward.get(), torus.spectrum(), torus.row(0));

    std::vector<double> values;
    values.reserve(mGrid.size());
    for (int row = 0; row < mGrid.rows; ++row)
        values.insert(values.end(), torus.row(row), torus.row(row) + mGrid.columns);
    return values;
}

} // namespace patternstats
