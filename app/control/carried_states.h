#pragma once

#include <map>

#include "dsp/model/preset.h"

namespace fxrack {

// What guests that were made anew have taken over from those before them. It sounds in place of a slot's own state for
// as long as that stays the same, and is kept out of the Preset, so that it is no edit and undo does not take it back.
class CarriedStates {
public:
    bool is_empty() const noexcept { return entries_.empty(); }
    bool serves(const SlotState& slot) const;

    void note(const SlotState& slot, SharedList<GuestProperty> state);
    // The other's replace those for the same slots.
    void add(CarriedStates other);
    // Drops those that serve no slot of the preset, or with `only_pinned` none of its pinned strips.
    void trim_to(const Preset& preset, bool only_pinned);

    SlotState given_to(SlotState slot) const;
    // Its strips alone.
    Preset given_to(const Preset& preset) const;

private:
    struct Entry {
        const EffectType* type;
        SharedList<GuestProperty> own;
        SharedList<GuestProperty> carried;
    };

    std::map<std::string, Entry> entries_;  // by slot id
};

}  // namespace fxrack
