#include "app/control/midi_desk.h"

#include <fmt/core.h>

#include "app/control/edits/edits.h"
#include "dsp/model/wording.h"

namespace fxrack {
namespace {

// Only these can be fooled by a contact that bounces.
bool is_switch(const Mapping& mapping, const Target& target) noexcept {
    if (mapping.mode >= MappingMode::relative_twos) return false;
    return mapping.mode != MappingMode::absolute || mapping.hold || target.is_action() ||
           target.param->kind == ParamKind::toggle;
}

}  // namespace

MidiDesk::MidiDesk(Rack& rack, Programme& programme, std::vector<Mapping>& user_mappings)
    : rack_(rack),
      programme_(programme),
      user_mappings_(user_mappings),
      actions_(rack, programme, [this](const Scene& scene) {
          answer(seconds_);
          if (feedback_) feedback_->send_list(scene.send, seconds_);
      }) {
    programme.on_arrival([this](Preset& preset, Master& master) { meet_pedals(preset, master); });
}

bool MidiDesk::receive(MidiMessage message, double seconds) {
    constexpr std::size_t most_recent = 32;
    if (message.status == 0xF8) return follow_clock(message, seconds);
    pass_time(seconds);
    if (feedback_ && feedback_->is_echo(message, seconds)) return false;
    if (message.status >= 0x80) recent_.push_back(message);
    if (recent_.size() > most_recent) recent_.pop_front();
    if (message.status >= 0xF0) follow_clock(message, seconds);
    if (const std::optional<Control> control = Control::of(message)) follow_control(*control, message, seconds);
    return true;
}

// It has no contact that could bounce, and nothing but its mappings hears it.
void MidiDesk::move_macro(int number, float share, double seconds) {
    pass_time(seconds);
    const Control control = Control::of_macro(number, share);
    if (note_movement(control, seconds)) return;
    follow_mappings(control, seconds, std::not_fn(is_switch));
    follow_switch(control, seconds);
}

void MidiDesk::fire(const std::string& target, double seconds) {
    seconds_ = seconds;
    actions_.fire(target, seconds);
}

void MidiDesk::pass_time(double seconds) {
    seconds_ = seconds;
    for (double due = due_seconds(); due <= seconds; due = due_seconds()) {
        if (const std::optional<Control> settled = debouncer_.take_due(due)) {
            follow_switch(*settled, due);
        } else if (const std::optional<Control> held = holds_.take_due(due)) {
            follow_mappings(*held, due, [](const Mapping& mapping, const Target&) { return mapping.hold; });
        }
    }
}

std::vector<const Mapping*> MidiDesk::mappings_with(const Preset& preset) const {
    std::vector<const Mapping*> all;
    for (const auto* const list : {&preset.mappings, &programme_.setlist().mappings, &std::as_const(user_mappings_)}) {
        for (const Mapping& mapping : *list) all.push_back(&mapping);
    }
    return all;
}

bool MidiDesk::follow_clock(MidiMessage message, double seconds) {
    const MidiClock::News news = clock_.receive(message, seconds, rack_.preset().tempo_bpm);
    if (!rack_.master().midi_clock) return false;
    if (news.tempo_bpm) actions_.set_tempo(*news.tempo_bpm, Change::Step::none);
    if (news.beat) rack_.conductor().send(Engine::Beat{*news.beat, news.jumps});
    return news.tempo_bpm.has_value();
}

// True if the learner has used it up.
bool MidiDesk::note_movement(const Control& control, double seconds) {
    if (control.source != MidiSource::note && control.source != MidiSource::program) {
        std::erase_if(positions_, [&control](const Control& old) { return old.is_same_as(control); });
        positions_.push_back(control);
    }
    const std::optional<Learner::Lesson> lesson = learner_.observe(control, seconds);
    if (lesson) teach(*lesson);
    return lesson && lesson->is_first;
}

void MidiDesk::follow_control(const Control& control, MidiMessage message, double seconds) {
    const bool is_settled = debouncer_.admits(control, seconds);
    if (note_movement(control, seconds)) return;
    const bool is_mapped = std::ranges::any_of(mappings_with(rack_.preset()), [&](const Mapping* mapping) {
        return control.drives(*mapping) && find_target(rack_.preset(), mapping->target);
    });
    if (is_mapped) {
        follow_mappings(control, seconds, std::not_fn(is_switch));
        if (is_settled) follow_switch(control, seconds);
    } else if (control.source == MidiSource::program) {
        return change_program(control);
    }
    // A note's end always reaches the instruments, since its start may have.
    const bool ends_note = control.source == MidiSource::note && control.value == 0;
    if ((is_mapped && !ends_note) || follow_standard_controllers(control)) return;
    choose_bank(control);
    rack_.conductor().send(message);
}

bool MidiDesk::is_driven(const Mapping& mapping, const Control& control, double seconds) const {
    return control.drives(mapping) && !learner_.holds_back(mapping, control, seconds);
}

// Where a switch also does something when it is held, its plain mappings wait to see whether it is.
void MidiDesk::follow_switch(const Control& control, double seconds) {
    const std::vector<const Mapping*> all = mappings_with(rack_.preset());
    const auto held = std::ranges::find_if(all, [&](const Mapping* mapping) {
        return mapping->hold && is_driven(*mapping, control, seconds) && find_target(rack_.preset(), mapping->target);
    });
    if (held == all.end() || control.source == MidiSource::program) {
        holds_.release(control);
        return follow_mappings(control, seconds, is_switch);
    }
    if (control.is_press(**held)) return holds_.press(control, seconds);
    const std::optional<Control> short_press = holds_.release(control);
    const auto is_meant = [is_short = short_press.has_value()](const Mapping& mapping, const Target& target) {
        return is_switch(mapping, target) && mapping.hold != is_short;
    };
    if (short_press) follow_mappings(*short_press, seconds, is_meant);
    follow_mappings(control, seconds, [&](const Mapping& mapping, const Target& target) {
        return is_meant(mapping, target) && mapping.mode != MappingMode::latching;
    });
}

// Where the preset, the setlist and the user map a control to the same target, the first of them has it.
void MidiDesk::follow_mappings(const Control& control, double seconds, const Filter& is_meant) {
    std::vector<std::pair<std::string, bool>> driven;
    std::vector<std::string> actions;
    std::vector<MidiMap::Outcome> values;
    for (const Mapping* const mapping : mappings_with(rack_.preset())) {
        if (!is_driven(*mapping, control, seconds) ||
            std::ranges::count(driven, std::pair(mapping->target, mapping->hold)) > 0)
            continue;
        const std::optional<Target> target = find_target(rack_.preset(), mapping->target);
        if (!target || target->kind == Target::Kind::file) continue;
        driven.emplace_back(mapping->target, mapping->hold);
        if (!is_meant(*mapping, *target)) continue;
        const float value = target->is_action() ? 0 : read_target(*target, rack_.preset(), rack_.master());
        const std::optional<MidiMap::Outcome> outcome = map_.follow(*mapping, control, *target, value);
        if (outcome && outcome->value) values.push_back(*outcome);
        if (outcome && !outcome->value) actions.push_back(outcome->target);
    }
    if (feedback_ && !values.empty()) feedback_->note_movement(control);
    set_values(std::move(values), control.source == MidiSource::macro);
    for (const std::string& action : actions) {
        if (find_target(rack_.preset(), action)) actions_.fire(action, seconds);
    }
}

// A bank that holds no entry is a stray controller, and counts for nothing.
void MidiDesk::choose_bank(const Control& control) {
    if (control.source != MidiSource::cc || (control.number != 0 && control.number != Control::fine_offset)) return;
    const auto bank = static_cast<std::size_t>(control.value);
    if (bank == 0 || 128 * bank < programme_.setlist().presets.size())
        banks_[control.channel - 1][control.number == 0 ? 0 : 1] = bank;
}

void MidiDesk::change_program(const Control& control) {
    if (programme_.setlist().channel.value_or(control.channel) != control.channel) return;
    const auto [coarse, fine] = banks_[control.channel - 1];
    const std::size_t first = 128 * (coarse != 0 ? coarse : fine);
    programme_.go_to((first < programme_.setlist().presets.size() ? first : 0) + control.number + 1);
}

void MidiDesk::learn(const std::string& target, std::optional<MappingMode> mode) {
    learnt_.reset();
    if (target.empty()) return learner_.cancel();
    const Target found = require_target(rack_.preset(), target);
    if (found.kind == Target::Kind::file) throw Error("a control cannot choose a file; learn " + target + ".next");
    learner_.begin(target, *found.param, mode);
}

// It takes the place of the target's old mapping. What names nothing in the preset must not vanish with it.
void MidiDesk::teach(const Learner::Lesson& lesson) {
    const Mapping& mapping = lesson.mapping;
    const std::optional<Target> target = find_target(rack_.preset(), mapping.target);
    if (!target) return;
    learnt_ = mapping;
    const auto replace_in = [mapping](std::vector<Mapping>& mappings) {
        std::erase_if(mappings, [&mapping](const Mapping& old) { return is_same_switch(old.target, mapping.target); });
        mappings.push_back(mapping);
    };
    const bool is_the_presets = target->names_slot() || target->names_strip() || target->kind == Target::Kind::scene;
    if (rack_.host().is_live() && !is_the_presets) {
        replace_in(user_mappings_);
    } else {
        rack_.apply({.edit = [replace_in](Document& document, Master&) { replace_in(document.preset.mappings); },
                     .run = "learn " + mapping.target});
    }
    for (const Mapping* const other : mappings_with(rack_.preset())) {
        if (!lesson.is_first || !rack_.host().inform || !clash(*other, mapping)) continue;
        const std::string line = fmt::format("that control also works {}", in_quotes(other->target));
        rack_.host().inform(line);
        // It is for the terminal: the window has a line of its own, with the choices.
        if (rack_.host().retract) rack_.host().retract(line);
    }
}

void MidiDesk::meet_pedals(Preset& preset, Master& master) {
    for (const Mapping* const mapping : mappings_with(preset)) {
        const std::optional<Target> target = mapping->follow && mapping->mode == MappingMode::absolute
                                                 ? find_target(preset, mapping->target)
                                                 : std::nullopt;
        if (!target || target->is_action() || target->kind == Target::Kind::file) continue;
        Mapping at_once = *mapping;
        at_once.pickup = false;
        for (const Control& control : positions_) {
            const auto outcome = control.drives(at_once) ? map_.follow(at_once, control, *target, 0) : std::nullopt;
            if (outcome && outcome->value) write_target(*target, *outcome->value, preset, master);
        }
    }
}

void MidiDesk::greet_listener() {
    if (!rack_.host().send_midi) return;
    feedback_.emplace(rack_.host().send_midi);
    answered_loads_.reset();
}

void MidiDesk::answer(double seconds) {
    if (!feedback_) return;
    const Document& document = rack_.document();
    const Preset& preset = document.preset;
    if (answered_loads_ != rack_.loads() || answered_send_ != preset.send) {
        answered_loads_ = rack_.loads();
        answered_send_ = preset.send;
        feedback_->start_afresh();
        feedback_->send_list(preset.send, seconds);
        if (document.scene >= 1 && document.scene <= preset.scenes.size())
            feedback_->send_list(preset.scenes[document.scene - 1].send, seconds);
    }
    feedback_->tell(mappings_with(preset), map_, preset, rack_.master(), document.scene, seconds);
}

bool MidiDesk::follow_standard_controllers(const Control& control) {
    if (control.source != MidiSource::cc) return false;
    std::vector<MidiMap::Outcome> values;
    for (const StripState& strip : rack_.preset().strips) {
        for (const SlotState& slot : strip.slots) {
            if (slot.type == nullptr) continue;
            for (const Param& param : slot.type->params) {
                if (param.controller != control.number) continue;
                values.push_back({slot.id + "." + param.id, param.value_at(static_cast<float>(control.value) / 127)});
            }
        }
    }
    set_values(values);
    return !values.empty();
}

// Macros move all at once and all the time, so together they are one run, or they would use up the steps of undo.
void MidiDesk::set_values(std::vector<MidiMap::Outcome> values, bool is_automation) {
    if (values.empty()) return;
    std::string run = "midi";
    for (const MidiMap::Outcome& value : values) run.append(" ").append(value.target);
    const auto edit = [values = std::move(values)](Document& document, Master& master) {
        for (const MidiMap::Outcome& value : values)
            set_value(document.preset, master, value.target, value.value.value_or(0));
    };
    rack_.apply({.edit = edit,
                 .run = is_automation ? "macros" : run,
                 .is_wanted = actions_.until_superseded(run),
                 .is_by_hand = false});
}

}  // namespace fxrack
