#pragma once

#include <cstddef>
#include <cstdint>

// The innermost loops, in the vector instructions that the processor turns out to have. Each does the same arithmetic
// in the same order whatever the vector's width, so the results do not depend on the processor.

namespace patternstats::simd {

/// Arrays are read and written up to this many entries past the last one that matters.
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

} // namespace patternstats::simd
