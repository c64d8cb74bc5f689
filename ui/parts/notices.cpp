#include <utility>

#include "dsp/model/target.h"
#include "ui/controls/mappings.h"
#include "ui/parts/parts.h"
#include "ui/sheets/sheets.h"
#include "ui/state/labels.h"

namespace fxrack::ui {
namespace {

constexpr double news_seconds = 6;
constexpr double fault_seconds = 40;
constexpr std::size_t most_notices = 3;

struct Offer {
    std::string name;
    Look look;
    Action action;
};

struct Line {
    std::string name;
    std::string words;
    Colour colour;
    Icon mark;
    std::vector<Offer> offers;
};

float text_room(const Line& line, float width) {
    for (const Offer& offer : line.offers) width -= button_width(offer.look) + 6;
    return width - 52;
}

float height_of(const Line& line, float width) {
    return std::clamp(paragraph_height(line.words, text_room(line, width)) + 14, 38.0F, 78.0F);
}

void draw_line(Ui& ui, Rect rect, const Line& line) {
    fill(rect, theme::panel);
    fill(rect, faded(line.colour, 0.14F));
    outline(rect, faded(line.colour, 0.6F));
    ui.surface.sense(line.name, rect, line.words, Role::pointer);
    const float width = text_room(line, rect.w);
    icon(line.mark, rect.cut_left(38).centre(), line.colour);
    paragraph(rect.cut_left(width, 14).inset(0, 6), line.words);
    for (const Offer& offer : line.offers) {
        const Rect place = rect.cut_left(button_width(offer.look), 6);
        if (button(ui, offer.name, place.middle(place.w, 26), offer.look)) offer.action(ui);
    }
}

Action choosing(InputSource source) {
    return [source](Ui& ui) { ui.send(command::ChooseInput{source}); };
}

Line input_line(InputSource source) {
    const Offer use{"use input", {.label = "Use my input (Enter)", .is_on = true}, choosing(InputSource::live)};
    if (source == InputSource::demo) {
        return {"banner",
                "The demo phrase is playing in place of your input.",
                theme::accent,
                Icon::dot,
                {use, {"stop demo", {.label = "Stop the demo"}, choosing(InputSource::muted)}}};
    }
    return {"banner",
            "The input is muted, because a microphone beside the speakers would howl.",
            theme::accent,
            Icon::dot,
            {use, {"play demo", {.label = "Play the demo phrase"}, choosing(InputSource::demo)}}};
}

Action ending_lesson() {
    return [](Ui& ui) { ui.send(command::Learn{}); };
}

// What the control was taken for, and what to do about any other job that it has.
Line learnt_line(const View& view, const Mapping& learnt) {
    Line line{"learnt",
              learnt_sentence(view.preset, learnt),
              theme::midi,
              Icon::tick,
              {{"change learnt", {.label = "Change"}, [target = learnt.target](Ui& ui) {
                    ui.sheet = mappings_sheet(target);
                }}}};
    const std::vector<MappingPlace> own = mappings_of(view, learnt.target);
    const std::vector<MappingPlace> others = own.empty() ? own : clashes_of(view, *own.back().find(view));
    if (others.empty()) {
        line.offers.push_back({"accept learnt", {.label = "OK"}, ending_lesson()});
        return line;
    }
    line.words += " It already works " + target_label(view.preset, others.front().find(view)->target) +
                  (others.size() > 1 ? " and more." : ".");
    line.colour = theme::caution;
    line.mark = Icon::warning;
    line.offers = {{"replace mapping", {.label = "Replace that"}, [others](Ui& ui) { forget(ui, others); }},
                   {"add mapping", {.label = "Do both"}, ending_lesson()}};
    if (learnt.mode == MappingMode::toggle && learnt.source != MidiSource::program) {
        line.offers.push_back({"hold mapping", {.label = "When held"}, [place = own.back()](Ui& ui) {
                                   change(ui, place, [](Mapping& mapping) { mapping.hold = true; });
                               }});
    }
    return line;
}

std::string learning_words(const View& view) {
    const std::optional<Target> target = find_target(view.preset, view.learning);
    if (!target && view.is_plugin)
        return "Click anything that is lit, then move a macro in the host, or a MIDI control.";
    if (!target) return "Click anything that is lit, then move a pedal, a knob or a switch on your controller.";
    const std::string name = target_label(view.preset, view.learning);
    if (view.is_plugin) return "Now move a macro in the host, or a MIDI control, for " + name + ".";
    return target->param->kind >= ParamKind::toggle ? "Now press the switch for " + name + " twice."
                                                    : "Now move the control for " + name + ".";
}

Line learning_line(const View& view) {
    return {"learning",
            learning_words(view),
            theme::midi,
            Icon::dot,
            {{"all mappings", {.label = "All mappings"}, [](Ui& ui) { ui.sheet = mappings_sheet(""); }},
             {"end learning",
              {.label = view.is_plugin ? "Done" : "Done (Esc)", .is_on = true, .colour = theme::midi},
              [](Ui& ui) { ui.set_learning(false); }}}};
}

bool has_had_its_time(Ui& ui, double since_seconds, double seconds) {
    const double left_seconds = since_seconds + seconds - ui.surface.seconds();
    if (left_seconds > 0) ui.surface.wake_in(left_seconds);
    return left_seconds <= 0;
}

Offer dismissal(const std::string& name, Action action) {
    return {name + "/dismiss", {.icon = Icon::close, .is_flat = true}, std::move(action)};
}

Line dropped_line(const DroppedEdits& edits, Action dismiss) {
    return {"dropped",
            "Your edits to “" + (edits.preset_name.empty() ? "Untitled" : edits.preset_name) +
                "” are among the unsaved rigs.",
            theme::accent,
            Icon::undo,
            {{"restore edits",
              {.label = "Bring them back", .is_on = true},
              [](Ui& ui) { ui.send(command::RestoreEdits{}); }},
             dismissal("dropped", std::move(dismiss))}};
}

// Beside the place where a line can be read there, and else above it.
Rect clear_of(Rect rect, Rect place) {
    constexpr float least_width = 560;
    const float beside = place.x - 24 - rect.x;
    return beside >= least_width ? rect.cut_left(beside) : rect.cut_top(place.y - 12 - rect.y);
}

}  // namespace

void draw_banners(Ui& ui, Rect& room) {
    const View& view = *ui.view;
    std::vector<Line> lines;
    if (!view.device.is_open && !view.device.fault.empty()) {
        lines.push_back(
            {"device fault",
             as_sentence(view.device.fault),
             theme::fault,
             Icon::warning,
             {{"open settings", {.label = "Audio settings"}, [](Ui& now) { now.sheet = settings_sheet(now); }}}});
    }
    if (view.is_comparing) {
        lines.push_back({"comparing",
                         "This is the preset as it is saved. Your edits are kept.",
                         theme::caution,
                         Icon::dot,
                         {{"end comparing", {.label = "Back to my edits", .is_on = true}, [](Ui& now) {
                               now.send(command::Compare{});
                           }}}});
    }
    if (ui.is_learning) {
        lines.push_back(learning_line(view));
    } else if (ui.offers_input()) {
        lines.push_back(input_line(view.input_source));
    }
    for (const Line& line : lines) draw_line(ui, room.cut_top(height_of(line, room.w), theme::gap), line);
}

void Notices::draw(Ui& ui, Rect rect) {
    const View& view = *ui.view;
    std::vector<Line> lines;
    if (!ui.is_learning && !view.learning.empty()) lines.push_back(learning_line(view));
    if (view.learnt != learnt_) learnt_since_seconds_ = ui.surface.seconds();
    learnt_ = view.learnt;
    if (view.learnt) {
        const Line& line = lines.emplace_back(learnt_line(view, *view.learnt));
        if (line.mark == Icon::tick && has_had_its_time(ui, learnt_since_seconds_, 2 * news_seconds))
            ending_lesson()(ui);
    }
    if (!ui.complaint.empty()) {
        lines.push_back({"complaint", ui.complaint, theme::caution, Icon::warning, {dismissal("complaint", [](Ui& now) {
                             now.complaint.clear();
                         })}});
    }
    if (view.deleted_preset.empty()) accepted_deletion_.clear();
    if (view.deleted_preset != accepted_deletion_) {
        lines.push_back(
            {"deleted",
             "Deleted “" + view.deleted_preset + "”.",
             theme::accent,
             Icon::tick,
             {{"restore", {.label = "Undo", .is_on = true}, [](Ui& now) { now.send(command::RestorePreset{}); }},
              dismissal("deleted", [this](Ui& now) { accepted_deletion_ = now.view->deleted_preset; })}});
    }

    if (std::exchange(offered_drop_, view.dropped_edits.number) != view.dropped_edits.number)
        drop_since_seconds_ = ui.surface.seconds();
    if (offered_drop_ == 0 || (drop_since_seconds_ && has_had_its_time(ui, *drop_since_seconds_, fault_seconds)))
        drop_since_seconds_.reset();
    if (drop_since_seconds_)
        lines.push_back(dropped_line(view.dropped_edits, [this](Ui&) { drop_since_seconds_.reset(); }));

    std::erase_if(first_shown_seconds_, [&view](const auto& entry) {
        return std::ranges::count(view.notices, entry.first, &Notice::number) == 0;
    });
    std::size_t count = 0;
    for (auto notice = view.notices.rbegin(); notice != view.notices.rend() && count < most_notices; ++notice) {
        const double since_seconds = first_shown_seconds_.emplace(notice->number, ui.surface.seconds()).first->second;
        const Action dismiss = [number = notice->number](Ui& now) { now.send(command::DismissNotice{number}); };
        if (has_had_its_time(ui, since_seconds, notice->is_fault ? fault_seconds : news_seconds)) {
            dismiss(ui);
            continue;
        }
        const std::string name = "notice " + std::to_string(++count);
        lines.push_back({name,
                         notice->text,
                         notice->is_fault ? theme::fault : theme::good,
                         notice->is_fault ? Icon::warning : Icon::tick,
                         {dismissal(name, dismiss)}});
    }

    for (const std::optional<Rect>& place : {ui.tuner_place, ui.transports_place}) {
        if (place) rect = clear_of(rect, *place);
    }
    float width = 0;
    for (const Line& line : lines) width = std::max(width, text_width(line.words) + 1 - text_room(line, 0));
    width = std::min({width, rect.w, 860.0F});
    for (const Line& line : lines) {
        if (height_of(line, width) > rect.h) break;
        const Rect row = rect.cut_bottom(height_of(line, width), 6);
        fill(row.middle(width + 6, row.h + 6), theme::shade, theme::corner + 3);
        draw_line(ui, row.middle(width, row.h), line);
    }
}

}  // namespace fxrack::ui
