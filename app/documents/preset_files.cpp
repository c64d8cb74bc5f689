#include "app/documents/preset_files.h"

#include "dsp/effects/guest.h"
#include "dsp/model/target.h"
#include "dsp/model/wording.h"

namespace fxrack {

bool names_file(const Preset& preset, std::string_view target) {
    if (const std::optional<Target> found = find_target(preset, target)) return found->kind == Target::Kind::file;
    const std::size_t dot = target.rfind('.');
    if (dot == std::string_view::npos) return false;
    const std::string last = folded(target.substr(dot + 1));
    if (last != "file" && !last.starts_with(more_file_prefix)) return false;
    const SlotState* const slot = preset.find_slot(std::string(trimmed(target.substr(0, dot))));
    return slot != nullptr && slot->type == nullptr && is_guest_id(trimmed(slot->effect));
}

void revise_files(Preset& preset, const std::function<void(std::string& file, const std::string& place)>& revise) {
    const auto revise_if_any = [&revise](std::string& file, const std::string& place) {
        if (!file.empty()) revise(file, place);
    };
    for (StripState& strip : preset.strips) {
        for (SlotState& slot : strip.slots) {
            const std::string place = "slot " + in_quotes(slot.id);
            revise_if_any(slot.file, place);
            for (auto& [name, file] : slot.more_files) revise_if_any(file, place);
            std::vector<GuestProperty> state = slot.state.items();
            for (GuestProperty& property : state) revise_if_any(property.file, place);
            slot.state = std::move(state);
        }
    }
    for (std::size_t n = 0; n < preset.scenes.size(); ++n) {
        std::vector<SceneValue> values = preset.scenes[n].values.items();
        for (SceneValue& value : values) {
            if (names_file(preset, value.target)) revise_if_any(value.value, "scene " + std::to_string(n + 1));
        }
        preset.scenes[n].values = std::move(values);
    }
}

}  // namespace fxrack
