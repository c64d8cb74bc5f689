#include <gtest/gtest.h>

#include "app/media/capture_file.h"
#include "tests/studio/naive_capture.h"
#include "tests/support/audio_guard.h"
#include "tests/support/effect_player.h"
#include "tests/support/measure.h"
#include "tests/support/vector_targets.h"

namespace fxrack::test {
namespace {

const std::string gated_config = R"({"layers": [
    {"input_size": 1, "channels": 6, "kernel_size": 3, "dilations": [1, 7, 100], "activation": "Tanh", "gated": true,
     "head_size": 5, "head_bias": false},
    {"input_size": 6, "channels": 5, "kernel_size": 2, "dilations": [48, 49], "activation": "Tanh", "gated": true,
     "head_size": 1, "head_bias": true}]})";

const std::string mixed_config = R"({"layers": [
    {"input_size": 1, "channels": 7, "bottleneck": 3, "kernel_sizes": [1, 2, 3, 4, 5, 2], "dilations": [1, 2, 3, 5, 8, 64],
     "activation": ["ReLU", "Sigmoid", "Softsign", {"type": "PReLU", "negative_slopes": [0.1, -0.5, 2]}, "SiLU",
                    {"type": "LeakyHardtanh", "min_val": -0.2, "max_val": 0.1, "min_slope": 0.3, "max_slope": 0.05}],
     "gating_mode": ["none", "gated", "blended", "none", "blended", "none"],
     "secondary_activation": [null, "Hardtanh", "Sigmoid", "Unread", "Hardswish", null],
     "head1x1": {"active": true, "out_channels": 9}, "conv_pre_film": {"active": false}, "groups_input": 1,
     "head": {"out_channels": 2, "kernel_size": 3, "head_dilation": 37, "bias": true}},
    {"input_size": 7, "channels": 2, "kernel_size": 3, "dilations": [2, 33], "layer1x1": {"active": false},
     "activation": {"type": "LeakyReLU", "negative_slope": 0.2}, "head": {"out_channels": 1, "kernel_size": 2, "bias": false}}]})";

const std::string narrow_config = R"({"layers": [
    {"input_size": 1, "channels": 4, "kernel_size": 3, "dilations": [1, 70], "activation": "Tanh", "head_size": 3, "head_bias": false},
    {"input_size": 4, "channels": 3, "kernel_size": 2, "dilations": [5, 16], "activation": "Tanh", "head_size": 2, "head_bias": false},
    {"input_size": 3, "channels": 2, "kernel_size": 1, "dilations": [1, 1], "activation": "Tanh", "head_size": 1, "head_bias": false},
    {"input_size": 2, "channels": 1, "kernel_size": 3, "dilations": [2, 3], "activation": "Tanh", "head_size": 1, "head_bias": true}]})";

const std::string lstm_config = R"({"input_size": 1, "num_layers": 2, "hidden_size": 5})";

EffectPlayer capture(const std::string& text, const Knobs& knobs = {}, double rate_hz = default_rate_hz) {
    return EffectPlayer("capture", knobs, rate_hz, parse_capture(text, rate_hz));
}

std::string random_capture(const std::string& architecture, const std::string& config) {
    return naive_capture(architecture, config, {}).text;
}

void expect_reference(const std::string& architecture, const std::string& config) {
    const Signal in = noise(-6, 0.03);
    const NaiveCapture naive = naive_capture(architecture, config, in);
    const double swing_db = rms_db(difference(naive.output, Signal(in.size(), naive.output[0])));
    on_every_target([&](const char* target) {
        const auto asset = parse_capture(naive.text, default_rate_hz);
        for (const std::size_t block : {1, 37, 128}) {
            EXPECT_LT(error_db(EffectPlayer("capture", {}, default_rate_hz, asset).play(in, block), naive.output),
                      swing_db - 90)
                << target << ", block " << block << ": " << config;
        }
    });
}

TEST(Capture, EqualsTheReferenceForTheCommonWaveNets) {
    expect_reference("WaveNet", standard_wavenet_config());
    expect_reference("WaveNet", deep_wavenet_config(3));
}

TEST(Capture, EqualsTheReferenceForEveryKindOfLayer) {
    expect_reference("WaveNet", gated_config);
    expect_reference("WaveNet", mixed_config);
    expect_reference("WaveNet", narrow_config);
}

TEST(Capture, EqualsTheReferenceForLstmAndLinear) {
    expect_reference("LSTM", lstm_config);
    expect_reference("LSTM", R"({"num_layers": 1, "hidden_size": 19})");
    expect_reference("Linear", R"({"receptive_field": 301, "bias": true})");
    expect_reference("Linear", R"({"receptive_field": 1, "bias": false})");
}

TEST(Capture, PassesTheSignalOnWithoutAFile) {
    const Stereo in = stereo_noise(-12, 0.01);
    EXPECT_EQ(play("capture", {}, in), in);
}

TEST(Capture, PlaysTheLastOfAContainerAtItsLoudness) {
    const Signal in = noise(-12, 0.01);
    const NaiveCapture full = naive_capture("WaveNet", gated_config, in);
    const auto container = [](const std::string& last) {
        return R"({"version": "0.7.0", "architecture": "SlimmableContainer", "weights": [], "metadata": {"loudness": -24},
                   "config": {"submodels": [{"max_value": 0.5, "model": {}}, {"max_value": 1, "model": )" +
               last + "}]}}";
    };
    const std::string quieter = container(with_value(full.text, "/metadata/loudness", "-38"));
    EXPECT_LT(error_db(capture(container(full.text)).play(in), scaled(full.output, db_to_gain(6.0))), -100);
    EXPECT_LT(error_db(capture(quieter).play(in), scaled(full.output, 10)), -90);
    EXPECT_LT(error_db(capture(quieter, {{"normalize", 0.0}}).play(in), full.output), -100);
}

TEST(Capture, KeepsItsSidesApartAsTheyPartAndMeet) {
    const Signal shared = noise(-12, 0.6);
    const Signal left = joined({noise(-12, 0.0213), noise(-12, 0.01, default_rate_hz, 2), shared, noise(-9, 0.01)});
    const Signal right = joined({noise(-12, 0.0213), noise(-12, 0.01, default_rate_hz, 3), shared, silence(0.01)});
    for (const std::string& text : {random_capture("WaveNet", gated_config), random_capture("LSTM", lstm_config)}) {
        for (const double rate_hz : {48000.0, 44100.0}) {
            const Stereo apart(capture(text, {}, rate_hz).play(left).left, capture(text, {}, rate_hz).play(right).left);
            EXPECT_LT(error_db(capture(text, {}, rate_hz).play({left, right}), apart), -115) << rate_hz;
        }
    }
}

TEST(Capture, RunsTheNetworkOnceForAMonoSignal) {
    struct CountingNetwork final : Network {
        void run(NetworkState& /*state*/, Samples samples) const noexcept override { frames += samples.size(); }
        mutable std::size_t frames = 0;
    };
    auto network = std::make_unique<CountingNetwork>();
    std::size_t& frames = network->frames;
    const auto asset = std::make_shared<CaptureAsset>();
    asset->network = std::move(network);
    EffectPlayer player("capture", {}, default_rate_hz, asset);
    player.play(noise(-12, 0.1));
    EXPECT_EQ(std::exchange(frames, 0), 4800U);
    player.play(stereo_noise(-12, 0.1));
    EXPECT_EQ(std::exchange(frames, 0), 9600U);
    player.play(noise(-12, 0.1));
    EXPECT_EQ(frames, 4800U + 64);
}

TEST(Capture, RunsAtItsOwnRateWithTheLatencyThatItReports) {
    // Two taps 1 ms apart cancel 500 Hz and pass 1 kHz only at the capture's rate.
    std::string taps = "[0.5";
    for (int n = 1; n < 48; ++n) taps += ", 0";
    const std::string comb = R"({"version": "0.5.0", "architecture": "Linear", "config": {"receptive_field": 49},
                                 "weights": )" +
                             taps + ", 0.5]}";
    on_every_target([&](const char* target) {
        for (const double rate_hz : {8000.0, 44100.0, 47999.0, 96000.0, 384000.0}) {
            const Signal passed = sine(rate_hz > 8000 ? 17000 : 3000, -6, 0.04, rate_hz);
            EffectPlayer player = capture(comb, {}, rate_hz);
            const Signal out = player.play(sum(passed, sine(500, -6, 0.04, rate_hz)), rate_hz > 48000 ? 128 : 5).left;
            const Signal late = joined({Signal(player.effect().latency_frames()), passed});
            EXPECT_LT(error_db(between(out, 0.02, 0.04, rate_hz), between(late, 0.02, 0.04, rate_hz)), -80)
                << target << " at " << rate_hz;
            EXPECT_LE(player.effect().latency_frames(), std::ceil(48 * std::max(1.0, rate_hz / 48000)));
        }
    });
}

TEST(Capture, DoesNotFoldDownWhatItsRateCannotHold) {
    const std::string wire =
        R"({"version": "0.5.0", "architecture": "Linear", "config": {"receptive_field": 1}, "weights": [1]})";
    EXPECT_LT(peak_db(after(capture(wire, {}, 96000).play(sine(26500, 0, 0.03, 96000)).left, 0.01, 96000)), -85);
}

TEST(Capture, StartsAtRestAndSleepsOnlyWhereNothingChanges) {
    const std::string text = random_capture("WaveNet", gated_config);
    for (const double rate_hz : {48000.0, 44100.0}) {
        EffectPlayer open = capture(text, {{"lowpass", 500}}, rate_hz);
        const Signal resting = open.play(silence(0.05)).left;
        EXPECT_GT(peak_db(resting), -60);
        EXPECT_LT(error_db(resting, Signal(resting.size(), resting.back())), -130);
        EXPECT_EQ(open.effect().quiet_frames(), forever);

        EffectPlayer awake = capture(text, {{"highpass", 60}}, rate_hz);
        EffectPlayer sleeper = capture(text, {{"highpass", 60}}, rate_hz);
        const Signal burst = noise(-12, 0.02);
        EXPECT_LT(peak_db(capture(text, {{"highpass", 60}}, rate_hz).play(silence(0.05))), -130);
        sleeper.play(joined({burst, Signal(sleeper.effect().quiet_frames())}));
        as_audio_thread([&] {
            sleeper.effect().reset();
            sleeper.effect().rest(101, {});
        });
        awake.play(joined({burst, Signal(awake.effect().quiet_frames() + 101)}));
        EXPECT_LT(error_db(sleeper.play(burst), awake.play(burst)), -115) << rate_hz;
    }
}

TEST(Capture, TakesItsDcAwayWithoutAClick) {
    const std::string biased = R"({"version": "0.5.0", "architecture": "Linear",
                                   "config": {"receptive_field": 1, "bias": true}, "weights": [1, 0.2]})";
    EffectPlayer player = capture(biased);
    Stereo out = player.play(silence(0.3));
    player.set({{"highpass", 30}});
    out.append(player.play(silence(0.2)));
    EXPECT_LT(click_db(out), -90);
    EXPECT_LT(peak_db(after(out.left, 0.35)), -120);
}

}  // namespace
}  // namespace fxrack::test
