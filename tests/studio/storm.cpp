#include "tests/studio/storm.h"

#include <fmt/core.h>

#include "app/control/edits/command_text.h"
#include "dsp/model/sends.h"
#include "dsp/model/wording.h"

namespace fxrack::test {

std::string Storm::next(const Preset& preset) {
    constexpr std::size_t most_slots = 7;
    if (preset.strips.empty()) return "undo";  // live, a removal may meet a newer preset than it was meant for
    const StripState& strip = preset.strips[pick(preset.strips.size())];
    if (std::string line = pick(4) == 0 ? reroute(preset, strip) : ""; !line.empty()) return line;
    const std::size_t count = strip.slots.size();
    const std::size_t kind = pick(20);
    if (kind == 0) return "preset " + as_word(presets_[pick(presets_.size())]);
    if (kind == 1) return "undo";
    if (kind == 2) return "redo";
    if (kind == 3) return fmt::format("set {}.pan {}", strip.id, static_cast<int>(pick(100)) - 50);
    if (kind == 4) return fmt::format("set tempo {}", 60 + pick(120));
    if (kind == 5) return "do scene.next";
    if (count == 0 || (kind <= 8 && count < most_slots)) {
        const std::size_t position = 1 + pick(count + 1);
        return fmt::format("add {} {} {} added{}", strip.id, position, effects_[pick(effects_.size())], ++added_);
    }
    const SlotState& slot = strip.slots[pick(count)];
    if (kind <= 10) return "remove " + slot.id;
    if (kind <= 12) return fmt::format("move {} {}", slot.id, 1 + pick(count));
    if (kind == 13) return fmt::format("set {}.bypass {}", slot.id, !slot.bypass);
    if (kind == 14) return fmt::format("set {}.link {}", slot.id, !slot.is_linked(LinkGroup::effect));
    if (kind == 15) return fmt::format("set {}.invert {}", slot.id, slot.controls[0][invert] == 0);
    return set_value(slot);
}

// A pinned strip only receives, since its sends could close a circle with those of the next preset.
std::string Storm::reroute(const Preset& preset, const StripState& strip) {
    constexpr std::size_t most_strips = 7;
    if (strip.pinned) return "";
    const std::size_t kind = pick(8);
    if (kind == 0 && !strip.slots.empty() && preset.strips.size() + 3 <= most_strips)
        return "split " + strip.slots[pick(strip.slots.size())].id;
    if (kind == 1 && preset.strips.size() > 3) return "remove " + strip.id;
    const StripState& receiver = preset.strips[pick(preset.strips.size())];
    if (!way_between(preset, receiver.id, strip.id).empty()) return "";
    return fmt::format("set {}.send.{} {}", strip.id, receiver.id,
                       kind == 2 ? Send::off_db : -static_cast<float>(pick(24)));
}

std::string Storm::set_value(const SlotState& slot) {
    const Param& param = slot.type->params[pick(slot.type->params.size())];
    if (param.kind == ParamKind::action) return fmt::format("do {}.{}", slot.id, param.id);
    float value = param.value_at(static_cast<float>(pick(1001)) / 1000);
    if (is_gentle_ && param.unit == "dB") value = std::min(value, std::max(param.initial, 3.0F));
    if (is_gentle_ && (param.id == "feedback" || param.id == "wet")) value = std::clamp(value, -50.0F, 50.0F);
    if (is_gentle_ && (param.id == "glide" || param.id == "attack" || param.id == "release" || param.id == "shimmer"))
        value = param.initial;
    const char* const side = pick(6) == 0 ? ".right" : "";
    return fmt::format("set {}.{}{} {}", slot.id, param.id, side, format_value(param, value));
}

}  // namespace fxrack::test
