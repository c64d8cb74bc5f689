#include "ui/controls/transport.h"
#include "ui/parts/parts.h"
#include "ui/state/labels.h"

namespace fxrack::ui {
namespace {

// The parameters that are worked on stage; none for an effect without a transport.
std::vector<std::string> buttons_of(const SlotState& slot) {
    if (slot.effect == "looper") return {"record", "overdub", "play", "stop", "undo"};
    if (slot.effect == "player") return {"playing", "rewind"};
    if (slot.effect == "metronome") return {"running"};
    return {};
}

void draw_transport(Ui& ui, Rect rect, const SlotState& slot) {
    fill(rect, theme::panel, 10);
    Rect room = rect.inset(theme::stage_gap, 6);
    const std::vector<std::string> ids = buttons_of(slot);
    const auto count = static_cast<float>(ids.size());
    const bool is_tall = room.h >= 76;
    Rect buttons = is_tall ? room.cut_bottom(room.h * 0.42F, 6)
                           : room.cut_right(std::min(count * 110, room.w * 0.5F), theme::stage_gap);
    const float width = (buttons.w + 4) / count - 4;
    const std::string label = slot_label(slot);
    text(room.cut_left(std::min(text_width(label, Face::bold), room.w * 0.4F), theme::stage_gap), label,
         slot_colour(slot), Face::bold);
    if (slot.effect == "metronome") {
        draw_beat_discs(ui, room, bound_to(ui, slot.id + ".running").value != 0 && !slot.bypass, slot_colour(slot));
    } else {
        draw_progress(ui, room, slot, ui.monitor.slot(slot.id).readings[0]);
    }
    for (const std::string& id : ids) {
        const Bound bound = offering_replay(ui, slot, bound_to(ui, slot.id + "." + id, theme::good));
        bound_button(ui, buttons.cut_left(width, 4), bound, chip_look(bound));
    }
}

}  // namespace

void draw_stage_transports(Ui& ui, Rect& room) {
    std::vector<const SlotState*> slots;
    for (const StripState& strip : ui.view->preset.strips) {
        for (const SlotState& slot : strip.slots) {
            if (!buttons_of(slot).empty()) slots.push_back(&slot);
        }
    }
    if (slots.empty()) return;
    // Side by side, so that the tiles keep their room. A looper's five buttons take the most.
    const auto share_of = [](const SlotState* slot) {
        return std::max(4.5F, static_cast<float>(buttons_of(*slot).size() + 1));
    };
    float shares = 0;
    for (const SlotState* const slot : slots) shares += share_of(slot);
    const Rect row = room.cut_bottom(slots.size() == 1 && room.h < 260 ? 56 : 92, theme::stage_gap);
    ui.transports_place = row;
    const float length = std::max(row.w, shares * 60);
    ui.surface.scroll("stage/transports", row, Axis::across, length, [&](Rect left) {
        for (const SlotState* const slot : slots)
            draw_transport(ui,
                           left.cut_left((length + theme::stage_gap) * share_of(slot) / shares - theme::stage_gap,
                                         theme::stage_gap),
                           *slot);
    });
}

}  // namespace fxrack::ui
