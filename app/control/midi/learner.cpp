#include "app/control/midi/learner.h"

#include "app/control/midi/switch_timing.h"

namespace fxrack {
namespace {

constexpr int first_mode_message = 120;  // all notes off and the like, which no hand moves
constexpr double fine_follows_seconds = 0.02;
constexpr double quickest_two_presses_seconds = 0.25;
constexpr double longest_press_seconds = 1;
constexpr double longest_pause_seconds = 2;
constexpr double longest_trial_seconds = 10;  // a sequencer never rests

bool is_volume(const Param& param) {
    return param.unit == "dB" && param.range.min <= -60 && param.range.max >= 0 &&
           (param.id.ends_with("level") || param.id.ends_with("gain") || param.id == "send");
}

}  // namespace

void Learner::begin(std::string target, const Param& param, std::optional<MappingMode> mode) {
    waiting_target_ = std::move(target);
    is_for_switch_ = param.kind == ParamKind::toggle || param.kind == ParamKind::action;
    is_for_volume_ = is_volume(param);
    forced_mode_ = mode;
    guess_.reset();
    trial_.reset();
}

void Learner::cancel() noexcept {
    waiting_target_.clear();
    guess_.reset();
    trial_.reset();
}

// A macro has to be obeyed, since the song takes its target to be where it is.
std::optional<Learner::Lesson> Learner::observe(const Control& control, double seconds) {
    std::optional<Lesson> lesson = guess_from(control, seconds);
    if (lesson && lesson->is_first && control.source != MidiSource::macro) trial_ = {lesson->mapping, seconds, seconds};
    if (lesson && trial_) trial_->mapping = lesson->mapping;
    if (is_on_trial(control, seconds)) trial_->last_seconds = seconds;
    return lesson;
}

bool Learner::is_on_trial(const Control& control, double seconds) const {
    return trial_ && control.drives(trial_->mapping) && seconds - trial_->last_seconds <= longest_pause_seconds &&
           seconds - trial_->first_seconds <= longest_trial_seconds;
}

bool Learner::holds_back(const Mapping& mapping, const Control& control, double seconds) const {
    return is_on_trial(control, seconds) && mapping.target != trial_->mapping.target;
}

std::optional<Learner::Lesson> Learner::guess_from(const Control& control, double seconds) {
    if (!waiting_target_.empty()) {
        // Many pedals send a bank before each program.
        const bool is_bank = is_for_switch_ && (control.number == 0 || control.number == 32) && control.value == 0;
        const bool is_note_off = control.source == MidiSource::note && control.value == 0;
        if (is_note_off || (control.source == MidiSource::cc && (control.number >= first_mode_message || is_bank)))
            return std::nullopt;
        guess_ = {.source = control.source,
                  .number = control.number,
                  .target = std::exchange(waiting_target_, {}),
                  .channel = control.source == MidiSource::macro ? std::nullopt : std::optional(control.channel)};
        heard_ = {{control.value, seconds}};
        guess_ = best_guess();
        return Lesson{*guess_, true};
    }
    if (!guess_ || guess_->source != MidiSource::cc) return std::nullopt;
    if (is_fine_half(control, seconds)) {
        guess_->source = MidiSource::cc14;
        return Lesson{*guess_, false};
    }
    if (!control.drives(*guess_)) return std::nullopt;

    const double pause_seconds = seconds - heard_.back().seconds;
    if (heard_.size() == 4 || is_pedal() || (heard_.size() > 1 && pause_seconds > longest_pause_seconds)) {
        guess_.reset();
        return std::nullopt;
    }
    heard_.push_back({control.value, seconds});
    if (pause_seconds < bounce_seconds && !is_pedal()) heard_.pop_back();
    std::optional<Lesson> lesson;
    if (const Mapping better = best_guess(); better != *guess_) lesson = {*(guess_ = better), false};
    return lesson;
}

bool Learner::is_fine_half(const Control& control, double seconds) const {
    return !is_for_switch_ && heard_.size() == 1 && guess_->number < Control::fine_offset &&
           control.source == MidiSource::cc && control.channel == guess_->channel &&
           control.number == guess_->number + Control::fine_offset &&
           seconds - heard_.front().seconds < fine_follows_seconds;
}

// A switch sends one value, or that and 0.
bool Learner::is_pedal() const {
    const int most = std::ranges::max(heard_, {}, &Heard::value).value;
    return std::ranges::any_of(heard_, [most](const Heard& one) { return one.value != 0 && one.value != most; });
}

// Pressed twice, a latching switch sends two messages and a momentary one four.
bool Learner::is_latching() const {
    if (heard_.size() < 2 || heard_[0].value == heard_[1].value) return false;
    const double first_seconds = heard_[1].seconds - heard_[0].seconds;
    if (heard_.size() < 4 || first_seconds < quickest_two_presses_seconds)
        return first_seconds >= quickest_two_presses_seconds;
    return std::max(first_seconds, heard_[3].seconds - heard_[2].seconds) > longest_press_seconds;
}

Mapping Learner::best_guess() const {
    Mapping mapping{
        .source = guess_->source, .number = guess_->number, .target = guess_->target, .channel = guess_->channel};
    if (forced_mode_) {
        mapping.mode = *forced_mode_;
    } else if (mapping.source == MidiSource::note || mapping.source == MidiSource::program) {
        mapping.mode =
            is_for_switch_ || mapping.source == MidiSource::program ? MappingMode::toggle : MappingMode::momentary;
    } else if (mapping.source == MidiSource::cc && is_for_switch_ && !is_pedal()) {
        mapping.mode = is_latching() ? MappingMode::latching : MappingMode::toggle;
    }
    if (is_for_volume_) {
        mapping.max = 0.0F;
        mapping.has_audio_taper = true;
    }

    // The first message was a press, whatever its value.
    const int down = heard_.front().value;
    const bool needs_press = mapping.mode == MappingMode::toggle || mapping.mode == MappingMode::momentary;
    if (mapping.source == MidiSource::cc && needs_press && !is_pedal() && down < 64) {
        mapping.heel = down > 0 ? 0 : std::max(1, std::ranges::max(heard_, {}, &Heard::value).value);
        mapping.toe = down;
    }
    return mapping;
}

}  // namespace fxrack
