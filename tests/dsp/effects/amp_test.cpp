#include <gtest/gtest.h>

#include "dsp/blocks/drive/power_stage.h"
#include "dsp/blocks/drive/tone_stack.h"
#include "tests/support/effect_player.h"
#include "tests/support/measure.h"
#include "tests/support/vector_targets.h"

namespace fxrack::test {
namespace {

using Complex = std::complex<double>;

constexpr std::array voicings{"clean", "crunch", "lead"};
constexpr ToneStack bassman{250e3, 1e6, 25e3, 56e3, 250e-12, 20e-9, 20e-9};

// Yeh and Smith's transfer function, term by term and with their names.
Complex published_response(const ToneStack& parts, double t, double m, double l, double hz) {
    const auto [r1, r2, r3, r4, c1, c2, c3] = parts;
    const double b1 = t * c1 * r1 + m * c3 * r3 + l * (c1 + c2) * r2 + (c1 + c2) * r3;
    const double b2 = t * c1 * (c2 + c3) * r1 * r4 - m * m * (c1 + c2) * c3 * r3 * r3 +
                      m * c3 * r3 * (c1 * r1 + c1 * r3 + c2 * r3) + l * c1 * r2 * (c2 * r1 + c2 * r4 + c3 * r4) +
                      l * m * (c1 + c2) * c3 * r2 * r3 + c1 * r3 * (c2 * r1 + c2 * r4 + c3 * r4);
    const double b3 = c1 * c2 * c3 *
                      (l * m * r2 * r3 * (r1 + r4) + (m - m * m) * r3 * r3 * (r1 + r4) + (t - t * m) * r1 * r3 * r4 +
                       t * l * r1 * r2 * r4);
    const double a1 = c1 * r1 + c1 * r3 + c2 * r3 + c2 * r4 + c3 * r4 + m * c3 * r3 + l * (c1 + c2) * r2;
    const double a2 = m * c3 * r3 * (c1 * r1 - c2 * r4 + c1 * r3 + c2 * r3) + l * m * (c1 + c2) * c3 * r2 * r3 -
                      m * m * (c1 + c2) * c3 * r3 * r3 + c1 * (c2 + c3) * r1 * r4 +
                      (l * r2 + r3) * (c1 * c2 * r4 + c1 * c2 * r1 + c1 * c3 * r4 + c2 * c3 * r4);
    const double a3 =
        c1 * c2 * c3 *
        (l * m * r2 * r3 * (r1 + r4) + (m - m * m) * r3 * r3 * (r1 + r4) + (1 - m) * r1 * r3 * r4 + l * r1 * r2 * r4);
    const Complex s(0, 2 * pi * hz);
    return s * (b1 + s * (b2 + s * b3)) / (1.0 + s * (a1 + s * (a2 + s * a3)));
}

TEST(ToneStack, EqualsThePublishedTransferFunction) {
    for (const ToneStack& parts : {bassman, ToneStack{220e3, 1e6, 22e3, 33e3, 470e-12, 22e-9, 47e-9}}) {
        for (int corner = 0; corner < 27; ++corner) {
            const std::div_t rest = std::div(corner / 3, 3);
            const double t = corner % 3 / 2.0;
            const double m = rest.rem / 2.0;
            const double l = 0.02 + rest.quot * 0.49;
            for (const double hz : {20.0, 100.0, 500.0, 2000.0, 10000.0}) {
                const Complex ratio =
                    parts.design(t, m, l, 384000).response(hz, 384000) / published_response(parts, t, m, l, hz);
                EXPECT_LT(std::abs(ratio - 1.0), 0.003) << t << " " << m << " " << l << " at " << hz;
            }
        }
    }
}

TEST(PowerStage, EqualsAPlainSupplyAndCurve) {
    const Signal in = joined({sine(100, 12, 0.1), sine(100, -10, 0.1)});
    Signal expected(in.size());
    double load = 0;
    for (std::size_t i = 0; i + 1 < in.size(); ++i) {
        load += (in[i] * in[i] / (1 + in[i] * in[i]) - load) * 2 * pi * 5 / default_rate_hz;
        const double supply = 1 / (1 + 0.8 * load);
        expected[i + 1] = static_cast<float>(supply * std::atan(in[i] / supply));
    }
    on_every_target([&](const char* name) {
        PowerStage stage(default_rate_hz);
        stage.set_sag(0.8F);
        Stereo audio = in;
        for (std::size_t start = 0; start < in.size(); start += 75) stage.process(audio.block().part(start, 75));
        EXPECT_LT(error_db(audio, expected), -40) << name;
    });
}

TEST(PowerStage, ItsSupplyIsATrapezoidalLowPassBetweenItsTwoGains) {
    const Signal in = joined({noise(0, 0.05), sine(3000, -10, 0.05)});
    const double cutoff = std::tan(pi * 5 / default_rate_hz);
    Stereo expected = in;
    Signal supply;
    double state = 0;
    for (float& sample : expected.left) {
        const double driven = 3.0 * sample;
        const double step = (driven * driven / (1 + driven * driven) - state) * cutoff / (1 + cutoff);
        supply.push_back(static_cast<float>(1 / (1 + state + step)));
        sample = static_cast<float>(driven / supply.back());
        state += 2 * step;
    }
    Shaper tubes(PowerStage::curve);
    for (std::size_t i = 0; i < in.size(); ++i) {
        tubes.process(expected.block().part(i, 1));
        expected.left[i] *= 0.5F * supply[i];
    }
    on_every_target([&](const char* name) {
        PowerStage stage(default_rate_hz);
        stage.set_sag(1);
        Stereo audio = in;
        for (std::size_t start = 0; start < in.size(); start += 75)
            stage.process(audio.block().part(start, 75), 3, 0.5F);
        EXPECT_LT(error_db(audio.right, expected.left), -90) << name;
    });
}

TEST(Amp, ItsToneKnobsPlayTheStackAndThePictureShowsIt) {
    const auto played = [](const Knobs& knobs) {
        return play("amp", knobs, impulse(0.3, default_rate_hz, 1e-3F)).left;
    };
    const Signal noon = played({{"voicing", "clean"}, {"presence", 0}});
    const Knobs turned{{"voicing", "clean"}, {"presence", 0}, {"treble", 90}, {"middle", 10}, {"bass", 100}};
    const Signal scooped = played(turned);
    const Signal hz{60, 250, 700, 3000, 10000};
    Signal drawn_db(hz.size());
    const EffectPlayer amp("amp", turned);
    amp.type().response_db(amp.setup(), hz, drawn_db);
    for (std::size_t n = 0; n < hz.size(); ++n) {
        const double ideal_db = gain_to_db(std::abs(published_response(bassman, 0.9, 0.1, 1, hz[n])));
        const double noon_db = gain_to_db(std::abs(published_response(bassman, 0.5, 0.5, 1 / std::sqrt(30), hz[n])));
        EXPECT_NEAR(response_db(scooped, hz[n]) - response_db(noon, hz[n]), ideal_db - noon_db, 0.02) << hz[n];
        EXPECT_NEAR(drawn_db[n], ideal_db, 0.02);
    }
    const Signal present = played({{"voicing", "clean"}, {"presence", 100}});
    EXPECT_NEAR(response_db(present, 100) - response_db(noon, 100), 0, 0.05);
    EXPECT_NEAR(response_db(present, 3000) - response_db(noon, 3000), 4.5, 0.05);
}

TEST(Amp, DoesNotAliasEvenWithEverythingUp) {
    for (const char* voicing : voicings) {
        // The master's steps pass the point where the power stage begins to guard its edges.
        for (const auto& [rate_hz, master, lows] : std::vector<std::array<double, 3>>{
                 {44100, 100, 100}, {192000, 100, 100}, {44100, 100, 0}, {44100, 35, 0}, {44100, 55, 0}}) {
            const Knobs knobs{{"voicing", voicing}, {"gain", 100},   {"bass", lows},
                              {"middle", lows},     {"treble", 100}, {"presence", 100},
                              {"master", master},   {"sag", 100},    {"depth", 100}};
            const Signal out = after(play("amp", knobs, sine(4999, -6, 0.5, rate_hz), rate_hz).left, 0.4, rate_hz);
            EXPECT_LT(alias_db(out, 4999, rate_hz), -80) << voicing << " at " << rate_hz << ", master " << master;
            EXPECT_LT(tone_db(out, 0, rate_hz), -90);
        }
    }
}

// Stored presets rely on these levels of the harmonics 1, 2, 3 and 9, at the defaults and driven hard.
TEST(Amp, ThePlainVoicingsKeepTheirSound) {
    using Levels = std::array<double, 4>;
    const auto expect = [](const char* voicing, Knobs knobs, const Levels& levels_db) {
        knobs.emplace_back("voicing", voicing);
        const Signal out = after(play("amp", knobs, sine(300, -18, 0.3)).left, 0.2);
        const Levels hz{300, 600, 900, 2700};
        for (std::size_t n = 0; n < hz.size(); ++n) EXPECT_NEAR(tone_db(out, hz[n]), levels_db[n], 0.03) << voicing;
    };
    const Knobs hard{{"gain", 100}, {"master", 100}, {"treble", 100}, {"presence", 100}};
    expect("clean", hard, {-18.39, -47.54, -32.49, -56.01});
    expect("crunch", {}, {-17.23, -46.04, -33.52, -56.53});
    expect("crunch", hard, {-19.39, -47.76, -29.3, -38.34});
    expect("lead", {}, {-17.47, -57.74, -28.95, -37.07});
    expect("lead", hard, {-19.4, -46.95, -29.37, -38.14});
}

TEST(Amp, VoicingsAndGainAddDistortionAndNotLoudness) {
    const Signal source = sine(300, -18, 0.3);
    const auto third_db = [&](const char* voicing, double gain) {
        const Signal out = after(play("amp", {{"voicing", voicing}, {"gain", gain}}, source).left, 0.2);
        EXPECT_NEAR(rms_db(out), rms_db(source), 3) << voicing << " " << gain;
        return tone_db(out, 900) - tone_db(out, 300);
    };
    EXPECT_LT(third_db("clean", 50), -40);
    EXPECT_GT(third_db("crunch", 50), -22);
    EXPECT_GT(third_db("lead", 50), third_db("crunch", 50) + 2);
    for (const char* voicing : voicings) EXPECT_GT(third_db(voicing, 100), third_db(voicing, 0) + 4) << voicing;
}

TEST(Amp, SagLetsTheAttackThroughThenGivesWay) {
    const auto droop_db = [](double sag, double level_db) {
        const Knobs knobs{{"voicing", "clean"}, {"gain", 100}, {"master", 100}, {"sag", sag}};
        const Signal out = play("amp", knobs, sine(1000, level_db, 0.3)).left;
        return rms_db(between(out, 0.002, 0.005)) - rms_db(after(out, 0.25));
    };
    EXPECT_NEAR(droop_db(0, -12), 0, 0.2);
    EXPECT_GT(droop_db(100, -12), 2.5);
    EXPECT_NEAR(droop_db(100, -60), 0, 0.2);
}

TEST(Amp, IsPrompt) {
    for (const char* voicing : voicings) {
        EffectPlayer amp("amp", {{"voicing", voicing}}, 44100);
        const Signal out = amp.play(impulse(0.2, 44100, 1e-4F)).left;
        const double lag_seconds = std::arg(response(out, 2990, 44100) / response(out, 3010, 44100)) / (2 * pi * 20);
        EXPECT_LT(lag_seconds, 0.25e-3) << voicing;
        EXPECT_LE(static_cast<double>(amp.effect().latency_frames()), lag_seconds * 44100);
    }
}

TEST(Amp, ItsCurvePictureHasTheGainOfItsSound) {
    EffectPlayer amp("amp", {{"presence", 0}});
    const Signal in{1e-4F, 0.5F, 1};
    Signal drawn(in.size());
    amp.type().transfer(amp.setup(), in, drawn);
    EXPECT_NEAR(tone_db(amp.play(sine(300, -80, 0.3)).left, 300), gain_to_db(drawn[0]), 0.05);
    EXPECT_NEAR(drawn[2] / drawn[1], 1, 0.1);
}

}  // namespace
}  // namespace fxrack::test
