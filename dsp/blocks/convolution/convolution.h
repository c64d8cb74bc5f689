// Stereo convolution without latency (Gardner, 1995), by overlap-save in partitions that grow. Every tier does an equal
// share of its work at each tick, so all blocks cost about the same. Silent input is left out of the work, so a tail
// costs less as it goes.
#pragma once

#include <cstdint>

#include "dsp/blocks/convolution/convolution_front.h"

namespace fxrack {

// One tier's part of the output. Its job, once for each block of input: transform, multiply, transform back. The
// passes within a chunk go with its product, while it is in the cache.
class ConvolutionTier {
public:
    ConvolutionTier(const PartitionTier& partitions, std::span<const ResponsePath> paths);

    // `time` counts frames since the reset. `input` is a ring that holds at least three of this tier's blocks, and
    // its last `silent_frames` are zeros.
    void tick(std::uint64_t time, const Block& input, std::uint64_t silent_frames = 0) noexcept;
    void add_output(std::uint64_t time, const Block& sum) const noexcept;

private:
    void forward(const Block& input, ChunkRange range) noexcept;
    void multiply(const Block& input, ChunkRange range) noexcept;
    void inverse(ChunkRange range) noexcept;
    Halves<float> work(std::size_t side) noexcept;
    Halves<float> step_input(const Block& input, std::size_t side, ChunkRange range) noexcept;
    Halves<float> step_output(std::size_t side) noexcept;

    const PartitionTier* partitions_;
    std::span<const ResponsePath> paths_;
    Sides<CacheAlignedFloats> spectra_;  // of past input
    Sides<CacheAlignedFloats> work_;     // one spectrum, which the steps change in place
    Sides<CacheAlignedFloats> output_;   // two blocks: one sounds while the other is made

    std::uint64_t job_ = 0;
    std::uint64_t silent_spectra_ = 0;  // how many of the newest are zeros, this job's among them
    std::size_t step_ = 0;
    std::size_t next_chunk_ = 0;
    std::ptrdiff_t credit_ = 0;
};

class Convolution {
public:
    // The partitions must outlive it.
    explicit Convolution(const Partitions& partitions);
    static std::size_t memory_bytes(const Partitions& partitions) noexcept;

    // In place, and of any length.
    void process(const Block& audio) noexcept;

    // Whether the response has played out since the last input that was not zero.
    bool is_drained() const noexcept { return silent_frames_ >= response_frames_; }

    // Takes no time: what was stored before is never read again.
    void reset() noexcept;

private:
    std::size_t response_frames_;
    ConvolutionFront front_;
    std::vector<ConvolutionTier> tiers_;  // all but the first
    Sides<CacheAlignedFloats> input_;
    std::uint64_t time_ = 0;
    std::uint64_t silent_frames_ = 0;
};

}  // namespace fxrack
