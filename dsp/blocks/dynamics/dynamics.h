// The stages of a feed-forward compressor that smooths its gain reduction in decibels (Giannoulis, Massberg and
// Reiss, "Digital Dynamic Range Compressor Design", 2012). One control signal passes through them, in place.
#pragma once

#include "dsp/blocks/core/crossfade.h"
#include "dsp/blocks/dynamics/dynamics_kernel.h"
#include "dsp/blocks/filters/filter.h"

namespace fxrack {

// A level for the eye, which sees one block in many: it jumps up and falls slowly.
class LevelMeter {
public:
    explicit LevelMeter(double rate_hz) noexcept : fall_db_per_frame_(static_cast<float>(60 / rate_hz)) {}

    void hold(float level_db, std::size_t frames) noexcept {
        level_db_ = std::max({level_db, level_db_ - fall_db_per_frame_ * static_cast<float>(frames), floor_db});
    }
    void reset() noexcept { level_db_ = floor_db; }
    float level_db() const noexcept { return level_db_; }

private:
    static constexpr float floor_db = -100;

    float fall_db_per_frame_;
    float level_db_ = floor_db;
};

enum class Detection { peak, rms };

// Both sides share it, and the louder one counts, so that the image holds still.
class Detector {
public:
    explicit Detector(double rate_hz, Detection detection = Detection::peak) noexcept;

    void level_db(const ConstBlock& key, Samples out) noexcept;
    void reset() noexcept;
    void rest(std::size_t frames) noexcept { age_frames_ = std::min(age_frames_ + frames, filling_frames_); }

    float shown_db() const noexcept { return meter_.level_db(); }
    std::size_t ring_frames() const noexcept { return ring_frames_; }

private:
    void make_up_for_youth(Samples level_db) noexcept;

    Detection detection_;
    std::size_t age_frames_ = 0;
    std::size_t filling_frames_ = 0;
    LevelMeter meter_;
    std::size_t ring_frames_ = 0;
    FixedFilter mean_;
};

// From a level to the gain reduction that it calls for. A new curve fades in.
class GainCurve {
public:
    explicit GainCurve(double rate_hz) noexcept : curve_(rate_hz) {}

    void set(const ReductionCurve& curve) noexcept { curve_.set(curve); }
    void reduction_db(Samples level_db) noexcept;
    void reset() noexcept { curve_.jump(curve_.wanted()); }

private:
    Crossfade<ReductionCurve> curve_;
};

// The paper's smooth branching detector: each time is that in which the reduction covers 63.2 % of a step.

class Ballistics {
public:
    explicit Ballistics(double rate_hz) noexcept;

    void set(double attack_seconds, double release_seconds) noexcept;
    void follow(Samples reduction_db) noexcept;
    void reset() noexcept;
    // It starts in mid-note, so for 30 ms it hurries to where it would have been.
    void join() noexcept { age_frames_ = 0; }

    float reduction_db() const noexcept { return static_cast<float>(reduction_db_); }

    // How long the deepest reduction takes to vanish.
    std::size_t release_frames() const noexcept { return release_frames_; }

private:
    void follow_changing(Samples reduction_db) noexcept;

    double reduction_db_ = 0;
    std::size_t hurry_frames_;
    std::size_t age_frames_ = hurry_frames_;
    std::size_t release_frames_ = 0;
    double rate_hz_;
    Ramp attack_;  // as shares of the way, each frame
    Ramp release_;
};

// Turns the sound down, and blends it with the dry sound.
class GainStage {
public:
    explicit GainStage(double rate_hz) noexcept : dry_(rate_hz), wet_(rate_hz) {}

    void set(float dry_gain, float wet_gain) noexcept;
    void apply(ConstSamples reduction_db, const Block& audio) noexcept;
    void reset() noexcept;

private:
    Ramp dry_;
    Ramp wet_;
};

// For a picture: the output level that each steady input level leads to.
void transfer_db(const ReductionCurve& curve, float dry_gain, float wet_gain, ConstSamples in_db,
                 Samples out_db) noexcept;

}  // namespace fxrack
