#pragma once

#include "dsp/blocks/convolution/convolution_kernel.h"
#include "dsp/blocks/convolution/partitions.h"

namespace fxrack {

// Plays a response's head and its first tier, which cannot wait. A tick that comes whole takes the head as one more
// partition. One that comes in parts has it convolved directly, which costs as much as sixteen.
class ConvolutionFront {
public:
    // The partitions must outlive it.
    explicit ConvolutionFront(const Partitions& partitions);
    static std::size_t memory_bytes(const Partitions& partitions) noexcept;

    // In place. The audio begins `start` frames into a tick, and ends within it.
    void process(std::size_t start, const Block& audio) noexcept;
    void reset() noexcept;

    // After so many zeros it holds nothing else, and whole ticks of them may be left out.
    std::size_t emptying_frames() const noexcept { return (tier_ == nullptr ? 2 : tier_->count + 3) * tick_frames; }

private:
    using Tick = Sides<std::array<float, tick_frames>>;

    void transform_tick() noexcept;
    void answer(bool with_head, const Sides<float*>& out) noexcept;
    void add_head(std::size_t start, const Block& audio) noexcept;

    const Partitions* partitions_;
    const PartitionTier* tier_;          // null if the head is all
    Sides<CacheAlignedFloats> spectra_;  // a ring of the input's, with one more than the tier has partitions
    std::size_t newest_ = 0;
    std::size_t filled_ = 0;
    alignas(64) Sides<std::array<float, 3 * tick_frames>> recent_{};  // the last tick, this one, and room to overrun
    alignas(64) Tick due_{};                                          // from the ticks before this one
};

}  // namespace fxrack
