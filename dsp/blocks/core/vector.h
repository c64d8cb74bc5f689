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

// One pass that applies a gain, silences what is NaN or beyond broken_level, and meters the result.
Inspection inspect(const ConstBlock& in, Sides<float> gain, const Block& out) noexcept;

}  // namespace fxrack
