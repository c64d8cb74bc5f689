#pragma once

#include <cstdint>

#include "dsp/blocks/core/real_fft.h"
#include "dsp/blocks/pitch/formant_keeper.h"

namespace fxrack {

// Moves every peak of a spectrum with the bins around it, and runs its phase on at the new frequency (Laroche and
// Dolson, "New Phase-Vocoder Techniques for Pitch-Shifting", 1999). The sides share their peaks and turns, so the image
// stays where it was.
class PeakMover {
public:
    struct Spectra {
        RealFft::Bins now;
        RealFft::Bins earlier;  // by one hop
        RealFft::Bins shifted;
    };

    // A row for each thing that is known of a peak.
    struct Peaks {
        std::size_t count = 0;
        std::vector<float> bin;
        std::vector<float> turn;  // of its phase, in cycles
        std::vector<float> real;  // these two are first its advance over the hop, and then its rotation
        std::vector<float> imag;
        std::vector<float> part;  // of a bin, which it moves beyond the whole ones
        std::vector<std::int32_t> whole;
        std::vector<std::int32_t> start;  // its first bin; one more ends the last peak
    };

    // `cycles_per_bin` is what a hop adds to the phase of bin 1.
    PeakMover(std::size_t bins, double cycles_per_bin);

    // In this order, at each hop. `formants` may be null.
    void find(ConstSamples power, double ratio) noexcept;
    void turn(const Sides<Spectra>& sides, double ratio, const FormantKeeper* formants) noexcept;
    void move(Sides<Spectra>& sides) noexcept;

    void reset() noexcept;

private:
    float cycles_per_bin_;
    std::vector<float> turns_;  // for each bin
    Peaks peaks_;
};

}  // namespace fxrack
