#pragma once

#include "dsp/blocks/core/block.h"

namespace fxrack {

// A saturating curve through zero with a slope of 1 there. Each half is limit × bend(x / limit), with its own limit.
// A cubic is one polynomial from limit to limit, with a slope of (1 + x / lower) (1 - x / upper), and flat beyond them.
// If they differ it bends at zero too, and so gives even harmonics to the softest signal.
struct Curve {
    enum class Bend { arctangent, clip, cubic };

    Bend bend = Bend::arctangent;
    float lower_limit = 1;  // both are positive
    float upper_limit = 1;

    double operator()(double x) const noexcept;
    bool is_symmetric() const noexcept { return lower_limit == upper_limit; }
};

// No signal reaches its limits, so a Shaper gives it only the delay and the droop that it gives to every curve.
inline constexpr Curve straight_line{Curve::Bend::clip, 1e30F, 1e30F};

// A Curve with second-order antiderivative anti-aliasing: it bends the straight lines between the samples, and filters
// that continuous signal with a triangle two frames wide (Parker, Zavalishin and Le Bivic, 2016). Small signals come
// out as (x[n] + 4 x[n - 1] + x[n - 2]) / 6, one frame late.
class Shaper {
public:
    // What a side remembers of its last sample.
    struct Past {
        float in = 0;
        std::array<float, 2> earlier{};  // the two before that, the older first
        float out = 0;
        float third_of_slope = 1 / 3.0F;
        float rising_half = 0;  // of the triangle around it
    };

    explicit Shaper(const Curve& curve) noexcept : curve_(curve) {}

    // A straight line meets the knee a little early or late, and in a stage that is driven hard this jitter makes most
    // of the aliases. With this on, the output is corrected to the first order for the cubic through the last four
    // samples, which helps as far as the signal is free of sound above a tenth of the rate. A clip ignores it.
    void follow_curvature(bool follows) noexcept { follows_curvature_ = follows; }

    // The gain is applied first.
    void process(const Block& audio, float gain = 1) noexcept;
    void reset() noexcept { past_ = {}; }

private:
    Curve curve_;
    bool follows_curvature_ = false;
    Sides<Past> past_{};
};

}  // namespace fxrack
