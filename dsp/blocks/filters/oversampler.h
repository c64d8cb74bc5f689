// Between a stereo signal and 2, 4 or 8 times its rate, through polyphase all-pass half-band filters (Valenzuela and
// Constantinides, 1983). They delay by a few frames, where linear-phase ones would take dozens.
#pragma once

#include "dsp/blocks/filters/half_band_kernel.h"

namespace fxrack {

class Oversampler {
public:
    // From a stream's rate up to 320 kHz or more, by 8 at most and 2 at least.
    static Oversampler above(double rate_hz) noexcept;
    static double rate_above_hz(double rate_hz) noexcept {
        return rate_hz * static_cast<double>(above(rate_hz).factor());
    }
    // From below 80 kHz up to a stream's rate, by 8 at most; the factor may be 1.
    static Oversampler below(double rate_hz) noexcept;

    std::size_t factor() const noexcept { return std::size_t{1} << (chain_.end - chain_.first); }

    // Of the way up and down together, at low frequencies, in frames of the lower rate.
    double delay_frames() const noexcept;
    // How long the filters take to fall by 140 dB, likewise.
    static constexpr std::size_t ring_frames = 400;

    // `high` has factor() times the frames of `low`.
    void up(const ConstBlock& low, const Block& high) noexcept;
    void down(const ConstBlock& high, const Block& low) noexcept;
    void reset() noexcept { rising_ = falling_ = {}; }

    // Calls work(Block) on the audio at the higher rate, in pieces of max_block_frames or fewer.
    template <typename Work>
    void process(const Block& audio, const Work& work) noexcept {
        const std::size_t piece_frames = max_block_frames / factor();
        for (std::size_t start = 0; start < audio.frames(); start += piece_frames) {
            const Block piece = audio.part(start, std::min(piece_frames, audio.frames() - start));
            StereoScratch room;
            const Block high = room.first(piece.frames() * factor());
            up(piece, high);
            work(high);
            down(high, piece);
        }
    }

private:
    Oversampler(std::size_t first_stage, std::size_t end_stage) noexcept;

    HalfBandChain chain_;
    HalfBandTable rising_{};
    HalfBandTable falling_{};
};

}  // namespace fxrack
