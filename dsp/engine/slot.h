#pragma once

#include "dsp/engine/plan.h"
#include "dsp/engine/stereo_gain.h"
#include "dsp/engine/unit.h"
#include "dsp/meters/meters.h"

namespace fxrack {

// What runs down a chain: finite audio, and its peak, which saves each slot a pass.
struct Flow {
    Block audio;
    Sides<float> peak;
};

// What every effect shares: gains, meters, cleaning, bypass with tails, and fading from one Unit to the next.
class Slot {
public:
    explicit Slot(double rate_hz) : input_gain_(rate_hz), output_gain_(rate_hz) {}

    // Any thread.
    const std::shared_ptr<SlotMeters>& meters() const noexcept { return meters_; }
    unsigned place() const noexcept { return place_.load(std::memory_order_relaxed); }

    // Audio thread. The plan stays alive until the next one has been adopted.
    void adopt(const SlotPlan& plan) noexcept;
    void process(Flow& flow, unsigned place, const Context& context) noexcept;
    void join() noexcept { playing_unit().instance().join(); }
    void act(std::size_t param) noexcept;
    void seek(float share) noexcept;
    void receive(MidiMessage message) noexcept;
    void publish_readings() noexcept;

    bool may_ring() const noexcept;
    bool holds_forever() const noexcept;
    bool is_quiet() const noexcept;

private:
    Unit& playing_unit() const noexcept { return *plan_->units.back().unit; }
    bool is_listening() const noexcept;
    Course course_of(const UnitPlan& entry) const noexcept;
    bool steer(std::size_t frames) noexcept;
    void process_open(Flow& flow, const Context& context) noexcept;
    void process_fading(Flow& flow, const Context& context) noexcept;
    Sides<float> enter(const Flow& flow) noexcept;
    Sides<float> leave(const Block& audio) noexcept;

    const SlotPlan* plan_ = nullptr;
    std::atomic<unsigned> place_ = 0;
    Unit* open_unit_ = nullptr;  // set while it is the only one and nothing fades
    StereoGain input_gain_;
    StereoGain output_gain_;
    std::shared_ptr<SlotMeters> meters_ = std::make_shared<SlotMeters>();
};

}  // namespace fxrack
