// Arithmetic on whole blocks, on the widest vectors that the processor has. An output may be one of the inputs.
#pragma once

#include "dsp/blocks/core/block.h"

namespace fxrack {

// out = in × gain
void scale(ConstSamples in, float gain, Samples out) noexcept;
void multiply(ConstSamples in, ConstSamples gains, Samples out) noexcept;

// sum += in × gain
void add_scaled(ConstSamples in, float gain, Samples sum) noexcept;
void add_product(ConstSamples in, ConstSamples gains, Samples sum) noexcept;

// out = (1 - share) × from + share × to, which is exact at both ends.
void blend(ConstSamples from, ConstSamples to, float share, Samples out) noexcept;
void blend(ConstSamples from, ConstSamples to, ConstSamples shares, Samples out) noexcept;

// Holds samples within ±limit.
void clip(Samples samples, float limit) noexcept;

float peak(ConstSamples samples) noexcept;

// No sound is this loud (+180 dB), and its square still fits a float.
inline constexpr float broken_level = 1e9F;

struct Inspection {
    Sides<float> peak;
    bool was_broken;
};

// The two halves of `inspect`. The first's peak is NaN if a sample is.
Sides<float> scale_and_meter(const ConstBlock& in, Sides<float> gain, const Block& out) noexcept;
Sides<float> silence_what_is_broken(const Block& audio) noexcept;

// One pass that applies a gain, silences what is NaN or beyond broken_level, and meters the result. It is inline
// because an Inspection that is returned goes through the stack, and waits there for its stores.
inline Inspection inspect(const ConstBlock& in, Sides<float> gain, const Block& out) noexcept {
    const Sides<float> found = scale_and_meter(in, gain, out);
    if (found[0] < broken_level && found[1] < broken_level) return {found, false};
    return {silence_what_is_broken(out), true};
}

}  // namespace fxrack
