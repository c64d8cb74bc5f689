#pragma once

#include "app/control/carried_states.h"
#include "app/control/edits/history.h"
#include "app/disk/findings.h"
#include "app/threads/errands.h"
#include "dsp/engine/conductor.h"

namespace fxrack {

// Where the rack runs.
struct Host {
    // Live, slow work runs beside the control thread, and `wake` calls that back. Without it this is a render: all is
    // done at once, and an unknown name or a missing file is an Error.
    std::function<void()> wake;
    std::function<void(const std::string&)> answer;
    // Any thread.
    std::function<void(const std::string&)> warn;
    // News that is no fault, and messages for other gear. Either may be empty.
    std::function<void(const std::string&)> inform;
    std::function<void(const MidiPacket&)> send_midi;
    // What was warned of no longer holds; and a change of preset has dropped these edits. Either may be empty.
    std::function<void(const std::string&)> retract;
    std::function<void(const Preset&)> set_aside;

    bool is_live() const noexcept { return wake != nullptr; }
    void report(const Findings& findings) const;
};

// What the rack is plugged into.
struct Wiring {
    double rate_hz = 48000;
    std::optional<std::size_t> inputs;  // none while there is no device
    std::optional<std::size_t> outputs;
    Channels default_input{1};
    bool tuner_mutes = true;
    std::string tapped_strip;
    std::optional<float> input_dbu;
    std::size_t round_trip_frames = 0;  // the device's, where it is known
    // These two are a plug-in's: see Score and AssetOptions.
    bool holds_latency = false;
    const std::atomic<bool>* is_exporting = nullptr;

    bool operator==(const Wiring&) const = default;
};

struct Change {
    enum class Step { edit, recall, load, undo, redo, none, restore };

    // Works on copies. It runs again after slow work, since a pedal may have moved meanwhile.
    std::function<void(Document&, Master&)> edit;
    Step step = Step::edit;
    std::string run;  // see History::record
    Kit kit;
    // Both may be empty. One is asked before each try, and the other runs when the change has been made.
    std::function<bool()> is_wanted;
    std::function<void()> then;
    bool is_by_hand = true;  // and not by a pedal or a tap
    bool compares = false;   // the saved preset is to sound in place of the edited one
    CarriedStates carried;   // into the kit
};

// The Preset, its history, and the sound that follows it. Every change goes through `apply`. Control thread.
class Rack {
public:
    Rack(Host host, Wiring wiring);

    const Host& host() const noexcept { return host_; }
    const Wiring& wiring() const noexcept { return wiring_; }
    const Document& document() const noexcept { return document_; }
    const Preset& preset() const noexcept { return document_.preset; }
    // What sounds: the saved preset while it is being compared with.
    const Preset& heard_preset() const noexcept { return compared_ ? *compared_ : document_.preset; }
    const CarriedStates& carried_states() const noexcept { return carried_; }
    bool is_comparing() const noexcept { return compared_.has_value(); }
    // The last that a change of preset left with unsaved edits.
    const std::optional<Document>& dropped() const noexcept { return dropped_; }
    std::uint64_t drops() const noexcept { return drops_; }
    void forget_dropped() noexcept { dropped_.reset(); }
    const Master& master() const noexcept { return master_; }
    // How often the whole preset has been replaced.
    std::uint64_t loads() const noexcept { return loads_; }
    const History& history() const noexcept { return history_; }
    const std::shared_ptr<RackMeters>& meters() const noexcept { return meters_; }
    Conductor& conductor() noexcept { return *conductor_; }
    const Conductor& conductor() const noexcept { return *conductor_; }

    // What someone waits for, and what nobody does.
    Errands& errands() noexcept { return errands_; }
    Errands& chores() noexcept { return chores_; }

    // Throws Error and changes nothing, now or from the sequel of an errand.
    void apply(Change change);
    void undo();
    void redo();
    void compare();

    // `saved` is the document as it was written, with the source and the name that it now has.
    void mark_saved(const Document& saved);

    // At another rate the Engine is a new one, so nothing may be playing the old.
    void rewire(const Wiring& wiring);

    // Makes a new Engine too, which has heard nothing and sounds in full from its first frame, as in a render.
    void start_afresh();

    // Frees what the Engine has done with, and tells of a guest that has begun to misbehave.
    void tick();

    // Any thread may call the result.
    AssetLoader asset_loader(double rate_hz) const;

    // What the player should know about a slot, or nothing.
    std::string problem_of(const SlotState& slot) const;

private:
    void review_files(const Kit& kit, Change::Step step);
    void commit(Document document, const Master& master, Change& change);
    void step_to(const Document* (History::*neighbour)() const noexcept, Change::Step step);
    void sound(Kit kit);
    void warn_of_new_puzzles();
    std::size_t troubled_guests() const;

    Host host_;
    Wiring wiring_;
    Document document_;
    std::optional<Preset> compared_;
    CarriedStates carried_;
    std::optional<Document> dropped_;
    Master master_;
    History history_;
    std::uint64_t loads_ = 0;
    std::uint64_t drops_ = 0;
    std::size_t troubled_guests_ = 0;
    std::map<std::string, std::string> file_problems_;  // by file
    std::map<std::string, std::string> puzzles_;        // the warnings that hold, by their slot or strip
    std::shared_ptr<RackMeters> meters_ = std::make_shared<RackMeters>();
    std::unique_ptr<Conductor> conductor_;
    Errands errands_{host_.wake};
    Errands chores_{host_.wake};
};

// Slow, and safe on any thread. Throws Error if the rack would pass its limit of memory.
Kit make_kit(const Order& order, const AssetLoader& load);

// The highest input or output channel that the preset uses.
std::size_t inputs_needed(const Preset& preset, const Channels& default_input);
std::size_t outputs_needed(const Preset& preset);

}  // namespace fxrack
