#include "dsp/engine/strip.h"

namespace fxrack {
namespace {

bool exists(int channel, std::size_t channel_count) noexcept {
    return channel >= 1 && static_cast<std::size_t>(channel) <= channel_count;
}

Sides<float> read_route(Route route, Inputs inputs, const Block& out) noexcept {
    alignas(64) static constexpr std::array<float, max_block_frames> silence{};
    const auto channel = [&](int number) {
        return ConstSamples(exists(number, inputs.size()) ? inputs[number - 1] : silence.data(), out.frames());
    };
    return inspect({channel(route[0]), channel(route[1])}, {1, 1}, out).peak;
}

// Both sides on one channel give it their mean.
void add_to_route(Route route, const Block& audio, Sides<float> gain, Outputs outputs) noexcept {
    const float share = route[0] == route[1] ? 0.5F : 1.0F;
    for (std::size_t side = 0; side < 2; ++side) {
        if (!exists(route[side], outputs.size())) continue;
        add_scaled(audio[side], share * gain[side], {outputs[route[side] - 1], audio.frames()});
    }
}

// What is waiting in them still has to come out when the chain has fallen silent.
std::size_t longest_alignment_frames(const StripPlan& plan) noexcept {
    std::size_t frames = plan.alignment_frames;
    for (const FeedPlan& send : plan.feeds) frames = std::max(frames, send.alignment_frames);
    return frames;
}

}  // namespace

Strip::Strip(double rate_hz)
    : pre_roll_frames_(to_frames(pre_roll_seconds, rate_hz)),
      pre_roll_(rate_hz, pre_roll_seconds),
      feed_(rate_hz),
      heard_(rate_hz),
      to_microphone_(rate_hz),
      gain_(rate_hz),
      input_(rate_hz),
      output_(rate_hz),
      input_alignment_(rate_hz),
      alignment_(rate_hz),
      lingering_(rate_hz) {}

void Strip::adopt(const StripPlan& plan) noexcept {
    const bool is_new = std::exchange(plan_, &plan) == nullptr;
    if (is_new) {
        pre_roll_.jump(plan.fades_in ? 0 : 1);
        heard_.jump(plan.fades_in ? 0 : 1);
        feed_.jump(1);
        pre_roll_.set(1);
        heard_.set(1, pre_roll_frames_);
    }
    for (const Place& place : plan.chain) {
        place.slot->slot->adopt(*place.slot);
        if (is_new && plan.fades_in) place.slot->slot->join();
    }
    input_.set(plan.input);
    output_.set(plan.output);
    gain_.set(plan.gain);
    to_microphone_.set(plan.feeds_microphone ? 1 : 0);
    alignment_.set(plan.alignment_frames, plan.long_lines.get());
    input_alignment_.set(plan.input_alignment_frames, plan.long_input_lines.get());
    for (const FeedPlan& send : plan.feeds) send.feed->adopt(send);
    if (plan.is_leaving && !is_leaving_) begin_leaving();
    if (plan.is_cut) limit(0);
}

// The fade goes just ahead of the first tail, so that the tail rings on while a drive before it is faded at its
// output, where a fade is linear. A strip that is still coming in has no tail to keep, and taking its own fade back
// keeps the weights of all strips at a sum of 1. One that is sent the tails of others has to fade at its very start.
void Strip::begin_leaving() noexcept {
    is_leaving_ = inlet_->has_left = true;
    hears_tails_ = inlet_->expects_faded;
    const auto tail = hears_tails_ ? plan_->chain.begin() : std::ranges::find_if(plan_->chain, [](const Place& place) {
        return place.slot->slot->may_ring();
    });
    const bool rings = (hears_tails_ || tail != plan_->chain.end()) && heard_.settled();
    for (const FeedPlan& send : plan_->feeds) send.feed->leave(rings);
    if (!rings) return heard_.set(0, pre_roll_frames_);
    first_tail_ = static_cast<std::size_t>(tail - plan_->chain.begin());
    feed_.set(0, pre_roll_frames_);
}

void Strip::limit(float gain) noexcept {
    heard_.set(gain);
    for (const FeedPlan& send : plan_->feeds) send.feed->limit(gain);
}

void Strip::follow_tails(std::size_t frames) noexcept {
    const auto tails = std::span(plan_->chain).subspan(first_tail_);
    const bool is_endless =
        std::ranges::any_of(tails, [](const Place& place) { return place.slot->slot->holds_forever(); });
    if (heard_.target() > 0) limit(lingering_.gain_after(frames, is_endless));
    const bool is_spent = feed_.rests_at(0) && !hears_tails_ && is_quiet();
    const bool has_ended = heard_.rests_at(0) || (is_spent && spent_frames_ >= longest_alignment_frames(*plan_));
    spent_frames_ = is_spent ? spent_frames_ + frames : 0;
    if (has_ended || feed_.rests_at(0)) inlet_->takes_fresh = false;
    if (has_ended) is_finished_.store(true, std::memory_order_release);
}

bool Strip::is_quiet() const noexcept {
    return is_finished() || std::ranges::all_of(std::span(plan_->chain).subspan(first_tail_),
                                                [](const Place& place) { return place.slot->slot->is_quiet(); });
}

void Strip::process(const Block& room, Outputs outputs, const Context& context, const Block* tap,
                    Outputs microphone) noexcept {
    if (is_leaving_) {
        if (!is_finished()) follow_tails(room.frames());
        if (is_finished()) return inlet_->drop();
    }
    Flow flow = run_head(room, context, tap);
    hears_tails_ = is_leaving_ && inlet_->take(Inlet::faded, room);
    if (hears_tails_) flow.peak = inspect(room, {1, 1}, room).peak;
    run_chain(flow, first_tail_, plan_->chain.size(), context);
    for (const FeedPlan& send : plan_->feeds) send.feed->process(room);
    alignment_.process(room);
    if (!heard_.rests_at(1)) apply_gain(heard_, room);
    const Sides<float> gain = gain_.apply_or_defer(room);
    if (!to_microphone_.rests_at(0)) feed_microphone(room, gain, microphone);
    deliver(room, gain, outputs);
}

// Up to where a strip that leaves is faded; for any other, just its input.
Flow Strip::run_head(const Block& room, const Context& context, const Block* tap) noexcept {
    if (feed_.rests_at(0)) {
        clear(room);
        return {room, {}};
    }
    Flow flow = fetch(room, context.inputs);
    if (tap != nullptr) copy(room, *tap);
    run_chain(flow, 0, first_tail_, context);
    if (!feed_.settled()) apply_gain(feed_, room);
    return flow;
}

Flow Strip::fetch(const Block& room, Inputs inputs) noexcept {
    const bool is_fading = input_.fading();
    Sides<float> peak = read_route(input_.to(), inputs, room);
    if (is_fading) {
        StereoScratch old_room;
        const Block old = old_room.first(room.frames());
        read_route(input_.from(), inputs, old);
        apply_mix(input_.share(), old, room, room);
    }
    // Ahead of the alignment, whose empty lines would begin with a step. Each send has a pre-roll of its own.
    if (!pre_roll_.settled()) apply_gain(pre_roll_, room);
    const bool is_delayed = input_alignment_.is_active();
    input_alignment_.process(room);
    if (inlet_->take(Inlet::fresh, room) || is_fading || is_delayed) peak = inspect(room, {1, 1}, room).peak;
    input_meter_->hold(peak);
    return {room, peak};
}

void Strip::run_chain(Flow& flow, std::size_t first, std::size_t end, const Context& context) noexcept {
    for (const Place& place : std::span(plan_->chain).subspan(first, end - first)) {
        place.slot->slot->process(flow, place.number, context);
    }
}

void Strip::feed_microphone(const Block& audio, Sides<float> gain, Outputs microphone) noexcept {
    StereoScratch room;
    const Block faded = room.copy_of(audio);
    apply_gain(to_microphone_, faded);
    add_to_route({1, 2}, faded, gain, microphone);
}

void Strip::deliver(const Block& audio, Sides<float> gain, Outputs outputs) noexcept {
    if (output_.fading()) {
        StereoScratch old_room;
        const Block old = old_room.copy_of(audio);
        apply_gain(output_.share(), audio);
        for (std::size_t side = 0; side < 2; ++side) add_scaled(audio[side], -1, old[side]);
        add_to_route(output_.from(), old, gain, outputs);
    }
    add_to_route(output_.to(), audio, gain, outputs);
}

}  // namespace fxrack
