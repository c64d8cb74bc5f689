#pragma once

#include "dsp/blocks/drive/shaper.h"
#include "dsp/blocks/filters/filter.h"

namespace fxrack {

// A push-pull pair, which saturates symmetrically, on a supply that sags: the harder it has been driven, the lower its
// ceiling, while quiet playing keeps its gain.
class PowerStage {
public:
    static constexpr Curve curve{};

    // A trapezoidal one-pole low-pass, unrolled over a vector. With `keep` for what a frame leaves of its state, that
    // is a running sum of the loads over keep^(n + 1), times keep^(n + 1).
    struct Reservoir {
        static constexpr std::size_t max_lanes = 8;

        std::array<float, max_lanes> charging;
        std::array<float, max_lanes> showing;
        std::array<float, max_lanes> leaking;  // keep^(n + 1) - 1
        float shown_too_early;                 // of each frame's own load
    };

    // One side of one block, for the kernel.
    struct Supply {
        const Reservoir& reservoir;
        const float* sag;
        float drive;
        float level;
        float* samples;  // become shares of the supply
        float* gains;    // the supply, 1 at rest, times the level
    };

    explicit PowerStage(double rate_hz) noexcept;

    // At 1, a full load halves the ceiling.
    void set_sag(float sag) noexcept { sag_.set(sag); }

    void follow_curvature(bool follows) noexcept { tubes_.follow_curvature(follows); }

    // With a gain before it, and one after.
    void process(const Block& audio, float drive = 1, float level = 1) noexcept;

    void reset() noexcept {
        drawn_ = {};
        tubes_.reset();
    }

    // For the supply to recover within 140 dB.
    static constexpr double ring_seconds = 0.55;

private:
    Reservoir reservoir_{};
    Sides<float> drawn_{};
    Shaper tubes_{curve};
    Ramp sag_;
};

}  // namespace fxrack
