#include "dsp/blocks/delays/delay_line.h"

namespace fxrack {

// A whole number of the largest blocks, so that the usual block sizes never straddle the end.
DelayLine::DelayLine(std::size_t max_age_frames)
    : samples_((max_age_frames / max_block_frames + 1) * max_block_frames) {}

void DelayLine::write(ConstSamples in) noexcept {
    const std::size_t before_end = std::min(in.size(), samples_.size() - next_);
    if (in.data() != &samples_[next_]) copy(in.first(before_end), Samples(samples_).subspan(next_));
    next_ += in.size();
    if (next_ >= samples_.size()) {
        next_ -= samples_.size();
        copy(in.subspan(before_end), samples_);
    }
    // A long line has left the cache by the time that it comes round.
    constexpr std::size_t cache_line_frames = 16;
    const std::size_t ahead = next_ + 2 * max_block_frames;
    for (std::size_t i = ahead; i < std::min(ahead + in.size(), samples_.size()); i += cache_line_frames)
        __builtin_prefetch(&samples_[i], 1);
    known_frames_ = std::min(known_frames_ + in.size(), samples_.size());
}

void DelayLine::read(std::size_t age_frames, Samples out) const noexcept {
    const std::size_t start = index_of(age_frames);
    const std::size_t before_end = std::min(out.size(), samples_.size() - start);
    copy(ConstSamples(samples_).subspan(start, before_end), out);
    copy(ConstSamples(samples_).first(out.size() - before_end), out.subspan(before_end));
    if (age_frames > known_frames_) fxrack::clear(out.first(std::min(out.size(), age_frames - known_frames_)));
}

ConstSamples DelayLine::view(std::size_t age_frames, Samples room) const noexcept {
    const std::size_t start = index_of(age_frames);
    if (age_frames <= known_frames_ && start + room.size() <= samples_.size()) return {&samples_[start], room.size()};
    read(age_frames, room);
    return room;
}

}  // namespace fxrack
