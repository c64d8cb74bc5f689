#include "app/control/carried_states.h"

namespace fxrack {

bool CarriedStates::serves(const SlotState& slot) const {
    const auto found = entries_.find(slot.id);
    return found != entries_.end() && found->second.type == slot.type && found->second.own == slot.state;
}

void CarriedStates::note(const SlotState& slot, SharedList<GuestProperty> state) {
    entries_[slot.id] = {slot.type, slot.state, std::move(state)};
}

void CarriedStates::add(CarriedStates other) {
    other.entries_.merge(entries_);
    *this = std::move(other);
}

void CarriedStates::trim_to(const Preset& preset, bool only_pinned) {
    if (is_empty()) return;
    std::map<std::string, Entry> kept;
    for (const StripState& strip : preset.strips) {
        for (const SlotState& slot : strip.slots) {
            if ((strip.pinned || !only_pinned) && serves(slot)) kept.insert(entries_.extract(slot.id));
        }
    }
    entries_ = std::move(kept);
}

SlotState CarriedStates::given_to(SlotState slot) const {
    if (serves(slot)) slot.state = entries_.at(slot.id).carried;
    return slot;
}

Preset CarriedStates::given_to(const Preset& preset) const {
    Preset given{.strips = preset.strips};
    if (is_empty()) return given;
    for (StripState& strip : given.strips) {
        for (SlotState& slot : strip.slots) slot = given_to(std::move(slot));
    }
    return given;
}

}  // namespace fxrack
