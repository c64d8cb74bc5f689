// The Shaper's arctangent. Highway compiles this once for each processor target, hence the unusual guard.
#if defined(FXRACK_ARCTANGENT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef FXRACK_ARCTANGENT_INL_H
#undef FXRACK_ARCTANGENT_INL_H
#else
#define FXRACK_ARCTANGENT_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>

#include <numbers>

#include "dsp/blocks/drive/shaper_rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

// A Bend for Lines. A long line is rough. Over a short one the antiderivatives would cancel and leave rounding noise.
// Either way the error stays near -100 dB, in single precision.
struct Arctangent {
    explicit Arctangent(const Curve& curve)
        : signed_limits{-curve.lower_limit, curve.upper_limit}, knee(std::min(curve.lower_limit, curve.upper_limit)) {}

    // Only the first half: the tangent or its reciprocal, whichever lies within 1, and the tangent itself.
    template <typename D, typename V>
    HWY_INLINE Point<V> at(D d, V x) const {
        const V tangent = x * by_sign(d, x, scales);
        return {hn::Min(tangent, hn::Set(d, 1.0F)) / hn::Max(tangent, hn::Set(d, 1.0F)), tangent};
    }

    // By the minimax fit of atan(t) / t in t², good to 2e-8. Its even and odd terms are summed apart, to halve the
    // wait.
    HWY_INLINE void finish(Row& in, Row& out, Row& slope, std::size_t count) const {
        each_vector(count, [&](auto d, std::size_t i) HWY_ATTR {
            const auto all = [d](float value) HWY_ATTR { return hn::Set(d, value); };
            const auto t = hn::LoadU(d, out.now() + i);
            const auto tangent = hn::LoadU(d, slope.now() + i);
            hn::StoreU(all(1 / 3.0F) / hn::MulAdd(tangent, tangent, all(1)), d, slope.now() + i);
            const auto t2 = t * t;
            const auto t4 = t2 * t2;
            auto even = hn::MulAdd(t4, all(0.002920687695F), all(0.04321183435F));
            auto odd = hn::MulAdd(t4, all(-0.0163679108F), all(-0.0755221215F));
            even = hn::MulAdd(t4, hn::MulAdd(t4, even, all(0.106660037F)), all(0.199937728F));
            odd = hn::MulAdd(t4, hn::MulAdd(t4, odd, all(-0.142110551F)), all(-0.3333315275F));
            const auto small_angle = hn::MulAdd(t * t2, hn::MulAdd(t2, even, odd), t);
            const auto from_angle = hn::IfThenElseZero(hn::Gt(tangent, t), all(std::numbers::pi_v<float> / 2));
            const auto limit = by_sign(d, hn::LoadU(d, in.now() + i), signed_limits);
            hn::StoreU(hn::Abs(from_angle - small_angle) * limit, d, out.now() + i);
        });
    }

    template <typename D, typename V>
    HWY_INLINE auto is_rough(D d, const std::array<V, 2>& x) const {
        const V run = x[1] - x[0];
        return hn::Ge(run * run * hn::Set(d, 40.0F), hn::MulAdd(x[0], x[1], hn::Set(d, knee * knee)));
    }

    template <typename D, typename V>
    HWY_INLINE V mean_slope(D /*d*/, V sum_of_ends, V /*run*/) const {
        return sum_of_ends;
    }

    // From the first and second antiderivatives. The curvature's weight and centre follow from those sums, by parts.
    template <bool FollowsCurvature, typename D>
    HWY_INLINE auto integrate(D d, Row& in, Row& out, Row& slope, std::size_t i) const {
        using V = hn::Vec<D>;
        const V one = hn::Set(d, 1.0F);
        const V half = hn::Set(d, 0.5F);
        const auto x = in.ends(d, i);
        const auto y = out.ends(d, i);
        std::array<V, 2> first;
        std::array<V, 2> second;
#pragma GCC unroll 2
        for (std::size_t end = 0; end < 2; ++end) {
            const V tangent = x[end] * by_sign(d, x[end], scales);
            const V area = by_sign(d, x[end], signed_limits) * by_sign(d, x[end], signed_limits);
            const V logarithm = area * hn::Log(d, hn::MulAdd(tangent, tangent, one));
            first[end] = x[end] * y[end] - half * logarithm;
            second[end] = half * ((x[end] * x[end] - area) * y[end] + x[end] * (area - logarithm));
        }
        const V run = hn::IfThenElse(is_rough(d, x), x[1] - x[0], one);
        const V pace = one / run;
        const V mean = (second[1] - second[0]) * pace;
        const LineSums<V> sums{(mean - first[0]) * pace, (first[1] - mean) * pace};
        if constexpr (!FollowsCurvature) return sums;

        const auto s = slope.ends(d, i);
        const V climb = y[1] - y[0];
        const auto is_flat = hn::Lt(hn::Abs(climb), hn::Set(d, 1e-9F));
        const V weight = hn::IfThenElse(is_flat, (s[0] + s[1]) * hn::Set(d, 0.25F), (sums.late - sums.early) * pace);
        const V share = (y[1] - sums.late - sums.early) / hn::IfThenElse(is_flat, one, climb);
        const V centre = hn::IfThenElse(is_flat, half, hn::Clamp(share, hn::Zero(d), one));
        const V error = curvature_error(d, in, i, centre, weight, knee);
        return LineSums<V>{hn::MulAdd(one - centre, error, sums.early), hn::MulAdd(centre, error, sums.late)};
    }

    template <typename D, typename V>
    static HWY_INLINE V by_sign(D d, V x, const Sides<float>& values) {
        return hn::IfNegativeThenElse(x, hn::Set(d, values[0]), hn::Set(d, values[1]));
    }

    Sides<float> signed_limits;
    Sides<float> scales{1 / signed_limits[0], 1 / signed_limits[1]};
    float knee;
};

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
