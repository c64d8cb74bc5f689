#include "app/live/live_rack.h"

#include "app/devices/audio/real_time.h"
#include "app/documents/own_things.h"
#include "app/live/view_of.h"
#include "app/terminal/interrupt.h"
#include "app/terminal/report.h"

namespace fxrack {
namespace {

constexpr double keeping_seconds = 1;

void print_notice(const std::string& line, bool is_fault) {
    is_fault ? print_warning(line) : print_note(line);
}

}  // namespace

LiveRack::LiveRack(RunOptions options, ClientWrapper wrap)
    : ControlThread({print_line, print_notice, [this](const MidiPacket& message) { sound_.midi_out().send(message); },
                     [this](const Preset& preset) { set_aside(preset); }},
                    !options.is_headless),
      options_(std::move(options)),
      sound_(
          controller().rack(), bell(), [this](const std::string& line, bool is_fault) { tell(line, is_fault); },
          std::move(wrap)) {
    keep_heap_small();
    settings_ = with_options(stored_, options_);
    controller().user_mappings() = settings_.mappings;
    obey(command::ChangeSettings{settings_});
}

void LiveRack::start() {
    remotes_.open();
    // The rate has to be known before the preset is made.
    await_audio([this] { return sound_.status().is_open; });
    load_first_preset();

    const bool may_listen = options_.is_headless || settings_.input_chosen;
    sound_.set_source(options_.plays_demo ? InputSource::demo : may_listen ? InputSource::live : InputSource::muted);
    if (options_.is_headless) return await_start();
    look_around();
    publish();
}

// The window does not wait long, and opens without audio.
void LiveRack::await_audio(const std::function<bool()>& is_ready) {
    const double deadline_seconds = steady_seconds() + (options_.is_headless ? 30 : 0.15);
    const auto is_pending = [&] { return !is_ready() && (sound_.is_opening() || sound_.status().is_open); };
    for (sound_.tick(); is_pending() && steady_seconds() < deadline_seconds && !was_interrupted(); sound_.tick())
        bell().wait(10);
    if (can_be_mended() || is_ready() || was_interrupted()) return;
    throw Error(is_pending() ? "no audio: the device does not answer" : sound_.status().fault);
}

// A JACK server that still waits for a client which has just left refuses the next one, once.
void LiveRack::await_start() {
    const auto has_started = [this] { return sound_.has_started(); };
    try {
        await_audio(has_started);
    } catch (const Error&) {
        std::this_thread::sleep_for(std::chrono::milliseconds(250));
        await_audio(has_started);
    }
    if (!sound_.status().is_open && !sound_.status().fault.empty())
        print_warning(sound_.status().fault + "; it goes on trying, and the page can choose another device");
}

void LiveRack::load_first_preset() {
    Programme& programme = controller().programme();
    const std::optional<Session> session = keeper_.session();
    const bool resumes = session && options_.preset.empty() && options_.setlist.empty();
    const auto open_setlist = [&](const std::string& file) {
        if (!file.empty()) programme.open_setlist(file, [] {});
        finish_errands();
    };
    if (resumes) {
        reporting([&] { open_setlist(session->setlist_file); });
        reporting([&] {
            programme.play({session->preset, session->source, keeper_.session_findings()}, !session->is_unsaved);
            finish_errands();
        });
        controller().rack().apply({[&session](Document& document, Master& master) {
            master = session->master;
            if (session->scene <= document.preset.scenes.size()) document.scene = session->scene;
        }});
    } else {
        open_setlist(options_.setlist);
        if (!options_.preset.empty()) programme.load(options_.preset);
        finish_errands();
    }
    controller().rack().apply({[this](Document&, Master& master) {
        master.midi_clock = stored_.midi_clock;
        master.send_clock = stored_.send_clock;
    }});
    // The show goes on with the first entry that will load.
    const auto has_preset = [this] { return controller().rack().document().stored != nullptr; };
    for (std::size_t entry = 1; !has_preset() && entry <= programme.setlist().presets.size(); ++entry) {
        reporting([&] {
            programme.go_to(entry);
            finish_errands();
        });
    }
    if (!has_preset()) programme.load(list_library().front().name);
    finish_errands();
    if (!resumes || controller().rack().preset() != session->preset) keeper_.abandon_session();
}

void LiveRack::run() {
    if (const std::string advice = ask_for_real_time(); !advice.empty()) print_warning(advice);
    const auto is_time_up = [this] {
        return options_.seconds &&
               sound_.heard().seconds + (can_be_mended() ? sound_.unheard().seconds.load() : 0.0) >= *options_.seconds;
    };
    while (!is_quitting() && !was_interrupted() && !is_time_up()) {
        if (wait(!sound_.status().is_open || options_.seconds ? 5 : 50, typed_.descriptor())) {
            for (const std::string& line : typed_.read_lines()) type(line);
        }
        turn();
        while (writer_.has_sequel()) reporting([this] { writer_.finish_one(); });
        if ((steady_seconds() - kept_seconds_ > keeping_seconds || Keeper::is_urgent()) && !writer_.is_busy()) keep();
    }
    end();
}

void LiveRack::obey(const command::ChooseInput& choice) {
    sound_.set_source(choice.source);
    if (choice.source == InputSource::live) settings_.input_chosen = stored_.input_chosen = true;
}

// What a flag set is stored only once the player has changed it.
void LiveRack::obey(const command::ChangeSettings& change) {
    const Settings& settings = change.settings;
    Settings stored = settings;
    if (settings.audio == settings_.audio) stored.audio = stored_.audio;
    if (settings.midi_ports == settings_.midi_ports) stored.midi_ports = stored_.midi_ports;
    if (settings.midi_outputs == settings_.midi_outputs) stored.midi_outputs = stored_.midi_outputs;
    if (settings.input_dbu == settings_.input_dbu) stored.input_dbu = stored_.input_dbu;
    if (settings.remote == settings_.remote) stored.remote = stored_.remote;
    const bool input_chosen = stored_.input_chosen || settings.input_chosen;
    stored_ = stored;
    settings_ = settings;
    settings_.input_chosen = stored_.input_chosen = input_chosen;

    sound_.choose(settings_.audio, settings_.midi_ports, settings_.midi_outputs);
    remotes_.serve_page(settings_.remote);
    Wiring wiring = controller().rack().wiring();
    wiring.default_input = settings_.default_input;
    wiring.input_dbu = settings_.input_dbu;
    wiring.tuner_mutes = settings_.tuner_mutes;
    controller().rack().rewire(wiring);
}

void LiveRack::follow_rack() {
    Rack& rack = controller().rack();
    Programme& programme = controller().programme();
    sound_.need(std::max(inputs_needed(rack.preset(), settings_.default_input), programme.inputs_needed()),
                std::max(outputs_needed(rack.preset()), programme.outputs_needed()));
    if (std::ranges::any_of(rack.preset().strips, &StripState::virtual_mic)) sound_.need_microphone();
    if (sound_.tick()) mark_changed();
    if (remotes_.tick()) mark_changed();
    if (sound_.midi_out().take_new_listener()) greet_midi_listener();
    sound_.midi_out().set_clock_bpm(rack.master().send_clock ? rack.preset().tempo_bpm : 0);
    if (sound_.has_recording_failed()) execute(command::Set{"record", 0.0F}, 0);
    sound_.set_recording(rack.master().record);
    if (std::exchange(prepared_rate_hz_, rack.wiring().rate_hz) != rack.wiring().rate_hz) programme.refresh();
}

void LiveRack::set_aside(const Preset& preset) {
    writer_.run([preset] {
        keep_unsaved(preset);
        return Errands::Sequel();
    });
}

void LiveRack::keep() {
    const Document& document = controller().rack().document();
    if (!document.stored) return;
    const Master& master = controller().rack().master();
    stored_.mappings = controller().user_mappings();
    stored_.midi_clock = master.midi_clock;
    stored_.send_clock = master.send_clock;
    keeper_.keep(stored_,
                 {document.preset,
                  document.source,
                  document.is_unsaved(),
                  {master.level_db, master.mute},
                  controller().programme().setlist_file(),
                  document.scene},
                 writer_, GuestStates(controller().rack()));
    kept_seconds_ = steady_seconds();
}

View LiveRack::make_view() {
    View view = view_of(controller(), sound_);
    view.unsaved_folder = unsaved_folder().string();
    view.page = remotes_.link();
    view.settings = settings_;
    view.settings.mappings = controller().user_mappings();
    return view;
}

bool LiveRack::shut_down() {
    finish_posted();  // such as the window's size
    keeper_.ask_guests();
    keep();
    while (writer_.is_busy()) reporting([this] { finish(writer_); });
    const bool has_closed = sound_.shut_down();
    remotes_.close();
    return has_closed;
}

Stats LiveRack::stats() {
    const Tally& tally = sound_.heard();
    return {.rate_hz = controller().rack().wiring().rate_hz,
            .block_frames = sound_.status().audio.block_frames,
            .frames = tally.frames,
            .latency_frames = controller().rack().conductor().latency_frames(),
            .ns_per_frame =
                static_cast<double>(tally.busy_ns) / static_cast<double>(std::max<std::uint64_t>(tally.frames, 1)),
            .times = tally.times,
            .xruns = controller().rack().meters()->dropouts};
}

}  // namespace fxrack
