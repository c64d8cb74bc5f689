#include "app/plugin/song_state.h"

#include "app/disk/paths.h"
#include "app/disk/text_file.h"
#include "app/documents/preset_files.h"
#include "app/documents/preset_json.h"
#include "dsp/model/target.h"

namespace fxrack {
namespace {

// The preset names its files as they were when it was saved, from here; "files" lists those names in the state's order.
constexpr const char* root_folder = "/";
constexpr const char* preset_origin = "the song's preset";
constexpr const char* instance_origin = "the song's fxrack";

const std::string& within_limit(const std::string& text, const char* origin) {
    if (text.size() > max_text_mib << 20U) throw file_error(origin, "it is larger than the limit of 4 MiB");
    return text;
}

void add_settings(Json& object, const Settings& settings) {
    object["default_input"] = settings.default_input;
    object["tuner_mutes"] = settings.tuner_mutes;
    if (settings.input_dbu) object["input_dbu"] = to_json(*settings.input_dbu);
    object["favourites"] = settings.favourites;
    object["window"] = settings.window;
    object["midi"] = mappings_to_json(settings.mappings);
}

void find_files(Preset& preset, const Json::array_t& names, const std::vector<std::string>& files) {
    std::map<std::string, std::string> moves;
    for (std::size_t n = 0; n < std::min(names.size(), files.size()); ++n) {
        if (!files[n].empty()) moves[find_beside(root_folder, word_of(names[n])).string()] = files[n];
    }
    revise_files(preset, [&moves](std::string& file, const std::string& /*place*/) {
        if (const auto moved = moves.find(file); moved != moves.end()) file = moved->second;
    });
}

}  // namespace

PluginState pack_song_state(SongState song) {
    PluginState state;
    Json object = stored_header("fxrack-plugin");
    object["source"] = song.session.source;
    object["unsaved"] = song.session.is_unsaved;
    object["scene"] = song.scene;
    object["master_level"] = to_json(song.session.master.level_db);
    object["master_mute"] = song.session.master.mute;
    object["midi_clock"] = song.session.master.midi_clock;
    for (const float value : song.automated) object["automated"].push_back(to_json(value));
    revise_files(song.session.preset, [&](const std::string& file, const std::string& /*place*/) {
        if (std::ranges::count(state.files, file) > 0) return;
        state.files.push_back(file);
        object["files"].push_back(name_from(root_folder, file));
    });
    add_settings(object, song.settings);
    add_unknown(object, song.settings.unknown);
    state.texts[instance_text] = to_stored_text(object, instance_origin);
    state.texts[preset_text] = to_stored_text(preset_to_json(song.session.preset, root_folder), preset_origin);
    return state;
}

SongState unpack_song_state(const PluginState& state, Findings& findings) {
    if (!state.texts.contains(preset_text)) throw file_error(preset_origin, "it is missing");
    SongState song;
    Session& session = song.session;
    session.preset =
        parse_preset(within_limit(state.texts.at(preset_text), preset_origin), preset_origin, root_folder, findings);
    session.source = session.preset.name;
    if (!state.texts.contains(instance_text)) return song;

    const Json content = parse_named(within_limit(state.texts.at(instance_text), instance_origin), instance_origin);
    Fields fields(content, instance_origin, findings);
    fields.require_format("fxrack-plugin");
    session.source = fields.text("source");
    session.is_unsaved = fields.flag("unsaved");
    session.master = {.level_db = fields.value("master_level", param_of(Target::Kind::master_level)),
                      .mute = fields.flag("master_mute"),
                      .midi_clock = fields.flag("midi_clock", true)};
    song.scene = static_cast<std::size_t>(fields.whole("scene", 0, max_scenes).value_or(0));
    const Json::array_t& automated = fields.list("automated");
    for (std::size_t n = 0; n < std::min(automated.size(), song.automated.size()); ++n)
        song.automated[n] = fields.to_value(automated[n], plugin_types().front().controls[n + 1]);
    find_files(session.preset, fields.list("files"), state.files);
    read_playing_settings(fields, song.settings);
    song.settings.unknown = to_unknown(fields.rest());
    return song;
}

}  // namespace fxrack
