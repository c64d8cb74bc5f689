// The inner loops of a PeakMover.
#pragma once

#include "dsp/blocks/pitch/peak_mover.h"

namespace fxrack {

// The power of each bin, summed over the sides.
void measure_bin_power(const Sides<PeakMover::Spectra>& sides, Samples power) noexcept;

// Fills in the peaks' `count`, `start` and `bin`. A peak's bins rise to it and fall from it, and the next one's begin
// where they rise again.
void find_peaks(ConstSamples power, PeakMover::Peaks& peaks) noexcept;

// From each peak's advance to its turn, its rotation and its shift. `rise` is the ratio less 1.
void advance_peaks(PeakMover::Peaks& peaks, float cycles_per_bin, float rise) noexcept;

// Adds each peak's bins, rotated, to `shifted`. A shift by part of a bin is shared between the two nearest whole ones.
void add_moved_peaks(const PeakMover::Peaks& peaks, Sides<PeakMover::Spectra>& sides) noexcept;

}  // namespace fxrack
