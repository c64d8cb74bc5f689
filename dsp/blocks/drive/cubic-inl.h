// The Shaper's cubic and its clip. Highway compiles this once for each processor target, hence the unusual guard.
#if defined(FXRACK_CUBIC_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef FXRACK_CUBIC_INL_H
#undef FXRACK_CUBIC_INL_H
#else
#define FXRACK_CUBIC_INL_H
#endif

#include "dsp/blocks/drive/shaper_rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

// A Bend for Lines that is flat beyond its limits. A line that crosses one is rough.
struct Limited {
    explicit Limited(const Curve& curve)
        : lowest(-curve.lower_limit), highest(curve.upper_limit), knee(curve.lower_limit) {}

    template <typename D, typename V>
    HWY_INLINE V held(D d, V x) const {
        return hn::Clamp(x, hn::Set(d, lowest), hn::Set(d, highest));
    }

    template <typename D, typename V>
    HWY_INLINE auto is_rough(D d, const std::array<V, 2>& x) const {
        const V low = hn::Set(d, lowest);
        const V high = hn::Set(d, highest);
        return hn::Or(hn::Xor(hn::Le(x[0], low), hn::Le(x[1], low)), hn::Xor(hn::Ge(x[0], high), hn::Ge(x[1], high)));
    }

    void finish(Row& /*in*/, Row& /*out*/, Row& /*slope*/, std::size_t /*count*/) const {}

    float lowest;
    float highest;
    float knee;
};

struct Clip : Limited {
    using Limited::Limited;

    template <typename D, typename V>
    HWY_INLINE Point<V> at(D d, V x) const {
        const auto is_within = hn::And(hn::Gt(x, hn::Set(d, lowest)), hn::Lt(x, hn::Set(d, highest)));
        return {held(d, x), hn::IfThenElseZero(is_within, hn::Set(d, 1 / 3.0F))};
    }

    // The clipped line is flat, climbs from t = start to t = end, and is flat again.
    template <bool FollowsCurvature, typename D>
    HWY_INLINE auto integrate(D d, Row& in, Row& out, Row& /*slope*/, std::size_t i) const {
        const auto one = hn::Set(d, 1.0F);
        const auto half = hn::Set(d, 0.5F);
        const auto [from, to] = in.ends(d, i);
        const auto [first, last] = out.ends(d, i);
        const auto climb = last - first;
        const auto pace = one / hn::IfThenElse(hn::Gt(hn::Abs(climb), hn::Set(d, 1e-20F)), to - from, one);
        const auto start = (first - from) * pace;
        const auto end = (last - from) * pace;
        const auto mean = last - climb * (start + end) * half;
        const auto moment = last * half - climb * (start * (start + end) + end * end) * hn::Set(d, 1 / 6.0F);
        return LineSums<hn::Vec<D>>{mean - moment, moment};
    }
};

struct Cubic : Limited {
    using Limited::Limited;

    template <typename D, typename V>
    HWY_INLINE V value(D d, V x) const {
        return x * hn::MulAdd(x, hn::MulAdd(x, hn::Set(d, cube), hn::Set(d, square)), hn::Set(d, 1.0F));
    }

    // As a product, the slope is exactly 0 at the limits.
    template <typename D, typename V>
    HWY_INLINE Point<V> at(D d, V in) const {
        const V x = held(d, in);
        return {value(d, x), (x - hn::Set(d, lowest)) * (x - hn::Set(d, highest)) * hn::Set(d, cube)};
    }

    // Two thirds of it, which is what the sum of the ends' thirds would be if the slope were straight.
    template <typename D, typename V>
    HWY_INLINE V mean_slope(D d, V sum_of_ends, V run) const {
        const V mean = hn::MulAdd(run * run, hn::Set(d, -cube / 3), sum_of_ends);
        return hn::IfThenElseZero(hn::Gt(sum_of_ends, hn::Zero(d)), mean);
    }

    // Exact, from the derivatives at the middle of the part that climbs.
    template <bool FollowsCurvature, typename D>
    HWY_INLINE auto integrate(D d, Row& in, Row& /*out*/, Row& /*slope*/, std::size_t i) const {
        const auto all = [d](float number) HWY_ATTR { return hn::Set(d, number); };
        const auto [from, to] = in.ends(d, i);
        const auto first = held(d, from);
        const auto reach = (held(d, to) - first) * all(0.5F);
        const auto moves = hn::Gt(hn::Abs(reach), all(1e-20F));
        const auto pace = hn::IfThenElseZero(moves, all(1) / hn::IfThenElse(moves, to - from, all(1)));
        const auto half_span = reach * pace;
        const auto centre = hn::MulAdd(first - from, pace, half_span);

        // For r from -1 to 1 along that part, the curve is value + c1 r + c2 r² + c3 r³.
        const auto x = first + reach;
        const auto bend = hn::MulAdd(x, all(3 * cube), all(square));
        const auto c1 = reach * hn::MulAdd(x, bend + all(square), all(1));
        const auto c2 = reach * reach * bend;
        const auto c3 = reach * reach * reach * all(cube);

        // A step at the centre from the first value to the last, and what the climb differs from that by.
        const auto half_step = c1 + c3;
        auto bulge = half_span * c2 * all(-4 / 3.0F);
        if constexpr (FollowsCurvature) {
            const auto spread =
                hn::MulAdd(half_span * half_span, all(-1 / 3.0F), hn::NegMulAdd(centre, centre, centre));
            bulge = bulge + curvature_error(d, in, i, centre, (half_step + half_step) * pace * spread, knee);
        }
        const auto end_value = value(d, x) + c2 + half_step;
        const auto drop = centre * half_step;
        const auto lean = half_span * half_span * hn::MulAdd(c1, all(1 / 3.0F), c3 * all(3 / 5.0F));
        const auto moment = hn::MulAdd(centre, bulge - drop, hn::MulSub(end_value, all(0.5F), lean));
        return LineSums<hn::Vec<D>>{hn::NegMulAdd(drop, all(2), end_value + bulge) - moment, moment};
    }

    float square = -(1 / lowest + 1 / highest) / 2;
    float cube = 1 / (3 * lowest * highest);
};

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
