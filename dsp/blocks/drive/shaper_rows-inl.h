// What the Shaper's curves share. Highway compiles this once for each processor target, hence the unusual guard.
#if defined(FXRACK_SHAPER_ROWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef FXRACK_SHAPER_ROWS_INL_H
#undef FXRACK_SHAPER_ROWS_INL_H
#else
#define FXRACK_SHAPER_ROWS_INL_H
#endif

#include "dsp/blocks/core/lanes-inl.h"
#include "dsp/blocks/drive/shaper.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

// A value for each frame of a block, and for some frames before it. Each pass over such rows is short enough for the
// processor to overlap many vectors, which one long formula is not.
class Row {
public:
    explicit Row(float before) { values_[start - 1] = before; }
    float* now() { return &values_[start]; }
    float* before(std::size_t frames = 1) { return &values_[start - frames]; }

    // At both ends of the lines that end at frame i and after.
    template <typename D>
    HWY_INLINE auto ends(D d, std::size_t i) {
        return std::array{hn::LoadU(d, before() + i), hn::LoadU(d, now() + i)};
    }

private:
    static constexpr std::size_t start = 16;
    alignas(64) std::array<float, start + max_block_frames> values_;
};

template <typename V>
struct Point {
    V out;
    V third_of_slope;
};

// With t from 0 to 1 along a line, the integrals of (1 - t) × curve and of t × curve.
template <typename V>
struct LineSums {
    V early;
    V late;
};

// The signal lies off its line by t (t - 1) / 2 times its curvature. `weight` is the integral of t (1 - t) × the
// curve's slope, most of which lies at t = `centre`. This is what that adds to the output.
template <typename D, typename V>
HWY_INLINE V curvature_error(D d, Row& in, std::size_t i, V centre, V weight, float knee) {
    const V from = hn::LoadU(d, in.before() + i);
    const V earlier = hn::LoadU(d, in.before(2) + i);
    const V run = hn::LoadU(d, in.now() + i) - from;
    const V last_run = from - earlier;
    const V second = run - last_run;
    const V third = second - (last_run - (earlier - hn::LoadU(d, in.before(3) + i)));
    const V curvature = hn::MulAdd(hn::MulAdd(centre, hn::Set(d, 1 / 3.0F), hn::Set(d, 1 / 3.0F)), third, second);
    // A line that only grazes the knee must not be moved by more than a fraction of itself.
    const V most = hn::MulAdd(hn::Abs(run), hn::Set(d, 2.0F), hn::Set(d, knee));
    return hn::Clamp(curvature, hn::Neg(most), most) * weight * hn::Set(d, -0.5F);
}

// Along most of a guitar's lines a curve is smooth: as good as the cubic through its ends' values and slopes, whose
// integrals take six multiply-adds. So a Bend is asked for its own, dear ones only where a vector has a rough line.
// A Bend gives the Point `at` each sample, which a long formula may `finish` in a second pass; tells which lines are
// rough; and can `integrate` those. To follow the curvature it also needs a `mean_slope`.
template <typename Bend, bool FollowsCurvature>
class Lines {
public:
    Lines(const Bend& bend, const Shaper::Past& past)
        : bend_(bend), in_(past.in), out_(past.out), slope_(past.third_of_slope), late_(past.rising_half) {
        std::copy_n(past.earlier.data(), 2, in_.before(3));
    }

    HWY_INLINE void run(Shaper::Past& past, float gain, float* samples, std::size_t count) {
        const Bend bend = bend_;  // which no store can change
        each_vector(count, [&](auto d, std::size_t i) HWY_ATTR {
            const auto x = hn::LoadU(d, samples + i) * hn::Set(d, gain);
            const auto point = bend.at(d, x);
            hn::StoreU(x, d, in_.now() + i);
            hn::StoreU(point.out, d, out_.now() + i);
            hn::StoreU(point.third_of_slope, d, slope_.now() + i);
        });
        bend.finish(in_, out_, slope_, count);
        // The rough ones are listed and done again, since a branch for each would be mispredicted.
        std::array<std::uint16_t, max_block_frames + 1> rough;
        std::size_t rough_count = 0;
        each_vector(count, [&](auto d, std::size_t i) HWY_ATTR {
            rough[rough_count] = static_cast<std::uint16_t>(i);
            rough_count += hn::AllFalse(d, bend.is_rough(d, in_.ends(d, i))) ? 0 : 1;
            weigh(d, bend, i, samples);
        });
        for (const std::size_t i : std::span(rough).first(rough_count))
            i + hn::Lanes(Wide{}) <= count ? mend(Wide{}, i, samples) : mend(Single{}, i, samples);
        each_vector(count, [&](auto d, std::size_t i) HWY_ATTR {
            hn::StoreU((hn::LoadU(d, samples + i) + hn::LoadU(d, late_.before() + i)) * hn::Set(d, unit), d,
                       samples + i);
        });
        std::copy_n(in_.before(3) + count, 2, past.earlier.data());
        past.in = in_.before()[count];
        past.out = out_.before()[count];
        past.third_of_slope = slope_.before()[count];
        past.rising_half = late_.before()[count];
    }

private:
    // Of the sums until they are added, which spares each a multiplication.
    static constexpr float unit = 3 / 20.0F;

    template <typename D>
    HWY_INLINE void weigh(D d, const Bend& bend, std::size_t i, float* early_sums) {
        const auto x = in_.ends(d, i);
        const auto y = out_.ends(d, i);
        const auto s = slope_.ends(d, i);
        const auto run = x[1] - x[0];
        const auto near = hn::Set(d, 7 / 3.0F);
        const auto far = hn::Set(d, 2 / 3.0F);
        auto early = hn::MulAdd(run, hn::NegMulAdd(far, s[1], s[0]), hn::MulAdd(near, y[0], y[1]));
        auto late = hn::NegMulAdd(run, hn::NegMulAdd(far, s[0], s[1]), hn::MulAdd(near, y[1], y[0]));
        if constexpr (FollowsCurvature) {
            // The curvature_error for a centre of a half, with all its factors gathered in the last.
            const auto earlier = hn::LoadU(d, in_.before(2) + i);
            const auto older_runs =
                hn::NegMulAdd(x[0] - earlier, hn::Set(d, 4.0F), earlier - hn::LoadU(d, in_.before(3) + i));
            const auto most = hn::MulAdd(hn::Abs(run), hn::Set(d, 4.0F), hn::Set(d, 2 * bend.knee));
            const auto error = hn::Clamp(hn::MulAdd(run, hn::Set(d, 3.0F), older_runs), hn::Neg(most), most) *
                               bend.mean_slope(d, s[0] + s[1], run);
            early = hn::MulAdd(error, hn::Set(d, -1 / (32 * unit)), early);
            late = hn::MulAdd(error, hn::Set(d, -1 / (32 * unit)), late);
        }
        hn::StoreU(early, d, early_sums + i);
        hn::StoreU(late, d, late_.now() + i);
    }

    template <typename D>
    HWY_INLINE void mend(D d, std::size_t i, float* early_sums) {
        const auto is_rough = bend_.is_rough(d, in_.ends(d, i));
        const auto sums = bend_.template integrate<FollowsCurvature>(d, in_, out_, slope_, i);
        const auto replace = [&](auto sum, float* old) HWY_ATTR {
            hn::StoreU(hn::IfThenElse(is_rough, sum * hn::Set(d, 1 / unit), hn::LoadU(d, old)), d, old);
        };
        replace(sums.early, early_sums + i);
        replace(sums.late, late_.now() + i);
    }

    Bend bend_;
    Row in_;
    Row out_;
    Row slope_;
    Row late_;
};

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
