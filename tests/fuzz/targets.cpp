// Each target may refuse its input with an Error. Anything else, and any broken promise, is a find.
#include <map>
#include <nlohmann/json.hpp>

#include "app/control/edits/command_text.h"
#include "app/control/rack_view.h"
#include "app/disk/paths.h"
#include "app/disk/text_file.h"
#include "app/documents/bundle.h"
#include "app/documents/preset_json.h"
#include "app/documents/stored.h"
#include "app/hosting/hosted_type.h"
#include "app/hosting/lv2/atom_text.h"
#include "app/hosting/scan/answers.h"
#include "app/media/capture_file.h"
#include "app/media/eq_import.h"
#include "app/plugin/song_state.h"
#include "app/remote/osc_message.h"
#include "app/remote/page/page_commands.h"
#include "app/remote/page/page_parts.h"
#include "app/remote/page/page_server.h"
#include "app/remote/shell_socket.h"
#include "tests/studio/presets.h"
#include "tests/studio/stage.h"
#include "tests/support/effect_player.h"
#include "tests/support/measure.h"

namespace fxrack::test {
namespace {

void require(bool holds) {
    if (!holds) std::abort();
}

const Folder& scratch_folder() {
    static const Folder folder;
    return folder;
}

// What was read can be saved, and is then stable.
void require_savable(const Preset& preset) {
    const std::string fault = error_of([&preset] {
        Findings findings;
        write_preset(scratch_folder() / "one.json", preset);
        write_preset(scratch_folder() / "two.json", read_preset(scratch_folder() / "one.json", findings));
    });
    require(fault.empty() && scratch_folder().read("one.json") == scratch_folder().read("two.json"));
}

void fuzz_preset(std::string_view bytes) {
    Findings findings;
    require_savable(parse_preset(decode_text(bytes), "fuzz", scratch_folder().path(), findings));
}

void fuzz_setlist(std::string_view bytes) {
    Findings findings;
    write_setlist(scratch_folder() / "setlist.json",
                  parse_setlist(decode_text(bytes), "fuzz", scratch_folder().path(), findings));
}

void fuzz_eq(std::string_view bytes) {
    Findings findings;
    require_savable(
        {.strips = {StripState{.id = "main", .slots = parse_eq_text(decode_text(bytes), "fuzz", findings)}}});
}

// A bundle that is refused writes nothing, and any other only plain files, in one folder.
void fuzz_bundle(std::string_view bytes) {
    const Folder home;
    setenv("XDG_DATA_HOME", home.path().c_str(), 1);
    const std::filesystem::path zip = scratch_folder().write("bundle.zip", bytes);
    std::filesystem::path head;
    error_of([&] {
        Findings findings;
        head = unpack_bundle(zip, kind_of_bundle(zip), findings);
    });
    require(head.empty() == std::filesystem::is_empty(home.path()));
    std::size_t top_folders = 0;
    for (std::filesystem::recursive_directory_iterator entry(home.path()), end; entry != end; ++entry) {
        require(!entry->is_symlink() && (entry.depth() > 2 || entry->is_directory()));
        top_folders += entry.depth() <= 2 ? 1 : 0;
    }
    require(top_folders <= 3);
}

// The rack as a plug-in: the preset, the rest of the instance and the files, with a zero between each two. What was
// read can be saved, and is then stable.
void fuzz_song(std::string_view bytes) {
    const auto next_text = [&bytes] {
        const std::string_view text = bytes.substr(0, bytes.find('\0'));
        bytes.remove_prefix(std::min(text.size() + 1, bytes.size()));
        return std::string(text);
    };
    PluginState state{.texts = {{preset_text, next_text()}}};
    if (!bytes.empty()) state.texts[instance_text] = next_text();
    while (!bytes.empty()) state.files.push_back(scratch_folder() / file_name_for(decode_text(next_text())));
    Findings findings;
    const SongState song = unpack_song_state(state, findings);
    const std::string fault = error_of([&] {
        const PluginState once = pack_song_state(unpack_song_state(pack_song_state(song), findings));
        require(pack_song_state(unpack_song_state(once, findings)).texts == once.texts);
    });
    require(fault.empty());
}

// The cache of the installed plug-ins; or else a guest's state, as a line for its type and the rest for its value.
void fuzz_guest(std::string_view bytes) {
    if (lv2::PluginList list; lv2::from_text(bytes, list)) {
        for (const lv2::ListEntry& entry : list.entries) catalogue_part({{.name = entry.name, .family = entry.family}});
    } else if (lv2::StudiedPlugin plugin; lv2::from_text(bytes, plugin)) {
        if (plugin.description.uri.empty() || !plugin.description.problem.empty()) return;
        const EffectType type = lv2::effect_type_of(plugin.description);
        SlotState slot(type, "fx");
        for (const StockSetting& setting : type.stock) slot.reset_to(setting);
        slot_to_json(slot, scratch_folder().path());
    } else if (const std::size_t line_end = bytes.find('\n'); line_end != std::string_view::npos) {
        lv2::to_property("key",
                         lv2::to_atom(std::string(bytes.substr(0, line_end)), std::string(bytes.substr(line_end + 1))));
    }
}

void fuzz_capture(std::string_view bytes) {
    EffectPlayer("capture", {}, default_rate_hz, parse_capture(decode_text(bytes), default_rate_hz))
        .play(noise(-20, 0.001));
}

// One rack lives through all inputs, and starts each from the same preset.
Stage& fresh_stage() {
    static Stage stage(chain_json(slot_json("eq", "tone") + ", " + slot_json("synth", "keys"),
                                  R"("scenes": [{"values": {"tone.band1_gain": 3}}, {}], "midi": [
                                     {"source": "cc14", "number": 1, "target": "tone.band1_freq", "pickup": true},
                                     {"number": 2, "target": "tone.band1_type", "mode": "relative_sign"},
                                     {"source": "note", "number": 3, "target": "tap"},
                                     {"source": "pressure", "target": "scene.next", "mode": "latching"},
                                     {"source": "pitch_bend", "target": "tone.link", "mode": "toggle"}])"));
    stage.tell("preset start.json");
    return stage;
}

// Commands that name a file are only parsed, and rooted as for `fxrack send`, since a random path must not be opened.
void fuzz_command(std::string_view bytes) {
    Stage& stage = fresh_stage();
    for (const Event& event : parse_events(decode_text(bytes))) {
        Command sent = event.command;
        error_of([&] { root_paths(sent, stage.preset(), stage.folder().path()); });
        const auto* const set = std::get_if<command::Set>(&event.command);
        const bool names_file = std::holds_alternative<command::Save>(event.command) ||
                                std::holds_alternative<command::LoadPreset>(event.command) ||
                                (set != nullptr && folded(set->target).ends_with("file"));
        if (!names_file && stage.preset().slot_count() < 6) error_of([&] { stage.obey(event.command); });
    }
    require(std::isfinite(peak_db(stage.play(noise(-20, 0.01)))));
    require_savable(stage.preset());
}

void fuzz_midi(std::string_view bytes) {
    constexpr std::size_t record_bytes = 4;  // a length and a pause, then the message
    Stage& stage = fresh_stage();
    stage.tell("learn tone.bypass");
    for (; bytes.size() >= record_bytes; bytes.remove_prefix(record_bytes)) {
        const auto* const record = reinterpret_cast<const std::uint8_t*>(bytes.data());
        stage.pass_time(0.002 * (record[0] >> 2U));
        if (const std::optional<MidiMessage> message = parse_midi({record + 1, record[0] % 4U}))
            stage.obey(command::Midi{*message});
    }
    require(std::isfinite(peak_db(stage.play(noise(-20, 0.01))) + stage.preset().tempo_bpm));
}

void obey_call(Stage& stage, Call call) {
    if (stage.preset().slot_count() < 6 && (!call.vet || call.vet(call.command, stage.controller())))
        stage.obey(call.command);
}

// What is answered reads back as itself.
void fuzz_osc(std::string_view bytes) {
    const auto answer = [](const OscMessage& said) { require(parse_osc(osc_packet(said)) == std::vector{said}); };
    std::vector<Call> calls;
    for (const OscMessage& message : parse_osc(bytes)) {
        error_of([&] {
            if (std::optional<Call> call = call_for(message, answer)) calls.push_back(std::move(*call));
        });
    }
    if (calls.empty()) return;
    Stage& stage = fresh_stage();
    for (Call& call : calls) error_of([&] { obey_call(stage, std::move(call)); });
    require(std::isfinite(peak_db(stage.play(noise(-20, 0.01)))));
}

// A message on each line. The library is a new one each time, and whatever the rack becomes is still JSON.
void fuzz_page(std::string_view bytes) {
    // Most mutations break every message, and need no rack.
    std::vector<std::string_view> lines = lines_of(bytes);
    std::erase_if(lines, [](std::string_view line) {
        is_from_own_page(line.substr(0, line.find(' ')), line);
        return !error_of([line] { parse_json(line); }).empty();
    });
    if (lines.empty()) return;
    const Folder home;
    Stage& stage = fresh_stage();
    setenv("XDG_DATA_HOME", home.path().c_str(), 1);
    for (const std::string_view line : lines) {
        error_of([&] { obey_call(stage, read_page_request(line, view_of(stage.controller()), 1).call); });
    }
    static PageParts shown;
    const PageParts parts = page_parts(view_of(stage.controller()), nullptr, shown);
    const std::string update = "{" + changes_between(std::exchange(shown, parts), parts) + R"("done":0})";
    require(Json::accept(update));
    stage.obey(command::NewSetlist{});
}

}  // namespace
}  // namespace fxrack::test

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fxrack::test;
    static const std::map<std::string, void (*)(std::string_view)> targets{
        {"preset", fuzz_preset},   {"setlist", fuzz_setlist}, {"command", fuzz_command}, {"midi", fuzz_midi},
        {"capture", fuzz_capture}, {"eq", fuzz_eq},           {"bundle", fuzz_bundle},   {"osc", fuzz_osc},
        {"page", fuzz_page},       {"song", fuzz_song},       {"guest", fuzz_guest}};
    static const char* const name = std::getenv("FXRACK_FUZZ");
    static const auto target = targets.at(name != nullptr ? name : "preset");
    error_of([&] { target({reinterpret_cast<const char*>(data), size}); });
    return 0;
}
