#include "dsp/blocks/drive/drive.h"
#include "dsp/blocks/drive/shaper.h"
#include "dsp/blocks/filters/filter.h"
#include "dsp/blocks/filters/oversampler.h"
#include "dsp/effects/effect.h"

namespace fxrack {
namespace {

enum DistortionParam : std::size_t { shape, drive, tone, mix };

std::vector<Param> params() {
    return {choice("shape", "Shape", {"soft", "hard", "tube", "fuzz"}, "soft",
                   "Soft rounds the peaks and hard cuts them off. Tube and fuzz do so lopsidedly, for even harmonics.")
                .fixed(),
            number("drive", "Drive", "dB", {0, 48}, 12, "The gain into the curve. The loudness stays about the same."),
            number("tone", "Tone", "", {-100, 100}, 0, "Tilts the distorted sound darker or brighter; 0 is flat."),
            mix_param(100)};
}

constexpr std::array<Curve, 4> curves{{{Curve::Bend::arctangent, 1, 1},
                                       {Curve::Bend::clip, 1, 1},
                                       {Curve::Bend::arctangent, 1.5F, 0.4F},
                                       {Curve::Bend::clip, 0.1F, 0.7F}}};

double drive_gain(const Values& values) noexcept {
    return db_to_gain<double>(values[drive]);
}

float makeup_gain(const Values& values) noexcept {
    const double gain = drive_gain(values);
    return levelling_gain([&](double x) { return curves[values.index(shape)](gain * x); });
}

// A first-order tilt that leaves the pivot alone: H(s) = (a s + 1) / (s + a).
Cascade design_tone(const Values& values, double rate_hz) noexcept {
    constexpr double pivot_hz = 700;
    constexpr double full_tilt_db = 9;
    if (values[tone] == 0) return {};
    const double a = db_to_gain(full_tilt_db * values.share(tone));
    return {Section{a * std::tan(pi * pivot_hz / rate_hz), 2, a, a + 1 / a, 1 / a}};
}

Cascade design_dc_blocker(const Values& values, double rate_hz) noexcept {
    return curves[values.index(shape)].is_symmetric() ? Cascade{} : Cascade{first_order_highpass(10, rate_hz)};
}

void response_db(const Setup& setup, ConstSamples hz, Samples gain_db) {
    const double rate_hz = Oversampler::rate_above_hz(setup.rate_hz);
    clear(gain_db);
    design_tone(setup.values, rate_hz).add_gain_db(hz, rate_hz, gain_db);
}

void transfer(const Setup& setup, ConstSamples in, Samples out) {
    const Curve& curve = curves[setup.values.index(shape)];
    const double gain = drive_gain(setup.values);
    const float makeup = makeup_gain(setup.values);
    for (std::size_t i = 0; i < in.size(); ++i) {
        out[i] = std::lerp(in[i], makeup * static_cast<float>(curve(gain * in[i])), setup.values.share(mix));
    }
}

class Distortion final : public Effect {
public:
    explicit Distortion(const Setup& setup)
        : high_rate_hz_(Oversampler::rate_above_hz(setup.rate_hz)),
          oversampler_(Oversampler::above(setup.rate_hz)),
          shaper_(curves[setup.values.index(shape)]),
          dc_blocker_(design_dc_blocker(setup.values, high_rate_hz_)),
          dc_ring_frames_(design_dc_blocker(setup.values, high_rate_hz_).ring_frames()) {}

    void update(const Values& values) noexcept override {
        drive_.set(drive_gain(values));
        makeup_.set(makeup_gain(values));
        tone_.set(design_tone(values, high_rate_hz_));
        mix_.set(values.share(mix));
    }

    // The sides are mixed at the high rate, where the dry one has had the same delay as the wet: no comb.
    void process(Block audio, const Context& /*context*/) noexcept override {
        oversampler_.process(audio, [this](const Block& high) {
            if (mix_.rests_at(1)) return distort(high);
            StereoScratch room;
            const Block dry = room.copy_of(high);
            dry_delay_.process(dry);
            distort(high);
            apply_mix(mix_, dry, high, high);
        });
    }

    void reset() noexcept override {
        oversampler_.reset();
        shaper_.reset();
        dry_delay_.reset();
        dc_blocker_.reset();
        tone_.reset();
    }

    std::size_t quiet_frames() const noexcept override {
        return Oversampler::ring_frames + std::max(dc_ring_frames_, tone_.ring_frames()) / oversampler_.factor();
    }

    std::size_t latency_frames() const noexcept override {
        return std::lround(oversampler_.delay_frames() + 1 / static_cast<double>(oversampler_.factor()));
    }

private:
    void distort(const Block& high) noexcept {
        drive_.process(high);
        shaper_.process(high);
        apply_gain(makeup_, high);
        dc_blocker_.process(high);
        tone_.process(high);
    }

    double high_rate_hz_;
    Oversampler oversampler_;
    DriveGain drive_{high_rate_hz_};
    Shaper shaper_;
    Shaper dry_delay_{straight_line};
    Ramp makeup_{high_rate_hz_};
    Ramp mix_{high_rate_hz_};
    FixedFilter dc_blocker_;
    std::size_t dc_ring_frames_;
    Filter tone_{high_rate_hz_};
};

std::vector<StockSetting> stock() {
    return {{"Soft", {{"drive", 18}}},
            {"Warm", {{"shape", "tube"}, {"drive", 15}, {"tone", -20}, {"output_gain", -1}}},
            {"Hard", {{"shape", "hard"}, {"drive", 32}, {"tone", -15}, {"output_gain", -5.5}}},
            {"Fuzz", {{"shape", "fuzz"}, {"drive", 40}, {"tone", -30}, {"output_gain", -7}}},
            {"Parallel grit", {{"shape", "tube"}, {"drive", 30}, {"mix", 40}, {"output_gain", -1}}}};
}

}  // namespace

EffectType distortion_effect() {
    return {.id = "distortion",
            .name = "Distortion",
            .family = Family::drive,
            .summary = "Overdrive, distortion and fuzz, oversampled so that high notes stay free of aliases.",
            .params = params(),
            .make = make<Distortion>,
            .response_db = response_db,
            .transfer = transfer,
            .stock = stock()};
}

}  // namespace fxrack
