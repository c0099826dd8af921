#include "core/base/fft.h"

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

RealFft2::Buffer RealFft2::allocate(std::size_t count)
{
    Buffer buffer(static_cast<std::complex<double> *>(fftw_malloc(count * sizeof(fftw_complex))), fftw_free);
    if (!buffer)
        throw std::bad_alloc();
    return buffer;
}

RealFft2::RealFft2(int columns, int rows, bool periodic, const Monitor &monitor)
    : mColumns(periodic ? columns : fastFftLength(columns)), mRows(periodic ? rows : fastFftLength(rows)),
      mStride(static_cast<std::size_t>(mColumns / 2 / kBatch + 1) * kBatch), mData(allocate(mStride * mRows))
{
    mRowForward =
        makeFftPlan([&] { return fftw_plan_dft_r2c_1d(mColumns, row(0), forFftw(mData.get()), FFTW_ESTIMATE); });
    mRowBackward =
        makeFftPlan([&] { return fftw_plan_dft_c2r_1d(mColumns, forFftw(mData.get()), row(0), FFTW_ESTIMATE); });
    const Buffer batch = allocate(static_cast<std::size_t>(2 * kBatch) * mRows);
    const auto planColumns = [&](int sign) {
        return makeFftPlan([&] {
            return fftw_plan_many_dft(1, &mRows, kBatch, forFftw(batch.get()), nullptr, 1, mRows,
                                      forFftw(batch.get() + kBatch * mRows), nullptr, 1, mRows, sign, FFTW_ESTIMATE);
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

void RealFft2::transformColumns(const FftPlan &plan, double scale, const Monitor &monitor)
{
    parallelBlocks(mStride / kBatch, 8, monitor, [&](std::size_t begin, std::size_t end) {
        const Buffer batch = allocate(static_cast<std::size_t>(2 * kBatch) * mRows);
        std::complex<double> *const in = batch.get();
        std::complex<double> *const out = in + kBatch * mRows;
        for (std::size_t first = begin * kBatch; first < end * kBatch; first += kBatch) {
            for (int j = 0; j < mRows; ++j)
                for (int i = 0; i < kBatch; ++i)
                    in[i * mRows + j] = mData.get()[j * mStride + first + i];
            fftw_execute_dft(plan.get(), forFftw(in), forFftw(out));
            for (int j = 0; j < mRows; ++j)
                for (int i = 0; i < kBatch; ++i)
                    mData.get()[j * mStride + first + i] = scale * out[i * mRows + j];
        }
    });
}

void RealFft2::forward(const Monitor &monitor)
{
    parallelBlocks(mRows, 64, monitor, [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j)
            fftw_execute_dft_r2c(mRowForward.get(), row(static_cast<int>(j)), forFftw(mData.get() + j * mStride));
    });
    transformColumns(mColumnsForward, 1, monitor);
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
