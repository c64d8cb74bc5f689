#pragma once

#include <array>
#include <cstdint>

#include "dsp/blocks/core/block.h"

namespace fxrack {

inline constexpr double fade_seconds = 0.02;

// A value that glides. Each new target adds an S-shaped step to those under way, so however targets overlap the
// slope never jumps and the value never overshoots. It counts frames, so the block size does not matter.
class Ramp {
public:
    explicit Ramp(double rate_hz, double seconds = fade_seconds) noexcept;

    // The very first target is taken at once: a preset starts at its values. The same target again does nothing.
    void set(float target, std::size_t wait_frames = 0) noexcept;
    void jump(float value) noexcept;

    bool settled() const noexcept { return step_count_ == 0; }
    bool rests_at(float value) const noexcept { return settled() && target_ == value; }
    float target() const noexcept { return target_; }
    float value() const noexcept;

    // Both move it on in time. `fill` writes the value at each frame and returns `out`.
    Samples fill(Samples out) noexcept;
    void skip(std::size_t frames) noexcept;

private:
    struct Step {
        float height;
        std::int32_t frames_done;  // negative while it waits
    };

    float remainder(Step step, std::int32_t frames_ahead) const noexcept;

    float target_ = 0;
    std::uint32_t step_count_ = 0;
    std::int32_t length_frames_;
    bool has_value_ = false;
    std::array<Step, 10> steps_{};
};

// These move the ramp on by the block's length. A settled gain of 1 and a settled mix of 1 cost nothing.
void apply_gain(Ramp& gain, Samples samples) noexcept;
void apply_gain(Ramp& gain, const Block& audio) noexcept;

// out = (1 - mix) × dry + mix × wet, where `out` may be either input.
void apply_mix(Ramp& mix, const ConstBlock& dry, const ConstBlock& wet, const Block& out) noexcept;

}  // namespace fxrack
