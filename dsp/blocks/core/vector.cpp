#include "dsp/blocks/core/vector.h"

#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/core/vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

void scale_kernel(const float* in, float gain, float* out, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i)
                           HWY_ATTR { hn::StoreU(hn::Mul(hn::LoadU(d, in + i), hn::Set(d, gain)), d, out + i); });
}

void multiply_kernel(const float* in, const float* gains, float* out, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
        hn::StoreU(hn::Mul(hn::LoadU(d, in + i), hn::LoadU(d, gains + i)), d, out + i);
    });
}

void add_scaled_kernel(const float* in, float gain, float* sum, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
        hn::StoreU(hn::MulAdd(hn::LoadU(d, in + i), hn::Set(d, gain), hn::LoadU(d, sum + i)), d, sum + i);
    });
}

void add_product_kernel(const float* in, const float* gains, float* sum, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
        hn::StoreU(hn::MulAdd(hn::LoadU(d, in + i), hn::LoadU(d, gains + i), hn::LoadU(d, sum + i)), d, sum + i);
    });
}

template <typename D, typename V>
HWY_INLINE V blended(D d, V from, V to, V share) {
    return hn::MulAdd(to, share, hn::Mul(from, hn::Sub(hn::Set(d, 1.0F), share)));
}

void blend_kernel(const float* from, const float* to, float share, float* out, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
        hn::StoreU(blended(d, hn::LoadU(d, from + i), hn::LoadU(d, to + i), hn::Set(d, share)), d, out + i);
    });
}

void fade_kernel(const float* from, const float* to, const float* shares, float* out, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
        hn::StoreU(blended(d, hn::LoadU(d, from + i), hn::LoadU(d, to + i), hn::LoadU(d, shares + i)), d, out + i);
    });
}

void clip_kernel(float* samples, float limit, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
        hn::StoreU(hn::Min(hn::Max(hn::LoadU(d, samples + i), hn::Set(d, -limit)), hn::Set(d, limit)), d, samples + i);
    });
}

template <typename D>
HWY_INLINE float peak_of(D d, const float* samples, std::size_t start, std::size_t end) {
    auto highest = hn::Zero(d);
    for (std::size_t i = start; i < end; i += hn::Lanes(d)) highest = hn::Max(highest, hn::Abs(LoadU(d, samples + i)));
    return hn::GetLane(hn::MaxOfLanes(d, highest));
}

float peak_kernel(const float* samples, std::size_t count) {
    const std::size_t whole = count - count % hn::Lanes(Wide{});
    return std::max(peak_of(Wide{}, samples, 0, whole), peak_of(Single{}, samples, whole, count));
}

// Read as whole numbers, magnitudes keep their order and NaN lies above them all, so one maximum finds both.
template <typename D>
HWY_INLINE Sides<std::int32_t> meter_part(D d, const ConstBlock& in, Sides<float> gain, const Block& out,
                                          std::size_t start, std::size_t end) {
    const hn::RebindToSigned<D> whole;
    const Sides<const float*> from{in.left.data(), in.right.data()};
    const Sides<float*> to{out.left.data(), out.right.data()};
    std::array highest{hn::Zero(whole), hn::Zero(whole)};
    for (std::size_t i = start; i < end; i += hn::Lanes(d)) {
#pragma GCC unroll 2
        for (std::size_t side = 0; side < 2; ++side) {
            const auto scaled = hn::Mul(hn::LoadU(d, from[side] + i), hn::Set(d, gain[side]));
            highest[side] = hn::Max(highest[side], hn::BitCast(whole, hn::Abs(scaled)));
            hn::StoreU(scaled, d, to[side] + i);
        }
    }
    return {hn::GetLane(hn::MaxOfLanes(whole, highest[0])), hn::GetLane(hn::MaxOfLanes(whole, highest[1]))};
}

Sides<float> meter_kernel(const ConstBlock& in, Sides<float> gain, const Block& out) {
    const std::size_t whole = in.frames() - in.frames() % hn::Lanes(Wide{});
    auto [left, right] = meter_part(Wide{}, in, gain, out, 0, whole);
    if (whole < in.frames()) {
        const auto rest = meter_part(Single{}, in, gain, out, whole, in.frames());
        left = std::max(left, rest[0]);
        right = std::max(right, rest[1]);
    }
    return {std::bit_cast<float>(left), std::bit_cast<float>(right)};
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(scale_kernel);
HWY_EXPORT(multiply_kernel);
HWY_EXPORT(add_scaled_kernel);
HWY_EXPORT(add_product_kernel);
HWY_EXPORT(blend_kernel);
HWY_EXPORT(fade_kernel);
HWY_EXPORT(clip_kernel);
HWY_EXPORT(peak_kernel);
HWY_EXPORT(meter_kernel);

void scale(ConstSamples in, float gain, Samples out) noexcept {
    HWY_DYNAMIC_DISPATCH(scale_kernel)(in.data(), gain, out.data(), in.size());
}

void multiply(ConstSamples in, ConstSamples gains, Samples out) noexcept {
    HWY_DYNAMIC_DISPATCH(multiply_kernel)(in.data(), gains.data(), out.data(), in.size());
}

void add_scaled(ConstSamples in, float gain, Samples sum) noexcept {
    HWY_DYNAMIC_DISPATCH(add_scaled_kernel)(in.data(), gain, sum.data(), in.size());
}

void add_product(ConstSamples in, ConstSamples gains, Samples sum) noexcept {
    HWY_DYNAMIC_DISPATCH(add_product_kernel)(in.data(), gains.data(), sum.data(), in.size());
}

void blend(ConstSamples from, ConstSamples to, float share, Samples out) noexcept {
    HWY_DYNAMIC_DISPATCH(blend_kernel)(from.data(), to.data(), share, out.data(), from.size());
}

void blend(ConstSamples from, ConstSamples to, ConstSamples shares, Samples out) noexcept {
    HWY_DYNAMIC_DISPATCH(fade_kernel)(from.data(), to.data(), shares.data(), out.data(), from.size());
}

void clip(Samples samples, float limit) noexcept {
    HWY_DYNAMIC_DISPATCH(clip_kernel)(samples.data(), limit, samples.size());
}

float peak(ConstSamples samples) noexcept {
    return HWY_DYNAMIC_DISPATCH(peak_kernel)(samples.data(), samples.size());
}

Sides<float> scale_and_meter(const ConstBlock& in, Sides<float> gain, const Block& out) noexcept {
    return HWY_DYNAMIC_DISPATCH(meter_kernel)(in, gain, out);
}

Sides<float> silence_what_is_broken(const Block& audio) noexcept {
    const auto is_broken = [](float sample) { return !(std::abs(sample) < broken_level); };
    for (const Samples side : {audio.left, audio.right}) std::ranges::replace_if(side, is_broken, 0.0F);
    return {peak(audio.left), peak(audio.right)};
}

}  // namespace fxrack
#endif
