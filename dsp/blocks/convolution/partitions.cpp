#include "dsp/blocks/convolution/partitions.h"

#include "dsp/blocks/convolution/convolution_kernel.h"
#include "dsp/blocks/core/vector.h"

namespace fxrack {
namespace {

// Six partitions reach the next tier's start. A tier's transforms cost about as much as eight more.
constexpr std::size_t partitions_to_next_tier = 6;
constexpr std::size_t most_partitions_in_last_tier = 14;

std::vector<ResponsePath> paths_for(std::size_t channels) {
    if (channels == 4) return {{0, 0, 0}, {0, 1, 1}, {1, 0, 2}, {1, 1, 3}};
    return {{0, 0, 0}, {1, 1, channels - 1}};
}

CacheAlignedFloats transform(ConstSamples taps, const ConvolutionFft& fft, std::size_t count) {
    const std::size_t bins = fft.bins();
    CacheAlignedFloats spectra(count * 2 * bins);
    CacheAlignedFloats padded(2 * bins);
    CacheAlignedFloats room(2 * bins);
    for (std::size_t partition = 0; partition < count; ++partition) {
        const ConstSamples rest = taps.subspan(partition * bins);
        clear(padded);
        scale(rest.first(std::min(bins, rest.size())), 1 / static_cast<float>(bins), padded);
        const ConstSamples spectrum = fft.forward(padded, room);
        for (std::size_t chunk = 0; chunk < fft.chunks(); ++chunk) {
            const Samples place = Samples(spectra).subspan((chunk * count + partition) * chunk_floats);
            copy(spectrum.subspan(chunk * chunk_bins, chunk_bins), place);
            copy(spectrum.subspan(bins + chunk * chunk_bins, chunk_bins), place.subspan(chunk_bins));
        }
    }
    return spectra;
}

}  // namespace

Partitions::Partitions(const ResponseTaps& taps) : frames(taps.front().size()), paths(paths_for(taps.size())) {
    std::size_t start = std::min(frames, tick_frames);
    for (const ConstSamples channel : taps) head.emplace_back(channel.data(), channel.data() + start);
    for (std::size_t bins = tick_frames; start < frames; bins *= 4) {
        const std::size_t needed = (frames - start + bins - 1) / bins;
        const bool is_last = needed <= most_partitions_in_last_tier || bins == ConvolutionFft::max_bins;
        PartitionTier tier{ConvolutionFft(bins), is_last ? needed : partitions_to_next_tier, {}};
        for (const ConstSamples channel : taps) {
            tier.spectra.push_back(transform(channel.subspan(start), tier.fft, tier.count));
        }
        start += tier.count * bins;
        tiers.push_back(std::move(tier));
    }
    if (tiers.empty()) return;
    for (const ConstSamples channel : head) head_spectra.push_back(transform(channel, tiers.front().fft, 1));
}

std::size_t Partitions::bytes() const noexcept {
    std::size_t floats = 0;
    for (const PartitionTier& tier : tiers) floats += tier.spectra.size() * tier.spectra.front().size();
    return floats * sizeof(float);
}

}  // namespace fxrack
