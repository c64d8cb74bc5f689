#include "app/documents/preset_json.h"

#include <fmt/core.h>

#include "app/disk/paths.h"
#include "app/documents/preset_files.h"
#include "dsp/effects/guest.h"
#include "dsp/model/sends.h"
#include "dsp/model/target.h"

namespace fxrack {
namespace {

namespace fs = std::filesystem;
using Kind = Target::Kind;

// Such as `slot "echo"`, or `slot 3` if it has no id.
std::string place_of(std::string_view what, const Json& object, std::size_t index) {
    const bool has_id = object.is_object() && object.contains("id");
    return has_id ? fmt::format("{} {}", what, in_quotes(word_of(object["id"])))
                  : fmt::format("{} {}", what, index + 1);
}

std::vector<Send> read_sends(Fields& fields) {
    std::vector<Send> sends;
    const Json* const given = fields.find("sends");
    if (given == nullptr) return sends;
    if (!given->is_object()) throw fields.error(R"(sends must be an object in braces, such as {"room": -6})");
    if (given->size() > max_strips)
        throw fields.error(fmt::format("more sends than the limit of {} strips", max_strips));
    for (const auto& [to, level] : given->get_ref<const Json::object_t&>()) {
        if (!level.is_null())
            sends.push_back({std::string(trimmed(to)), fields.to_value(level, param_of(Kind::strip_send))});
    }
    return sends;
}

// A receiver may be named in any letter case. One that is not there may yet come, as a pinned strip. A pinned
// sender is saved with its sends to the strips of other presets, so that is no more than a warning.
void check_sends(const Fields& fields, Preset& preset) {
    std::vector<std::string> ids(preset.strips.size());
    std::ranges::transform(preset.strips, ids.begin(), &StripState::id);
    for (StripState& strip : preset.strips) {
        for (Send& send : strip.sends) {
            if (preset.find_strip(send.to) != nullptr) continue;
            const auto alike = std::ranges::find(ids, folded(send.to), folded);
            if (alike != ids.end()) {
                send.to = *alike;
                continue;
            }
            const std::string cause =
                fmt::format("strip {}: sends: {}", in_quotes(strip.id), unknown_name("strip", send.to, ids));
            strip.pinned ? fields.warn(cause) : fields.note_unknown(cause);
        }
        for (const Send& send : strip.sends) {
            if (std::ranges::count(strip.sends, send.to, &Send::to) > 1)
                throw fields.error(fmt::format("strip {} sends to {} twice", in_quotes(strip.id), in_quotes(send.to)));
        }
    }
    try {
        require_no_circle(preset);
    } catch (const Error& cause) {
        throw fields.error(cause.what());
    }
}

StripState read_strip(Fields fields, const fs::path& folder, std::size_t slots_before) {
    StripState strip{.id = std::string(trimmed(fields.text("id"))), .name = fields.text("name")};
    strip.input = fields.channels("input");
    strip.output = fields.channels("output").value_or(strip.output);
    strip.level_db = fields.value("level", param_of(Kind::strip_level));
    strip.pan_percent = fields.value("pan", param_of(Kind::strip_pan));
    strip.mute = fields.flag("mute");
    strip.pinned = fields.flag("pinned");
    strip.virtual_mic = fields.flag("virtual_mic");
    strip.sends = read_sends(fields);

    const Json::array_t& slots = fields.list("slots");
    if (slots_before + slots.size() > max_slots)
        throw fields.error(fmt::format("more slots than the limit of {}", max_slots));
    for (const Json& slot : slots) {
        Fields slot_fields = fields.inner(slot, place_of("slot", slot, strip.slots.size()));
        strip.slots.push_back(read_slot(slot_fields, folder));
    }
    strip.unknown = to_unknown(fields.rest());
    return strip;
}

void complete_ids(const Fields& fields, Preset& preset) {
    std::set<std::string_view> seen;
    const auto require_new = [&](const std::string& id) {
        if (!id.empty() && !seen.insert(id).second)
            throw fields.error(fmt::format("the id {} is used twice", in_quotes(id)));
    };
    for (const StripState& strip : preset.strips) {
        require_new(strip.id);
        for (const SlotState& slot : strip.slots) require_new(slot.id);
    }
    if (preset.find_strip("master") != nullptr)
        fields.warn("master.level and master.mute name the rack's, not the strip \"master\"");
    for (StripState& strip : preset.strips) {
        if (strip.id.empty()) strip.id = preset.free_id("main");
        for (SlotState& slot : strip.slots) {
            if (slot.id.empty()) slot.id = preset.free_id(slot_id_for(folded(slot.effect)));
            slot.has_crashed = has_guest_crashed(slot.effect, slot.id);
            slot.bypass = slot.bypass || slot.has_crashed;
        }
    }
}

void note_unknown_target(const Fields& fields, const Preset& preset, std::string_view place, std::string_view name) {
    if (!fields.has_room_for_unknowns()) return;
    fields.note_unknown(fmt::format("{}{}", place, unknown_name("target", name, target_names(preset))));
}

SceneValue read_scene_value(const Fields& fields, const Preset& preset, const std::string& name, const Json& given,
                            const fs::path& folder) {
    SceneValue value{std::string(trimmed(name)), word_of(given)};
    const std::optional<Target> target = find_target(preset, name);
    if (!target) {
        note_unknown_target(fields, preset, "", name);
        if (!value.value.empty() && names_file(preset, name)) value.value = find_beside(folder, value.value).string();
    } else if (target->is_action()) {
        fields.note_unknown(in_quotes(name) + " is an action, and a scene holds only values");
    } else if (target->kind == Kind::file) {
        if (!value.value.empty()) value.value = find_beside(folder, value.value).string();
    } else if (target->param->kind == ParamKind::choice && !find_choice(*target->param, value.value)) {
        fields.note_unknown(unknown_name(target->param->id, value.value, target->param->choices));
    } else {
        value.value = format_value(*target->param, fields.to_value(given, *target->param));
    }
    return value;
}

Scene read_scene(Fields fields, const Preset& preset, const fs::path& folder) {
    Scene scene{.name = fields.text("name")};
    if (const Json* const values = fields.find("values")) {
        if (!values->is_object()) throw fields.error("values must be an object in braces");
        for (const auto& [name, given] : values->get_ref<const Json::object_t&>()) {
            if (given.is_array() && given.size() == 2) {
                scene.values.push_back(read_scene_value(fields, preset, name + ".left", given[0], folder));
                scene.values.push_back(read_scene_value(fields, preset, name + ".right", given[1], folder));
            } else if (!given.is_null()) {
                scene.values.push_back(read_scene_value(fields, preset, name, given, folder));
            }
        }
    }
    scene.send = read_send(fields);
    scene.unknown = to_unknown(fields.rest());
    return scene;
}

Json strip_to_json(const StripState& strip, const fs::path& folder) {
    Json object{{"id", strip.id}};
    if (!strip.name.empty()) object["name"] = strip.name;
    if (strip.input) object["input"] = *strip.input;
    object["output"] = strip.output;
    object["level"] = to_json(strip.level_db);
    object["pan"] = to_json(strip.pan_percent);
    object["mute"] = strip.mute;
    if (strip.pinned) object["pinned"] = true;
    if (strip.virtual_mic) object["virtual_mic"] = true;
    for (const Send& send : strip.sends) object["sends"][send.to] = to_json(send.level_db);
    object["slots"] = Json::array();
    for (const SlotState& slot : strip.slots) object["slots"].push_back(slot_to_json(slot, folder));
    add_unknown(object, strip.unknown);
    return object;
}

Json scene_value_to_json(const SceneValue& value, const Preset& preset, const fs::path& folder) {
    const std::optional<Target> target = find_target(preset, value.target);
    if (target ? target->kind == Kind::file : names_file(preset, value.target))
        return value.value.empty() ? "" : name_from(folder, value.value);
    if (target && target->param->kind == ParamKind::choice) return value.value;
    if (value.value == "true" || value.value == "false") return value.value == "true";
    const std::optional<double> number = parse_number(value.value);
    if (!number) return value.value;
    return *number == std::floor(*number) && std::abs(*number) < 1e9 ? Json(static_cast<int>(*number)) : Json(*number);
}

Json scene_to_json(const Scene& scene, const Preset& preset, const fs::path& folder) {
    Json values = Json::object();
    KeyIndex keys(values);
    for (const SceneValue& value : scene.values) keys[value.target] = scene_value_to_json(value, preset, folder);
    Json object{{"name", scene.name}, {"values", std::move(values)}};
    add_send(object, scene.send);
    add_unknown(object, scene.unknown);
    return object;
}

}  // namespace

Preset read_preset_fields(Fields& fields, const fs::path& folder) {
    fields.require_format("fxrack-preset");
    Preset preset{.name = fields.text("name"), .group = fields.text("group")};
    preset.tempo_bpm = fields.value("tempo", param_of(Kind::tempo));
    preset.beats_per_bar = static_cast<int>(fields.value("beats_per_bar", param_of(Kind::beats_per_bar)));
    preset.send = read_send(fields);

    if (fields.find("strips") == nullptr) throw fields.error("it has no \"strips\"");
    const Json::array_t& strips = fields.list("strips");
    if (strips.size() > max_strips) throw fields.error(fmt::format("more strips than the limit of {}", max_strips));
    for (const Json& strip : strips) {
        preset.strips.push_back(read_strip(fields.inner(strip, place_of("strip", strip, preset.strips.size())), folder,
                                           preset.slot_count()));
    }
    complete_ids(fields, preset);
    check_sends(fields, preset);

    const Json::array_t& scenes = fields.list("scenes");
    if (scenes.size() > max_scenes) throw fields.error(fmt::format("more scenes than the limit of {}", max_scenes));
    for (const Json& scene : scenes) {
        preset.scenes.push_back(
            read_scene(fields.inner(scene, fmt::format("scene {}", preset.scenes.size() + 1)), preset, folder));
    }
    preset.mappings = read_mappings(fields, preset);
    for (std::size_t n = 0; n < preset.mappings.size(); ++n) {
        const std::string& name = preset.mappings[n].target;
        if (!find_target(preset, name))
            note_unknown_target(fields, preset, fmt::format("MIDI mapping {}: ", n + 1), name);
    }
    preset.unknown = to_unknown(fields.rest());
    return preset;
}

Json preset_to_json(const Preset& preset, const fs::path& folder) {
    Json object = stored_header("fxrack-preset");
    if (!preset.name.empty()) object["name"] = preset.name;
    if (!preset.group.empty()) object["group"] = preset.group;
    object["tempo"] = to_json(preset.tempo_bpm);
    if (preset.beats_per_bar != Preset().beats_per_bar) object["beats_per_bar"] = preset.beats_per_bar;
    add_send(object, preset.send);
    object["strips"] = Json::array();
    for (const StripState& strip : preset.strips) object["strips"].push_back(strip_to_json(strip, folder));
    object["scenes"] = Json::array();
    for (const Scene& scene : preset.scenes) object["scenes"].push_back(scene_to_json(scene, preset, folder));
    object["midi"] = mappings_to_json(preset.mappings);
    add_unknown(object, preset.unknown);
    return object;
}

}  // namespace fxrack
