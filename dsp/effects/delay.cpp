#include "dsp/blocks/core/note_value.h"
#include "dsp/blocks/core/units.h"
#include "dsp/blocks/core/vector.h"
#include "dsp/blocks/delays/echo_head.h"
#include "dsp/blocks/delays/echo_kernel.h"
#include "dsp/blocks/filters/filter.h"
#include "dsp/effects/effect.h"

namespace fxrack {
namespace {

enum DelayParam : std::size_t { time_ms, sync, feedback, highpass_hz, lowpass_hz, mix, ping_pong, glide };

std::vector<Param> params() {
    return {
        number("time", "Time", "ms", {1, 4000, Scale::logarithmic}, 375, "The time between echoes, unless in sync."),
        choice("sync", "Sync", note_value_names(), "off", "Takes the time from the tempo: . is dotted, t a triplet."),
        number("feedback", "Feedback", "%", {0, 100}, 35, "Each echo's share of the one before; 100 holds for ever."),
        highpass_param("Thins each repeat further. Off at 20 Hz."),
        lowpass_param("Darkens each repeat further. Off at 20 kHz."),
        mix_param(25),
        toggle("ping_pong", "Ping-pong", false, "The echoes go from side to side, starting on the left."),
        toggle("glide", "Glide", false, "A new time bends the pitch like tape, instead of crossfading.")};
}

// A whole note at 30 BPM.
std::size_t line_frames(double rate_hz) noexcept {
    return to_frames(8, rate_hz) + EchoHead::margin_frames;
}

class Delay final : public Effect {
public:
    explicit Delay(const Setup& setup)
        : rate_hz_(setup.rate_hz),
          lines_{DelayLine(line_frames(rate_hz_)), DelayLine(line_frames(rate_hz_))},
          head_(rate_hz_),
          feedback_(rate_hz_),
          mix_(rate_hz_),
          crossing_(rate_hz_),
          tone_(rate_hz_) {}

    void update(const Values& values) noexcept override {
        free_frames_ = to_frames(values.seconds(time_ms), rate_hz_);
        sync_beats_ = note_values[values.index(sync)].beats;
        glides_ = values.is_on(glide);
        feedback_.set(values.share(feedback));
        mix_.set(values.share(mix));
        crossing_.set(values[ping_pong]);
        tone_.set(values[highpass_hz], values[lowpass_hz]);
    }

    // An echo can be shorter than the block, so the block goes round the loop in pieces.
    void process(Block audio, const Context& context) noexcept override {
        const std::size_t age_frames =
            sync_beats_ > 0 ? to_frames(sync_beats_ * 60 / context.tempo_bpm, rate_hz_) : free_frames_;
        for (std::size_t start = 0; start < audio.frames();) {
            head_.aim(age_frames, glides_);
            const Block piece = audio.part(start, std::min(audio.frames() - start, head_.reach_frames()));
            is_plain() ? repeat_plainly(piece) : repeat(piece);
            start += piece.frames();
        }
    }

    void reset() noexcept override {
        for (DelayLine& line : lines_) line.clear();
        head_.reset();
        tone_.reset();
    }

    // With the mix at 0 the echoes go round unheard, and must be there when it is raised.
    std::size_t quiet_frames() const noexcept override {
        const double laps = mix_.target() > 0 ? 2 : 2 - 16 / std::log(std::clamp(feedback_.target(), 1e-7F, 0.9999F));
        return static_cast<std::size_t>(laps * static_cast<double>(head_.age_frames())) + tone_.ring_frames();
    }

    bool holds_forever() const noexcept override { return feedback_.target() == 1; }

private:
    void repeat(Block audio) noexcept {
        StereoScratch echo_room;
        StereoScratch loop_room;
        const Block echo = echo_room.first(audio.frames());
        head_.read(lines_, echo);
        tone_.process(echo);

        const Block loop = loop_room.copy_of(echo);
        apply_gain(feedback_, loop);
        feed(audio, loop);
        for (std::size_t side = 0; side < 2; ++side) {
            saturate_above_full_scale(loop[side]);
            lines_[side].write(loop[side]);
        }
        apply_mix(mix_, audio, echo, audio);
    }

    // In ping-pong the sides' mean enters on the left, and what comes back changes sides.
    void feed(ConstBlock in, Block loop) noexcept {
        StereoScratch crossed_room;
        const Block crossed = crossed_room.copy_of({loop.right, loop.left});
        for (std::size_t side = 0; side < 2; ++side) {
            add_scaled(in[side], 0.5F, crossed.left);
            add_scaled(in[side], 1, loop[side]);
        }
        apply_mix(crossing_, loop, crossed, loop);
    }

    bool is_plain() const noexcept {
        return head_.is_still() && tone_.is_off() && crossing_.rests_at(0) && feedback_.settled() && mix_.settled();
    }

    void repeat_plainly(Block audio) noexcept {
        Scratch echo_room;
        Scratch loop_room;
        for (std::size_t side = 0; side < 2; ++side) {
            const ConstSamples echo = lines_[side].view(head_.age_frames(), echo_room.first(audio.frames()));
            const Samples loop = lines_[side].place_to_write(loop_room.first(audio.frames()));
            run_echo(audio[side], echo, feedback_.target(), mix_.target(), loop);
            lines_[side].write(loop);
        }
    }

    double rate_hz_;
    std::size_t free_frames_ = 0;
    double sync_beats_ = 0;
    bool glides_ = false;
    Sides<DelayLine> lines_;
    EchoHead head_;
    Ramp feedback_;
    Ramp mix_;
    Ramp crossing_;
    CutFilters tone_;
};

std::vector<StockSetting> stock() {
    return {
        {"Quarters", {{"sync", "1/4"}, {"lowpass", 6000}, {"output_gain", 2.3}}},
        {"Dotted eighths", {{"sync", "1/8."}, {"feedback", 40}, {"mix", 38}, {"highpass", 150}, {"output_gain", 3}}},
        {"Ping-pong",
         {{"sync", "1/8"}, {"feedback", 50}, {"mix", 35}, {"ping_pong", 1}, {"lowpass", 7000}, {"output_gain", 3.2}}},
        {"Doubler", {{"time", 28}, {"feedback", 0}, {"mix", 40}, {"output_gain", 3}}},
        {"Long trails",
         {{"time", 700}, {"feedback", 70}, {"mix", 28}, {"highpass", 250}, {"lowpass", 3500}, {"output_gain", 2.5}}}};
}

}  // namespace

EffectType delay_effect() {
    return {.id = "delay",
            .name = "Delay",
            .family = Family::time,
            .summary = "Echoes, free or in time with the tempo, that lose nothing on their way round.",
            .params = params(),
            .make = make<Delay>,
            .has_tail = true,
            .memory_bytes = [](const Setup& setup) { return 2 * line_frames(setup.rate_hz) * sizeof(float); },
            .stock = stock()};
}

}  // namespace fxrack
