#pragma once

#include "app/control/rack.h"

namespace fxrack {

// The commands that take a slot's effect and values from somewhere: the clipboard, or a stock setting, which may be the
// player's own. Control thread; everything throws Error.
class SlotShelf {
public:
    explicit SlotShelf(Rack& rack) noexcept : rack_(rack) {}

    const std::optional<SlotState>& clipboard() const noexcept { return clipboard_; }
    // As of the last `refresh` or command.
    const std::vector<SlotState>& own_stock() const noexcept { return own_stock_; }
    void refresh();

    void obey(const command::Add& add);
    void obey(const command::ReplaceEffect& replace);
    void obey(const command::ApplyStock& apply);
    void obey(const command::KeepStock& keep);
    void obey(const command::ForgetStock& forget);
    void obey(const command::Copy& copy);
    void obey(const command::Paste& paste);
    void obey(const command::DuplicateSlot& duplicate);

private:
    using Use = std::function<void(Preset&, const SlotState&)>;

    void edit_with(const std::string& effect, const std::string& stock, Use use);
    // With the state that a guest has now, which takes an errand.
    void with_slot(const SlotState& slot, std::function<void(const SlotState&)> use);
    void revise_stock(const std::string& effect, const std::string& stock, const std::optional<SlotState>& kept);

    Rack& rack_;
    std::optional<SlotState> clipboard_;
    std::vector<SlotState> own_stock_;
    bool has_read_stock_ = false;
};

}  // namespace fxrack
