// Numbers become a row of knobs, and everything else switches over the picture's top edge.
#include <cmath>

#include "ui/controls/transport.h"
#include "ui/panels/pictures.h"
#include "ui/state/labels.h"

namespace fxrack::ui {
namespace {

constexpr float chip_gap = 4;
constexpr float band_column_width = 92;
constexpr float least_file_bar_width = 190;
constexpr float pager_width = 34;
constexpr float roomy_knob_width = 66;

struct Sorted {
    std::vector<Bound> knobs;
    std::vector<Bound> chips;
    std::vector<Bound> band_choices;
};

// A filter's slope matters only while the filter is on, and the built-in cabinet only without a file.
bool is_idle(const Panel& panel, const Param& param) {
    if (param.id == "cabinet") return !panel.slot.file.empty();
    if (!param.id.ends_with("pass_slope")) return false;
    const std::optional<std::size_t> filter = panel.slot.type->find_param(param.id.substr(0, param.id.rfind('_')));
    return filter && panel.slot.values[panel.side()][*filter] == panel.slot.type->params[*filter].initial;
}

Sorted sort_controls(const Panel& panel, const std::vector<Band>& bands) {
    Sorted sorted;
    std::size_t band_knobs = 0;
    for (std::size_t index = 0; index < panel.slot.type->params.size(); ++index) {
        const Param& param = panel.slot.type->params[index];
        const auto band =
            std::ranges::find_if(bands, [&](const Band& one) { return param.id.starts_with(one.prefix); });
        const bool is_banded = band != bands.end();
        const bool switches_band = param.id.ends_with("_on");
        if (is_banded && !switches_band && band != bands.begin() + static_cast<std::ptrdiff_t>(panel.state.band))
            continue;
        if (is_idle(panel, param) || (!bands.empty() && param.id == "solo")) continue;

        Bound bound = panel.bound(index);
        if (is_banded && param.name.starts_with(band->name + " ") && !switches_band) {
            bound.label = as_title(param.name.substr(band->name.size() + 1));
        }
        if (is_banded && !panel.slot.bypass) bound.colour = band->colour;
        if (param.id == "key_highpass") bound.label = "Key HP";
        // A slope is a stepped knob, so that nothing covers the EQ's handles.
        if (param.id.ends_with("pass_slope")) {
            bound.label = param.id.starts_with("high") ? "HP slope" : "LP slope";
            sorted.knobs.push_back(bound);
        } else if (param.kind > ParamKind::integer) {
            (is_banded && param.kind == ParamKind::choice ? sorted.band_choices : sorted.chips).push_back(bound);
        } else if (is_banded) {
            sorted.knobs.insert(sorted.knobs.begin() + static_cast<std::ptrdiff_t>(band_knobs++), bound);
        } else {
            sorted.knobs.push_back(bound);
        }
    }
    return sorted;
}

void draw_band_column(const Panel& panel, Rect room, const std::vector<Band>& bands,
                      const std::vector<Bound>& choices) {
    Ui& ui = panel.ui;
    const Band& band = bands[panel.state.band];
    const Colour colour = panel.slot.bypass ? theme::dim : band.colour;
    const auto next_place = [&room] { return room.cut_top(theme::chip_height, 5); };
    if (choices.empty() && bands.size() <= 3) {
        for (std::size_t n = 0; n < bands.size(); ++n) {
            const Look look{.label = bands[n].name, .is_on = n == panel.state.band, .colour = colour};
            if (button(ui, panel.name(bands[n].name), next_place(), look)) panel.state.band = n;
        }
        return;
    }
    menu_button(ui, panel.name("band"), next_place(),
                {.label = band.name, .help = "Which one the knobs belong to.", .is_on = true, .colour = colour}, [&] {
                    std::vector<MenuItem> items;
                    for (std::size_t n = 0; n < bands.size(); ++n) {
                        items.push_back({bands[n].name,
                                         [state = panel.state.weak_from_this(), n](Ui&) {
                                             if (const auto alive = state.lock()) alive->band = n;
                                         },
                                         n == panel.state.band});
                    }
                    return items;
                });
    for (const Bound& choice : choices) bound_button(ui, next_place(), choice, chip_look(choice));

    const std::optional<std::size_t> solo = panel.slot.type->find_param("solo");
    if (!solo) return;
    const Bound bound = panel.bound(*solo);
    const Rect place = next_place();
    const Touch touch = sense_bound(ui, bound.target, place, bound, value_label(*bound.param, bound.value));
    const std::string label = bound.value == 0 ? "Solo" : "Solo " + value_label(*bound.param, bound.value);
    draw_button(place, {.label = label, .is_on = bound.value != 0, .colour = theme::caution}, touch);
    draw_mapping(ui, place, bound, place.at(1, 0));
    if (touch.clicked) ui.set(bound.target, bound.value == 0 ? static_cast<float>(panel.state.band + 1) : 0);
}

// The knobs that a player reaches for least, and last the very least.
int seldom_used(const Bound& bound) {
    constexpr std::array ids{"damping",       "bass_decay",    "width",          "spread",
                             "voices",        "hysteresis",    "knee",           "smooth",
                             "sag",           "dry",           "modulation",     "heel",
                             "toe",           "highpass",      "lowpass",        "highpass_slope",
                             "lowpass_slope", "crossover_low", "crossover_high", "key_highpass",
                             "key_input"};
    const auto found = std::ranges::find(ids, bound.param->id);
    return found == ids.end() ? 0 : static_cast<int>(found - ids.begin()) + 1;
}

// The first page keeps the table's order, without those that are seldom used.
void make_first_page(std::vector<Bound>& knobs, std::size_t fitting) {
    for (auto end = knobs.end(); end - knobs.begin() > static_cast<std::ptrdiff_t>(fitting); --end) {
        const auto least = std::ranges::max_element(std::reverse_iterator(end), knobs.rend(), {}, seldom_used);
        std::rotate(least.base() - 1, least.base(), end);
    }
}

void draw_knobs(const Panel& panel, Rect room, std::vector<Bound> knobs) {
    const auto fitting = [&room] { return static_cast<std::size_t>(std::max(1.0F, room.w / theme::knob_least_width)); };
    const Rect pager = room.cut_right(knobs.size() > fitting() ? pager_width : 0);
    // With a second page in any case, the first need not be crowded.
    const std::size_t roomy =
        std::max<std::size_t>(6, static_cast<std::size_t>(std::max(0.0F, room.w) / roomy_knob_width));
    const std::size_t per_page = pager.w > 0 ? std::min(fitting(), roomy) : knobs.size();
    const std::size_t pages = (knobs.size() + per_page - 1) / per_page;
    std::size_t& page = panel.state.page;
    if (page >= pages) page = 0;
    make_first_page(knobs, per_page);

    const float width = std::min(room.w / static_cast<float>(per_page), 104.0F);
    room = room.middle(width * static_cast<float>(per_page), room.h);
    const std::span<const Bound> shown =
        std::span(knobs).subspan(page * per_page, std::min(per_page, knobs.size() - page * per_page));
    const bool names_fit = std::ranges::all_of(shown, [width](const Bound& one) {
        return text_width(one.label.empty() ? one.param->name : one.label) <= width - 2;
    });
    for (Bound one : shown) {
        if ((one.param->id == "time" || one.param->id == "rate") && panel.value("sync") != 0) {
            // In sync, the note value takes the place of the time or the rate.
            const std::string label = one.param->name;
            one = panel.bound(panel.slot.type->find_param("sync").value_or(0));
            one.label = label;
            one.name = panel.name("note");
        }
        knob(panel.ui, room.cut_left(width).inset(1, 0), one, names_fit ? KnobStyle::full : KnobStyle::narrow);
    }
    if (pages == 1) return;

    std::string others;
    for (std::size_t n = 0; n < knobs.size(); ++n) {
        if (n / per_page != page) others += (others.empty() ? "More: " : ", ") + knobs[n].param->name;
    }
    const Rect place = pager.inset(3, 0).middle(28, 46);
    const Touch touch = panel.ui.surface.sense(panel.name("more"), place, std::to_string(page + 1));
    panel.ui.surface.explain(touch, others);
    draw_button(place, {}, touch);
    icon(page + 1 < pages ? Icon::right : Icon::left, place.at(0.5F, 0.36F), theme::text);
    text(Rect(place).cut_bottom(22), std::to_string(page + 1) + "/" + std::to_string(pages), theme::dim, Face::small,
         Align::centre);
    if (touch.clicked) page = (page + 1) % pages;
}

// Right-aligned, in as many rows as they need.
std::vector<Rect> place_chips(const std::vector<Bound>& chips, Canvas& canvas) {
    constexpr float badge_room = 9;  // for a MIDI control's number
    const Rect room = canvas.whole.inset(6);
    std::vector<Rect> places;
    Rect row = Rect(room).cut_top(theme::chip_height);
    canvas.beside = row;
    for (std::size_t first = 0; first < chips.size(); row.y += row.h + badge_room) {
        Rect left = row;
        for (; first < chips.size(); ++first) {
            const float width = button_width(chip_look(chips[first]));
            if (width > left.w && left.w < row.w) break;
            places.push_back(left.cut_left(width, chip_gap));
        }
        for (Rect& place : places) place.x += place.y == row.y ? left.w + chip_gap : 0;
        if (row.y == room.y) canvas.beside.w = left.w;
        canvas.free.y = row.bottom() + chip_gap;
        canvas.free.h = canvas.whole.bottom() - canvas.free.y;
    }
    return places;
}

}  // namespace

void draw_controls(const Panel& panel, Rect rect) {
    const Portrait& portrait = portrait_of(*panel.slot.type);
    const Sorted sorted = sort_controls(panel, portrait.bands);
    Rect row = rect.cut_bottom(sorted.knobs.empty() ? 0 : theme::knob_height + 2, sorted.knobs.empty() ? 2 : 6);

    Canvas canvas{rect, rect};
    const std::vector<Rect> places = place_chips(sorted.chips, canvas);
    if (panel.slot.type->file != FileKind::none && sorted.chips.empty()) canvas.free.cut_top(theme::chip_height + 10);
    if (panel.slot.type->file != FileKind::none && canvas.beside.w < least_file_bar_width)
        canvas.beside = canvas.free.cut_top(theme::chip_height, chip_gap).inset(6, 0);
    fill(rect, theme::well);
    {
        const Clip clip(rect);
        portrait.picture(panel, canvas);
    }
    if (panel.slot.type->file != FileKind::none) draw_file_bar(panel, canvas.beside);
    for (std::size_t n = 0; n < places.size(); ++n) {
        const Bound chip = offering_replay(panel.ui, panel.slot, sorted.chips[n]);
        bound_button(panel.ui, places[n], chip, chip_look(chip));
    }

    row.h = theme::knob_height;
    if (!portrait.bands.empty()) {
        draw_band_column(panel, row.cut_left(band_column_width, 4).inset(0, 1), portrait.bands, sorted.band_choices);
    }
    if (!sorted.knobs.empty()) draw_knobs(panel, row, sorted.knobs);
}

}  // namespace fxrack::ui
