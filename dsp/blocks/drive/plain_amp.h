// Static curves with filters between them, as surveyed by Pakarinen and Yeh ("A Review of Digital Techniques for
// Modeling Vacuum-Tube Guitar Amplifiers", 2009). The tone stacks have the parts of Fender's Bassman 5F6-A, Marshall's
// JCM800 and Soldano's SLO-100; the stages only follow their plans, with two, three and four triodes.
#pragma once

#include <vector>

#include "dsp/blocks/drive/amp_knobs.h"
#include "dsp/blocks/drive/drive.h"
#include "dsp/blocks/drive/power_stage.h"
#include "dsp/blocks/filters/oversampler.h"

namespace fxrack {

// With no bright capacitor and no speaker's load. Only the constructor allocates.
class PlainAmp {
public:
    static constexpr std::array voicing_names{"clean", "crunch", "lead"};

    // For pictures: all of it as one curve, and what the tone knobs do.
    static void transfer(std::size_t voicing, const AmpKnobs& knobs, double rate_hz, ConstSamples in, Samples out);
    static void tone_db(std::size_t voicing, const AmpKnobs& knobs, double rate_hz, ConstSamples hz, Samples gain_db);

    PlainAmp(std::size_t voicing, double rate_hz);

    void set(const AmpKnobs& knobs) noexcept;
    void process(const Block& audio) noexcept;
    void reset() noexcept;

    std::size_t ring_frames() const noexcept { return to_frames(PowerStage::ring_seconds, rate_hz_); }
    std::size_t latency_frames() const noexcept;

private:
    struct Tube {
        FixedFilter coupling;
        Shaper shaper;
        float gain;

        void process(const Block& audio, float drive) noexcept;
    };

    std::size_t voicing_;
    double rate_hz_;
    double high_rate_hz_;
    Oversampler oversampler_;
    std::vector<Tube> preamp_;
    DriveGain gain_{high_rate_hz_};
    Filter tone_{high_rate_hz_};
    Filter guard_{high_rate_hz_};
    DriveGain master_{high_rate_hz_};
    PowerStage power_{high_rate_hz_};
    Ramp level_{high_rate_hz_};
    FixedFilter transformer_;
    Filter depth_{rate_hz_};
};

}  // namespace fxrack
