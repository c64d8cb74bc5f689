#pragma once

#include "app/control/actions.h"
#include "app/control/midi/learner.h"
#include "app/control/midi/midi_feedback.h"
#include "app/control/midi/switch_timing.h"

namespace fxrack {

// Sends each MIDI message where it belongs: to the learner, the mappings, the setlist, the tempo or the instruments.
// And it answers, once something listens. Control thread.
class MidiDesk {
public:
    // `user_mappings` is the list in the user's settings.
    MidiDesk(Rack& rack, Programme& programme, std::vector<Mapping>& user_mappings);

    // False for a tick of the clock that leaves the tempo as it is.
    bool receive(MidiMessage message, double seconds);
    // `share` is 0 to 1.
    void move_macro(int number, float share, double seconds);
    void fire(const std::string& target, double seconds);

    // When a switch that is held, or has bounced, next needs `pass_time`.
    double due_seconds() const noexcept { return std::min(debouncer_.due_seconds(), holds_.due_seconds()); }
    void pass_time(double seconds);

    // Something has been connected to MIDI out, and knows nothing yet.
    void greet_listener();
    // Tells MIDI out what has changed.
    void answer(double seconds);

    // An empty target stops it.
    void learn(const std::string& target, std::optional<MappingMode> mode = {});
    const std::string& learning() const noexcept { return learner_.waiting_target(); }
    // What was learnt last.
    const std::optional<Mapping>& learnt() const noexcept { return learnt_; }

    // The preset's, the setlist's and the user's.
    std::vector<const Mapping*> mappings_with(const Preset& preset) const;

    // The newest last, without clock.
    const std::deque<MidiMessage>& recent() const noexcept { return recent_; }

private:
    using Filter = std::function<bool(const Mapping&, const Target&)>;

    bool follow_clock(MidiMessage message, double seconds);
    void follow_control(const Control& control, MidiMessage message, double seconds);
    bool note_movement(const Control& control, double seconds);
    bool is_driven(const Mapping& mapping, const Control& control, double seconds) const;
    void follow_switch(const Control& control, double seconds);
    void follow_mappings(const Control& control, double seconds, const Filter& is_meant);
    bool follow_standard_controllers(const Control& control);
    void choose_bank(const Control& control);
    void change_program(const Control& control);
    void teach(const Learner::Lesson& lesson);
    void set_values(std::vector<MidiMap::Outcome> values, bool is_automation = false);
    void meet_pedals(Preset& preset, Master& master);

    Rack& rack_;
    Programme& programme_;
    std::vector<Mapping>& user_mappings_;
    Actions actions_;
    MidiMap map_;
    Learner learner_;
    std::optional<Mapping> learnt_;
    Debouncer debouncer_;
    HoldTimer holds_;
    MidiClock clock_;
    std::deque<MidiMessage> recent_;
    std::vector<Control> positions_;              // where each pedal and knob was left, the newest last
    std::array<Sides<std::size_t>, 16> banks_{};  // by channel: CC 0 and CC 32

    double seconds_ = 0;
    std::optional<MidiFeedback> feedback_;
    std::optional<std::uint64_t> answered_loads_;
    std::vector<MidiPacket> answered_send_;
};

}  // namespace fxrack
