#pragma once

#include "dsp/blocks/core/ramp.h"
#include "dsp/blocks/filters/section_kernel.h"

namespace fxrack {

// A stereo Cascade whose design never changes while it sounds. It takes blocks of any length.
class FixedFilter {
public:
    FixedFilter() = default;
    explicit FixedFilter(const Cascade& design) noexcept { redesign(design); }

    // Keeps the state.
    void redesign(const Cascade& design) noexcept;
    void take_state(const FixedFilter& other) noexcept { states_ = other.states_; }
    void reset() noexcept { states_ = {}; }
    void process(const Block& audio) noexcept;

private:
    std::size_t section_count_ = 0;
    std::array<Sides<SectionState>, Cascade::max_sections> states_{};
    std::array<SectionTable, Cascade::max_sections> tables_;
};

// A stereo filter that crossfades to any new design, off included, without a click. Off, it costs nothing.
// A design that arrives during a fade waits for its end, so this is no filter for an LFO to sweep.
class Filter {
public:
    explicit Filter(double rate_hz) noexcept : share_(rate_hz) {}

    // The very first design is taken at once. The same design again does nothing.
    void set(const Cascade& design) noexcept;
    void reset() noexcept;

    void process(const Block& audio) noexcept {
        if (!is_off()) run(audio);
    }

    bool is_off() const noexcept { return is_off_; }
    std::size_t ring_frames() const noexcept { return ring_frames_; }

private:
    void run(const Block& audio) noexcept;
    void begin_fade() noexcept;
    void fade(const Block& audio) noexcept;

    bool is_off_ = true;
    bool has_design_ = false;
    bool has_news_ = false;
    bool starts_cold_ = false;
    std::size_t current_ = 0;
    std::size_t ring_frames_ = 0;
    Ramp share_;
    std::array<FixedFilter, 2> filters_;
    Cascade running_;
    Cascade wanted_;
};

// The `highpass` and `lowpass` parameters of an effect.
class CutFilters {
public:
    explicit CutFilters(double rate_hz) noexcept : rate_hz_(rate_hz), low_cut_(rate_hz), high_cut_(rate_hz) {}

    void set(float highpass_hz, float lowpass_hz) noexcept {
        low_cut_.set(low_cut(highpass_hz, rate_hz_));
        high_cut_.set(high_cut(lowpass_hz, rate_hz_));
    }
    void reset() noexcept {
        low_cut_.reset();
        high_cut_.reset();
    }
    void process(const Block& audio) noexcept {
        low_cut_.process(audio);
        high_cut_.process(audio);
    }

    bool is_off() const noexcept { return low_cut_.is_off() && high_cut_.is_off(); }
    std::size_t ring_frames() const noexcept { return std::max(low_cut_.ring_frames(), high_cut_.ring_frames()); }

private:
    double rate_hz_;
    Filter low_cut_;
    Filter high_cut_;
};

}  // namespace fxrack
