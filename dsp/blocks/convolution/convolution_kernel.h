// The inner loops of a partitioned convolution.
#pragma once

#include "dsp/blocks/convolution/convolution_fft.h"

namespace fxrack {

// One chunk of a spectrum as it is stored: its real parts, then its imaginary ones.
inline constexpr std::size_t chunk_floats = 2 * chunk_bins;

template <typename T>
Halves<T> halves_of(T* chunk) noexcept {
    return {chunk, chunk + chunk_bins};
}

// The same chunk of the input's recent spectra. Older ones follow the newest, round the ring.
struct SpectrumRing {
    const float* chunks;
    std::size_t size;
    std::size_t newest;
    std::size_t filled;
};

// sum = Σ input[age] × response[age], over the filled part of the ring; or sum += that.
void multiply_spectra(const SpectrumRing& input, const float* response, Halves<float> sum, bool adds) noexcept;

// sum[t] += Σ taps[k] × now[t - k]. The frames are rounded up to a multiple of 16, for which both need room.
void add_direct_convolution(const float* now, ConstSamples taps, float* sum, std::size_t frames) noexcept;

}  // namespace fxrack
