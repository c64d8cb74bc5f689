// An impulse response, cut up and transformed for a Convolution. It never changes, so many may share it.
#pragma once

#include <vector>

#include "dsp/blocks/convolution/convolution_fft.h"
#include "dsp/blocks/core/cache_aligned.h"

namespace fxrack {

// One, two or four channels of the same length, at least 1. Four are LL, LR, RL and RR.
using ResponseTaps = std::vector<std::vector<float>>;

// The transforms advance once in this many frames, and the head has this many taps.
inline constexpr std::size_t tick_frames = chunk_bins;

// From a side of the input to a side of the output, through a channel of the response.
struct ResponsePath {
    std::size_t from;
    std::size_t to;
    std::size_t channel;
};

// Partitions of N = fft.bins() taps, from tap 2N - tick_frames on. That leaves N frames to gather a block of input,
// and N / tick_frames ticks to work on it.
struct PartitionTier {
    ConvolutionFft fft;
    std::size_t count;
    std::vector<CacheAlignedFloats> spectra;  // for each channel: by chunk, then by partition
};

struct Partitions {
    explicit Partitions(const ResponseTaps& taps);

    std::size_t bytes() const noexcept;

    std::size_t frames;
    std::vector<ResponsePath> paths;
    ResponseTaps head;
    std::vector<CacheAlignedFloats> head_spectra;  // as one more partition of the first tier, if there is a tier
    std::vector<PartitionTier> tiers;              // each with partitions four times as long as the one before
};

}  // namespace fxrack
