// The loops behind dynamics.h. An output may be one of the inputs.
#pragma once

#include "dsp/blocks/core/block.h"

namespace fxrack {

// How far to turn each level down. The knee is quadratic and centred on the threshold.
struct ReductionCurve {
    float threshold_db = 0;
    float slope = 1;  // 1 - 1 / ratio
    float knee_db = 0;
    float range_db = 1000;

    bool operator==(const ReductionCurve&) const = default;
};

enum class Quantity { amplitude, power };

// The louder side at each frame, within 0.0002 dB. Returns the highest.
float louder_side_db(const ConstBlock& audio, Quantity quantity, Samples level_db) noexcept;

void curve_reduction_db(const ReductionCurve& curve, ConstSamples level_db, Samples reduction_db) noexcept;

// Each frame, the state covers the share `attack` of the way up to the value, or `release` of the way down, and
// replaces it. A float would stall short of its goal at long times.
void follow_branching(double attack, double release, double& state, Samples values) noexcept;

void reduction_to_gain(ConstSamples reduction_db, Samples gain) noexcept;

// audio ×= dry + wet × gain
void apply_reduction(ConstSamples reduction_db, float dry, float wet, const Block& audio) noexcept;

}  // namespace fxrack
