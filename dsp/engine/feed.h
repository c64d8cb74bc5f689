#pragma once

#include <atomic>

#include "dsp/engine/alignment.h"
#include "dsp/engine/plan.h"
#include "dsp/engine/stereo_gain.h"

namespace fxrack {

// What other strips send to one, during a block. When a preset leaves, each path through it is faded once: just ahead
// of its first tail, or else at its end. So a strip keeps what has been faded already apart from what it has yet to
// fade.
class Inlet {
public:
    enum Way : std::size_t { fresh, faded };

    void add(Way way, const ConstBlock& audio) noexcept;
    // Adds what has come that way to `sum`, and empties it. False if nothing has.
    bool take(Way way, const Block& sum) noexcept;
    void drop() noexcept { is_filled_ = {}; }

    bool is_leaving = false;     // by the plan that is being adopted
    bool has_left = false;       // by an earlier one
    bool expects_faded = false;  // a sender that leaves with it has a tail
    bool takes_fresh = true;

private:
    std::array<StereoScratch, 2> sums_;
    std::array<bool, 2> is_filled_{};
};

// One send, from the end of a strip's chain to another's Inlet. Made off the audio thread, and played on it.
class Feed {
public:
    Feed(double rate_hz, std::shared_ptr<Inlet> inlet);

    // Any thread.
    bool is_finished() const noexcept { return is_finished_.load(std::memory_order_acquire); }

    // Audio thread.
    void adopt(const FeedPlan& plan) noexcept;
    // Its sender has begun to leave; `rings` if that has a tail, ahead of which it fades itself.
    void leave(bool rings) noexcept;
    // For a tail that is cut, or outstays its time.
    void limit(float gain) noexcept { presence_.set(std::min(gain, presence_.target())); }
    void process(const ConstBlock& audio) noexcept;
    void finish() noexcept { is_finished_.store(true, std::memory_order_release); }

private:
    std::shared_ptr<Inlet> inlet_;
    Inlet::Way way_ = Inlet::fresh;
    bool is_new_ = true;
    std::atomic<bool> is_finished_ = false;
    std::size_t pre_roll_frames_;
    Ramp pre_roll_;  // ahead of the alignment, whose empty lines would begin with a step
    Ramp presence_;
    StereoGain gain_;
    Alignment alignment_;
};

}  // namespace fxrack
