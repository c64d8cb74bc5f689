// A real transform made for convolving, which can stop after any 64 bins and go on later.
//
// 2N samples are read as N complex numbers, the first half real and the second imaginary, and that polynomial is
// evaluated at the N roots of x^N = i (the right-angle convolution of Crandall and Fagin, 1994). So there is no pass
// to untangle a real spectrum, and no bin is special. The passes are radix-4, and leave the bins in scrambled order.
// A product of spectra is a convolution whose overflow wraps round negated.
#pragma once

#include <vector>

#include "dsp/blocks/core/block.h"

namespace fxrack {

inline constexpr std::size_t chunk_bins = 64;

template <typename T>
struct Halves {
    T* real;
    T* imag;
};

struct ChunkRange {
    std::size_t first;
    std::size_t count;
};

class ConvolutionFft {
public:
    static constexpr std::size_t max_bins = 65536;

    // A power of four from chunk_bins to max_bins. Not on the audio thread.
    explicit ConvolutionFft(std::size_t bins);

    std::size_t bins() const noexcept { return bins_; }
    std::size_t chunks() const noexcept { return bins_ / chunk_bins; }
    std::size_t passes() const noexcept { return twiddles_.size(); }
    // Those that reach beyond a chunk: the first on the way there, and the last on the way back.
    std::size_t outer_passes() const noexcept { return passes() - 3; }

    // Only an outer one may be in place. A pass needs all of the one before. There and back multiplies by bins().
    void forward_pass(std::size_t pass, Halves<const float> in, Halves<float> out,
                      const ChunkRange& range) const noexcept;
    void inverse_pass(std::size_t pass, Halves<const float> in, Halves<float> out,
                      const ChunkRange& range) const noexcept;

    // All passes. Both spans hold 2 × bins(); the result is in the one returned.
    Samples forward(Samples values, Samples room) const noexcept;

    // The other three passes, on one chunk of both sides. The pointers are to that chunk.
    void forward_chunk(std::size_t chunk, const Sides<Halves<const float>>& in,
                       const Sides<Halves<float>>& out) const noexcept;
    void inverse_chunk(std::size_t chunk, const Sides<Halves<const float>>& in,
                       const Sides<Halves<float>>& out) const noexcept;

    // The bin holds Σ x[n] e^(i n angle), where the angle is an odd multiple of π / (2 × bins()), below 2π.
    double angle(std::size_t bin) const noexcept;

private:
    std::size_t bins_;
    std::vector<const float*> twiddles_;
};

}  // namespace fxrack
