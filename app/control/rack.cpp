#include "app/control/rack.h"

#include <fmt/core.h>

#include "app/control/edits/edits.h"
#include "app/control/guest_states.h"
#include "app/media/assets.h"
#include "app/media/response_file.h"
#include "dsp/engine/instance.h"
#include "dsp/model/wording.h"

namespace fxrack {
namespace {

std::size_t highest(const Channels& channels) {
    return channels.empty() ? 0 : static_cast<std::size_t>(std::ranges::max(channels));
}

std::size_t key_input_of(const SlotState& slot) {
    const std::optional<std::size_t> key = slot.type != nullptr ? slot.type->find_param("key_input") : std::nullopt;
    return key ? static_cast<std::size_t>(std::max(slot.values[0][*key], slot.values[1][*key])) : 0;
}

bool uses_file(const Preset& preset, const std::string& file) {
    return std::ranges::any_of(preset.strips, [&file](const StripState& strip) {
        return std::ranges::count(strip.slots, file, &SlotState::file) > 0;
    });
}

// Loading them would take seconds and gigabytes before it came to the limit.
void refuse_too_many_responses(const Order& order) {
    std::size_t bytes = order.bytes_in_use;
    for (const SlotState& slot : order.slots) {
        if (slot.type->file == FileKind::response && !slot.file.empty() && !order.loaded.contains(slot.id))
            bytes += Instance::effects_for(slot) * least_response_bytes(slot.file, order.rate_hz);
    }
    require_within_memory_limit(bytes);
}

// A device with one channel gets the mean of the usual pair.
Channels output_on(const Wiring& wiring, const StripState& strip) {
    return wiring.outputs == 1U && strip.output == Channels{1, 2} ? Channels{1} : strip.output;
}

std::string missing_channel(std::string_view what, std::size_t channel, std::optional<std::size_t> count) {
    if (!count || channel <= *count) return "";
    return fmt::format("there is no {} {}, only {}, so that channel is silent", what, channel, *count);
}

}  // namespace

Kit make_kit(const Order& order, const AssetLoader& load) {
    refuse_too_many_responses(order);
    return {order, load};
}

void Host::report(const Findings& findings) const {
    if (!is_live() && !findings.unknowns.empty()) throw Error(findings.unknowns.front());
    for (const std::string& line : findings.unknowns) warn(line);
    for (const std::string& line : findings.warnings) warn(line);
}

Rack::Rack(Host host, Wiring wiring)
    : host_(std::move(host)),
      wiring_(std::move(wiring)),
      conductor_(std::make_unique<Conductor>(wiring_.rate_hz, meters_, host_.is_live())) {}

void Rack::apply(Change change) {
    if (change.is_wanted && !change.is_wanted()) return;
    Document document = document_;
    Master master = master_;
    change.edit(document, master);
    require_within_limits(document.preset);
    if (change.kit.rate_hz() != wiring_.rate_hz) change.kit = {};

    std::optional<Preset> compared;
    if (change.compares)
        compared = restored_in_place(document.unedited ? *document.unedited : *document.stored, document.preset);
    const Preset& next = compared ? *compared : document.preset;
    const bool is_same_preset = document.stored == document_.stored;
    CarriedStates carried = carried_;
    carried.add(change.carried);
    carried.trim_to(next, !is_same_preset);
    Order order = carried.is_empty() ? conductor_->order_for(next, change.kit)
                                     : conductor_->order_for(carried.given_to(next), change.kit);
    const Handover handover = is_same_preset ? Handover(*this, order, next, change.carried) : Handover();
    if (host_.is_live() && order.is_slow()) {
        errands_.run(
            [this, order, handover, change = std::move(change), load = asset_loader(wiring_.rate_hz)]() mutable {
                change.carried.add(handover.carry_into(order));
                change.kit.add(make_kit(order, load));
                return [this, change = std::move(change)]() mutable { apply(std::move(change)); };
            });
        return;
    }
    carried.add(handover.carry_into(order));
    if (!order.slots.empty()) change.kit.add(make_kit(order, asset_loader(wiring_.rate_hz)));
    review_files(change.kit, change.step);
    compared_ = std::move(compared);
    carried_ = std::move(carried);
    commit(std::move(document), master, change);
    if (change.then) change.then();
}

// A file that is chosen for a slot has to load. One that comes with a preset or a scene may be missing for now.
void Rack::review_files(const Kit& kit, Change::Step step) {
    for (const auto& [file, problem] : kit.problems()) {
        const bool is_new_choice = step == Change::Step::edit && !uses_file(preset(), file);
        if (!host_.is_live() || is_new_choice) throw Error(problem);
        if (step != Change::Step::edit) host_.warn(problem);
        file_problems_[file] = problem;
    }
    if (host_.is_live()) return;
    if (const std::string problem = kit.guest_problem(); !problem.empty()) throw Error(problem);
}

void Rack::commit(Document document, const Master& master, Change& change) {
    std::swap(document, document_);
    master_ = master;
    const bool replaces = change.step == Change::Step::load || change.step == Change::Step::restore;
    if (replaces && document.has_hand_edits && document.is_unsaved()) {
        dropped_ = document;
        ++drops_;
        if (host_.set_aside) host_.set_aside(document.preset);
    }
    switch (change.step) {
        case Change::Step::edit:
        case Change::Step::recall:
        case Change::Step::restore:
            if (!differs_beyond_transport(document.preset, document_.preset)) break;
            document_.has_hand_edits |= change.step == Change::Step::edit && change.is_by_hand;
            history_.record(std::move(document), change.run);
            break;
        case Change::Step::load:
            ++loads_;
            if (document.stored) history_.record(std::move(document), "");
            break;
        case Change::Step::undo: history_.step_back(std::move(document)); break;
        case Change::Step::redo: history_.step_forward(std::move(document)); break;
        case Change::Step::none: break;
    }
    sound(std::move(change.kit));
}

void Rack::undo() {
    step_to(&History::previous, Change::Step::undo);
}

void Rack::redo() {
    step_to(&History::next, Change::Step::redo);
}

// Within a preset, the band plays on.
void Rack::step_to(const Document* (History::*neighbour)() const noexcept, Change::Step step) {
    if ((history_.*neighbour)() == nullptr) return;
    const auto edit = [this, neighbour](Document& document, Master&) {
        if ((history_.*neighbour)() == nullptr) throw Error("there is no step left to take");
        const Document left = std::exchange(document, *(history_.*neighbour)());
        if (left.stored == document.stored) keep_transport(document.preset, left.preset);
    };
    apply({edit, step});
}

void Rack::compare() {
    if (!compared_ && !document_.knows_stored()) throw Error("there is no saved preset at hand to compare with");
    apply({.edit = [](Document&, Master&) {}, .step = Change::Step::none, .compares = !compared_});
}

void Rack::mark_saved(const Document& saved) {
    Document now = saved;
    now.stored = std::make_shared<const Preset>(saved.preset);
    history_.rebase(saved, now);
    if (document_.stored != saved.stored) return;
    document_.stored = now.stored;
    document_.unedited = nullptr;
    document_.source = now.source;
    document_.preset.name = now.preset.name;
    document_.has_hand_edits = document_.has_hand_edits && document_.is_unsaved();
    if (compared_) compare();
}

void Rack::rewire(const Wiring& wiring) {
    if (wiring == wiring_) return;
    const bool is_new_rate = wiring.rate_hz != wiring_.rate_hz;
    if (!is_new_rate) {
        wiring_ = wiring;
        return sound({});
    }
    auto conductor = std::make_unique<Conductor>(wiring.rate_hz, meters_, true);
    Order order = conductor->order_for(carried_.given_to(heard_preset()), {});
    CarriedStates carried = Handover(*this, order, heard_preset()).carry_into(order);
    Kit kit = make_kit(order, asset_loader(wiring.rate_hz));
    carried_.add(std::move(carried));
    wiring_ = wiring;
    conductor_ = std::move(conductor);
    review_files(kit, Change::Step::load);
    sound(std::move(kit));
}

void Rack::start_afresh() {
    auto conductor = std::make_unique<Conductor>(wiring_.rate_hz, meters_, false);
    Order order = conductor->order_for(carried_.given_to(heard_preset()), {});
    for (const SlotState& slot : order.slots) {
        const SlotPlan* const playing = conductor_->find_slot(slot.id);
        if (playing != nullptr && playing->units.back().unit->fits(slot) && playing->units.back().unit->asset())
            order.loaded[slot.id] = playing->units.back().unit->asset();
    }
    Kit kit = make_kit(order, asset_loader(wiring_.rate_hz));
    conductor_ = std::move(conductor);
    for (const auto& [file, problem] : kit.problems()) file_problems_[file] = problem;
    sound(std::move(kit));
}

void Rack::sound(Kit kit) {
    for (const auto& [file, problem] : file_problems_) {
        if (host_.retract && !uses_file(preset(), file)) host_.retract(problem);
    }
    const bool is_muted = master_.mute || (master_.tuner && wiring_.tuner_mutes);
    // Scenes can be large, and make no sound.
    const Preset& heard = heard_preset();
    Preset sounding = carried_.given_to(heard);
    sounding.tempo_bpm = heard.tempo_bpm;
    sounding.beats_per_bar = heard.beats_per_bar;
    for (StripState& strip : sounding.strips) strip.output = output_on(wiring_, strip);
    conductor_->follow(
        {std::move(sounding), is_muted ? 0 : db_to_gain(master_.level_db), wiring_.default_input, wiring_.tapped_strip,
         wiring_.input_dbu, wiring_.round_trip_frames, !host_.is_live(), wiring_.holds_latency},
        std::move(kit));
    warn_of_new_puzzles();
}

void Rack::tick() {
    conductor_->tick();
    if (std::vector<Plan> spent = conductor_->collect(); !spent.empty()) {
        chores_.discard(std::move(spent));
    }
    if (const std::size_t count = troubled_guests(); count != std::exchange(troubled_guests_, count))
        warn_of_new_puzzles();
}

std::size_t Rack::troubled_guests() const {
    std::size_t count = 0;
    for (const StripState& strip : preset().strips) {
        for (const SlotState& slot : strip.slots) {
            const bool is_guest = slot.type != nullptr && slot.type->guest;
            const SlotPlan* const playing = is_guest ? conductor_->find_slot(slot.id) : nullptr;
            count += playing != nullptr && !playing->units.back().unit->problem().empty() ? 1 : 0;
        }
    }
    return count;
}

AssetLoader Rack::asset_loader(double rate_hz) const {
    return [options = AssetOptions{rate_hz, !host_.is_live(), host_.warn, wiring_.is_exporting}](
               FileKind kind, const std::string& file) { return load_asset(kind, file, options); };
}

std::string Rack::problem_of(const SlotState& slot) const {
    if (slot.type == nullptr && is_guest_id(trimmed(slot.effect)))
        return why_no_guest(trimmed(slot.effect)) + "; the signal passes";
    if (slot.type == nullptr)
        return fmt::format("this fxrack has no effect {}, so the signal passes", in_quotes(slot.effect));
    const SlotPlan* const playing = conductor_->find_slot(slot.id);
    const auto fault = file_problems_.find(slot.file);
    if (fault != file_problems_.end() && playing != nullptr && !playing->units.back().unit->asset())
        return fault->second;
    if (slot.is_benched())
        return fmt::format("{} crashed fxrack, so it is bypassed; switch it on to try again", slot.type->name);
    if (playing != nullptr && playing->units.back().unit->made_for().type == slot.type) {
        if (std::string problem = playing->units.back().unit->problem(); !problem.empty()) return problem;
    }
    for (const std::vector<float>& values : slot.values) {
        std::string warning = slot.type->warning != nullptr ? slot.type->warning(Values(values)) : "";
        if (!warning.empty()) return warning;
    }
    if (slot.type->file_warning != nullptr && playing != nullptr &&
        playing->units.back().unit->made_for().type == slot.type) {
        const Setup setup{wiring_.rate_hz, Values(slot.values[0]), playing->units.back().unit->asset()};
        std::string warning = setup.asset ? slot.type->file_warning(setup, {.input_dbu = wiring_.input_dbu}) : "";
        if (!warning.empty()) return warning;
    }
    return missing_channel("key input", key_input_of(slot), wiring_.inputs);
}

void Rack::warn_of_new_puzzles() {
    std::map<std::string, std::string> puzzles;
    const auto note = [&](const std::string& place, const std::string& problem) {
        if (problem.empty()) return;
        if (puzzles.insert(puzzles_.extract(place)).inserted) return;
        host_.warn(puzzles[place] = fmt::format("{}: {}", place, problem));
    };
    for (const StripState& strip : preset().strips) {
        const std::string place = "strip " + in_quotes(strip.id);
        note(place, missing_channel("input", highest(strip.input.value_or(wiring_.default_input)), wiring_.inputs));
        note(place + "'s output", missing_channel("output", highest(output_on(wiring_, strip)), wiring_.outputs));
        for (const SlotState& slot : strip.slots) {
            if (slot.type != nullptr && !file_problems_.contains(slot.file))
                note("slot " + in_quotes(slot.id), problem_of(slot));
        }
    }
    for (const auto& [place, mended] : puzzles_) {
        if (host_.retract) host_.retract(mended);
    }
    puzzles_ = std::move(puzzles);
}

std::size_t inputs_needed(const Preset& preset, const Channels& default_input) {
    std::size_t count = 0;
    for (const StripState& strip : preset.strips) {
        count = std::max(count, highest(strip.input.value_or(default_input)));
        for (const SlotState& slot : strip.slots) count = std::max(count, key_input_of(slot));
    }
    return std::min<std::size_t>(count, max_channels);
}

std::size_t outputs_needed(const Preset& preset) {
    std::size_t count = 2;
    for (const StripState& strip : preset.strips) count = std::max(count, highest(strip.output));
    return std::min<std::size_t>(count, max_channels);
}

}  // namespace fxrack
