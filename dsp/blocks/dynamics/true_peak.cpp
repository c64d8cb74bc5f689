#include "dsp/blocks/dynamics/true_peak.h"

#include <cstring>

#include "dsp/blocks/core/units.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/dynamics/true_peak.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

// The largest magnitude of the parabola through three evenly spaced points, between the outer two.
template <typename D, typename V>
HWY_INLINE V crest(D d, V first, V middle, V last) {
    const V half = hn::Set(d, 0.5F);
    const V slope = hn::Mul(hn::Sub(last, first), half);
    const V bend = hn::MulSub(hn::Add(first, last), half, middle);
    const V vertex = hn::Div(hn::Mul(hn::Mul(slope, bend), hn::Neg(half)), hn::MulAdd(bend, bend, hn::Set(d, 1e-30F)));
    const V at = hn::Min(hn::Max(vertex, hn::Set(d, -1.0F)), hn::Set(d, 1.0F));
    const V height = hn::MulAdd(hn::MulAdd(bend, at, slope), at, middle);
    return hn::Max(hn::Abs(height), hn::Max(hn::Abs(first), hn::Abs(last)));
}

// The wave at a quarter, a half and three quarters of each interval, and what the short filter sees more.
struct Between {
    alignas(64) std::array<float, max_block_frames> early, middle, late, doubt;
};

// Several vectors share the loading of each tap, and their sums do not wait for each other.
template <std::size_t Vectors, typename D>
HWY_INLINE void interpolate(D d, const TruePeak::Taps& taps, const float* samples, std::size_t i, Between& out) {
    struct Sums {
        hn::Vec<D> middle, short_middle, even, odd;
    };
    std::array<Sums, Vectors> all;
#pragma GCC unroll 2
    for (Sums& sums : all) sums = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    const auto add_tap = [&](std::size_t k, bool is_short) HWY_ATTR {
#pragma GCC unroll 2
        for (std::size_t v = 0; v < Vectors; ++v) {
            const auto before = hn::LoadU(d, samples + i + v * hn::Lanes(d) - k);
            const auto after = hn::LoadU(d, samples + i + v * hn::Lanes(d) + 1 + k);
            Sums& sums = all[v];
            sums.middle = hn::MulAdd(before + after, hn::Set(d, taps[k].middle), sums.middle);
            if (is_short)
                sums.short_middle = hn::MulAdd(before + after, hn::Set(d, taps[k].short_middle), sums.short_middle);
            sums.even = hn::MulAdd(before + after, hn::Set(d, taps[k].even), sums.even);
            sums.odd = hn::MulAdd(before - after, hn::Set(d, taps[k].odd), sums.odd);
        }
    };
    static_assert(TruePeak::reach_frames == 2 * TruePeak::short_reach_frames);
    for (std::size_t k = 0; k < TruePeak::short_reach_frames; ++k) {
        add_tap(k, true);
        add_tap(k + TruePeak::short_reach_frames, false);
    }
#pragma GCC unroll 2
    for (const Sums& sums : all) {
        hn::StoreU(sums.even + sums.odd, d, &out.early[i]);
        hn::StoreU(sums.middle, d, &out.middle[i]);
        hn::StoreU(sums.even - sums.odd, d, &out.late[i]);
        hn::StoreU(hn::Max(hn::Abs(sums.short_middle) - hn::Abs(sums.middle), hn::Zero(d)), d, &out.doubt[i]);
        i += hn::Lanes(d);
    }
}

// `samples` points at the start of the first interval.
void true_peak_kernel(const TruePeak::Taps& taps, const float* samples, float* out, std::size_t count) {
    Between between;
    const std::size_t paired = count - count % (2 * hn::Lanes(Wide{}));
    for (std::size_t i = 0; i < paired; i += 2 * hn::Lanes(Wide{})) interpolate<2>(Wide{}, taps, samples, i, between);
    each_vector(count - paired,
                [&](auto d, std::size_t i) HWY_ATTR { interpolate<1>(d, taps, samples, paired + i, between); });
    each_vector(count, [&between, samples, out](auto d, std::size_t i) HWY_ATTR {
        const auto middle = hn::LoadU(d, &between.middle[i]);
        const auto early = crest(d, hn::LoadU(d, samples + i), hn::LoadU(d, &between.early[i]), middle);
        const auto late = crest(d, middle, hn::LoadU(d, &between.late[i]), hn::LoadU(d, samples + i + 1));
        hn::StoreU(hn::Max(early, late) + hn::LoadU(d, &between.doubt[i]), d, out + i);
    });
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

TruePeak::TruePeak() noexcept : taps_() {
    // The hyperbolic cosine window, a near twin of Kaiser's (Avci and Nacaroglu, 2009).
    const auto weight = [](double distance_frames, double reach = reach_frames, double shape = 4.5) {
        const double share = distance_frames / reach;
        if (share >= 1) return 0.0F;
        const double window = std::cosh(shape * std::sqrt(1 - share * share)) / std::cosh(shape);
        return static_cast<float>(window * std::sin(pi * distance_frames) / (pi * distance_frames));
    };
    for (std::size_t k = 0; k < reach_frames; ++k) {
        const float nearer = weight(static_cast<double>(k) + 0.25);
        const float further = weight(static_cast<double>(k) + 0.75);
        taps_[k] = {weight(static_cast<double>(k) + 0.5), (nearer + further) / 2, (nearer - further) / 2,
                    weight(static_cast<double>(k) + 0.5, short_reach_frames, 6)};
    }
}

HWY_EXPORT(true_peak_kernel);

void TruePeak::process(ConstSamples in, Samples out) noexcept {
    constexpr std::size_t kept = 2 * reach_frames;
    copy(in, Samples(samples_).subspan(kept));
    HWY_DYNAMIC_DISPATCH(true_peak_kernel)(taps_, &samples_[reach_frames], out.data(), in.size());
    std::memmove(samples_.data(), &samples_[in.size()], kept * sizeof(float));
}

}  // namespace fxrack
#endif
