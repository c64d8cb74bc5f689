#pragma once

#include "dsp/blocks/core/ramp.h"
#include "dsp/blocks/core/vector.h"

namespace fxrack {

// A gliding gain for each side.
class StereoGain {
public:
    explicit StereoGain(double rate_hz) noexcept : ramps_{Ramp(rate_hz), Ramp(rate_hz)} {}

    void set(Sides<float> gain) noexcept {
        for (std::size_t side = 0; side < 2; ++side) ramps_[side].set(gain[side]);
    }
    void jump(Sides<float> gain) noexcept {
        for (std::size_t side = 0; side < 2; ++side) ramps_[side].jump(gain[side]);
    }
    bool is_unity() const noexcept { return ramps_[0].rests_at(1) && ramps_[1].rests_at(1); }

    // Applies it while it glides. Once settled, it returns the gain, for the caller to fold into its next pass.
    Sides<float> apply_or_defer(const Block& audio) noexcept {
        if (ramps_[0].settled() && ramps_[1].settled()) return {ramps_[0].target(), ramps_[1].target()};
        for (std::size_t side = 0; side < 2; ++side) apply_gain(ramps_[side], audio[side]);
        return {1, 1};
    }

    Inspection apply_and_inspect(const Block& audio) noexcept { return inspect(audio, apply_or_defer(audio), audio); }

private:
    Sides<Ramp> ramps_;
};

}  // namespace fxrack
