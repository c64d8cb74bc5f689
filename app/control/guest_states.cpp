#include "app/control/guest_states.h"

#include "dsp/model/wording.h"

namespace fxrack {
namespace {

bool plays_file(const SlotState& slot, const std::string& file) {
    const auto is_it = [&file](const auto& more) { return more.second == file; };
    return !file.empty() && (slot.file == file || std::ranges::any_of(slot.more_files, is_it));
}

}  // namespace

GuestStates::GuestStates(const Rack& rack) : carried_(rack.carried_states()) {
    for (const StripState& strip : rack.preset().strips) {
        for (const SlotState& slot : strip.slots) {
            if (slot.type == nullptr || !slot.type->guest) continue;
            if (const SlotPlan* const playing = rack.conductor().find_slot(slot.id))
                units_[slot.id] = playing->units.back().unit;
        }
    }
}

// The sides of an unlinked slot share the left's.
SlotState GuestStates::added_to(SlotState slot) const {
    slot = carried_.given_to(std::move(slot));
    const auto found = units_.find(slot.id);
    if (found == units_.end() || !found->second->fits(slot)) return slot;
    if (auto state = found->second->guests().front()->save_state()) slot.state = std::move(*state);
    return slot;
}

Preset GuestStates::added_to(Preset preset) const {
    for (StripState& strip : preset.strips) {
        for (SlotState& slot : strip.slots) slot = added_to(std::move(slot));
    }
    return preset;
}

// A slot that is given another state of its own, as by a stock setting, starts from that.
Handover::Handover(const Rack& rack, const Order& order, const Preset& next, const CarriedStates& done) {
    for (const SlotState& ordered : order.slots) {
        const SlotState* const before = ordered.type->guest ? rack.heard_preset().find_slot(ordered.id) : nullptr;
        if (before == nullptr) continue;
        const SlotState& after = *next.find_slot(ordered.id);
        if (before->type == after.type && before->state == after.state && !done.serves(after))
            slots_.emplace_back(*before, after);
    }
    if (!slots_.empty()) guests_ = GuestStates(rack);
}

CarriedStates Handover::carry_into(Order& order) const {
    CarriedStates carried;
    for (const auto& slots : slots_) {
        try {
            std::vector<GuestProperty> state = guests_.added_to(slots.first).state.items();
            // Under a key of its own, a file that is being replaced would come back.
            std::erase_if(state, [&slots](const GuestProperty& property) {
                return plays_file(slots.first, property.file) && !plays_file(slots.second, property.file);
            });
            const auto ordered = std::ranges::find(order.slots, slots.second.id, &SlotState::id);
            ordered->state = std::move(state);
            carried.note(slots.second, ordered->state);
        } catch (const Error&) {
            continue;  // A full disk must not hold up a scene, and the kept rack tells of it.
        }
    }
    return carried;
}

}  // namespace fxrack
