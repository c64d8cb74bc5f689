#include "ui/screen.h"

#include <cmath>
#include <utility>

#include "ui/controls/menu.h"
#include "ui/parts/sends.h"
#include "ui/sheets/sheets.h"

namespace fxrack::ui {
namespace {

// Below this, the library would cost a column of panels.
constexpr float narrow_width = 2 * theme::panel_least_width + theme::library_width + 4 * theme::gap;
constexpr float least_analyser_height = 96;
constexpr double preferences_settle_seconds = 0.3;

void begin_page() {
    const ImGuiIO& io = ImGui::GetIO();
    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowPadding = {0, 0};
    style.WindowBorderSize = 0;
    style.CircleTessellationMaxError = 0.12F / io.DisplayFramebufferScale.x;
    style.Colors[ImGuiCol_Text] = ImColor(theme::text);
    style.Colors[ImGuiCol_FrameBg] = {};
    style.Colors[ImGuiCol_TextSelectedBg] = ImColor(faded(theme::accent, 0.4F));
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(io.DisplaySize);
    ImGui::Begin("rack", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBackground |
                     ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoSavedSettings);
    // Edges are smoothed over one pixel, not one point.
    ImGui::GetWindowDrawList()->_FringeScale = 1 / io.DisplayFramebufferScale.x;
}

}  // namespace

float fitting_scale(float wanted, float width_pixels, float height_pixels) {
    // In steps, so that resizing does not bake the fonts anew in every frame.
    const float most =
        std::floor(20 * std::min(width_pixels / theme::least_width, height_pixels / theme::least_height)) / 20;
    return std::max(0.5F, std::min(wanted, most));
}

Screen::Screen(std::shared_ptr<const View> view, ListFolder list_folder) {
    stored_ = last_seen_ = ui_.preferences = Preferences::from(view->settings.window);
    ui_.view = std::move(view);
    ui_.list_folder = std::move(list_folder);
}

bool Screen::advance(std::shared_ptr<const View> view, double seconds) {
    const bool is_new = view != ui_.view;
    ui_.view = std::move(view);
    return ui_.monitor.update(*ui_.view, ui_.shown, seconds) || is_new || seconds >= due_at_seconds_;
}

std::vector<Command> Screen::draw(const Input& input) {
    begin_page();
    ui_.surface.begin(input);
    ui_.shown = {.sides = static_cast<SideChoice>(ui_.preferences.spectrum_sides),
                 .points = static_cast<std::size_t>(ui_.preferences.spectrum_points)};
    ui_.tuner_place.reset();
    ui_.transports_place.reset();
    follow_view();
    obey_shortcuts();
    for (const std::string& file : input.dropped_files) ui_.send(command::OpenFile{file, ui_.strip, ui_.slot});

    Rect room{0, 0, ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y};
    const Rect status = room.cut_bottom(theme::status_bar_height);
    if (ui_.is_on_stage) {
        Rect stage = room.inset(20, 16);
        draw_banners(ui_, stage);
        draw_stage(ui_, stage);
    } else {
        draw_rack(room);
    }
    draw_status_bar(ui_, status);
    if (ui_.sheet) ui_.sheet(ui_);
    notices_.draw(ui_, room.inset(16));
    draw_menu(ui_);
    if (const auto target = std::exchange(ui_.mappings_to_show, {})) ui_.sheet = mappings_sheet(*target);
    obey_escape_and_enter();
    ui_.surface.end();
    ImGui::End();

    if (std::exchange(ui_.closes_sheet, false)) ui_.sheet = nullptr;
    follow_played_key();
    store_preferences();
    due_at_seconds_ = input.seconds + ui_.surface.wake_in_seconds();
    return std::exchange(ui_.commands, {});
}

std::vector<Command> Screen::leave() {
    follow_played_key();
    if (ui_.preferences != stored_) ui_.change_settings([](Settings&) {});
    stored_ = ui_.preferences;
    return std::exchange(ui_.commands, {});
}

void Screen::follow_view() {
    const Preset& preset = ui_.view->preset;
    // A pedal may change the preset under a menu, whose items would then act on the new one.
    if (std::exchange(shown_source_, ui_.view->source) != ui_.view->source) {
        ui_.menu = {};
        ui_.complaint.clear();
        for (const char* const area : {"strips", "panels", "stage/slots"}) ui_.surface.scroll_to_start(area);
    }
    if (!ui_.awaited_strip.empty() && preset.find_strip(ui_.awaited_strip) != nullptr) {
        ui_.strip = std::exchange(ui_.awaited_strip, {});
    }
    if (preset.find_strip(ui_.strip) == nullptr) ui_.strip = preset.strips.empty() ? "" : preset.strips.front().id;
    if (heard_strip_ != ui_.strip && !ui_.strip.empty()) ui_.send(command::HearStrip{ui_.strip});
    heard_strip_ = ui_.strip;
}

void Screen::draw_rack(Rect rect) {
    // A narrow window folds the library away, and opening it there is not remembered.
    const bool is_narrow = rect.w < narrow_width;
    bool shows_library = is_narrow ? shows_narrow_library_ : ui_.preferences.shows_library != 0;
    draw_top_bar(ui_, rect.cut_top(theme::top_bar_height), shows_library);
    shows_library = shows_library || ui_.starts_search;
    if (is_narrow) shows_narrow_library_ = shows_library;
    if (!is_narrow) ui_.preferences.shows_library = shows_library ? 1 : 0;

    Rect room = rect.inset(theme::gap);
    draw_banners(ui_, room);
    if (shows_library) library_.draw(ui_, room.cut_left(theme::library_width, theme::gap));
    const float most_for_strips = std::min(room.h * (wires_width(ui_.view->preset) > 0 ? 0.5F : 0.34F),
                                           room.h - theme::panel_least_height - theme::gap);
    const float strips_height = Strips::height(*ui_.view, most_for_strips);
    const Rect strips = room.cut_top(strips_height, theme::gap);
    const float height = analyser_height(room);
    const Rect analyser = room.cut_bottom(height, height > 0 ? theme::gap : 0);
    if (strips_height > 0) strips_.draw(ui_, strips);
    if (ui_.view->master.tuner) {
        draw_tuner(ui_, room);
    } else {
        panels_.draw(ui_, room);
    }
    if (height > 0) analyser_.draw(ui_, analyser);
    strips_.draw_dragged(ui_);
}

// Unless the player has dragged it, it gives way to one whole row of panels.
float Screen::analyser_height(Rect room) {
    float& chosen = ui_.preferences.analyser_height;
    const float spare = room.h - theme::panel_least_height - theme::gap;
    const float wanted = chosen > 0 ? std::min(chosen, room.h - 130) : std::min({spare, 100 + room.h * 0.08F, 220.0F});
    const float height = wanted < least_analyser_height ? 0 : std::round(wanted);

    const Rect grip{room.x, room.bottom() - height - (height > 0 ? theme::gap : 0), room.w, theme::gap};
    const Touch touch = ui_.surface.sense("analyser grip", grip, {}, Role::pointer);
    ui_.surface.explain(touch, "Drag to size the analyser, or all the way down to hide it.");
    if (touch.hovered || touch.held) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeNS);
    fill(grip.middle(36, 3), touch.hovered || touch.held ? theme::dim : theme::lifted, 1.5F);
    if (touch.double_clicked) chosen = 0;
    if (touch.held && touch.dragged) {
        const float dragged = room.bottom() - ImGui::GetMousePos().y - theme::gap / 2;
        chosen = dragged < least_analyser_height / 2 ? 1 : std::max(std::round(dragged), least_analyser_height);
    }
    return height;
}

void Screen::follow_played_key() {
    const std::optional<std::uint8_t> key = std::exchange(ui_.played_key, {});
    if (key == sounding_key_) return;
    if (sounding_key_) ui_.send(command::Midi{{0x80, *sounding_key_, 0}});
    if (key) ui_.send(command::Midi{{0x90, *key, 100}});
    sounding_key_ = key;
}

// Once they have stopped changing, so that a drag does not write the settings in every frame.
void Screen::store_preferences() {
    const double seconds = ui_.surface.seconds();
    if (std::exchange(last_seen_, ui_.preferences) != ui_.preferences) preferences_changed_seconds_ = seconds;
    if (ui_.preferences == stored_) return;
    const double wait_seconds = preferences_changed_seconds_ + preferences_settle_seconds - seconds;
    if (wait_seconds > 0) return ui_.surface.wake_in(wait_seconds);
    // Settings are sent whole, so they must not cross another change that is on its way.
    if (!ui_.commands.empty()) return ui_.surface.wake_in(preferences_settle_seconds);
    ui_.change_settings([](Settings&) {});
    stored_ = ui_.preferences;
}

}  // namespace fxrack::ui
