#include "dsp/blocks/drive/plain_amp.h"

#include "dsp/blocks/drive/tone_stack.h"

namespace fxrack {
namespace {

// A triode cuts off gently and meets grid current abruptly. Each stage inverts, so the next has these the other way up.
constexpr std::array<Curve, 2> triodes{{{Curve::Bend::arctangent, 1.3F, 0.6F}, {Curve::Bend::arctangent, 0.6F, 1.3F}}};

// The coupling capacitor after a triode keeps the bass tight, and moves the next one's bias as this one clips
// lopsidedly. Miller capacitance takes off the fizz.
struct PlainStage {
    float gain;
    double coupling_hz;
    double miller_hz;

    Cascade filter(double rate_hz) const noexcept {
        const double centre_hz = std::sqrt(coupling_hz * miller_hz);
        return {Section{pi * centre_hz / rate_hz, (coupling_hz + miller_hz) / centre_hz, 0, miller_hz / centre_hz, 0}};
    }
};

struct PlainVoicing {
    std::size_t stage_count;
    std::array<PlainStage, 4> stages;  // the gain knob comes after the first
    double gain_range_db;
    ToneStack stack;
    int guard_order = 2;  // of the low-pass against sharp edges
};

constexpr std::array<PlainVoicing, 3> plain_voicings{{
    {2, {{{0.7F, 30, 16000}, {0.4F, 20, 14000}}}, 28, {250e3, 1e6, 25e3, 56e3, 250e-12, 20e-9, 20e-9}},
    {3,
     {{{1.2F, 180, 12000}, {0.8F, 60, 9000}, {3, 20, 10000}}},
     34,
     {220e3, 1e6, 22e3, 33e3, 470e-12, 22e-9, 22e-9},
     4},
    {4,
     {{{1.5F, 320, 9000}, {0.6F, 80, 7000}, {5, 40, 6000}, {4, 20, 8000}}},
     40,
     {250e3, 1e6, 25e3, 47e3, 470e-12, 20e-9, 20e-9}},
}};

double preamp_gain(const PlainVoicing& amp, const AmpKnobs& knobs) noexcept {
    return db_to_gain(amp.gain_range_db * knobs.gain);
}

double master_gain(const AmpKnobs& knobs) noexcept {
    return db_to_gain(26.0 * knobs.master - 5);
}

// The bass knob has an audio taper, with 18 % of the track at noon.
Network stack_of(const PlainVoicing& amp, double treble_knob, double middle_knob, double bass_knob) noexcept {
    return amp.stack.network(treble_knob, middle_knob, std::pow(30, bass_knob - 1));
}

// Presence takes the highs out of the power stage's negative feedback, which amounts to a first-order shelf.
Cascade design_tone(const PlainVoicing& amp, const AmpKnobs& knobs, double rate_hz) noexcept {
    const double lift = db_to_gain(9.0 * knobs.presence);
    const double seconds = 1 / (2 * pi * 3000 * std::sqrt(lift));
    const Network presence({1, lift * seconds}, {1, seconds});
    return (stack_of(amp, knobs.treble, knobs.middle, knobs.bass) * presence).sampled(rate_hz);
}

// The whole amplifier as one curve: each filter counts by its gain at 300 Hz, with the tone at noon and no sag.
auto overall_curve(const PlainVoicing& amp, const AmpKnobs& knobs, double rate_hz) noexcept {
    constexpr double hz = 300;
    std::array<double, 4> passed{};
    for (std::size_t n = 0; n < amp.stage_count; ++n) {
        passed[n] = std::abs(amp.stages[n].filter(rate_hz).response(hz, rate_hz));
    }
    passed[0] *= preamp_gain(amp, knobs);
    const double into_power =
        master_gain(knobs) * std::abs(stack_of(amp, 0.5, 0.5, 0.5).sampled(rate_hz).response(hz, rate_hz));
    return [&amp, passed, into_power](double x) {
        for (std::size_t n = 0; n < amp.stage_count; ++n) x = passed[n] * triodes[n % 2](amp.stages[n].gain * x);
        return PowerStage::curve(into_power * x);
    };
}

Cascade design_depth(const AmpKnobs& knobs, double rate_hz) noexcept {
    return knobs.depth == 0.5 ? Cascade{} : Cascade{bell(95, 16 * (knobs.depth - 0.5), 0.9, rate_hz)};
}

// With the master and the top both far up, the preamp's edges cross the power stage's knee within a sample. It then has
// to follow their curvature, and be spared what lies far above hearing. Below this, aliases are under -80 dB as it is.
bool has_sharp_edges(const Cascade& tone, const AmpKnobs& knobs, double rate_hz) noexcept {
    return gain_to_db(std::abs(tone.response(10000, rate_hz)) * master_gain(knobs) * (1 + knobs.sag)) > 18;
}

}  // namespace

void PlainAmp::transfer(std::size_t voicing, const AmpKnobs& knobs, double rate_hz, ConstSamples in, Samples out) {
    const auto curve = overall_curve(plain_voicings[voicing], knobs, Oversampler::rate_above_hz(rate_hz));
    const float level = levelling_gain(curve);
    for (std::size_t i = 0; i < in.size(); ++i) out[i] = level * static_cast<float>(curve(in[i]));
}

void PlainAmp::tone_db(std::size_t voicing, const AmpKnobs& knobs, double rate_hz, ConstSamples hz, Samples gain_db) {
    const double high_rate_hz = Oversampler::rate_above_hz(rate_hz);
    clear(gain_db);
    design_tone(plain_voicings[voicing], knobs, high_rate_hz).add_gain_db(hz, high_rate_hz, gain_db);
    design_depth(knobs, rate_hz).add_gain_db(hz, rate_hz, gain_db);
}

PlainAmp::PlainAmp(std::size_t voicing, double rate_hz)
    : voicing_(voicing),
      rate_hz_(rate_hz),
      high_rate_hz_(Oversampler::rate_above_hz(rate_hz)),
      oversampler_(Oversampler::above(rate_hz)),
      transformer_({first_order_highpass(20, rate_hz)}) {
    const PlainVoicing& amp = plain_voicings[voicing];
    for (std::size_t n = 0; n < amp.stage_count; ++n) {
        const PlainStage& stage = amp.stages[n];
        preamp_.push_back({FixedFilter(stage.filter(high_rate_hz_)), Shaper(triodes[n % 2]), stage.gain});
    }
}

void PlainAmp::set(const AmpKnobs& knobs) noexcept {
    const PlainVoicing& amp = plain_voicings[voicing_];
    gain_.set(preamp_gain(amp, knobs));
    const Cascade tone = design_tone(amp, knobs, high_rate_hz_);
    tone_.set(tone);
    const bool is_sharp = has_sharp_edges(tone, knobs, high_rate_hz_);
    guard_.set(is_sharp ? butterworth_lowpass(30000, amp.guard_order, high_rate_hz_) : Cascade{});
    power_.follow_curvature(is_sharp);
    master_.set(master_gain(knobs));
    power_.set_sag(knobs.sag);
    level_.set(levelling_gain(overall_curve(amp, knobs, high_rate_hz_)));
    depth_.set(design_depth(knobs, rate_hz_));
}

void PlainAmp::Tube::process(const Block& audio, float drive) noexcept {
    shaper.process(audio, drive * gain);
    coupling.process(audio);
}

void PlainAmp::process(const Block& audio) noexcept {
    oversampler_.process(audio, [this](const Block& high) {
        preamp_[0].process(high, 1);
        preamp_[1].process(high, gain_.process_or_defer(high));
        for (Tube& tube : std::span(preamp_).subspan(2)) tube.process(high, 1);
        tone_.process(high);
        guard_.process(high);
        power_.process(high, master_.process_or_defer(high), level_.settled() ? level_.target() : 1);
        if (!level_.settled()) apply_gain(level_, high);
    });
    transformer_.process(audio);
    depth_.process(audio);
}

void PlainAmp::reset() noexcept {
    oversampler_.reset();
    for (Tube& tube : preamp_) {
        tube.shaper.reset();
        tube.coupling.reset();
    }
    tone_.reset();
    guard_.reset();
    power_.reset();
    transformer_.reset();
    depth_.reset();
}

std::size_t PlainAmp::latency_frames() const noexcept {
    const auto shapers = static_cast<double>(preamp_.size() + 1);
    return std::lround(oversampler_.delay_frames() + shapers / static_cast<double>(oversampler_.factor()));
}

}  // namespace fxrack
