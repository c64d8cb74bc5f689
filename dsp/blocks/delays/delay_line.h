#pragma once

#include <vector>

#include "dsp/blocks/core/block.h"

namespace fxrack {

// The recent past of one channel. A sample's age is 1 just after it was written.
class DelayLine {
public:
    // Takes and touches its memory, so not on the audio thread.
    explicit DelayLine(std::size_t max_age_frames);

    void write(ConstSamples in) noexcept;

    // Where to make the samples for the next write: in the line itself, which spares the copy, or else in `room`.
    Samples place_to_write(Samples room) noexcept {
        return next_ + room.size() <= samples_.size() ? Samples(&samples_[next_], room.size()) : room;
    }

    // out[0] has the given age and each later sample is one younger, so out.size() <= age <= max_age_frames.
    void read(std::size_t age_frames, Samples out) const noexcept;

    // The same without a copy where the samples lie in one piece; otherwise they are put into `room`.
    ConstSamples view(std::size_t age_frames, Samples room) const noexcept;

    float at(std::size_t age_frames) const noexcept {
        return age_frames > known_frames_ ? 0 : samples_[index_of(age_frames)];
    }

    // Takes no time, however long the line.
    void clear() noexcept { known_frames_ = 0; }

private:
    std::size_t index_of(std::size_t age_frames) const noexcept {
        return next_ >= age_frames ? next_ - age_frames : next_ + samples_.size() - age_frames;
    }

    std::vector<float> samples_;
    std::size_t next_ = 0;
    std::size_t known_frames_ = 0;  // anything older reads as silence
};

}  // namespace fxrack
