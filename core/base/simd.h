#pragma once

#include <cstddef>
#include <cstdint>

// The innermost loops, in the vector instructions that the processor turns out to have.

namespace patternstats::simd {

/// The arrays of selectWithin are read and written up to this many entries past the last one that matters.
inline constexpr std::size_t kPadding = 8;

struct IndexRange
{
    std::uint32_t begin;
    std::uint32_t end;
};

/// Finds, among `ranges` of the points (xs, ys), those within `reach` of (x, y). Writes their indices and distances,
/// in order, and returns how many there are.
std::size_t selectWithin(const double *xs, const double *ys, const IndexRange *ranges, std::size_t rangeCount, double x,
                         double y, double reach, std::int64_t *indices, double *distances);

inline constexpr int kStencil = 16;

/// Adds alongY[j] * alongX[i] to corner[j * stride + i], for i and j below kStencil.
void addOuterProduct(double *corner, std::size_t stride, const double *alongX, const double *alongY);

/// The sum of alongY[j] * alongX[i] * corner[j * stride + i], for i and j below kStencil.
double bilinearForm(const double *corner, std::size_t stride, const double *alongX, const double *alongY);

/// Infinity if `count` is zero.
double smallest(const double *values, std::size_t count);

/// Sets out[k] to exp(-rate * (values[k] - offset)). No value is below `offset`.
void decay(const double *values, std::size_t count, double offset, double rate, double *out);

/// Adds the sums of a, a * b, c and a * c to sums[0] to sums[3].
void addCellSums(const double *a, const double *b, const double *c, std::size_t count, double *sums);

} // namespace patternstats::simd
