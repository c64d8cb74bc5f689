#pragma once

#include <vector>

#include "dsp/blocks/drive/circuit.h"
#include "dsp/blocks/drive/drive.h"
#include "dsp/blocks/drive/power_stage.h"
#include "dsp/blocks/filters/oversampler.h"

namespace fxrack {

// Plays a Circuit, oversampled. Only the constructor allocates.
class CircuitPlayer {
public:
    CircuitPlayer(const Circuit& circuit, double rate_hz);

    // Glides to a circuit of the same plan, with this gain after it. Call it before the first block.
    void set(const Circuit& circuit, double level) noexcept;
    void process(const Block& audio) noexcept;
    void reset() noexcept;

    std::size_t ring_frames() const noexcept;
    std::size_t latency_frames() const noexcept;

private:
    // The clean path passes a straight line, to be as late as the curve.
    struct CleanPath {
        Filter filter;
        Shaper delay{straight_line};
    };

    // A filter crossfades, so the drive's gain is kept out of it, to glide in step with the level.
    struct Stage {
        Filter filter;
        DriveGain gain;
        Shaper shaper;
        std::optional<CleanPath> beside;
    };

    void run(Stage& stage, const Block& high) noexcept;

    double rate_hz_;
    double high_rate_hz_;
    Oversampler oversampler_;
    Filter input_{rate_hz_};
    std::vector<Stage> stages_;
    std::optional<PowerStage> power_;  // in place of the last stage's shaper
    Filter output_{rate_hz_};
    Ramp level_{rate_hz_};
};

}  // namespace fxrack
