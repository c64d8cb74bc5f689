#pragma once

#include "dsp/effects/guest.h"

namespace fxrack {

// One Effect for both sides, or one for each. Made off the audio thread, and played on it.
class StereoEffect {
public:
    StereoEffect(const EffectType& type, const Sides<std::vector<float>>& values, bool is_linked, double rate_hz,
                 const std::shared_ptr<const Asset>& asset, const GuestSetup& guest = {});

    static std::size_t count_for(const EffectType& type, bool is_linked) noexcept {
        return is_linked || type.keeps_both_sides ? 1 : 2;
    }

    void update(const Sides<std::vector<float>>& values) noexcept;
    void process(const Block& audio, const Context& context) noexcept;
    Readings readings(std::size_t side) const noexcept { return effects_[side % effects_.size()]->readings(); }

    auto begin() const noexcept { return effects_.begin(); }
    auto end() const noexcept { return effects_.end(); }

private:
    std::vector<std::unique_ptr<Effect>> effects_;
};

}  // namespace fxrack
