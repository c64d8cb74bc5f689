#include "app/documents/stored.h"

#include <fmt/core.h>

#include "app/disk/paths.h"
#include "app/disk/text_file.h"
#include "app/documents/preset_json.h"
#include "dsp/model/target.h"

namespace fxrack {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_entries = 128 * 128;  // all that bank and program can select

fs::path folder_of(const fs::path& file) {
    return full_path(file).parent_path();
}

Preset preset_of_session(Fields& fields, const fs::path& folder) {
    fields.require_format("fxrack-session");
    const Json* const preset = fields.find("preset");
    if (preset == nullptr) throw fields.error("it has no \"preset\"");
    Fields inner = fields.inner(*preset, "preset");
    return read_preset_fields(inner, folder);
}

// A name with no file behind it and no look of one is a library preset's.
std::string read_entry(const std::string& written, const fs::path& folder) {
    const fs::path file = find_beside(folder, written);
    std::error_code ignored;
    const bool looks_like_file = folded(written).ends_with(".json") || folded(written).ends_with(".zip");
    return fs::is_regular_file(file, ignored) || looks_like_file ? file.string() : std::string(trimmed(written));
}

}  // namespace

Preset parse_preset(std::string_view text, const std::string& origin, const fs::path& folder, Findings& findings) {
    const Json content = parse_named(text, origin);
    Fields fields(content, origin, findings);
    return fields.text("format") == "fxrack-session" ? preset_of_session(fields, folder)
                                                     : read_preset_fields(fields, folder);
}

Preset read_preset(const fs::path& file, Findings& findings) {
    return parse_preset(read_text(file, findings), file.string(), folder_of(file), findings);
}

void write_preset(const fs::path& file, const Preset& preset) {
    write_json(file, preset_to_json(preset, folder_of(file)));
}

Setlist parse_setlist(std::string_view text, const std::string& origin, const fs::path& folder, Findings& findings) {
    const Json content = parse_named(text, origin);
    Fields fields(content, origin, findings);
    fields.require_format("fxrack-setlist");
    Setlist setlist{.name = fields.text("name"), .channel = fields.whole("channel", 1, 16)};
    const Json::array_t& entries = fields.list("presets");
    if (entries.size() > max_entries) throw fields.error(fmt::format("more presets than the limit of {}", max_entries));
    for (const Json& entry : entries) {
        if (!entry.is_string())
            throw fields.error(fmt::format("entry {} must be a file or a name in quotes", setlist.presets.size() + 1));
        setlist.presets.push_back(read_entry(word_of(entry), folder));
    }
    setlist.mappings = read_mappings(fields, {});
    setlist.unknown = to_unknown(fields.rest());
    return setlist;
}

Setlist read_setlist(const fs::path& file, Findings& findings) {
    return parse_setlist(read_text(file, findings), file.string(), folder_of(file), findings);
}

void write_setlist(const fs::path& file, const Setlist& setlist) {
    Json object = stored_header("fxrack-setlist");
    if (!setlist.name.empty()) object["name"] = setlist.name;
    if (setlist.channel) object["channel"] = *setlist.channel;
    object["presets"] = Json::array();
    for (const std::string& entry : setlist.presets) {
        object["presets"].push_back(entry.starts_with('/') ? name_from(folder_of(file), entry) : entry);
    }
    object["midi"] = mappings_to_json(setlist.mappings);
    add_unknown(object, setlist.unknown);
    write_json(file, object);
}

AudioSettings read_audio_settings(Fields& fields) {
    return {.api = folded(fields.text("api")),
            .input = fields.text("input"),
            .output = fields.text("output"),
            .rate_hz = static_cast<unsigned>(fields.whole("rate", 0, 384000).value_or(0)),
            .block_frames = static_cast<unsigned>(fields.whole("block", 0, 8192).value_or(0))};
}

void add_audio_settings(Json& object, const AudioSettings& audio) {
    object["api"] = audio.api;
    object["input"] = audio.input;
    object["output"] = audio.output;
    object["rate"] = audio.rate_hz;
    object["block"] = audio.block_frames;
}

void read_playing_settings(Fields& fields, Settings& settings) {
    settings.default_input = fields.channels("default_input").value_or(settings.default_input);
    settings.tuner_mutes = fields.flag("tuner_mutes", true);
    if (fields.find("input_dbu") != nullptr) settings.input_dbu = fields.value("input_dbu", input_dbu_param());
    for (const Json& name : fields.list("favourites")) settings.favourites.push_back(word_of(name));
    settings.mappings = read_mappings(fields, {});
    if (const Json* const window = fields.find("window"); window != nullptr && window->is_object()) {
        for (const auto& [key, value] : window->get_ref<const Json::object_t&>()) {
            if (const std::optional<double> number = parse_number(word_of(value)))
                settings.window[folded(key)] = *number;
        }
    }
}

Settings read_settings(const fs::path& file, Findings& findings) {
    const Json content = read_json(file);
    Fields fields(content, file.string(), findings);
    fields.require_format("fxrack-settings");
    Settings settings;
    settings.audio = read_audio_settings(fields);
    read_playing_settings(fields, settings);
    settings.input_chosen = fields.flag("input_chosen");
    for (const Json& port : fields.list("midi_ports")) settings.midi_ports.push_back(word_of(port));
    for (const Json& port : fields.list("midi_outputs")) settings.midi_outputs.push_back(word_of(port));
    settings.midi_clock = fields.flag("midi_clock", true);
    settings.send_clock = fields.flag("send_clock");
    if (const Json* const folders = fields.find("folders"); folders != nullptr && folders->is_object()) {
        for (const auto& [kind, folder] : folders->get_ref<const Json::object_t&>())
            settings.folders[folded(kind)] = word_of(folder);
    }
    settings.remote = trimmed(fields.text("remote"));
    settings.unknown = to_unknown(fields.rest());
    return settings;
}

void write_settings(const fs::path& file, const Settings& settings) {
    Json object = stored_header("fxrack-settings");
    add_audio_settings(object, settings.audio);
    object["default_input"] = settings.default_input;
    object["input_chosen"] = settings.input_chosen;
    object["tuner_mutes"] = settings.tuner_mutes;
    if (settings.input_dbu) object["input_dbu"] = to_json(*settings.input_dbu);
    object["midi_ports"] = settings.midi_ports;
    if (!settings.midi_outputs.empty()) object["midi_outputs"] = settings.midi_outputs;
    if (!settings.midi_clock) object["midi_clock"] = false;
    if (settings.send_clock) object["send_clock"] = true;
    if (!settings.favourites.empty()) object["favourites"] = settings.favourites;
    if (!settings.folders.empty()) object["folders"] = settings.folders;
    if (!settings.remote.empty()) object["remote"] = settings.remote;
    object["midi"] = mappings_to_json(settings.mappings);
    object["window"] = settings.window;
    add_unknown(object, settings.unknown);
    write_json(file, object);
}

Session read_session(const fs::path& file, Findings& findings) {
    const Json content = read_json(file);
    Fields fields(content, file.string(), findings);
    return {.preset = preset_of_session(fields, folder_of(file)),
            .source = fields.text("source"),
            .is_unsaved = fields.flag("unsaved"),
            .master = {.level_db = fields.value("master_level", param_of(Target::Kind::master_level)),
                       .mute = fields.flag("master_mute")},
            .setlist_file = fields.text("setlist"),
            .scene = static_cast<std::size_t>(fields.whole("scene", 0, max_scenes).value_or(0))};
}

void write_session(const fs::path& file, const Session& session) {
    Json object = stored_header("fxrack-session");
    object["source"] = session.source;
    object["unsaved"] = session.is_unsaved;
    object["master_level"] = to_json(session.master.level_db);
    object["master_mute"] = session.master.mute;
    object["setlist"] = session.setlist_file;
    if (session.scene > 0) object["scene"] = session.scene;
    object["preset"] = preset_to_json(session.preset, folder_of(file));
    write_json(file, object);
}

std::string format_of(const fs::path& file) {
    const Json content = read_json(file);
    Findings ignored;
    return folded(Fields(content, file.string(), ignored).text("format"));
}

}  // namespace fxrack
