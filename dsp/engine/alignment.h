#pragma once

#include <memory>

#include "dsp/blocks/core/crossfade.h"
#include "dsp/blocks/delays/delay_line.h"

namespace fxrack {

// Room for the latency of a guest, which can be seconds. Made off the audio thread, for one Alignment, which takes the
// lines and leaves its own here to be freed.
struct LongLines {
    explicit LongLines(double rate_hz);

    // Makes them if that delay needs them, and there are none yet.
    static void provide(std::shared_ptr<LongLines>& lines, std::size_t delay_frames, double rate_hz);

    std::size_t longest_frames;
    Sides<DelayLine> lines;
};

// Delays a path to match a parallel one that has more latency. At no delay it costs nothing.
class Alignment {
public:
    explicit Alignment(double rate_hz);

    // The very first delay is taken at once.
    void set(std::size_t delay_frames, LongLines* spare = nullptr) noexcept;

    bool is_active() const noexcept { return is_active_; }
    void process(const Block& audio) noexcept {
        if (is_active_) delay(audio);
    }

private:
    void move_to(LongLines& spare) noexcept;
    void delay(const Block& audio) noexcept;

    bool is_active_ = false;
    bool has_delay_ = false;
    std::size_t longest_frames_;
    std::size_t wanted_frames_ = 0;
    std::size_t recorded_frames_ = 0;
    Crossfade<std::size_t> delay_frames_;
    Sides<DelayLine> lines_;
};

}  // namespace fxrack
