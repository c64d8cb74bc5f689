// Stereo convolution without latency (Gardner, 1995), by overlap-save in partitions that grow. Every tier does an equal
// share of its work at each tick, so all blocks cost about the same.
#pragma once

#include <cstdint>

#include "dsp/blocks/convolution/convolution_front.h"

namespace fxrack {

// One tier's part of the output. Its job, once for each block of input: transform, multiply, transform back.
class ConvolutionTier {
public:
    ConvolutionTier(const PartitionTier& partitions, std::span<const ResponsePath> paths);

    // `time` counts frames since the reset. `input` is a ring that holds at least three of this tier's blocks.
    void tick(std::uint64_t time, const Block& input) noexcept;
    void add_output(std::uint64_t time, const Block& sum) const noexcept;

private:
    void forward(const Block& input, ChunkRange range) noexcept;
    void multiply(ChunkRange range) noexcept;
    void inverse(ChunkRange range) noexcept;
    Halves<float> work(std::size_t side, std::size_t turn) noexcept;

    const PartitionTier* partitions_;
    std::span<const ResponsePath> paths_;
    Sides<CacheAlignedFloats> spectra_;  // of past input
    Sides<CacheAlignedFloats> work_;     // two spectra, which the passes write in turn
    Sides<CacheAlignedFloats> output_;   // two blocks: one sounds while the other is made

    std::uint64_t job_ = 0;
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

    // Takes no time: what was stored before is never read again.
    void reset() noexcept;

private:
    ConvolutionFront front_;
    std::vector<ConvolutionTier> tiers_;  // all but the first
    Sides<CacheAlignedFloats> input_;
    std::uint64_t time_ = 0;
};

}  // namespace fxrack
