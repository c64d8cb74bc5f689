#include <fmt/core.h>

#include <thread>

#include "app/devices/audio/drivers.h"
#include "app/devices/audio/jack_steering.h"
#include "app/devices/audio/rt_driver.h"
#include "dsp/model/wording.h"

namespace fxrack {
namespace {

using namespace std::chrono_literals;

DeviceChoice choose_on_jack(const StreamRequest& request, JackPatchbay& patchbay) {
    const std::vector<FoundDevice> found = patchbay.devices();
    if (found.empty()) throw Error("no server is running, or it has no device");
    DeviceChoice chosen = choose_devices(found, request);
    // The first client that has outputs may be any program at all.
    if (request.audio.input.empty() && chosen.input && chosen.input->id != found.front().id &&
        chosen.input->id != chosen.output.id)
        chosen.input.reset();
    return chosen;
}

class JackDriver final : public RtDriver {
public:
    JackDriver(const StreamRequest& request, JackPatchbay& patchbay)
        : RtDriver("jack"),
          patchbay_(patchbay),
          name_(patchbay.free_stream_name()),
          chosen_(choose_on_jack(request, patchbay)) {
        if (!request.is_exact) patchbay.remembered.clear();
        status_ = chosen_.status(chosen_.output.preferred_rate_hz);
        inputs_ = channels_to_open(request.inputs, status_.inputs);
        outputs_ = channels_to_open(request.outputs, status_.outputs);
        open_ports();
        if (shares_ports_) {
            input_ports_ = own_ports("inport", inputs_);
            guard_.outputs = own_ports("outport", outputs_);
        }
        room_.resize((outputs_ + microphone_channels) * status_.audio.block_frames);
        microphone_ = patchbay.microphone.get();
        report_round_trip(static_cast<double>(audio_->getStreamLatency()) +
                          (input_ports_.empty() ? status_.audio.block_frames : 0));
    }
    ~JackDriver() override { close(); }

    void start(AudioClient& client) override {
        RtDriver::start(client);
        patchbay_.connect(name_, status_.audio.input, status_.audio.output);
    }

    std::string look_for_fault() override {
        if (!patchbay_.is_alive()) return "the JACK server has gone";
        if (patchbay_.block_frames() != status_.audio.block_frames || patchbay_.rate_hz() != status_.audio.rate_hz)
            return "the JACK server has changed its block or rate";
        std::string missing = find_missing_device();
        missing.empty() ? remember_patching() : patchbay_.remembered.clear();
        return missing;
    }

    void offer_microphone() override {
        if (!patchbay_.microphone)
            patchbay_.microphone = std::make_unique<JackMicrophone>(patchbay_.free_client_name("fxrack-mic"));
        microphone_ = patchbay_.microphone.get();
    }
    bool has_microphone() const noexcept override { return true; }

    void await_closing() override {
        for (int tries = 0; tries < 100 && audio_->isStreamOpen(); ++tries) std::this_thread::sleep_for(10ms);
        std::this_thread::sleep_for(50ms);
    }

private:
    void open_ports() {
        const std::vector<std::string> sinks = patchbay_.audio_ports_of(status_.audio.output, JackPortIsInput);
        const std::vector<std::string> sources = patchbay_.sources_of(status_.audio.input);
        if (sinks.empty() || (chosen_.input && sources.empty())) throw Error("the device has gone");
        RtAudio::StreamOptions options;
        options.streamName = name_;
        options.flags = RTAUDIO_JACK_DONT_CONNECT;
        JackSteering{chosen_.input ? sources.front() : sinks.front(), sinks.front(), patchbay_.block_frames(),
                     shares_ports_ ? &guard_ : nullptr}
            .steer([&] {
                const unsigned id = audio_->getDefaultOutputDevice();
                open(id, id, options);
            });
    }

    std::vector<jack_port_t*> own_ports(const char* kind, std::size_t count) const {
        std::vector<jack_port_t*> ports(count);
        for (std::size_t n = 0; n < count; ++n) ports[n] = patchbay_.find_port(fmt::format("{}:{} {}", name_, kind, n));
        if (std::ranges::count(ports, nullptr) > 0) ports.clear();
        return ports;
    }

    // A card's monitor may outlast its input, under the same name.
    std::string find_missing_device() {
        const AudioSettings& audio = status_.audio;
        if (chosen_.input && (!patchbay_.has_client(audio.input) ||
                              (chosen_.input->monitor_of.empty() && patchbay_.true_inputs(audio.input) == 0)))
            return fmt::format("the input {} has gone", in_quotes(audio.input));
        return patchbay_.has_client(audio.output) ? "" : fmt::format("the output {} has gone", in_quotes(audio.output));
    }

    // The server disconnects a stream that has failed, so what was seen counts only once another block has played.
    void remember_patching() {
        if (callbacks_ == 0) return;  // it has not been connected yet
        if (!seen_patching_.empty() && callbacks_ > callbacks_when_seen_ + 1) patchbay_.remembered = seen_patching_;
        seen_patching_ = patchbay_.patching_of(name_);
        callbacks_when_seen_ = callbacks_;
    }

    // RtAudio hands over the input of the block before, so the present one is read where that is allowed.
    void play(AudioClient& client, float* in, float* out, std::size_t frames, bool dropped_out) noexcept override {
        for (std::size_t n = 0; n < input_ports_.size(); ++n) {
            const void* const present = jack_port_get_buffer(input_ports_[n], static_cast<jack_nframes_t>(frames));
            copy({static_cast<const float*>(present), frames}, {in + n * frames, frames});
        }
        client.play(in, room_.data(), frames, dropped_out);
        const ConstSamples played = room_;
        copy(played.first(outputs_ * frames), {out, outputs_ * frames});
        if (JackMicrophone* const microphone = microphone_)
            microphone->write(
                {played.subspan(outputs_ * frames, frames), played.subspan((outputs_ + 1) * frames, frames)});
    }

    // On JACK 2, any client of the process can use the buffers of the stream's ports.
    bool shares_ports_ = jack_library() == JackLibrary::jack2;
    JackBlockGuard guard_;
    JackPatchbay& patchbay_;
    std::string name_;
    DeviceChoice chosen_;
    JackPatchbay::Patching seen_patching_;
    std::uint64_t callbacks_when_seen_ = 0;
    std::vector<jack_port_t*> input_ports_;
    std::vector<float> room_;
    std::atomic<JackMicrophone*> microphone_ = nullptr;
};

}  // namespace

std::unique_ptr<Driver> open_jack(const StreamRequest& request, JackPatchbay& patchbay) {
    return std::make_unique<JackDriver>(request, patchbay);
}

}  // namespace fxrack
