#include "app/disk/paths.h"
#include "app/documents/preset_json.h"
#include "dsp/effects/guest.h"

namespace fxrack {
namespace {

const Json::object_t& members_of(Fields& fields, const char* key) {
    static const Json::object_t none;
    const Json* const found = fields.find(key);
    if (found != nullptr && !found->is_object()) throw fields.error(std::string(key) + " must be an object in braces");
    return found != nullptr ? found->get_ref<const Json::object_t&>() : none;
}

bool lacks_file(const EffectType& type, const std::string& name) {
    return std::ranges::count(type.guest->files, std::string(more_file_prefix) + name, &Param::id) == 0;
}

}  // namespace

void read_guest_fields(Fields& fields, const std::filesystem::path& folder, SlotState& slot) {
    const auto path_of = [&folder](const std::string& written) {
        return trimmed(written).empty() ? "" : find_beside(folder, written).string();
    };
    for (const auto& [name, given] : members_of(fields, "files")) {
        if (given.is_structured()) throw fields.error("files: " + in_quotes(name) + " must be text");
        if (given.is_null()) continue;
        if (slot.type != nullptr && lacks_file(*slot.type, folded(name)))
            fields.note_unknown("files: the plug-in takes no file " + in_quotes(name));
        slot.set_file(std::string(more_file_prefix) + folded(name), path_of(word_of(given)));
    }
    std::vector<GuestProperty> state;
    for (const auto& [key, given] : members_of(fields, "state")) {
        Fields entry = fields.inner(given, "state " + in_quotes(key));
        state.push_back({key, entry.text("type"), entry.text("value"), path_of(entry.text("file"))});
        if (state.back().type.empty()) throw entry.error("it names no \"type\"");
    }
    slot.state = std::move(state);
}

void add_guest_fields(Json& object, const SlotState& slot, const std::filesystem::path& folder) {
    for (const auto& [name, file] : slot.more_files) object["files"][name] = name_from(folder, file);
    if (slot.state.empty()) return;
    Json state = Json::object();
    KeyIndex keys(state);
    for (const GuestProperty& property : slot.state) {
        Json& entry = keys[property.key] = {{"type", property.type}};
        if (property.file.empty()) entry["value"] = property.value;
        if (!property.file.empty()) entry["file"] = name_from(folder, property.file);
    }
    object["state"] = std::move(state);
}

}  // namespace fxrack
