#include "dsp/engine/alignment.h"

#include "dsp/blocks/core/units.h"

namespace fxrack {
namespace {

constexpr double longest_seconds = 0.1;
constexpr double longest_guest_seconds = 5;

}  // namespace

LongLines::LongLines(double rate_hz)
    : longest_frames(to_frames(longest_guest_seconds, rate_hz)),
      lines{DelayLine(longest_frames + max_block_frames), DelayLine(longest_frames + max_block_frames)} {}

void LongLines::provide(std::shared_ptr<LongLines>& lines, std::size_t delay_frames, double rate_hz) {
    if (!lines && delay_frames > to_frames(longest_seconds, rate_hz)) lines = std::make_shared<LongLines>(rate_hz);
}

Alignment::Alignment(double rate_hz)
    : longest_frames_(to_frames(longest_seconds, rate_hz)),
      delay_frames_(rate_hz),
      lines_{DelayLine(longest_frames_ + max_block_frames), DelayLine(longest_frames_ + max_block_frames)} {}

void Alignment::move_to(LongLines& spare) noexcept {
    recorded_frames_ = std::min(recorded_frames_, longest_frames_);
    Scratch room;
    for (std::size_t side = 0; side < 2; ++side) {
        for (std::size_t age = recorded_frames_; age > 0; age -= std::min(age, max_block_frames))
            spare.lines[side].write(lines_[side].view(age, room.first(std::min(age, max_block_frames))));
    }
    std::swap(lines_, spare.lines);
    std::swap(longest_frames_, spare.longest_frames);
}

void Alignment::set(std::size_t delay_frames, LongLines* spare) noexcept {
    if (spare != nullptr && spare->longest_frames > longest_frames_) move_to(*spare);
    wanted_frames_ = std::min(delay_frames, longest_frames_);
    is_active_ = is_active_ || wanted_frames_ > 0;
    if (!has_delay_) delay_frames_.jump(wanted_frames_);
    has_delay_ = true;
}

void Alignment::delay(const Block& audio) noexcept {
    // A longer delay waits until the lines hold enough of the past, or it would begin with a step.
    if (recorded_frames_ >= wanted_frames_) delay_frames_.set(wanted_frames_);
    const bool is_fading = delay_frames_.fading();
    recorded_frames_ += audio.frames();

    StereoScratch room;
    const Block old = room.first(audio.frames());
    for (std::size_t side = 0; side < 2; ++side) {
        lines_[side].write(audio[side]);
        lines_[side].read(delay_frames_.to() + audio.frames(), audio[side]);
        if (is_fading) lines_[side].read(delay_frames_.from() + audio.frames(), old[side]);
    }
    if (is_fading) {
        apply_mix(delay_frames_.share(), old, audio, audio);
    } else if (wanted_frames_ == 0) {
        is_active_ = false;
        recorded_frames_ = 0;
    }
}

}  // namespace fxrack
