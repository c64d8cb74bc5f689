#pragma once

#include "dsp/effects/stereo_effect.h"
#include "dsp/model/preset.h"

namespace fxrack {

// A slot's effect, which sleeps in silence. Made off the audio thread, and played on it.
class Instance {
public:
    Instance(const SlotState& slot, double rate_hz, const std::shared_ptr<const Asset>& asset);

    static std::size_t effects_for(const SlotState& slot) noexcept;

    void update(const Sides<std::vector<float>>& values) noexcept;
    void act(std::size_t param) noexcept;
    void seek(float share) noexcept;
    void receive(MidiMessage message) noexcept;
    void reset() noexcept;
    void join() noexcept;

    void process(const Block& audio, bool input_is_silent, const Context& context) noexcept;

    // Any thread. The first effect, if it is such a thing.
    template <typename Interface>
    Interface* as() const noexcept {
        return dynamic_cast<Interface*>(effects_.begin()->get());
    }

    // Any thread. None unless the effect is one.
    const std::vector<Guest*>& guests() const noexcept { return guests_; }

    bool is_asleep() const noexcept { return is_asleep_; }
    bool holds_forever() const noexcept;
    std::size_t latency_frames() const noexcept;
    Readings readings(std::size_t side) const noexcept { return effects_.readings(side); }

private:
    void count_silence(const ConstBlock& output) noexcept;
    void wake() noexcept;

    StereoEffect effects_;
    std::vector<Guest*> guests_;
    bool is_asleep_ = false;
    std::size_t silent_frames_ = 0;
    std::size_t settling_frames_;
    std::size_t latency_frames_ = 0;
};

// Inputs below this count as silence (-180 dB); even a chain of drives does not make it audible.
inline bool is_silent(Sides<float> peak) noexcept {
    return std::max(peak[0], peak[1]) < 1e-9F;
}

}  // namespace fxrack
