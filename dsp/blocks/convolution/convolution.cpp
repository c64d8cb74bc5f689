#include "dsp/blocks/convolution/convolution.h"

#include <utility>

#include "dsp/blocks/convolution/convolution_kernel.h"
#include "dsp/blocks/core/vector.h"

namespace fxrack {
namespace {

Sides<CacheAlignedFloats> zeros(std::size_t count) {
    return {CacheAlignedFloats(count), CacheAlignedFloats(count)};
}

std::span<const PartitionTier> later_tiers(const Partitions& partitions) noexcept {
    return std::span(partitions.tiers).subspan(partitions.tiers.empty() ? 0 : 1);
}

template <typename T>
Sides<Halves<T>> at_chunk(const Sides<Halves<float>>& sides, std::size_t chunk) noexcept {
    const std::size_t bin = chunk * chunk_bins;
    return {{{sides[0].real + bin, sides[0].imag + bin}, {sides[1].real + bin, sides[1].imag + bin}}};
}

bool are_zeros(ConstSamples samples) noexcept {
    return samples.front() == 0 && peak(samples) == 0;
}

// A power of two.
std::size_t ring_frames(const Partitions& partitions) noexcept {
    return partitions.tiers.empty() ? tick_frames : 4 * partitions.tiers.back().fft.bins();
}

}  // namespace

ConvolutionTier::ConvolutionTier(const PartitionTier& partitions, std::span<const ResponsePath> paths)
    : partitions_(&partitions),
      paths_(paths),
      spectra_(zeros(partitions.count * 2 * partitions.fft.bins())),
      work_(zeros(2 * partitions.fft.bins())),
      output_(zeros(2 * partitions.fft.bins())) {}

void ConvolutionTier::tick(std::uint64_t time, const Block& input, std::uint64_t silent_frames) noexcept {
    const ConvolutionFft& fft = partitions_->fft;
    if (time < fft.bins()) return;
    if ((time & (fft.bins() - 1)) == 0) {
        job_ = time / fft.bins() - 1;
        step_ = next_chunk_ = 0;
        credit_ = 0;
        // A spectrum is of two blocks.
        silent_spectra_ = std::max<std::uint64_t>(silent_frames / fft.bins(), 1) - 1;
    }
    // Every spectrum is zeros by now, and so are both blocks of output.
    if (silent_spectra_ > partitions_->count + 1) return;

    // Costs are counted in products of chunks. A job has as many ticks as a step has chunks, so it ends in time if each
    // tick pays for one chunk of every step.
    constexpr std::size_t pass_cost = 1;
    constexpr std::size_t inner_passes_cost = 8;
    const std::size_t passes = fft.outer_passes();
    const std::size_t multiply_cost = inner_passes_cost + partitions_->count * paths_.size();
    credit_ += static_cast<std::ptrdiff_t>(2 * passes * pass_cost + multiply_cost);
    while (credit_ > 0) {
        const std::size_t cost = step_ == passes ? multiply_cost : pass_cost;
        const std::size_t paid_for = (static_cast<std::size_t>(credit_) + cost - 1) / cost;
        const ChunkRange range{next_chunk_, std::min(paid_for, fft.chunks() - next_chunk_)};
        if (step_ < passes) {
            if (silent_spectra_ == 0) forward(input, range);
        } else if (step_ == passes) {
            multiply(input, range);
        } else {
            inverse(range);
        }
        credit_ -= static_cast<std::ptrdiff_t>(range.count * cost);
        next_chunk_ += range.count;
        if (next_chunk_ == fft.chunks()) {
            next_chunk_ = 0;
            ++step_;
        }
    }
}

Halves<float> ConvolutionTier::work(std::size_t side) noexcept {
    return {work_[side].data(), &work_[side][partitions_->fft.bins()]};
}

Halves<float> ConvolutionTier::step_input(const Block& input, std::size_t side, ChunkRange range) noexcept {
    if (step_ > 0) return work(side);
    const std::size_t bins = partitions_->fft.bins();
    const auto block = [&](std::uint64_t index) { return &input[side][index * bins & (input.frames() - 1)]; };
    const Halves<float> blocks{block(job_ - 1), block(job_)};
    // The block before the first dates from before the reset. Only what this step is about to read is cleared.
    for (std::size_t quarter = 0; job_ == 0 && quarter < 4; ++quarter)
        std::fill_n(blocks.real + (quarter * bins + range.first * chunk_bins) / 4, range.count * chunk_bins / 4, 0.0F);
    return blocks;
}

// Overlap-save keeps the second half of the last step's.
Halves<float> ConvolutionTier::step_output(std::size_t side) noexcept {
    const ConvolutionFft& fft = partitions_->fft;
    if (step_ < 2 * fft.outer_passes()) return work(side);
    return {work_[side].data(), &output_[side][job_ % 2 * fft.bins()]};
}

void ConvolutionTier::forward(const Block& input, ChunkRange range) noexcept {
    for (std::size_t side = 0; side < 2; ++side) {
        const Halves<float> in = step_input(input, side, range);
        partitions_->fft.forward_pass(step_, {in.real, in.imag}, work(side), range);
    }
}

void ConvolutionTier::multiply(const Block& input, ChunkRange range) noexcept {
    const ConvolutionFft& fft = partitions_->fft;
    const std::size_t count = partitions_->count;
    const std::size_t newest = count - 1 - job_ % count;
    const std::size_t filled = std::min<std::uint64_t>(count, job_ + 1);
    const std::size_t silent = std::min<std::uint64_t>(filled, silent_spectra_);
    const std::size_t newest_sounding = (newest + silent) % count;
    const Sides<Halves<float>> in{step_input(input, 0, range), step_input(input, 1, range)};
    const Sides<Halves<float>> out{step_output(0), step_output(1)};
    alignas(64) Sides<std::array<float, chunk_floats>> sums;
    for (std::size_t chunk = range.first; chunk < range.first + range.count; ++chunk) {
        const std::size_t row = chunk * count * chunk_floats;
        const Sides<float*> kept{&spectra_[0][row + newest * chunk_floats], &spectra_[1][row + newest * chunk_floats]};
        if (silent > 0) {
            for (float* const side : kept) std::fill_n(side, chunk_floats, 0.0F);
        } else {
            fft.forward_chunk(chunk, at_chunk<const float>(in, chunk), {halves_of(kept[0]), halves_of(kept[1])});
        }
        Sides<bool> has_sum{};
        for (const ResponsePath& path : paths_) {
            multiply_spectra({&spectra_[path.from][row], count, newest_sounding, filled - silent},
                             partitions_->spectra[path.channel].data() + row + silent * chunk_floats,
                             halves_of(sums[path.to].data()), std::exchange(has_sum[path.to], true));
        }
        fft.inverse_chunk(chunk, {halves_of<const float>(sums[0].data()), halves_of<const float>(sums[1].data())},
                          at_chunk<float>(out, chunk));
    }
}

void ConvolutionTier::inverse(ChunkRange range) noexcept {
    const ConvolutionFft& fft = partitions_->fft;
    const std::size_t pass = fft.passes() - 1 - (2 * fft.outer_passes() - step_);
    for (std::size_t side = 0; side < 2; ++side) {
        const Halves<float> in = work(side);
        fft.inverse_pass(pass, {in.real, in.imag}, step_output(side), range);
    }
}

void ConvolutionTier::add_output(std::uint64_t time, const Block& sum) const noexcept {
    const std::size_t both_blocks = output_[0].size();
    if (time + tick_frames < both_blocks) return;
    const std::size_t start = (time + tick_frames) & (both_blocks - 1);
    for (std::size_t side = 0; side < 2; ++side) add_scaled({&output_[side][start], sum.frames()}, 1, sum[side]);
}

Convolution::Convolution(const Partitions& partitions)
    : response_frames_(partitions.frames), front_(partitions), input_(zeros(ring_frames(partitions))) {
    for (const PartitionTier& tier : later_tiers(partitions)) tiers_.emplace_back(tier, partitions.paths);
}

std::size_t Convolution::memory_bytes(const Partitions& partitions) noexcept {
    std::size_t floats = ring_frames(partitions);
    for (const PartitionTier& tier : later_tiers(partitions)) floats += (2 * tier.count + 4) * tier.fft.bins();
    return 2 * floats * sizeof(float) + ConvolutionFront::memory_bytes(partitions);
}

void Convolution::process(const Block& audio) noexcept {
    for (std::size_t done = 0; done < audio.frames();) {
        const std::size_t start = time_ % tick_frames;
        const Block part = audio.part(done, std::min(audio.frames() - done, tick_frames - start));
        for (std::size_t side = 0; side < 2; ++side)
            copy(part[side], Samples(input_[side]).subspan(time_ & (input_[side].size() - 1)));
        const bool is_silent = are_zeros(part.left) && are_zeros(part.right);
        silent_frames_ = is_silent ? silent_frames_ + part.frames() : 0;
        if (part.frames() < tick_frames || silent_frames_ <= front_.emptying_frames()) front_.process(start, part);
        for (const ConvolutionTier& tier : tiers_) tier.add_output(time_, part);
        done += part.frames();
        time_ += part.frames();
        if (time_ % tick_frames != 0) continue;
        for (ConvolutionTier& tier : tiers_) tier.tick(time_, {input_[0], input_[1]}, silent_frames_);
    }
}

void Convolution::reset() noexcept {
    front_.reset();
    time_ = silent_frames_ = 0;
}

}  // namespace fxrack
