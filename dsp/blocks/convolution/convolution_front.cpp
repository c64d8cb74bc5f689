#include "dsp/blocks/convolution/convolution_front.h"

#include <utility>

#include "dsp/blocks/core/vector.h"

namespace fxrack {
namespace {

std::size_t front_ring_floats(const Partitions& partitions) noexcept {
    return partitions.tiers.empty() ? 0 : (partitions.tiers.front().count + 1) * chunk_floats;
}

}  // namespace

ConvolutionFront::ConvolutionFront(const Partitions& partitions)
    : partitions_(&partitions), tier_(partitions.tiers.empty() ? nullptr : &partitions.tiers.front()) {
    spectra_.fill(CacheAlignedFloats(front_ring_floats(partitions)));
}

std::size_t ConvolutionFront::memory_bytes(const Partitions& partitions) noexcept {
    return 2 * front_ring_floats(partitions) * sizeof(float);
}

void ConvolutionFront::process(std::size_t start, const Block& audio) noexcept {
    for (std::size_t side = 0; side < 2; ++side) copy(audio[side], Samples(recent_[side]).subspan(tick_frames + start));
    const bool ends_tick = start + audio.frames() == tick_frames;
    if (tier_ != nullptr && start == 0 && ends_tick) {
        transform_tick();
        answer(true, {audio.left.data(), audio.right.data()});
    } else {
        if (tier_ != nullptr && start == 0) answer(false, {due_[0].data(), due_[1].data()});
        add_head(start, audio);
        if (tier_ != nullptr && ends_tick) transform_tick();
    }
    if (!ends_tick) return;
    for (auto& side : recent_) std::copy_n(&side[tick_frames], tick_frames, side.begin());
}

void ConvolutionFront::reset() noexcept {
    recent_ = {};
    filled_ = 0;
}

void ConvolutionFront::transform_tick() noexcept {
    newest_ = newest_ == 0 ? tier_->count : newest_ - 1;
    filled_ = std::min(filled_ + 1, tier_->count + 1);
    const auto in = [this](std::size_t side) { return halves_of<const float>(recent_[side].data()); };
    const auto out = [this](std::size_t side) { return halves_of(&spectra_[side][newest_ * chunk_floats]); };
    tier_->fft.forward_chunk(0, {in(0), in(1)}, {out(0), out(1)});
}

// With the head, the newest spectrum is this tick's own.
void ConvolutionFront::answer(bool with_head, const Sides<float*>& out) noexcept {
    const std::size_t size = tier_->count + 1;
    const std::size_t last_tick = !with_head ? newest_ : newest_ + 1 == size ? 0 : newest_ + 1;
    const std::size_t past_ticks = with_head ? filled_ - 1 : std::min(filled_, tier_->count);
    alignas(64) Sides<std::array<float, chunk_floats>> sums;
    Sides<bool> has_sum{};
    for (const ResponsePath& path : partitions_->paths) {
        const float* const ring = spectra_[path.from].data();
        const Halves<float> sum = halves_of(sums[path.to].data());
        multiply_spectra({ring, size, last_tick, past_ticks}, tier_->spectra[path.channel].data(), sum,
                         std::exchange(has_sum[path.to], true));
        if (with_head)
            multiply_spectra({ring, size, newest_, 1}, partitions_->head_spectra[path.channel].data(), sum, true);
    }
    // Overlap-save keeps the second half.
    tier_->fft.inverse_chunk(0, {halves_of<const float>(sums[0].data()), halves_of<const float>(sums[1].data())},
                             {{{sums[0].data(), out[0]}, {sums[1].data(), out[1]}}});
}

void ConvolutionFront::add_head(std::size_t start, const Block& audio) noexcept {
    alignas(64) Tick sums{};
    for (std::size_t side = 0; side < 2; ++side) std::copy_n(&due_[side][start], audio.frames(), sums[side].begin());
    for (const ResponsePath& path : partitions_->paths) {
        add_direct_convolution(&recent_[path.from][tick_frames + start], partitions_->head[path.channel],
                               sums[path.to].data(), audio.frames());
    }
    for (std::size_t side = 0; side < 2; ++side) copy(Samples(sums[side]).first(audio.frames()), audio[side]);
}

}  // namespace fxrack
