// The gains around a saturating stage.
#pragma once

#include "dsp/blocks/core/ramp.h"
#include "dsp/blocks/core/units.h"
#include "dsp/blocks/core/vector.h"

namespace fxrack {

// The gain before it. What glides is the reciprocal, in which the gain that levels the output is nearly linear, so
// that the two stay in step and a jump of the drive brings no burst of loudness.
class DriveGain {
public:
    explicit DriveGain(double rate_hz) noexcept : reciprocal_(rate_hz) {}

    void set(double gain) noexcept { reciprocal_.set(static_cast<float>(1 / gain)); }

    void process(const Block& audio) noexcept {
        if (reciprocal_.settled()) {
            for (const Samples side : {audio.left, audio.right}) scale(side, 1 / reciprocal_.target(), side);
            return;
        }
        Scratch room;
        const Samples gains = reciprocal_.fill(room.first(audio.frames()));
        for (float& gain : gains) gain = 1 / gain;
        for (const Samples side : {audio.left, audio.right}) multiply(side, gains, side);
    }

    // While it glides, it processes and returns 1. Settled, it returns the gain, for a Shaper to apply in passing.
    float process_or_defer(const Block& audio) noexcept {
        if (reciprocal_.settled()) return 1 / reciprocal_.target();
        process(audio);
        return 1;
    }

private:
    Ramp reciprocal_;
};

// The gain after it: with this, a sine at a guitar's usual level leaves `transfer` as loud as it came, DC aside.
template <typename Transfer>
float levelling_gain(const Transfer& transfer) noexcept {
    constexpr double amplitude = 0.15;
    constexpr int points = 16;  // from crest to trough
    double sum = 0;
    double energy = 0;
    for (int n = 0; n < points; ++n) {
        const double out = transfer(amplitude * std::cos(pi * (n + 0.5) / points));
        sum += out;
        energy += out * out;
    }
    return static_cast<float>(amplitude / std::sqrt(2 * (energy - sum * sum / points) / points));
}

}  // namespace fxrack
