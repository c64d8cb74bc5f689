#include "dsp/effects/convolver.h"

#include <gtest/gtest.h>

#include <random>

#include "dsp/blocks/convolution/cabinets.h"
#include "dsp/blocks/convolution/convolution.h"
#include "dsp/blocks/core/vector.h"
#include "tests/support/effect_player.h"
#include "tests/support/measure.h"
#include "tests/support/vector_targets.h"

namespace fxrack::test {
namespace {

Signal random_frames(std::size_t frames, unsigned seed, double level_db = -20) {
    return noise(level_db, static_cast<double>(frames) / default_rate_hz, default_rate_hz, seed);
}

// Each channel has unit energy.
ResponseTaps random_taps(std::size_t channels, std::size_t frames) {
    ResponseTaps taps;
    for (unsigned n = 0; n < channels; ++n) taps.push_back(random_frames(frames, 10 + n, -10 * std::log10(frames)));
    return taps;
}

Signal convolved(const Signal& in, const Signal& taps) {
    std::vector<double> sum(in.size());
    for (std::size_t t = 0; t < in.size(); ++t) {
        if (in[t] == 0) continue;
        for (std::size_t k = 0; k < std::min(taps.size(), in.size() - t); ++k) sum[t + k] += double{in[t]} * taps[k];
    }
    return {sum.begin(), sum.end()};
}

Stereo convolved(const Stereo& in, const ResponseTaps& taps) {
    if (taps.size() < 4) return {convolved(in.left, taps.front()), convolved(in.right, taps.back())};
    return {sum(convolved(in.left, taps[0]), convolved(in.right, taps[2])),
            sum(convolved(in.left, taps[1]), convolved(in.right, taps[3]))};
}

EffectPlayer convolver(const ResponseTaps& taps, const Knobs& knobs = {{"normalize", 0.0}}) {
    return EffectPlayer("convolver", knobs, default_rate_hz, std::make_shared<ResponseAsset>(taps, default_rate_hz));
}

TEST(ConvolutionFft, EvaluatesItsPolynomialOnEveryTarget) {
    for (const std::size_t bins : {64, 1024}) {
        const Signal samples = random_frames(2 * bins, 1);
        const ConvolutionFft fft(bins);
        on_every_target([&](const char* target) {
            Signal values = samples;
            Signal room(2 * bins);
            const Samples spectrum = fft.forward(values, room);
            for (std::size_t bin = 0; bin < bins; bin += 7) {
                std::complex<double> expected;
                for (std::size_t n = 0; n < samples.size(); ++n) {
                    expected += double{samples[n]} * std::polar(1.0, static_cast<double>(n) * fft.angle(bin));
                }
                const std::complex<double> found(spectrum[bin], spectrum[bins + bin]);
                ASSERT_LT(std::abs(found - expected), 1e-5) << target << ", bin " << bin << " of " << bins;
            }
        });
    }
}

TEST(ConvolutionFft, UndoesItsPassesOnEveryTarget) {
    const ConvolutionFft fft(256);
    const Signal samples = random_frames(2 * fft.bins(), 1);
    on_every_target([&](const char* target) {
        Signal values = samples;
        Signal room(values.size());
        scale(fft.forward(values, room), 1.0F / 256, values);
        for (std::size_t pass = 0; pass < fft.passes(); ++pass) {
            fft.inverse_pass(pass, {values.data(), &values[256]}, {room.data(), &room[256]}, {0, fft.chunks()});
            values.swap(room);
        }
        EXPECT_LT(error_db(values, samples), -130) << target;
    });
}

TEST(Convolver, EqualsDirectConvolutionAtAnyBlockSizeOnEveryTarget) {
    const Stereo in(random_frames(7001, 1), random_frames(7001, 2));
    for (const std::size_t channels : {1, 2, 4}) {
        const ResponseTaps taps = random_taps(channels, 4099);
        const Stereo expected = convolved(in, taps);
        on_every_target([&](const char* target) {
            for (const std::size_t block : {1, 37, 48, 64, 128}) {
                EXPECT_LT(error_db(convolver(taps).play(in, block), expected), -120)
                    << target << ", " << channels << " channels, block " << block;
            }
        });
    }
}

TEST(Convolver, GoesFromWholeTicksToPartsAndBack) {
    const Stereo in(random_frames(3000, 1), random_frames(3000, 2));
    constexpr std::array<std::size_t, 9> blocks{64, 1, 63, 128, 40, 64, 24, 64, 64};
    for (const std::size_t frames : {64, 65, 960, 2048}) {
        const ResponseTaps taps = random_taps(4, frames);
        const Partitions partitions(taps);
        Convolution convolution(partitions);
        Stereo out = in;
        for (std::size_t done = 0, n = 0; done < in.frames(); ++n) {
            const std::size_t block = std::min(blocks[n % blocks.size()], in.frames() - done);
            convolution.process(out.block().part(done, block));
            done += block;
        }
        EXPECT_LT(error_db(out, convolved(in, taps)), -120) << frames;
    }
}

// The pauses end before, about and after the time at which each tier has emptied.
TEST(Convolver, EqualsDirectConvolutionAcrossPausesOfAnyLength) {
    std::minstd_rand random(1);
    Stereo in(Signal(400000));
    for (std::size_t at = 3000, n = 0; at + 3 < in.frames(); at += random() % (200U << (++n % 9))) {
        std::ranges::copy(random_frames(3, static_cast<unsigned>(n + 1)), &(n % 3 == 0 ? in.right : in.left)[at]);
    }
    for (const std::size_t frames : {64, 900, 3000, 20000}) {
        const ResponseTaps taps = random_taps(4, frames);
        const Stereo expected = convolved(in, taps);
        for (const std::size_t block : {48, 64, 96})
            EXPECT_LT(error_db(convolver(taps).play(in, block), expected), -150) << frames << " taps, block " << block;
    }
}

TEST(Convolver, MaySleepAsSoonAsItsResponseHasPlayedOut) {
    EffectPlayer player = convolver(random_taps(1, 48000));
    player.play(joined({random_frames(64, 1), Signal(47936)}));
    EXPECT_GE(player.effect().quiet_frames(), 48000U);
    player.play(Signal(256));
    EXPECT_LT(player.effect().quiet_frames(), 4800U);
}

TEST(Convolver, PlaysToTheLastTapOnBothSidesOfEveryChangeOfPartition) {
    for (const std::size_t frames : {1, 63, 64, 65, 960, 961, 4032, 4033, 16321, 65473, 262081, 400000}) {
        Signal in(frames + 70000);
        for (std::size_t t = 5; t < 70000; t += 4999) in[t] = t % 2 == 0 ? 0.5F : -0.25F;
        const ResponseTaps taps{random_frames(frames, 3)};
        EXPECT_LT(error_db(convolver(taps).play(in).right, convolved(in, taps[0])), -115) << frames;
    }
}

TEST(Convolver, ForgetsEverythingAtAReset) {
    const ResponseTaps taps = random_taps(4, 20000);
    const Stereo in = stereo_noise(-20, 0.6);
    for (const std::size_t frames_before : {10, 5000, 30011}) {
        EffectPlayer used = convolver(taps);
        used.play(random_frames(frames_before, 7, 0));
        used.effect().reset();
        EXPECT_EQ(error_db(used.play(in), convolver(taps).play(in)), error_db(in, in)) << frames_before;
    }
}

TEST(Convolver, StaysAwakeThroughASilentGapInItsResponse) {
    Signal taps(30000);
    taps.back() = 1;
    EXPECT_GE(convolver({taps}).effect().quiet_frames(), taps.size());
}

TEST(Convolver, MixesLinearly) {
    const ResponseTaps taps = random_taps(1, 200);
    const Signal in = noise(-20, 0.05);
    const Signal out = convolver(taps, {{"normalize", 0.0}, {"mix", 25}}).play(in).left;
    EXPECT_LT(error_db(out, sum(scaled(in, 0.75), scaled(convolved(in, taps[0]), 0.25))), -120);
}

TEST(Convolver, NormalisesToTheLoudnessOfItsInput) {
    const Stereo in = stereo_noise(-20, 2);
    EXPECT_LT(error_db(convolver({{0.01F}}, {}).play(in), in), -120);
    for (const std::size_t channels : {1, 2, 4}) {
        ResponseTaps room = random_taps(channels, 50000);
        for (Signal& channel : room) channel = scaled(channel, 30);
        EXPECT_NEAR(rms_db(after(convolver(room, {}).play(in).left, 1.1)), -20, 0.6) << channels;
    }
}

TEST(Convolver, DrawsTheResponseThatItPlays) {
    EffectPlayer player("convolver", {{"mix", 70}, {"highpass", 200}, {"lowpass", 3000}});
    const Signal heard = player.play(impulse(0.2)).left;
    const Signal hz{60, 150, 400, 1000, 2200, 6000, 15000};
    Signal drawn_db(hz.size());
    player.type().response_db(player.setup(), hz, drawn_db);
    for (std::size_t i = 0; i < hz.size(); ++i) EXPECT_NEAR(drawn_db[i], response_db(heard, hz[i]), 0.3) << hz[i];
}

TEST(Convolver, HasCabinetsThatPassAGuitarsRangeAtAnyRate) {
    for (const std::string& name : cabinet_names()) {
        const Signal usual = play("convolver", {{"cabinet", name}}, impulse(0.1)).left;
        const Signal fast = play("convolver", {{"cabinet", name}}, impulse(0.1, 192000), 192000).left;
        for (const double hz : {150.0, 500.0, 1000.0, 2500.0}) {
            EXPECT_NEAR(response_db(usual, hz), 0, 9) << name << " at " << hz;
            EXPECT_NEAR(response_db(fast, hz, 192000), response_db(usual, hz), 1) << name << " at " << hz;
        }
        EXPECT_LT(response_db(usual, 20), -12) << name;
        EXPECT_LT(response_db(usual, 12000), -24) << name;
    }
}

}  // namespace
}  // namespace fxrack::test
