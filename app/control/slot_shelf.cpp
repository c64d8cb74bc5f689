#include "app/control/slot_shelf.h"

#include "app/control/edits/edits.h"
#include "app/control/guest_states.h"
#include "app/documents/own_things.h"
#include "dsp/effects/guest.h"
#include "dsp/model/wording.h"

namespace fxrack {

// A file that cannot be read is told of once, and the effects' own settings go on working.
void SlotShelf::refresh() {
    has_read_stock_ = true;
    rack_.errands().run([this]() -> Errands::Sequel {
        try {
            return [this, read = read_own_stock()] { own_stock_ = read; };
        } catch (const Error& cause) {
            rack_.host().warn(cause.what());
            return {};
        }
    });
}

void SlotShelf::edit_with(const std::string& effect, const std::string& stock, Use use) {
    const auto apply = [this, effect, stock, use = std::move(use)] {
        rack_.apply({[use, model = slot_for(effect, stock, own_stock_)](Document& document, Master&) {
            use(document.preset, model);
        }});
    };
    const bool lacks_stock = !stock.empty() && !has_read_stock_;
    if (!lacks_stock && !is_guest_id(trimmed(effect))) return apply();
    if (lacks_stock) refresh();
    rack_.errands().run([effect, apply] {
        require_effect(effect);
        return Errands::Sequel(apply);
    });
}

void SlotShelf::obey(const command::Add& add) {
    edit_with(add.effect, add.stock, [add](Preset& preset, const SlotState& model) {
        insert_slot(preset, add.strip, add.position, add.id, model);
    });
}

void SlotShelf::obey(const command::ReplaceEffect& replace) {
    edit_with(replace.effect, replace.stock,
              [id = replace.id](Preset& preset, const SlotState& model) { refill_slot(preset, id, model); });
}

void SlotShelf::obey(const command::ApplyStock& apply) {
    obey(command::ReplaceEffect{apply.id, require_slot(rack_.preset(), apply.id).effect, apply.stock});
}

void SlotShelf::obey(const command::KeepStock& keep) {
    SlotState slot = require_slot(rack_.preset(), keep.id);
    slot.name = trimmed(keep.stock);
    slot.bypass = false;
    if (slot.name.empty()) throw Error("a stock setting needs a name");
    revise_stock(slot.effect, slot.name, slot);
}

void SlotShelf::obey(const command::ForgetStock& forget) {
    revise_stock(forget.effect, forget.stock, {});
}

// It reads the file afresh, so it never writes over one that it cannot read.
void SlotShelf::revise_stock(const std::string& effect, const std::string& stock,
                             const std::optional<SlotState>& kept) {
    rack_.errands().run([this, effect, stock, kept, guests = GuestStates(rack_)] {
        std::vector<SlotState> settings = read_own_stock();
        std::erase_if(settings,
                      [&](const SlotState& old) { return old.effect == effect && folded(old.name) == folded(stock); });
        if (kept) settings.push_back(guests.added_to(*kept));
        write_own_stock(settings);
        return [this, settings] { own_stock_ = settings; };
    });
}

void SlotShelf::with_slot(const SlotState& slot, std::function<void(const SlotState&)> use) {
    if (slot.type == nullptr || !slot.type->guest) return use(slot);
    rack_.errands().run([slot, use = std::move(use), guests = GuestStates(rack_)] {
        return [use, asked = guests.added_to(slot)] { use(asked); };
    });
}

void SlotShelf::obey(const command::Copy& copy) {
    with_slot(require_slot(rack_.heard_preset(), copy.id), [this](const SlotState& slot) { clipboard_ = slot; });
}

void SlotShelf::obey(const command::DuplicateSlot& duplicate) {
    with_slot(require_slot(rack_.preset(), duplicate.id), [this, duplicate](const SlotState& slot) {
        rack_.apply({[duplicate, slot](Document& document, Master&) {
            const std::string twin_id = document.preset.free_id(slot_id_for(slot.effect));
            edit(document.preset, duplicate);
            SlotState* const twin = document.preset.find_slot(twin_id);
            if (twin != nullptr && twin->type == slot.type) twin->state = slot.state;
        }});
    });
}

void SlotShelf::obey(const command::Paste& paste) {
    if (!clipboard_) throw Error("nothing has been copied");
    rack_.apply({[paste, slot = *clipboard_](Document& document, Master&) {
        insert_slot(document.preset, paste.strip, paste.position, paste.id, slot);
    }});
}

}  // namespace fxrack
