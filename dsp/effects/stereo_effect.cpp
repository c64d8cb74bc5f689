#include "dsp/effects/stereo_effect.h"

#include "dsp/blocks/core/vector.h"

namespace fxrack {
namespace {

Values values_of(const Sides<std::vector<float>>& values, std::size_t effect, std::size_t effect_count) noexcept {
    return effect_count == 1 ? Values(values[0], values[1]) : Values(values[effect]);
}

}  // namespace

StereoEffect::StereoEffect(const EffectType& type, const Sides<std::vector<float>>& values, bool is_linked,
                           double rate_hz, const std::shared_ptr<const Asset>& asset, const GuestSetup& guest) {
    const std::size_t count = count_for(type, is_linked);
    for (std::size_t n = 0; n < count; ++n) {
        const Setup setup{rate_hz, values_of(values, n, count), asset};
        effects_.push_back(type.guest ? type.guest->make(setup, guest) : type.make(setup));
    }
}

void StereoEffect::update(const Sides<std::vector<float>>& values) noexcept {
    for (std::size_t n = 0; n < effects_.size(); ++n) effects_[n]->update(values_of(values, n, effects_.size()));
}

void StereoEffect::process(const Block& audio, const Context& context) noexcept {
    if (effects_.size() == 1) return effects_.front()->process(audio, context);
    Scratch room;
    const Samples spare = room.first(audio.frames());
    copy(audio.left, spare);
    effects_[0]->process({audio.left, spare}, context);
    copy(audio.right, spare);
    effects_[1]->process({spare, audio.right}, context);
}

}  // namespace fxrack
