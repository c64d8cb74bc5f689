#include <alsa/asoundlib.h>
#include <fmt/format.h>

#include "app/devices/audio/alsa_cards.h"
#include "app/devices/audio/drivers.h"
#include "app/devices/audio/pace_watch.h"
#include "app/devices/audio/rt_driver.h"
#include "app/threads/clock.h"
#include "dsp/model/wording.h"

namespace fxrack {
namespace {

// RtAudio miscounts the cards, lacks S24_3LE and corrupts the heap on S24_LE. So it is only ever told to open
// `default`, and while this lives, that is the chosen pair of devices behind ALSA's own converter of sample formats.
class DefaultRedirected {
public:
    explicit DefaultRedirected(const DeviceChoice& chosen) {
        snd_config_update();
        snd_config_t* own_default = nullptr;
        if (snd_config_search(snd_config, "pcm.default", &own_default) == 0)
            snd_config_set_id(own_default, "fxrack_default");
        const std::string text =
            fmt::format("pcm.!default {{ type asym playback.pcm {} capture.pcm {} }} {}", pcm_of(chosen.output),
                        pcm_of(chosen.input.value_or(chosen.output)), control_for(chosen.output));
        snd_input_t* input = nullptr;
        int result = snd_input_buffer_open(&input, text.c_str(), std::ssize(text));
        if (result == 0) result = snd_config_load(snd_config, input);
        if (input != nullptr) snd_input_close(input);
        if (result == 0) return;
        snd_config_update_free_global();
        throw Error(fmt::format("ALSA's configuration cannot be added to: {}", snd_strerror(result)));
    }
    ~DefaultRedirected() { snd_config_update_free_global(); }
    DefaultRedirected(const DefaultRedirected&) = delete;
    DefaultRedirected& operator=(const DefaultRedirected&) = delete;

private:
    static std::string pcm_of(const FoundDevice& device) {
        if (!is_alsa_card(device)) return device.address == "default" ? "fxrack_default" : device.address;
        return fmt::format(R"({{ type plug slave {{ pcm "{}" rate "unchanged" channels "unchanged" }} }})",
                           device.address);
    }

    // RtAudio offers `default` only if a control of that name opens.
    static std::string control_for(const FoundDevice& device) {
        if (!is_alsa_card(device)) return device.address == "default" ? "" : "ctl.!default " + device.address;
        return fmt::format(R"(ctl.!default {{ type hw card "{}" }})",
                           device.address.substr(3, device.address.find(',') - 3));
    }
};

bool awaits_cards(const StreamRequest& request) {
    const AudioSettings& audio = request.audio;
    return request.is_exact && audio.output.starts_with("hw:") &&
           (audio.input.empty() || audio.input.starts_with("hw:"));
}

class AlsaDriver final : public RtDriver {
public:
    explicit AlsaDriver(const StreamRequest& request) : RtDriver(request.audio.api) {
        const std::vector<FoundDevice> found = awaits_cards(request) ? alsa_card_devices() : alsa_devices();
        if (found.empty()) throw Error("there is no free sound card");
        const DeviceChoice chosen = choose_devices(found, request);
        status_ = chosen.status(find_common_rate(request, chosen));
        status_.audio.block_frames = request.audio.block_frames;

        const DefaultRedirected redirected(chosen);
        RtAudio::StreamOptions options;
        options.flags = RTAUDIO_ALSA_USE_DEFAULT;
        options.numberOfBuffers = 3;
        const unsigned id = audio_->getDefaultOutputDevice();
        open(id, id, options);
        const double periods = options.numberOfBuffers;
        pace_ = PaceWatch((periods - 1) * status_.audio.block_frames / status_.audio.rate_hz);
        // A block waits in the card's buffer for as many periods as that granted, and in RtAudio for one more.
        report_round_trip((periods + 1) * status_.audio.block_frames);
    }
    ~AlsaDriver() override { close(); }

private:
    // It also settles the channels, of which some cards have fewer at high rates. Plug-ins claim 32 or more, and would
    // mix the spare ones.
    unsigned find_common_rate(const StreamRequest& request, const DeviceChoice& chosen) {
        std::vector<unsigned> rates_hz{request.audio.rate_hz};
        if (request.audio.rate_hz == 0) {
            rates_hz = chosen.output.device.rates_hz;
            std::ranges::sort(rates_hz, {},
                              [](unsigned hz) { return hz >= 44100 ? std::abs(std::log(hz / 48000.0)) : 1e6 / hz; });
        }
        for (const unsigned hz : rates_hz) {
            const auto channels = [hz](const FoundDevice& device, bool is_input, std::size_t needed) {
                return alsa_channels(device, is_input, hz,
                                     channels_to_open(needed, max_channels, is_alsa_card(device) ? 8 : 2));
            };
            outputs_ = channels(chosen.output, false, request.outputs);
            inputs_ = chosen.input ? channels(*chosen.input, true, request.inputs) : 0;
            if (outputs_ > 0 && (inputs_ > 0 || !chosen.input)) return hz;
        }
        const FoundDevice& device = outputs_ == 0 || !chosen.input ? chosen.output : *chosen.input;
        if (request.audio.rate_hz != 0)
            throw Error(
                fmt::format("{} cannot run at a rate of {} Hz", in_quotes(device.device.name), request.audio.rate_hz));
        throw Error(
            fmt::format("the input and the output {} have no rate in common", in_quotes(chosen.output.device.name)));
    }

    // RtAudio tells the card to run on through a dropout, so none is ever flagged.
    void play(AudioClient& client, float* in, float* out, std::size_t frames, bool dropped_out) noexcept override {
        const bool is_late =
            pace_.has_dropped_out(steady_seconds(), static_cast<double>(frames) / status_.audio.rate_hz);
        client.play(in, out, frames, dropped_out || is_late);
    }

    PaceWatch pace_;
};

}  // namespace

std::unique_ptr<Driver> open_alsa(const StreamRequest& request) {
    return std::make_unique<AlsaDriver>(request);
}

}  // namespace fxrack
