// What every part of the window is handed: the rack to show, the pointer and keys, and the way to ask for changes.
#pragma once

#include "dsp/model/command.h"
#include "ui/state/menu.h"
#include "ui/state/monitor.h"
#include "ui/state/preferences.h"
#include "ui/widgets/surface.h"

namespace fxrack::ui {

// A page over the rack, such as the settings. It keeps its own state, and is called in each frame until it is closed.
using Sheet = std::function<void(Ui&)>;

// One drag, or one run of the wheel or the arrow keys: a single undo step. It keeps its own position, because the
// view shows each change a moment late.
struct Gesture {
    std::uint64_t number = 0;
    std::string control;
    ImVec2 position;
    double last_seconds = 0;
};

struct Ui {
    std::shared_ptr<const View> view;
    Surface surface;
    Monitor monitor;
    Shown shown;
    Preferences preferences;
    ListFolder list_folder;
    std::vector<Command> commands;

    std::string strip;  // the chosen ones' ids
    std::string slot;
    std::string awaited_strip;  // to be chosen once the view has it
    bool reveals_slot = false;
    bool is_learning = false;
    bool is_on_stage = false;
    Menu menu;
    Sheet sheet;
    bool closes_sheet = false;                    // at the end of the frame, since a sheet cannot destroy itself
    std::optional<std::string> mappings_to_show;  // a control asks for the sheet of this target
    Gesture gesture;
    std::optional<std::uint8_t> played_key;  // held on a keyboard in this frame
    std::string last_folder;
    std::string copied_effect = "copy";    // a pasted slot's id is made from it
    std::optional<Rect> tuner_place;       // in this frame; notices keep clear of it
    std::optional<Rect> transports_place;  // likewise
    bool starts_search = false;
    std::string complaint;  // the window's own fault line, such as about a typed value

    void send(Command command) { commands.push_back(std::move(command)); }
    void set(const std::string& target, float value) { send(command::Set{target, value}); }

    // Goes on with the control's gesture, or starts one at `position` if this is a new press or it has paused.
    Gesture& gesture_of(const std::string& control, const Touch& touch, ImVec2 position);

    // Sends the settings with one change made, and the window's preferences as they are now.
    void change_settings(const std::function<void(Settings&)>& change);

    bool offers_input() const noexcept;
    void set_learning(bool is_on);
    // Before saving: what was turned in the lit scene would else be lost at its next recall.
    void keep_changed_scene();
    void choose_slot(const std::string& strip_id, const std::string& slot_id);
    // Returns its id.
    std::string add_strip();
    void copy(const SlotState& copied);
    // What was copied last, which is then chosen.
    void paste(const std::string& strip_id, std::size_t position);
    void add_effect(const std::string& strip_id, std::size_t position, const EffectType& type);
    // At its defaults. The window never looks a guest up, which is slow.
    void add_guest(const std::string& strip_id, std::size_t position, const std::string& effect_id);
};

}  // namespace fxrack::ui
