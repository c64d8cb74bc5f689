#include <fmt/core.h>

#include <cmath>

#include "dsp/analysis/note.h"
#include "dsp/effects/denoise.h"
#include "dsp/effects/singing.h"
#include "ui/panels/pictures.h"

namespace fxrack::ui {
namespace {

bool is_at_work(const Panel& panel) {
    return !panel.slot.bypass && !panel.motion.input.is_silent();
}

singing::Notes notes_of(const Panel& panel) {
    singing::Notes notes = singing::Notes::from(panel.readings());
    return is_at_work(panel) ? notes : singing::Notes{.allowed = notes.allowed};
}

Note note_at(float key) {
    return {static_cast<int>(std::lround(key)), 100 * (key - std::round(key))};
}

// One octave from C with the allowed notes lit, and under it a mark for the singer and one for each voice.
void draw_octave(const Panel& panel, Rect rect, const singing::Notes& notes) {
    const Rect lane = rect.cut_bottom(rect.h * 0.45F);
    const float width = rect.w / 12;
    for (int key = 0; key < 12; ++key) {
        const Rect cell{rect.x + width * static_cast<float>(key), rect.y, width, rect.h};
        const bool is_allowed = contains(notes.allowed, key);
        fill(cell.inset(1, 0), is_allowed ? faded(panel.colour, 0.3F) : theme::raised, 2);
        text(cell, Note{key, 0}.letter(), is_allowed ? theme::text : theme::off, Face::small, Align::centre);
        if (is_allowed) upright_line(lane, cell.centre().x);
    }
    const auto mark = [&](float key, float depth, Colour colour) {
        if (key > 0) disc(lane.at(std::fmod(key + 0.5F, 12.0F) / 12, depth), 4, colour);
    };
    mark(notes.sung_key, 0.75F, theme::text);
    for (const float key : notes.made_keys) mark(key, 0.3F, panel.colour);
}

}  // namespace

void draw_denoise(const Panel& panel, const Canvas& canvas) {
    const Rect rect = canvas.whole;
    draw_spectrum_behind(panel, rect);
    const Readings& readings = panel.readings();
    for (std::size_t band = 0; band < readings.reduction_db.size(); ++band) {
        const float left = share_of_hz(denoise_edges_hz[band]);
        const float right = share_of_hz(denoise_edges_hz[band + 1]);
        const float depth = is_at_work(panel) ? std::min(readings.reduction_db[band] / 48, 1.0F) : 0;
        const Rect zone{rect.x + rect.w * left, rect.y, rect.w * (right - left), rect.h * depth + 1};
        fill(zone.inset(1, 0), faded(panel.colour, 0.25F), 0);
        level_line(zone.inset(1, 0), zone.bottom(), panel.colour);
    }
    const std::string words =
        readings.level_db > -100 ? fmt::format("Noise {:.0f} dB", readings.level_db) : "No noise learnt";
    readout(panel.ui, panel.name("noise"), rect.inset(8, 4).cut_top(16), words, theme::text, Face::body, Align::right);
}

void draw_leveler(const Panel& panel, const Canvas& canvas) {
    constexpr float lowest_lufs = -50;
    constexpr float highest_lufs = -6;
    Rect past = canvas.whole;
    const Rect gauge = past.cut_left(44).inset(8);
    const float speaker_lufs = panel.readings().level_db;
    const float gain_db = panel.slot.bypass ? 0 : (2 * panel.readings().sweep[0] - 1) * panel.value("range");
    const float from_y = height_of(gauge, speaker_lufs, lowest_lufs, highest_lufs);
    const float to_y = height_of(gauge, speaker_lufs + gain_db, lowest_lufs, highest_lufs);
    fill({gauge.x + 8, std::min(from_y, to_y), gauge.w - 16, std::abs(to_y - from_y)}, faded(panel.colour, 0.35F), 0);
    level_line(gauge, height_of(gauge, panel.value("target"), lowest_lufs, highest_lufs), panel.colour);
    disc({gauge.centre().x, from_y}, 4, theme::text);

    fill(past.cut_left(2), theme::panel, 0);
    Rect below = past;
    const Rect label = below.cut_top(20).inset(8, 0).cut_bottom(16);
    draw_levels(panel, {past, below});
    const bool is_riding = is_at_work(panel) && panel.readings().sweep[1] > 0;
    readout(panel.ui, panel.name("gain"), label,
            fmt::format("{} {:+.1f} dB", is_riding ? "Riding" : "Holding", std::round(gain_db * 10) / 10 + 0.0F),
            theme::text, Face::body, Align::right);
}

void draw_tune(const Panel& panel, const Canvas& canvas) {
    const singing::Notes notes = notes_of(panel);
    draw_octave(panel, canvas.free.inset(8, 4), notes);
    if (notes.sung_key <= 0) return;
    const Note sung = note_at(notes.sung_key);
    readout(panel.ui, panel.name("sung"), canvas.beside.inset(4, 0), fmt::format("{} {:+.0f}", sung.name(), sung.cents),
            theme::text, Face::body, Align::left);
}

void draw_harmony(const Panel& panel, const Canvas& canvas) {
    draw_octave(panel, canvas.free.inset(8, 4), notes_of(panel));
}

}  // namespace fxrack::ui
