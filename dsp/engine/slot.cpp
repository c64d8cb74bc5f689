#include "dsp/engine/slot.h"

namespace fxrack {
namespace {

template <typename Test>
bool any_unit(const SlotPlan& plan, const Test& test) noexcept {
    return std::ranges::any_of(plan.units, [&test](const UnitPlan& entry) { return test(*entry.unit); });
}

}  // namespace

void Slot::adopt(const SlotPlan& plan) noexcept {
    if (&plan == plan_) return;
    const SlotPlan* const before = std::exchange(plan_, &plan);
    open_unit_ = nullptr;
    if (before == nullptr || before->values != plan.values || before->units.back().unit != plan.units.back().unit) {
        playing_unit().instance().update(*plan.values);
    }
    if (any_unit(plan, [](Unit& unit) { return unit.is_running(); })) {
        input_gain_.set(plan.input_gain);
        output_gain_.set(plan.output_gain);
    } else {
        input_gain_.jump(plan.input_gain);
        output_gain_.jump(plan.output_gain);
    }
    if (before != nullptr) return;
    place_.store(plan.place, std::memory_order_relaxed);
    if (!plan.fades_in && !plan.is_bypassed && !plan.is_removed) playing_unit().open_at_once();
}

void Slot::process(Flow& flow, unsigned place, const Context& context) noexcept {
    if (open_unit_ == nullptr && !any_unit(*plan_, [](Unit& unit) { return !unit.is_shut(); })) {
        place_.store(plan_->place, std::memory_order_relaxed);
    }
    if (place != this->place()) return;
    if (open_unit_ == nullptr && !steer(flow.audio.frames())) return;
    open_unit_ != nullptr ? process_open(flow, context) : process_fading(flow, context);
}

Course Slot::course_of(const UnitPlan& entry) const noexcept {
    const bool is_last = &entry == &plan_->units.back();
    if (entry.is_cut) return Course::cut;
    if (place() != plan_->place) return Course::pause;
    if (!is_last) return Course::give_way;
    if (plan_->is_bypassed || plan_->is_removed) return Course::leave;
    const bool has_rival =
        any_unit(*plan_, [&entry](Unit& unit) { return &unit != entry.unit.get() && unit.is_running(); });
    return has_rival ? Course::take_over : Course::play;
}

// Returns whether any unit runs.
bool Slot::steer(std::size_t frames) noexcept {
    std::size_t running = 0;
    for (const UnitPlan& entry : plan_->units) {
        Unit& unit = *entry.unit;
        unit.steer(course_of(entry), frames);
        if (unit.is_running()) {
            ++running;
        } else if (plan_->is_removed || &unit != &playing_unit()) {
            unit.finish();
        }
    }
    if (running == 1 && playing_unit().is_open()) open_unit_ = &playing_unit();
    return running > 0;
}

void Slot::process_open(Flow& flow, const Context& context) noexcept {
    const Sides<float> input_peak = enter(flow);
    open_unit_->instance().process(flow.audio, is_silent(input_peak), context);
    flow.peak = leave(flow.audio);
}

void Slot::process_fading(Flow& flow, const Context& context) noexcept {
    StereoScratch input_room;
    StereoScratch wet_room;
    Scratch dry_room;
    const Block input = input_room.copy_of(flow.audio);
    const Block wet = wet_room.first(input.frames());
    const Samples dry_share = dry_room.first(input.frames());
    clear(wet);
    std::fill(dry_share.begin(), dry_share.end(), 1.0F);

    const bool input_is_silent = is_silent(enter({input, flow.peak}));
    for (const UnitPlan& entry : plan_->units) entry.unit->add_to(wet, dry_share, input, input_is_silent, context);
    leave(wet);
    for (std::size_t side = 0; side < 2; ++side) add_product(flow.audio[side], dry_share, wet[side]);
    flow.peak = inspect(wet, {1, 1}, flow.audio).peak;
}

Sides<float> Slot::enter(const Flow& flow) noexcept {
    const Sides<float> peak = input_gain_.is_unity() ? flow.peak : input_gain_.apply_and_inspect(flow.audio).peak;
    meters_->input.hold(peak);
    return peak;
}

Sides<float> Slot::leave(const Block& audio) noexcept {
    const Inspection found = output_gain_.apply_and_inspect(audio);
    if (found.was_broken) {
        for (const UnitPlan& entry : plan_->units) entry.unit->instance().reset();
    }
    meters_->output.hold(found.peak);
    return found.peak;
}

// What is fading out has to hear a note end, or the note would hang if it were faded back in. What has stopped must
// not save up presses for later.
bool Slot::is_listening() const noexcept {
    return playing_unit().is_running() || (!plan_->is_bypassed && !plan_->is_removed);
}

void Slot::act(std::size_t param) noexcept {
    if (is_listening()) playing_unit().instance().act(param);
}

void Slot::seek(float share) noexcept {
    if (is_listening()) playing_unit().instance().seek(share);
}

void Slot::receive(MidiMessage message) noexcept {
    const EffectType& type = *playing_unit().made_for().type;
    if (is_listening() && (type.family == Family::source || type.follows_notes))
        playing_unit().instance().receive(message);
}

void Slot::publish_readings() noexcept {
    for (std::size_t side = 0; side < 2; ++side)
        meters_->readings[side].store(playing_unit().instance().readings(side));
}

bool Slot::may_ring() const noexcept {
    return any_unit(*plan_, [](Unit& unit) { return unit.is_running() && unit.has_tail(); });
}

bool Slot::holds_forever() const noexcept {
    return any_unit(*plan_, [](Unit& unit) { return unit.is_running() && unit.instance().holds_forever(); });
}

bool Slot::is_quiet() const noexcept {
    return !any_unit(*plan_, [](Unit& unit) { return unit.is_running() && !unit.instance().is_asleep(); });
}

}  // namespace fxrack
