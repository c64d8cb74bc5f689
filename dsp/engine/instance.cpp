#include "dsp/engine/instance.h"

#include "dsp/blocks/core/units.h"
#include "dsp/blocks/core/vector.h"

namespace fxrack {
namespace {

constexpr float silent_output = 1e-7F;  // -140 dB
constexpr double settling_seconds = 0.1;

GuestSetup guest_setup_of(const SlotState& slot) {
    if (!slot.type->guest) return {};
    GuestSetup setup{slot.id, {}, slot.state.items(), slot.is_benched()};
    for (const Param& file : slot.type->guest->files) setup.files.push_back(slot.file_of(file.id));
    return setup;
}

}  // namespace

Instance::Instance(const SlotState& slot, double rate_hz, const std::shared_ptr<const Asset>& asset)
    : effects_(*slot.type, slot.values, slot.is_linked(LinkGroup::effect), rate_hz, asset, guest_setup_of(slot)),
      settling_frames_(to_frames(settling_seconds, rate_hz)) {
    for (const auto& effect : effects_) {
        if (slot.type->guest) {
            guests_.push_back(static_cast<Guest*>(effect.get()));
        } else {
            latency_frames_ = std::max(latency_frames_, effect->latency_frames());
        }
    }
}

std::size_t Instance::latency_frames() const noexcept {
    std::size_t frames = latency_frames_;
    for (const Guest* const guest : guests_) frames = std::max(frames, guest->latency_frames());
    return frames;
}

std::size_t Instance::effects_for(const SlotState& slot) noexcept {
    return StereoEffect::count_for(*slot.type, slot.is_linked(LinkGroup::effect));
}

void Instance::update(const Sides<std::vector<float>>& values) noexcept {
    effects_.update(values);
    wake();
}

void Instance::act(std::size_t param) noexcept {
    for (const auto& effect : effects_) effect->act(param);
    wake();
}

void Instance::seek(float share) noexcept {
    for (const auto& effect : effects_) effect->seek(share);
    wake();
}

void Instance::receive(MidiMessage message) noexcept {
    for (const auto& effect : effects_) effect->receive(message);
    wake();
}

void Instance::reset() noexcept {
    for (const auto& effect : effects_) effect->reset();
    wake();
}

void Instance::join() noexcept {
    for (const auto& effect : effects_) effect->join();
}

bool Instance::holds_forever() const noexcept {
    return std::ranges::any_of(effects_, [](const auto& effect) { return effect->holds_forever(); });
}

void Instance::process(const Block& audio, bool input_is_silent, const Context& context) noexcept {
    if (!input_is_silent) wake();
    if (is_asleep_) {
        for (const auto& effect : effects_) effect->rest(audio.frames(), context);
        clear(audio);
        return;
    }
    effects_.process(audio, context);
    if (input_is_silent) count_silence(audio);
}

void Instance::count_silence(const ConstBlock& output) noexcept {
    if (std::max(peak(output.left), peak(output.right)) >= silent_output) return wake();
    silent_frames_ += output.frames();
    if (silent_frames_ < settling_frames_) return;
    for (const auto& effect : effects_) {
        if (silent_frames_ - settling_frames_ <= effect->quiet_frames()) return;
    }
    reset();
    is_asleep_ = true;
}

void Instance::wake() noexcept {
    is_asleep_ = false;
    silent_frames_ = 0;
}

}  // namespace fxrack
