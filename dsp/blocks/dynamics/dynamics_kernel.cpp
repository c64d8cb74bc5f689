#include "dsp/blocks/dynamics/dynamics_kernel.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/dynamics/dynamics_kernel.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

constexpr float db_per_doubling = 6.02059991F;

template <typename D>
HWY_INLINE float level_run(D d, const ConstBlock& audio, float factor, float* out, std::size_t start, std::size_t end) {
    const float* left = audio.left.data();
    const float* right = audio.right.data();
    auto highest = hn::Set(d, -1000.0F);
    for (std::size_t i = start; i < end; i += hn::Lanes(d)) {
        const auto louder = hn::Max(hn::Abs(hn::LoadU(d, left + i)), hn::Abs(hn::LoadU(d, right + i)));
        const auto level = hn::Mul(fast_log2(d, louder), hn::Set(d, factor));
        highest = hn::Max(highest, level);
        hn::StoreU(level, d, out + i);
    }
    return hn::GetLane(hn::MaxOfLanes(d, highest));
}

float level_kernel(const ConstBlock& audio, Quantity quantity, float* out) {
    const float factor = quantity == Quantity::power ? db_per_doubling / 2 : db_per_doubling;
    const std::size_t whole = audio.frames() - audio.frames() % hn::Lanes(Wide{});
    const float highest = level_run(Wide{}, audio, factor, out, 0, whole);
    if (whole == audio.frames()) return highest;
    return std::max(highest, level_run(Single{}, audio, factor, out, whole, audio.frames()));
}

void curve_kernel(const ReductionCurve& shape, const float* in, float* out, std::size_t count) {
    const ReductionCurve curve = shape;
    const float knee_start_db = curve.threshold_db - curve.knee_db / 2;
    const float bend = 0.5F / std::max(curve.knee_db, 1e-6F);
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
        const auto over = hn::Max(hn::Sub(hn::LoadU(d, in + i), hn::Set(d, knee_start_db)), hn::Zero(d));
        const auto in_knee = hn::Min(over, hn::Set(d, curve.knee_db));
        const auto excess = hn::MulAdd(hn::Mul(in_knee, in_knee), hn::Set(d, bend), hn::Sub(over, in_knee));
        hn::StoreU(hn::Min(hn::Mul(excess, hn::Set(d, curve.slope)), hn::Set(d, curve.range_db)), d, out + i);
    });
}

HWY_INLINE double mul_add(double factor, double other, double term) {
#if HWY_NATIVE_FMA
    return std::fma(factor, other, term);
#else
    return factor * other + term;
#endif
}

// Of the two candidates, the right one is always the higher if the attack is the faster, and else the lower, so nothing
// is mispredicted. Each frame would wait for the one before; but two frames have only three candidates, since up and
// down keep as much of the state as down and up, and so they take one step.
template <typename Choose>
HWY_INLINE void follow_run(double attack, double release, double& state, Samples values, const Choose& choose) {
    const double up = 1 - attack;  // what a frame keeps of the state
    const double down = 1 - release;
    double now = state;
    std::size_t i = 0;
    for (; i + 2 <= values.size(); i += 2) {
        const double first = values[i];
        const double second = values[i + 1];
        const double rising = attack * first;
        const double falling = release * first;
        values[i] = static_cast<float>(choose(mul_add(up, now, rising), mul_add(down, now, falling)));
        const double mixed = choose(mul_add(down, rising, release * second), mul_add(up, falling, attack * second));
        now = choose(choose(mul_add(up * up, now, mul_add(up, rising, attack * second)),
                            mul_add(down * down, now, mul_add(down, falling, release * second))),
                     mul_add(up * down, now, mixed));
        values[i + 1] = static_cast<float>(now);
    }
    if (i < values.size()) {
        now = choose(mul_add(up, now, attack * values[i]), mul_add(down, now, release * values[i]));
        values[i] = static_cast<float>(now);
    }
    state = now;
}

void follow_kernel(double attack, double release, double& state, Samples values) {
    if (attack >= release) {
        follow_run(attack, release, state, values, [](double a, double b) HWY_ATTR { return a > b ? a : b; });
    } else {
        follow_run(attack, release, state, values, [](double a, double b) HWY_ATTR { return a < b ? a : b; });
    }
}

template <typename D>
HWY_INLINE auto gain_of(D d, const float* reduction_db) {
    return fast_exp2(d, hn::Mul(hn::LoadU(d, reduction_db), hn::Set(d, -1 / db_per_doubling)));
}

void gain_kernel(const float* reduction_db, float* gain, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR { hn::StoreU(gain_of(d, reduction_db + i), d, gain + i); });
}

void apply_kernel(const float* reduction_db, float dry, float wet, float* left, float* right, std::size_t count) {
    each_vector(count, [=](auto d, std::size_t i) HWY_ATTR {
        const auto gain = hn::MulAdd(gain_of(d, reduction_db + i), hn::Set(d, wet), hn::Set(d, dry));
        hn::StoreU(hn::Mul(hn::LoadU(d, left + i), gain), d, left + i);
        hn::StoreU(hn::Mul(hn::LoadU(d, right + i), gain), d, right + i);
    });
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(level_kernel);
HWY_EXPORT(curve_kernel);
HWY_EXPORT(follow_kernel);
HWY_EXPORT(gain_kernel);
HWY_EXPORT(apply_kernel);

float louder_side_db(const ConstBlock& audio, Quantity quantity, Samples level_db) noexcept {
    return HWY_DYNAMIC_DISPATCH(level_kernel)(audio, quantity, level_db.data());
}

void curve_reduction_db(const ReductionCurve& curve, ConstSamples level_db, Samples reduction_db) noexcept {
    HWY_DYNAMIC_DISPATCH(curve_kernel)(curve, level_db.data(), reduction_db.data(), level_db.size());
}

void follow_branching(double attack, double release, double& state, Samples values) noexcept {
    HWY_DYNAMIC_DISPATCH(follow_kernel)(attack, release, state, values);
}

void reduction_to_gain(ConstSamples reduction_db, Samples gain) noexcept {
    HWY_DYNAMIC_DISPATCH(gain_kernel)(reduction_db.data(), gain.data(), reduction_db.size());
}

void apply_reduction(ConstSamples reduction_db, float dry, float wet, const Block& audio) noexcept {
    HWY_DYNAMIC_DISPATCH(apply_kernel)
    (reduction_db.data(), dry, wet, audio.left.data(), audio.right.data(), audio.frames());
}

}  // namespace fxrack
#endif
