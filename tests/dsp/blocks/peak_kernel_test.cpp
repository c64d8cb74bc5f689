#include "dsp/blocks/pitch/peak_kernel.h"

#include <gtest/gtest.h>

#include <random>

#include "tests/support/vector_targets.h"

namespace fxrack::test {
namespace {

constexpr std::size_t peak_test_bins = 513;

// Of few levels, so that many bins equal their neighbours, and with runs that outlast a word of bits.
std::vector<float> rugged_power(std::minstd_rand::result_type seed) {
    std::minstd_rand random(seed);
    std::vector<float> power;
    while (power.size() < peak_test_bins)
        power.insert(power.end(), random() % 40 == 0 ? random() % 150 : 1, static_cast<float>(random() % 5));
    power.resize(peak_test_bins);
    return power;
}

PeakMover::Peaks peaks_in(const std::vector<float>& power) {
    const std::vector<float> row(power.size());
    const std::vector<std::int32_t> whole_row(power.size());
    PeakMover::Peaks peaks{0, row, row, row, row, row, whole_row, whole_row};
    find_peaks(power, peaks);
    return peaks;
}

TEST(PeakKernel, FindsWhatAWalkOverTheBinsFindsOnEveryTarget) {
    for (unsigned seed = 1; seed <= 30; ++seed) {
        const std::vector<float> power = rugged_power(seed);
        std::vector<std::int32_t> starts{0};
        std::vector<float> tops{0};
        bool is_falling = false;
        for (std::int32_t bin = 1; bin < std::ssize(power); ++bin) {
            if (is_falling && power[bin] > power[bin - 1]) {
                starts.push_back(bin);
                tops.emplace_back();
            }
            if (power[bin] != power[bin - 1]) is_falling = power[bin] < power[bin - 1];
            if (!is_falling) tops.back() = static_cast<float>(bin);
        }
        starts.push_back(peak_test_bins);
        on_every_target([&](const char* target) {
            PeakMover::Peaks peaks = peaks_in(power);
            peaks.start.resize(peaks.count + 1);
            peaks.bin.resize(peaks.count);
            EXPECT_EQ(peaks.start, starts) << target << ", seed " << seed;
            EXPECT_EQ(peaks.bin, tops) << target << ", seed " << seed;
        });
    }
}

std::vector<std::complex<float>> moved_by_bins(const PeakMover::Peaks& peaks, const RealFft::Bins& bins) {
    std::vector<std::complex<float>> moved(bins.size());
    for (std::size_t n = 0; n < peaks.count; ++n) {
        for (std::int32_t bin = peaks.start[n]; bin < peaks.start[n + 1]; ++bin) {
            const std::int32_t place = bin + peaks.whole[n];
            if (place < 1 || place + 2 >= std::ssize(bins)) continue;
            const std::complex<float> turned = bins[bin] * std::complex(peaks.real[n], peaks.imag[n]);
            moved[place] += turned * (1 - peaks.part[n]);
            moved[place + 1] += turned * peaks.part[n];
        }
    }
    return moved;
}

void expect_moved_by_bins(PeakMover::Peaks peaks, float ratio, std::minstd_rand& random) {
    std::uniform_real_distribution<float> any(-1, 1);
    for (std::size_t n = 0; n < peaks.count; ++n) {
        const float shift = peaks.bin[n] * (ratio - 1) + 8 * any(random);
        peaks.whole[n] = static_cast<std::int32_t>(std::floor(shift));
        peaks.part[n] = shift - std::floor(shift);
        peaks.real[n] = any(random);
        peaks.imag[n] = any(random);
    }
    Sides<PeakMover::Spectra> heard;
    for (PeakMover::Spectra& side : heard) {
        side.now = side.shifted = RealFft::Bins(peak_test_bins);
        for (std::complex<float>& bin : side.now) bin = {any(random), any(random)};
    }
    on_every_target([&](const char* target) {
        Sides<PeakMover::Spectra> sides = heard;
        add_moved_peaks(peaks, sides);
        for (const PeakMover::Spectra& side : sides) {
            const auto expected = moved_by_bins(peaks, side.now);
            for (std::size_t bin = 0; bin < peak_test_bins; ++bin)
                ASSERT_LT(std::abs(side.shifted[bin] - expected[bin]), 1e-5) << target << ", " << ratio << ", " << bin;
        }
    });
}

TEST(PeakKernel, MovesEachBinWithItsPeakAndNonePastTheEndsOnEveryTarget) {
    std::minstd_rand random(1);
    for (const float ratio : {0.25F, 0.9F, 1.0F, 1.5F, 4.0F})
        expect_moved_by_bins(peaks_in(rugged_power(random())), ratio, random);
}

TEST(PeakKernel, MovesOnePeakThatFillsTheSpectrumOnEveryTarget) {
    std::minstd_rand random(2);
    for (const float top_bin : {0.0F, 3.0F, 170.0F, 512.0F}) {
        std::vector<float> power(peak_test_bins);
        for (std::size_t bin = 0; bin < power.size(); ++bin)
            power[bin] = 1000 - std::abs(static_cast<float>(bin) - top_bin);
        const PeakMover::Peaks peaks = peaks_in(power);
        ASSERT_EQ(peaks.count, 1U);
        for (const float ratio : {0.01F, 0.25F, 0.9F, 1.0F, 1.5F, 4.0F}) expect_moved_by_bins(peaks, ratio, random);
    }
}

}  // namespace
}  // namespace fxrack::test
