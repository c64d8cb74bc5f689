#include "dsp/engine/engine.h"

#include "dsp/blocks/core/processor.h"

namespace fxrack {
namespace {

// Calls `visit` once for each slot of the strips that stay.
template <typename Visit>
void each_slot(const Plan& plan, const Visit& visit) noexcept {
    for (const StripPlan& strip : plan.strips) {
        if (strip.is_leaving) continue;
        for (const Place& place : strip.chain) {
            if (place.number == place.slot->place) visit(*place.slot->slot);
        }
    }
}

void apply_to_all(Ramp& gain, Outputs outputs, std::size_t frames) noexcept {
    Scratch room;
    const Samples gains = gain.fill(room.first(frames));
    for (float* const channel : outputs) multiply({channel, frames}, gains, {channel, frames});
}

}  // namespace

Engine::Engine(double rate_hz, std::shared_ptr<RackMeters> meters)
    : master_gain_(rate_hz), microphone_gain_(rate_hz), grid_(rate_hz), meters_(std::move(meters)) {}

void Engine::process(Inputs inputs, Outputs outputs, std::size_t frames, Outputs microphone) noexcept {
    const FlushDenormals flush;
    receive();
    const bool is_watched = meters_->is_watched.load(std::memory_order_relaxed) ||
                            meters_->is_watched_by_page.load(std::memory_order_relaxed);

    if (frames > max_block_frames) {
        std::array<const float*, max_channels> input_parts;
        std::array<float*, max_channels> output_parts;
        Sides<float*> microphone_parts{};
        for (std::size_t start = 0; start < frames; start += max_block_frames) {
            const auto from_start = [start](auto* channel) { return channel + start; };
            std::ranges::transform(inputs, input_parts.begin(), from_start);
            std::ranges::transform(outputs, output_parts.begin(), from_start);
            std::ranges::transform(microphone, microphone_parts.begin(), from_start);
            process_block({input_parts.data(), inputs.size()}, {output_parts.data(), outputs.size()},
                          {microphone_parts.data(), microphone.size()}, std::min(max_block_frames, frames - start),
                          is_watched);
        }
    } else if (frames > 0) {
        process_block(inputs, outputs, microphone, frames, is_watched);
    }
    if (is_watched) publish_readings();
}

bool Engine::is_quiet() const noexcept {
    return plan_ == nullptr ||
           std::ranges::all_of(plan_->strips, [](const StripPlan& strip) { return strip.strip->is_quiet(); });
}

void Engine::receive() noexcept {
    for (Message message; inbox_.try_dequeue(message);) {
        if (const auto* const plan = std::get_if<const Plan*>(&message)) obey(*plan);
        if (const auto* const action = std::get_if<Action>(&message)) obey(*action);
        if (const auto* const beat = std::get_if<Beat>(&message)) obey(*beat);
        if (const auto* const midi = std::get_if<MidiMessage>(&message)) obey(*midi);
    }
}

void Engine::obey(const Plan* plan) noexcept {
    for (const StripPlan& strip : plan->strips) strip.strip->foresee(strip);
    for (const StripPlan& strip : plan->strips) strip.strip->adopt(strip);
    master_gain_.set(plan->master_gain);
    microphone_gain_.set(plan->master_gain > 0 ? 1 : 0);
    if (!led_beats_per_bar_) grid_.set_tempo(plan->tempo_bpm);
    plan_ = plan;
    plan_in_use_.store(plan, std::memory_order_release);
}

void Engine::obey(Action action) noexcept {
    action.param == Action::seek ? action.slot->seek(action.share) : action.slot->act(action.param);
}

void Engine::obey(Beat beat) noexcept {
    if (!led_beats_per_bar_) beat.jumps ? grid_.jump(beat.beat) : grid_.chase(beat.beat);
}

void Engine::obey(MidiMessage message) noexcept {
    if (plan_ != nullptr) each_slot(*plan_, [message](Slot& slot) { slot.receive(message); });
}

void Engine::process_block(Inputs inputs, Outputs outputs, Outputs microphone, std::size_t frames,
                           bool is_watched) noexcept {
    for (float* const channel : microphone) clear({channel, frames});
    for (float* const channel : outputs) clear({channel, frames});
    if (plan_ == nullptr) return;

    const int beats_per_bar = led_beats_per_bar_.value_or(plan_->beats_per_bar);
    const Context context{grid_.tempo_bpm(), grid_.beat(),  grid_.beats_per_frame(),  inputs,
                          plan_->input_dbu,  beats_per_bar, plan_->round_trip_frames, plan_->is_offline};
    StereoScratch strip_room;
    StereoScratch tap_room;
    const Block room = strip_room.first(frames);
    const Block tap = tap_room.first(frames);
    if (is_watched) clear(tap);
    for (const StripPlan& strip : plan_->strips) {
        strip.strip->process(room, outputs, context, is_watched && strip.is_tapped ? &tap : nullptr, microphone);
    }
    if (!master_gain_.rests_at(1)) apply_to_all(master_gain_, outputs, frames);
    if (!microphone_gain_.rests_at(1)) apply_to_all(microphone_gain_, microphone, frames);
    if (is_watched && !outputs.empty()) show(tap, outputs);
    grid_.advance(frames);
}

void Engine::show(ConstBlock input, Outputs outputs) noexcept {
    const std::size_t frames = input.frames();
    const ConstBlock output{{outputs[0], frames}, {outputs[1 % outputs.size()], frames}};
    meters_->master.hold({peak(output.left), peak(output.right)});

    std::array<float, RackMeters::tap_channels * max_block_frames> interleaved;
    if (meters_->is_watched_by_page.load(std::memory_order_relaxed)) {
        for (std::size_t i = 0; i < frames; ++i) interleaved[i] = (input.left[i] + input.right[i]) / 2;
        meters_->page_tap.write({interleaved.data(), frames});
    }
    if (!meters_->is_watched.load(std::memory_order_relaxed)) return;
    float* next = interleaved.data();
    for (std::size_t i = 0; i < frames; ++i) {
        for (const float sample : {input.left[i], input.right[i], output.left[i], output.right[i]}) *next++ = sample;
    }
    meters_->tap.write({interleaved.data(), next});
}

void Engine::publish_readings() noexcept {
    if (plan_ != nullptr) each_slot(*plan_, [](Slot& slot) { slot.publish_readings(); });
    meters_->beat.store(grid_.beat(), std::memory_order_relaxed);
}

}  // namespace fxrack
