// Views of audio, and room for it on the stack.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace fxrack {

// The engine cuts a device's blocks into pieces of 1 to this many frames.
inline constexpr std::size_t max_block_frames = 128;

using Samples = std::span<float>;
using ConstSamples = std::span<const float>;

// One of something for the left side, and one for the right.
template <typename T>
using Sides = std::array<T, 2>;

struct ConstBlock {
    ConstSamples left;
    ConstSamples right;

    std::size_t frames() const noexcept { return left.size(); }
    ConstSamples operator[](std::size_t side) const noexcept { return side == 0 ? left : right; }
};

// Two sides of equal length that do not overlap. It owns nothing. What runs for every slot takes it by reference: a
// copy of one that was just made waits for its stores, which costs as much as a gain does.
struct Block {
    Samples left;
    Samples right;

    std::size_t frames() const noexcept { return left.size(); }
    Samples operator[](std::size_t side) const noexcept { return side == 0 ? left : right; }
    Block part(std::size_t start, std::size_t count) const noexcept {
        return {left.subspan(start, count), right.subspan(start, count)};
    }
    operator ConstBlock() const noexcept { return {left, right}; }
};

inline void copy(ConstSamples from, Samples to) noexcept {
    std::copy(from.begin(), from.end(), to.begin());
}

inline void copy(ConstBlock from, Block to) noexcept {
    copy(from.left, to.left);
    copy(from.right, to.right);
}

inline void clear(Samples samples) noexcept {
    std::fill(samples.begin(), samples.end(), 0.0F);
}

inline void clear(Block audio) noexcept {
    clear(audio.left);
    clear(audio.right);
}

// Uninitialised. On the stack it is always in the cache, however many effects there are.
class Scratch {
public:
    Samples first(std::size_t frames) noexcept { return {samples_.data(), frames}; }

private:
    alignas(64) std::array<float, max_block_frames> samples_;
};

class StereoScratch {
public:
    Block first(std::size_t frames) noexcept { return {left_.first(frames), right_.first(frames)}; }
    Block copy_of(ConstBlock audio) noexcept {
        const Block room = first(audio.frames());
        copy(audio, room);
        return room;
    }

private:
    Scratch left_;
    Scratch right_;
};

}  // namespace fxrack
