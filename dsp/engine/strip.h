#pragma once

#include "dsp/engine/feed.h"
#include "dsp/engine/slot.h"

namespace fxrack {

using Inputs = std::span<const float* const>;
using Outputs = std::span<float* const>;

// One chain of slots between the rack's inputs and its outputs. Made off the audio thread, and played on it.
class Strip {
public:
    explicit Strip(double rate_hz);

    // Any thread.
    const std::shared_ptr<PeakMeter>& input_meter() const noexcept { return input_meter_; }
    const std::shared_ptr<Inlet>& inlet() const noexcept { return inlet_; }
    bool is_finished() const noexcept { return is_finished_.load(std::memory_order_acquire); }

    // Audio thread. For all strips before any adopts the plan.
    void foresee(const StripPlan& plan) noexcept { inlet_->is_leaving = plan.is_leaving; }
    // Audio thread. The plan stays alive until the next one has been adopted.
    void adopt(const StripPlan& plan) noexcept;
    bool is_quiet() const noexcept;

    // Adds to the outputs, and to the virtual microphone's two channels. `room` has the block's length, and `tap`, if
    // not null, gets the strip's input.
    void process(const Block& room, Outputs outputs, const Context& context, const Block* tap,
                 Outputs microphone = {}) noexcept;

private:
    void begin_leaving() noexcept;
    void follow_tails(std::size_t frames) noexcept;
    void limit(float gain) noexcept;
    Flow run_head(const Block& room, const Context& context, const Block* tap) noexcept;
    Flow fetch(const Block& room, Inputs inputs) noexcept;
    void run_chain(Flow& flow, std::size_t first, std::size_t end, const Context& context) noexcept;
    void feed_microphone(const Block& audio, Sides<float> gain, Outputs microphone) noexcept;
    void deliver(const Block& audio, Sides<float> gain, Outputs outputs) noexcept;

    const StripPlan* plan_ = nullptr;
    std::atomic<bool> is_finished_ = false;
    bool is_leaving_ = false;
    std::size_t first_tail_ = 0;  // while leaving: where in the chain `feed_` acts
    std::size_t pre_roll_frames_;
    Ramp pre_roll_;
    Ramp feed_;
    Ramp heard_;
    Ramp to_microphone_;
    StereoGain gain_;
    Crossfade<Route> input_;
    Crossfade<Route> output_;
    Alignment input_alignment_;
    Alignment alignment_;
    Lingering lingering_;
    std::size_t spent_frames_ = 0;  // since it left and its chain fell silent
    bool hears_tails_ = false;      // of strips that left with it, in the last block
    std::shared_ptr<Inlet> inlet_ = std::make_shared<Inlet>();
    std::shared_ptr<PeakMeter> input_meter_ = std::make_shared<PeakMeter>();
};

}  // namespace fxrack
