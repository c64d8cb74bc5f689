#pragma once

#include "app/control/midi/midi_map.h"

namespace fxrack {

// Makes a mapping from the next control that moves. One message cannot tell what kind of control it is, so it
// guesses at once and corrects the guess from those that follow. Two presses tell any switch.
class Learner {
public:
    struct Lesson {
        Mapping mapping;
        bool is_first;  // its message is used up by the learning
    };

    // With `mode` it learns only what the control sends.
    void begin(std::string target, const Param& param, std::optional<MappingMode> mode = {});
    void cancel() noexcept;

    // Empty once a control has been found.
    const std::string& waiting_target() const noexcept { return waiting_target_; }

    std::optional<Lesson> observe(const Control& control, double seconds);

    // Whether the mapping is another job of the control that is being learnt, which is until that has had a rest.
    bool holds_back(const Mapping& mapping, const Control& control, double seconds) const;

private:
    struct Heard {
        int value;
        double seconds;
    };
    struct Trial {
        Mapping mapping;
        double first_seconds;
        double last_seconds;
    };

    std::optional<Lesson> guess_from(const Control& control, double seconds);
    bool is_on_trial(const Control& control, double seconds) const;
    bool is_fine_half(const Control& control, double seconds) const;
    Mapping best_guess() const;
    bool is_pedal() const;
    bool is_latching() const;

    std::string waiting_target_;
    bool is_for_switch_ = false;
    bool is_for_volume_ = false;
    std::optional<MappingMode> forced_mode_;
    std::optional<Mapping> guess_;
    std::vector<Heard> heard_;  // from the control that was found, without its bounces
    std::optional<Trial> trial_;
};

}  // namespace fxrack
