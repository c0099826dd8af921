#include "core/base/fft.h"

#include "core/base/buffer.h"
#include "core/base/parallel.h"

#include <algorithm>
#include <mutex>
#include <stdexcept>

namespace patternstats {

namespace {

/// Columns are copied out and transformed this many at a time, which keeps them in the cache.
constexpr int kBatch = 8;

fftw_complex *forFftw(std::complex<double> *values)
{
    return reinterpret_cast<fftw_complex *>(values);
}

} // namespace

FftPlan makeFftPlan(const std::function<fftw_plan()> &plan)
{
    static std::once_flag locked;
    std::call_once(locked, fftw_make_planner_thread_safe);
    FftPlan owned(plan(), fftw_destroy_plan);
    if (!owned)
        throw std::runtime_error("FFTW could not plan a transform.");
    return owned;
}

int fastFftLength(int length)
{
    for (int candidate = std::max(2, length + length % 2);; candidate += 2) {
        int rest = candidate;
        for (const int factor : {2, 3, 5, 7})
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return candidate;
    }
}

RealFft2::Coefficients RealFft2::allocate(std::size_t count)
{
    Coefficients buffer(static_cast<std::complex<double> *>(fftw_malloc(count * sizeof(fftw_complex))), fftw_free);
    if (!buffer)
        throw std::bad_alloc();
    // A walk down a column meets a new small page in every row.
    preferHugePages(buffer.get(), count * sizeof(fftw_complex));
    return buffer;
}

/// Some neighbouring columns, copied out.
class RealFft2::ColumnBatch
{
public:
    /// Columns whose length is a power of two would compete for the same lines of the cache, so they lie further apart.
    explicit ColumnBatch(const RealFft2 &grid)
        : mGrid(grid), mPitch((grid.mRows + 7) / 8 * 8 + 4), mValues(allocate((kBatch + 1) * mPitch))
    {
    }

    std::size_t first = 0;

    std::complex<double> *column(int k) { return mValues.get() + k * mPitch; }
    std::complex<double> *spare() { return column(kBatch); }

    void copyIn()
    {
        for (int row = 0; row < mGrid.mRows; ++row)
            for (int k = 0; k < kBatch; ++k)
                column(k)[row] = inGrid(row)[k];
    }

    void copyOut(int firstRow, int endRow)
    {
        for (int row = firstRow; row < endRow; ++row)
            for (int k = 0; k < kBatch; ++k)
                inGrid(row)[k] = column(k)[row];
    }

    /// From the spare column.
    void transformInto(const FftPlan &plan, int k)
    {
        fftw_execute_dft(plan.get(), forFftw(spare()), forFftw(column(k)));
    }

private:
    std::complex<double> *inGrid(int row) const { return mGrid.mData.get() + row * mGrid.mStride + first; }

    const RealFft2 &mGrid;
    std::size_t mPitch;
    Coefficients mValues;
};

RealFft2::RealFft2(int columns, int rows, bool periodic, const Monitor &monitor)
    : mColumns(periodic ? columns : fastFftLength(columns)), mRows(periodic ? rows : fastFftLength(rows)),
      mStride(static_cast<std::size_t>(mColumns / 2 / kBatch + 1) * kBatch), mData(allocate(mStride * mRows))
{
    mRowForward =
        makeFftPlan([&] { return fftw_plan_dft_r2c_1d(mColumns, row(0), forFftw(mData.get()), FFTW_ESTIMATE); });
    mRowBackward =
        makeFftPlan([&] { return fftw_plan_dft_c2r_1d(mColumns, forFftw(mData.get()), row(0), FFTW_ESTIMATE); });
    ColumnBatch batch(*this);
    const auto planColumns = [&](int sign) {
        return makeFftPlan([&] {
            return fftw_plan_dft_1d(mRows, forFftw(batch.spare()), forFftw(batch.column(0)), sign, FFTW_ESTIMATE);
        });
    };
    mColumnsForward = planColumns(FFTW_FORWARD);
    mColumnsBackward = planColumns(FFTW_BACKWARD);
    clear(monitor);
}

void RealFft2::clear(const Monitor &monitor)
{
    parallelBlocks(mStride * mRows, 1 << 18, monitor,
                   [&](std::size_t begin, std::size_t end) { std::fill(mData.get() + begin, mData.get() + end, 0.0); });
}

void RealFft2::forEachBatch(const Monitor &monitor, const std::function<void(ColumnBatch &)> &work) const
{
    parallelBlocks(mStride / kBatch, 16, monitor, [&](std::size_t begin, std::size_t end) {
        ColumnBatch batch(*this);
        for (batch.first = begin * kBatch; batch.first < end * kBatch; batch.first += kBatch)
            work(batch);
    });
}

void RealFft2::transformColumns(const FftPlan &plan, double scale, const Monitor &monitor)
{
    forEachBatch(monitor, [&](ColumnBatch &batch) {
        batch.copyIn();
        for (int k = 0; k < kBatch; ++k) {
            std::transform(batch.column(k), batch.column(k) + mRows, batch.spare(),
                           [scale](auto value) { return scale * value; });
            batch.transformInto(plan, k);
        }
        batch.copyOut(0, mRows);
    });
}

void RealFft2::forwardRows(const Monitor &monitor)
{
    parallelBlocks(mRows, 64, monitor, [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j)
            fftw_execute_dft_r2c(mRowForward.get(), row(static_cast<int>(j)), forFftw(mData.get() + j * mStride));
    });
}

void RealFft2::forward(const Monitor &monitor)
{
    forwardRows(monitor);
    transformColumns(mColumnsForward, 1, monitor);
}

RealFft2::Coefficients RealFft2::spectrumByColumns(const Monitor &monitor)
{
    forwardRows(monitor);
    Coefficients spectrum = allocate(mStride * mRows);
    forEachBatch(monitor, [&](ColumnBatch &batch) {
        batch.copyIn();
        for (int k = 0; k < kBatch; ++k) {
            std::copy_n(batch.column(k), mRows, batch.spare());
            batch.transformInto(mColumnsForward, k);
            std::copy_n(batch.column(k), mRows, spectrum.get() + (batch.first + k) * mRows);
        }
    });
    return spectrum;
}

void RealFft2::kernelByColumns(int reach, const std::function<double(int, int)> &rowSpectrum,
                               std::vector<double> &kernel, const Monitor &monitor) const
{
    // The spectrum of a column is real and symmetric, so one transform serves two, and half of each is kept.
    const std::size_t half = mRows / 2 + 1;
    const double scale = 1.0 / mColumns / mRows;
    if (kernel.size() != mStride * half)
        kernel = filled(mStride * half, 0.0, monitor);
    forEachBatch(monitor, [&](ColumnBatch &batch) {
        std::fill_n(batch.spare(), mRows, 0.0);
        for (auto column = static_cast<int>(batch.first); column < static_cast<int>(batch.first) + kBatch;
             column += 2) {
            for (int row = 0; row <= reach; ++row)
                batch.spare()[row] =
                    batch.spare()[(mRows - row) % mRows] = {rowSpectrum(row, column), rowSpectrum(row, column + 1)};
            batch.transformInto(mColumnsForward, 0);
            for (std::size_t row = 0; row < half; ++row) {
                kernel[column * half + row] = scale * batch.column(0)[row].real();
                kernel[(column + 1) * half + row] = scale * batch.column(0)[row].imag();
            }
        }
    });
}

void RealFft2::convolve(const Coefficients &spectrum, const std::vector<double> &kernel, int firstRow, int endRow,
                        const std::function<void(double *)> &finish, const Monitor &monitor)
{
    const int half = mRows / 2 + 1;
    forEachBatch(monitor, [&](ColumnBatch &batch) {
        std::complex<double> *const product = batch.spare();
        for (int k = 0; k < kBatch; ++k) {
            const std::complex<double> *const values = spectrum.get() + (batch.first + k) * mRows;
            const double *const factors = &kernel[(batch.first + k) * half];
            for (int row = 0; row < half; ++row)
                product[row] = factors[row] * values[row];
            for (int row = half; row < mRows; ++row)
                product[row] = factors[mRows - row] * values[row];
            batch.transformInto(mColumnsBackward, k);
        }
        batch.copyOut(firstRow, endRow);
    });
    parallelBlocks(std::max(0, endRow - firstRow), 64, monitor, [&](std::size_t begin, std::size_t end) {
        for (int j = firstRow + static_cast<int>(begin); j < firstRow + static_cast<int>(end); ++j) {
            fftw_execute_dft_c2r(mRowBackward.get(), forFftw(mData.get() + j * mStride), row(j));
            finish(row(j));
        }
    });
}

void RealFft2::backward(const Monitor &monitor)
{
    transformColumns(mColumnsBackward, 1.0 / mColumns / mRows, monitor);
    parallelBlocks(mRows, 64, monitor, [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j)
            fftw_execute_dft_c2r(mRowBackward.get(), forFftw(mData.get() + j * mStride), row(static_cast<int>(j)));
    });
}

} // namespace patternstats
