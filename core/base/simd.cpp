#include "core/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/base/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace patternstats::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, kPadding>;

std::size_t selectWithinLoop(const double *xs, const double *ys, const IndexRange *ranges, std::size_t rangeCount,
                             double x, double y, double reach, std::int64_t *indices, double *distances)
{
    const Doubles d;
    const hn::RebindToSigned<Doubles> di;
    const std::size_t lanes = hn::Lanes(d);
    const auto centreX = hn::Set(d, x);
    const auto centreY = hn::Set(d, y);
    const auto limit = hn::Set(d, reach * reach);
    const auto lane = hn::Iota(di, 0);
    std::size_t found = 0;
    for (std::size_t range = 0; range < rangeCount; ++range) {
        const std::size_t end = ranges[range].end;
        const auto ends = hn::Set(di, static_cast<std::int64_t>(end));
        for (std::size_t k = ranges[range].begin; k < end; k += lanes) {
            const auto index = hn::Add(lane, hn::Set(di, static_cast<std::int64_t>(k)));
            const auto dx = hn::Sub(hn::LoadU(d, xs + k), centreX);
            const auto dy = hn::Sub(hn::LoadU(d, ys + k), centreY);
            const auto squared = hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy));
            const auto within = hn::And(hn::Le(squared, limit), hn::RebindMask(d, hn::Lt(index, ends)));
            hn::StoreU(hn::Compress(hn::Sqrt(squared), within), d, distances + found);
            hn::StoreU(hn::Compress(index, hn::RebindMask(di, within)), di, indices + found);
            found += hn::CountTrue(d, within);
        }
    }
    return found;
}

void addOuterProductLoop(double *corner, std::size_t stride, const double *alongX, const double *alongY)
{
    const Doubles d;
    for (std::size_t i = 0; i < kStencil; i += hn::Lanes(d)) {
        const auto x = hn::LoadU(d, alongX + i);
        for (std::size_t j = 0; j < kStencil; ++j) {
            double *const at = corner + j * stride + i;
            hn::StoreU(hn::Add(hn::LoadU(d, at), hn::Mul(x, hn::Set(d, alongY[j]))), d, at);
        }
    }
}

double bilinearFormLoop(const double *corner, std::size_t stride, const double *alongX, const double *alongY)
{
    const Doubles d;
    double columns[kStencil];
    for (std::size_t i = 0; i < kStencil; i += hn::Lanes(d)) {
        auto sum = hn::Zero(d);
        for (std::size_t j = 0; j < kStencil; ++j)
            sum = hn::Add(sum, hn::Mul(hn::LoadU(d, corner + j * stride + i), hn::Set(d, alongY[j])));
        hn::StoreU(hn::Mul(sum, hn::LoadU(d, alongX + i)), d, columns + i);
    }
    for (std::size_t half = kStencil / 2; half > 0; half /= 2)
        for (std::size_t i = 0; i < half; ++i)
            columns[i] += columns[i + half];
    return columns[0];
}

} // namespace patternstats::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace patternstats::simd {

HWY_EXPORT(selectWithinLoop);
HWY_EXPORT(addOuterProductLoop);
HWY_EXPORT(bilinearFormLoop);

std::size_t selectWithin(const double *xs, const double *ys, const IndexRange *ranges, std::size_t rangeCount, double x,
                         double y, double reach, std::int64_t *indices, double *distances)
{
    return HWY_DYNAMIC_DISPATCH(selectWithinLoop)(xs, ys, ranges, rangeCount, x, y, reach, indices, distances);
}

void addOuterProduct(double *corner, std::size_t stride, const double *alongX, const double *alongY)
{
    HWY_DYNAMIC_DISPATCH(addOuterProductLoop)(corner, stride, alongX, alongY);
}

double bilinearForm(const double *corner, std::size_t stride, const double *alongX, const double *alongY)
{
    return HWY_DYNAMIC_DISPATCH(bilinearFormLoop)(corner, stride, alongX, alongY);
}

} // namespace patternstats::simd
#endif
