#include "dsp/blocks/dynamics/dynamics.h"

#include <gtest/gtest.h>

#include <numeric>

#include "dsp/blocks/dynamics/moving_window.h"
#include "dsp/blocks/dynamics/true_peak.h"
#include "tests/support/measure.h"
#include "tests/support/vector_targets.h"

namespace fxrack::test {
namespace {

// An odd number of them.
Signal evenly(double from, double to) {
    Signal values(5003);
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = static_cast<float>(from + (to - from) * static_cast<double>(i) / 5002);
    }
    return values;
}

TEST(DynamicsKernels, DecibelsBothWaysKeepTheirStatedError) {
    const Signal reduction_db = evenly(-24, 120);
    const Signal nothing(reduction_db.size());
    on_every_target([&](const char* target) {
        Signal gain(reduction_db.size());
        Signal level_db(reduction_db.size());
        reduction_to_gain(reduction_db, gain);
        const float highest_db = louder_side_db({nothing, scaled(gain, -1)}, Quantity::amplitude, level_db);
        EXPECT_NEAR(highest_db, 24, 1e-4) << target;
        for (std::size_t i = 0; i < gain.size(); ++i) {
            ASSERT_NEAR(gain_to_db<double>(gain[i]), -reduction_db[i], 2e-5) << target;
            ASSERT_NEAR(level_db[i], gain_to_db<double>(gain[i]), 4e-5) << target;
        }
        reduction_to_gain(nothing, gain);
        EXPECT_EQ(gain, Signal(gain.size(), 1)) << target;
        EXPECT_LT(louder_side_db({nothing, nothing}, Quantity::power, level_db), -300) << target;
    });
}

TEST(DynamicsKernels, TheCurveHasAQuadraticKneeAndARange) {
    const Signal level_db = evenly(-60, 20);
    on_every_target([&](const char* target) {
        Signal reduction_db(level_db.size());
        curve_reduction_db({-20, 0.75F, 12, 25}, level_db, reduction_db);
        for (std::size_t i = 0; i < level_db.size(); ++i) {
            const double over = level_db[i] + 20.0;
            const double excess = std::abs(over) < 6 ? (over + 6) * (over + 6) / 24 : std::max(over, 0.0);
            ASSERT_NEAR(reduction_db[i], std::min(25.0, 0.75 * excess), 1e-5) << target;
        }
    });
}

TEST(DynamicsKernels, FollowingAndApplyingEqualPlainLoops) {
    const Signal values = noise(12, 1001 / default_rate_hz);
    on_every_target([&](const char* target) {
        for (const double attack : {0.3, 0.001}) {
            Signal followed = values;
            Stereo audio(values, scaled(values, -0.5));
            double state = 0;
            follow_branching(attack, 0.02, state, followed);
            apply_reduction(followed, 0.25F, 1.5F, audio.block());
            double plain = 0;
            for (std::size_t i = 0; i < values.size(); ++i) {
                plain += (values[i] > plain ? attack : 0.02) * (values[i] - plain);
                ASSERT_NEAR(followed[i], plain, 1e-6) << target;
                ASSERT_NEAR(audio.left[i], values[i] * (0.25 + 1.5 * db_to_gain(-plain)), 2e-5) << target;
                ASSERT_EQ(audio.right[i], -0.5F * audio.left[i]) << target;
            }
        }
    });
}

template <typename Process>
Signal in_odd_blocks(Signal signal, const Process& process) {
    for (std::size_t start = 0; start < signal.size(); start += 37) {
        process(Samples(signal).subspan(start, std::min<std::size_t>(37, signal.size() - start)));
    }
    return signal;
}

TEST(TruePeak, FindsASinesCrestInEachInterval) {
    on_every_target([](const char* target) {
        for (const double hz : {997.0, 12001.0, 16007.0, 20011.0}) {
            TruePeak detector;
            const Signal peaks = in_odd_blocks(sine(hz, 0, 0.02), [&](Samples part) { detector.process(part, part); });
            for (std::size_t i = 2 * TruePeak::reach_frames; i < peaks.size(); ++i) {
                double highest = 0;
                for (int step = 0; step <= 32; ++step) {
                    const double frame = static_cast<double>(i - TruePeak::reach_frames) + step / 32.0;
                    highest = std::max(highest, std::abs(std::sin(2 * pi * hz * frame / default_rate_hz)));
                }
                ASSERT_NEAR(peaks[i], highest, 0.0115) << hz << " Hz on " << target;
            }
        }
    });
}

TEST(MovingWindow, EqualsLookingBack) {
    const Signal values = noise(20, 0.02);
    for (const std::size_t frames : {1, 5, 23, 100}) {
        MovingMaximum maximum(frames, -1000);
        MovingMean mean(frames);
        const Signal maxima = in_odd_blocks(values, [&](Samples part) { maximum.process(part); });
        const Signal means = in_odd_blocks(values, [&](Samples part) { mean.process(part); });
        for (std::size_t end = 1; end <= values.size(); ++end) {
            const ConstSamples window = ConstSamples(values).first(end).last(std::min(end, frames));
            const double total = std::accumulate(window.begin(), window.end(), 0.0);
            ASSERT_EQ(maxima[end - 1], *std::ranges::max_element(window)) << frames;
            ASSERT_NEAR(means[end - 1], total / static_cast<double>(frames), 1e-5) << frames;
        }
    }
}

}  // namespace
}  // namespace fxrack::test
