#include "dsp/effects/convolver.h"

#include <map>
#include <mutex>

#include "dsp/blocks/convolution/cabinets.h"
#include "dsp/blocks/convolution/convolution.h"
#include "dsp/blocks/core/units.h"
#include "dsp/blocks/core/vector.h"
#include "dsp/blocks/filters/filter.h"

namespace fxrack {
namespace {

enum ConvolverParam : std::size_t { mix, normalize, highpass_hz, lowpass_hz, cabinet };

std::vector<Param> params() {
    return {mix_param(100),
            toggle("normalize", "Normalise", true, "Makes a file's response about as loud as its input."),
            highpass_param("Takes the lows out of the wet signal. Off at 20 Hz."),
            lowpass_param("Takes the highs out of the wet signal. Off at 20 kHz."),
            choice("cabinet", "Cabinet", cabinet_names(), cabinet_names().front(),
                   "The built-in cabinet that plays while there is no file.")
                .fixed()};
}

std::vector<float> mono_to_left(const ResponseTaps& taps) {
    std::vector<float> sum = taps[0];
    if (taps.size() == 4) add_scaled(taps[2], 1, sum);
    return sum;
}

float gain_to_normalize(const ResponseTaps& taps, double rate_hz) {
    double power = 0;
    for (const ConstSamples channel : taps) power += ResponseCurve(channel, rate_hz).loudness_power();
    const double power_a_side = taps.size() == 1 ? power : power / 2;
    return static_cast<float>(1 / std::sqrt(std::max(power_a_side, 1e-12)));
}

// Kept, because a picture asks at every frame. Never on the audio thread.
std::shared_ptr<const ResponseAsset> built_in(std::size_t index, double rate_hz) {
    static std::mutex mutex;
    static std::map<std::pair<std::size_t, double>, std::shared_ptr<const ResponseAsset>> designed;
    const std::lock_guard lock(mutex);
    std::shared_ptr<const ResponseAsset>& response = designed[{index, rate_hz}];
    if (!response) {
        ResponseTaps taps{design_cabinet(index, rate_hz)};
        scale(taps[0], gain_to_normalize(taps, rate_hz), taps[0]);
        response = std::make_shared<ResponseAsset>(taps, rate_hz);
    }
    return response;
}

std::shared_ptr<const ResponseAsset> response_of(const Setup& setup) {
    const auto from_file = std::dynamic_pointer_cast<const ResponseAsset>(setup.asset);
    return from_file ? from_file : built_in(setup.values.index(cabinet), setup.rate_hz);
}

float wet_gain(const ResponseAsset& response, const Values& values) noexcept {
    return values.is_on(normalize) ? response.normalizing_gain : 1;
}

std::size_t memory_bytes(const Setup& setup) {
    const auto response = response_of(setup);
    return response->partitions.bytes() + Convolution::memory_bytes(response->partitions);
}

void response_db(const Setup& setup, ConstSamples hz, Samples gain_db) {
    const auto response = response_of(setup);
    const Cascade lows = low_cut(setup.values[highpass_hz], setup.rate_hz);
    const Cascade highs = high_cut(setup.values[lowpass_hz], setup.rate_hz);
    const double share = setup.values.share(mix);
    for (std::size_t i = 0; i < hz.size(); ++i) {
        const std::complex<double> wet = share * wet_gain(*response, setup.values) *
                                         lows.response(hz[i], setup.rate_hz) * highs.response(hz[i], setup.rate_hz);
        gain_db[i] = static_cast<float>(gain_to_db(std::sqrt(response->curve.power_at(hz[i], 1 - share, wet))));
    }
}

class Convolver final : public Effect {
public:
    explicit Convolver(const Setup& setup)
        : response_(response_of(setup)),
          convolution_(response_->partitions),
          filters_(setup.rate_hz),
          gain_(setup.rate_hz),
          mix_(setup.rate_hz) {}

    void update(const Values& values) noexcept override {
        filters_.set(values[highpass_hz], values[lowpass_hz]);
        gain_.set(wet_gain(*response_, values));
        mix_.set(values.share(mix));
    }

    void process(Block audio, const Context& /*context*/) noexcept override {
        StereoScratch room;
        const Block wet = mix_.rests_at(1) ? audio : room.copy_of(audio);
        convolution_.process(wet);
        filters_.process(wet);
        apply_gain(gain_, wet);
        apply_mix(mix_, audio, wet, audio);
    }

    void reset() noexcept override {
        convolution_.reset();
        filters_.reset();
    }

    void rest(std::size_t frames, const Context& /*context*/) noexcept override {
        gain_.skip(frames);
        mix_.skip(frames);
    }

    // A response may have silent gaps.
    std::size_t quiet_frames() const noexcept override {
        return (convolution_.is_drained() ? 0 : response_->partitions.frames) + filters_.ring_frames();
    }

private:
    std::shared_ptr<const ResponseAsset> response_;
    Convolution convolution_;
    CutFilters filters_;
    Ramp gain_;
    Ramp mix_;
};

std::vector<StockSetting> stock() {
    return {{"British 4x12", {{"cabinet", "british_4x12"}}},
            {"Modern 4x12", {{"cabinet", "modern_4x12"}, {"output_gain", 1}}},
            {"American 2x12", {{"cabinet", "american_2x12"}, {"output_gain", 1.5}}},
            {"Chime 2x12", {{"cabinet", "chime_2x12"}, {"output_gain", 1.5}}},
            {"Tweed 1x10", {{"cabinet", "tweed_1x10"}}},
            {"Bass 1x15", {{"cabinet", "bass_1x15"}}}};
}

}  // namespace

ResponseAsset::ResponseAsset(const ResponseTaps& taps, double rate_hz)
    : partitions(taps), curve(mono_to_left(taps), rate_hz), normalizing_gain(gain_to_normalize(taps, rate_hz)) {}

EffectType convolver_effect() {
    return {.id = "convolver",
            .name = "Convolver",
            .family = Family::tone,
            .summary = "Plays the impulse response of a cabinet or a room, up to 30 s long, with no latency.",
            .params = params(),
            .make = make<Convolver>,
            .has_tail = true,
            .file = FileKind::response,
            .memory_bytes = memory_bytes,
            .response_db = response_db,
            .stock = stock()};
}

}  // namespace fxrack
