#include "dsp/blocks/drive/shaper.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/drive/shaper.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/drive/arctangent-inl.h"
#include "dsp/blocks/drive/cubic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

template <typename Bend, bool FollowsCurvature>
HWY_NOINLINE void shape(const Curve& curve, Sides<Shaper::Past>& past, float gain, const Block& audio) {
    const Bend bend(curve);
    for (std::size_t side = 0; side < 2; ++side)
        Lines<Bend, FollowsCurvature>(bend, past[side]).run(past[side], gain, audio[side].data(), audio.frames());
}

void shaper_kernel(const Curve& curve, bool follows_curvature, Sides<Shaper::Past>& past, float gain,
                   const Block& audio) {
    if (curve.bend == Curve::Bend::clip) return shape<Clip, false>(curve, past, gain, audio);
    if (curve.bend == Curve::Bend::cubic)
        return (follows_curvature ? shape<Cubic, true> : shape<Cubic, false>)(curve, past, gain, audio);
    (follows_curvature ? shape<Arctangent, true> : shape<Arctangent, false>)(curve, past, gain, audio);
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(shaper_kernel);

double Curve::operator()(double x) const noexcept {
    if (bend == Bend::cubic) {
        const double lower = lower_limit;
        const double upper = upper_limit;
        x = std::clamp(x, -lower, upper);
        return x * (1 + x * ((1 / lower - 1 / upper) / 2 - x / (3 * lower * upper)));
    }
    const double limit = x < 0 ? lower_limit : upper_limit;
    return bend == Bend::clip ? std::clamp(x, -limit, limit) : limit * std::atan(x / limit);
}

void Shaper::process(const Block& audio, float gain) noexcept {
    HWY_DYNAMIC_DISPATCH(shaper_kernel)(curve_, follows_curvature_, past_, gain, audio);
}

}  // namespace fxrack
#endif
