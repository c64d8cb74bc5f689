#include "dsp/blocks/pitch/peak_mover.h"

#include "dsp/blocks/core/quad.h"
#include "dsp/blocks/pitch/peak_kernel.h"

namespace fxrack {
namespace {

// A peak's turn is written over this many bins at once, and the next peak's over what was too much.
constexpr std::int32_t turns_at_once = 8;

Quad both_sides(std::complex<float> left, std::complex<float> right) noexcept {
    return Quad{left.real(), left.imag(), right.real(), right.imag()};
}

}  // namespace

PeakMover::PeakMover(std::size_t bins, double cycles_per_bin)
    : cycles_per_bin_(static_cast<float>(cycles_per_bin)), turns_(bins + turns_at_once) {
    const std::size_t most_peaks = bins / 2 + 1;
    const std::vector<float> row(most_peaks);
    peaks_ = {
        0, row, row, row, row, row, std::vector<std::int32_t>(most_peaks), std::vector<std::int32_t>(most_peaks + 1)};
}

void PeakMover::reset() noexcept {
    clear(turns_);
}

void PeakMover::find(ConstSamples power, double ratio) noexcept {
    find_peaks(power, peaks_);
    // What lies above would land beyond half the rate.
    const auto in_range =
        static_cast<std::int32_t>(std::ceil(static_cast<double>(power.size()) / std::max(ratio, 1.0)));
    const std::span starts = std::span(peaks_.start).first(peaks_.count);
    peaks_.count = std::ranges::lower_bound(starts, in_range) - starts.begin();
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
    advance_peaks(peaks_, cycles_per_bin_, static_cast<float>(ratio - 1));
    for (std::size_t n = 0; formants != nullptr && n < peaks_.count; ++n) {
        const float gain = formants->gain(static_cast<std::size_t>(peaks_.bin[n]));
        peaks_.real[n] *= gain;
        peaks_.imag[n] *= gain;
    }
}

void PeakMover::move(Sides<Spectra>& sides) noexcept {
    for (std::size_t n = 0; n < peaks_.count; ++n) {
        const float turn = peaks_.turn[n];
        for (std::int32_t bin = peaks_.start[n]; bin < peaks_.start[n + 1]; bin += turns_at_once)
            std::fill_n(&turns_[bin], turns_at_once, turn);
    }
    for (Spectra& side : sides) clear({reinterpret_cast<float*>(side.shifted.data()), 2 * side.shifted.size()});
    add_moved_peaks(peaks_, sides);
}

}  // namespace fxrack
