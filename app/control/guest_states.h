#pragma once

#include "app/control/rack.h"

namespace fxrack {

// A guest may change its state by itself, so whatever stores a slot asks the one that plays. Made on the control
// thread; the asking is slow, and for any other.
class GuestStates {
public:
    GuestStates() = default;
    explicit GuestStates(const Rack& rack);

    bool is_empty() const noexcept { return units_.empty(); }

    SlotState added_to(SlotState slot) const;
    Preset added_to(Preset preset) const;

private:
    std::map<std::string, std::shared_ptr<const Unit>> units_;  // by slot id
    CarriedStates carried_;
};

// From guests that play to those that an Order makes in their place, for another file, link or rate. Made on the
// control thread.
class Handover {
public:
    Handover() = default;
    // `order` is for `next`, an edit of the rack's preset. Slots that `done` serves are left out.
    Handover(const Rack& rack, const Order& order, const Preset& next, const CarriedStates& done = {});

    // Slow. Puts the states into the order, and returns them.
    CarriedStates carry_into(Order& order) const;

private:
    GuestStates guests_;
    std::vector<std::pair<SlotState, SlotState>> slots_;  // as each is, and is to be
};

}  // namespace fxrack
