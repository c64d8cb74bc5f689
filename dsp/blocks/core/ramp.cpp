#include "dsp/blocks/core/ramp.h"

#include "dsp/blocks/core/curves.h"
#include "dsp/blocks/core/units.h"
#include "dsp/blocks/core/vector.h"

namespace fxrack {

Ramp::Ramp(double rate_hz, double seconds) noexcept
    : length_frames_(std::max(8, static_cast<std::int32_t>(to_frames(seconds, rate_hz)))) {}

void Ramp::set(float target, std::size_t wait_frames) noexcept {
    if (!has_value_) jump(target);
    if (target == target_) return;
    Step step{target - target_, -static_cast<std::int32_t>(wait_frames)};
    target_ = target;

    // Steps start in order, or their sum could overshoot.
    if (step_count_ > 0) step.frames_done = std::min(step.frames_done, steps_[step_count_ - 1].frames_done);

    // A crowd of steps is spaced out and merged, which bounds their number. Two are always exactly on time.
    if (step_count_ >= 2) {
        Step& newest = steps_[step_count_ - 1];
        if (newest.frames_done <= 0 || step_count_ == steps_.size()) {
            newest.height += step.height;
            return;
        }
        step.frames_done = std::min(step.frames_done, newest.frames_done - length_frames_ / 6 - 1);
    }
    steps_[step_count_++] = step;
}

void Ramp::jump(float value) noexcept {
    target_ = value;
    step_count_ = 0;
    has_value_ = true;
}

float Ramp::remainder(Step step, std::int32_t frames_ahead) const noexcept {
    const std::int32_t frames_left = std::clamp(length_frames_ - step.frames_done - frames_ahead, 0, length_frames_);
    const float left = static_cast<float>(frames_left) / static_cast<float>(length_frames_);
    return step.height * s_curve(left);
}

float Ramp::value() const noexcept {
    float now = target_;
    for (const Step step : std::span(steps_).first(step_count_)) now -= remainder(step, 0);
    return now;
}

Samples Ramp::fill(Samples out) noexcept {
    // In eights, which the compiler stores as vectors.
    std::size_t filled = 0;
    for (const float target = target_; filled + 8 <= out.size(); filled += 8) std::fill_n(&out[filled], 8, target);
    std::ranges::fill(out.subspan(filled), target_);
    for (const Step step : std::span(steps_).first(step_count_)) {
        for (std::size_t i = 0; i < out.size(); ++i) out[i] -= remainder(step, static_cast<std::int32_t>(i + 1));
    }
    skip(out.size());
    return out;
}

void Ramp::skip(std::size_t frames) noexcept {
    std::uint32_t kept = 0;
    for (Step step : std::span(steps_).first(step_count_)) {
        step.frames_done += static_cast<std::int32_t>(frames);
        if (step.frames_done < length_frames_) steps_[kept++] = step;
    }
    step_count_ = kept;
}

void apply_gain(Ramp& gain, Samples samples) noexcept {
    if (!gain.settled()) {
        Scratch room;
        multiply(samples, gain.fill(room.first(samples.size())), samples);
    } else if (gain.target() != 1) {
        scale(samples, gain.target(), samples);
    }
}

void apply_gain(Ramp& gain, const Block& audio) noexcept {
    if (!gain.settled()) {
        Scratch room;
        const Samples gains = gain.fill(room.first(audio.frames()));
        multiply(audio.left, gains, audio.left);
        multiply(audio.right, gains, audio.right);
    } else if (gain.target() != 1) {
        scale(audio.left, gain.target(), audio.left);
        scale(audio.right, gain.target(), audio.right);
    }
}

void apply_mix(Ramp& mix, const ConstBlock& dry, const ConstBlock& wet, const Block& out) noexcept {
    if (!mix.settled()) {
        Scratch room;
        const Samples shares = mix.fill(room.first(out.frames()));
        blend(dry.left, wet.left, shares, out.left);
        blend(dry.right, wet.right, shares, out.right);
    } else if (mix.target() != 1 || wet.left.data() != out.left.data()) {
        blend(dry.left, wet.left, mix.target(), out.left);
        blend(dry.right, wet.right, mix.target(), out.right);
    }
}

}  // namespace fxrack
