#include "dsp/blocks/pitch/peak_mover.h"

#include "dsp/blocks/core/quad.h"
#include "dsp/blocks/core/units.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/pitch/peak_mover.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

void turn_kernel(PeakMover::Peaks& peaks, float cycles_per_bin, float rise) {
    constexpr auto radians_per_cycle = static_cast<float>(2 * pi);
    each_vector(peaks.count, [&](auto d, std::size_t i) HWY_ATTR {
        const auto real = hn::LoadU(d, &peaks.real[i]);
        const auto slope = hn::LoadU(d, &peaks.imag[i]) / hn::IfThenElse(real == hn::Zero(d), hn::Set(d, 1e-30F), real);
        const auto advance = hn::MulAdd(hn::Atan(d, slope), hn::Set(d, 1 / radians_per_cycle),
                                        hn::IfThenElseZero(real < hn::Zero(d), hn::Set(d, 0.5F)));
        // Its bin tells how many whole cycles went by.
        const auto cycles =
            advance + hn::Round(hn::MulSub(hn::LoadU(d, &peaks.bin[i]), hn::Set(d, cycles_per_bin), advance));
        const auto added = cycles * hn::Set(d, rise);
        const auto total = hn::LoadU(d, &peaks.turn[i]) + (added - hn::Round(added));
        hn::StoreU(total - hn::Round(total), d, &peaks.turn[i]);

        const auto shift_bins = added * hn::Set(d, 1 / cycles_per_bin);
        const hn::RebindToSigned<decltype(d)> integers;
        hn::StoreU(hn::ConvertTo(integers, hn::Floor(shift_bins)), integers, &peaks.whole[i]);
        hn::StoreU(shift_bins - hn::Floor(shift_bins), d, &peaks.part[i]);
    });
    each_vector(peaks.count, [&](auto d, std::size_t i) HWY_ATTR {
        const auto angle = hn::LoadU(d, &peaks.turn[i]) * hn::Set(d, radians_per_cycle);
        hn::StoreU(hn::Cos(d, angle), d, &peaks.real[i]);
        hn::StoreU(hn::Sin(d, angle), d, &peaks.imag[i]);
    });
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {
namespace {

Quad both_sides(std::complex<float> left, std::complex<float> right) noexcept {
    return Quad{left.real(), left.imag(), right.real(), right.imag()};
}

}  // namespace

HWY_EXPORT(turn_kernel);

PeakMover::PeakMover(std::size_t bins, double cycles_per_bin)
    : cycles_per_bin_(static_cast<float>(cycles_per_bin)),
      peak_of_(bins),
      turns_(bins),
      peaks_{0, turns_, turns_, turns_, turns_, turns_, std::vector<std::int32_t>(bins)} {}

void PeakMover::reset() noexcept {
    clear(turns_);
}

// A peak's bins rise to it and fall from it, and the next one's begin where they rise again.
void PeakMover::find(ConstSamples power, double ratio) noexcept {
    std::uint32_t peak = 0;
    std::uint32_t falls = 0;
    std::int32_t* const tops = peaks_.whole.data();
    tops[0] = 0;
    for (std::size_t bin = 1; bin < power.size(); ++bin) {
        const auto rises = static_cast<std::uint32_t>(power[bin] > power[bin - 1]);
        peak += falls & rises;
        falls = (falls & ~rises) | static_cast<std::uint32_t>(power[bin] < power[bin - 1]);
        peak_of_[bin] = peak;
        // Once it falls, this goes to the next peak's place, which is written again.
        tops[peak + falls] = static_cast<std::int32_t>(bin);
    }
    // What lies above would land beyond half the rate.
    const auto in_range = static_cast<std::size_t>(std::ceil(static_cast<double>(power.size()) / std::max(ratio, 1.0)));
    peaks_.count = peak_of_[in_range - 1] + 1;
    end_bin_ = std::ranges::lower_bound(peak_of_, peaks_.count) - peak_of_.begin();
    for (std::size_t n = 0; n < peaks_.count; ++n) peaks_.bin[n] = static_cast<float>(tops[n]);
}

void PeakMover::turn(const Sides<Spectra>& sides, double ratio, const FormantKeeper* formants) noexcept {
    for (std::size_t n = 0; n < peaks_.count; ++n) {
        const auto bin = static_cast<std::int32_t>(peaks_.bin[n]);
        const Quad now = both_sides(sides[0].now[bin], sides[1].now[bin]);
        const Quad earlier = both_sides(sides[0].earlier[bin], sides[1].earlier[bin]);
        const Quad along = now * earlier;
        const Quad across = Quad{now[1], now[0], now[3], now[2]} * earlier;
        peaks_.real[n] = (along[0] + along[1]) + (along[2] + along[3]);
        peaks_.imag[n] = (across[0] - across[1]) + (across[2] - across[3]);
        peaks_.turn[n] = turns_[bin];
    }
    HWY_DYNAMIC_DISPATCH(turn_kernel)(peaks_, cycles_per_bin_, static_cast<float>(ratio - 1));
    for (std::size_t n = 0; formants != nullptr && n < peaks_.count; ++n) {
        const float gain = formants->gain(static_cast<std::size_t>(peaks_.bin[n]));
        peaks_.real[n] *= gain;
        peaks_.imag[n] *= gain;
    }
}

// A shift by part of a bin is shared between the two nearest whole ones.
void PeakMover::move(Sides<Spectra>& sides) noexcept {
    for (Spectra& side : sides) clear({reinterpret_cast<float*>(side.shifted.data()), 2 * side.shifted.size()});
    const Sides<std::complex<float>*> shifted{sides[0].shifted.data(), sides[1].shifted.data()};
    const auto add = [](std::complex<float>* two_bins, Quad values) {
        two_bins[0] += std::complex<float>(values[0], values[1]);
        two_bins[1] += std::complex<float>(values[2], values[3]);
    };
    const std::size_t last_place = peak_of_.size() - 3;
    const Sides<const std::complex<float>*> heard{sides[0].now.data(), sides[1].now.data()};
    // Neighbours would wait for each other's sums, so the even bins go first.
    for (std::size_t first = 0; first < 2; ++first) {
        for (std::size_t bin = first; bin < end_bin_; bin += 2) {
            const std::size_t peak = peak_of_[bin];
            turns_[bin] = peaks_.turn[peak];
            const std::size_t place = bin + static_cast<std::size_t>(peaks_.whole[peak]);
            if (place == 0 || place > last_place) continue;
            const Quad now = both_sides(heard[0][bin], heard[1][bin]);
            const Quad turned = now * peaks_.real[peak] +
                                Quad{now[1], now[0], now[3], now[2]} * (Quad{-1, 1, -1, 1} * peaks_.imag[peak]);
            const Quad upper = turned * peaks_.part[peak];
            const Quad lower = turned - upper;
            add(shifted[0] + place, __builtin_shufflevector(lower, upper, 0, 1, 4, 5));
            add(shifted[1] + place, __builtin_shufflevector(lower, upper, 2, 3, 6, 7));
        }
    }
}

}  // namespace fxrack
#endif
