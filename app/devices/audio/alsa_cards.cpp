#include "app/devices/audio/alsa_cards.h"

#include <alsa/asoundlib.h>
#include <fmt/core.h>

namespace fxrack {
namespace {

template <typename T>
using AlsaOwned = std::unique_ptr<T, void (*)(T*)>;

template <typename T>
AlsaOwned<T> alsa_new(int (*allocate)(T**), void (*release)(T*)) {
    T* made = nullptr;
    if (allocate(&made) < 0) throw std::bad_alloc();
    return {made, release};
}

AlsaOwned<snd_ctl_t> open_control(const std::string& name) {
    snd_ctl_t* control = nullptr;
    if (snd_ctl_open(&control, name.c_str(), SND_CTL_NONBLOCK) < 0) control = nullptr;
    return {control, [](snd_ctl_t* open) { snd_ctl_close(open); }};
}

// What one direction of a device can do. It holds the device open.
class PcmProbe {
public:
    PcmProbe(const std::string& address, bool is_input) {
        snd_pcm_t* pcm = nullptr;
        if (snd_pcm_open(&pcm, address.c_str(), is_input ? SND_PCM_STREAM_CAPTURE : SND_PCM_STREAM_PLAYBACK,
                         SND_PCM_NONBLOCK) < 0)
            return;
        pcm_.reset(pcm);
        if (snd_pcm_hw_params_any(pcm, params_.get()) < 0) pcm_.reset();
    }

    unsigned most_channels() const {
        unsigned count = 0;
        return pcm_ && snd_pcm_hw_params_get_channels_max(params_.get(), &count) == 0
                   ? std::min<unsigned>(count, max_channels)
                   : 0;
    }
    bool has_rate(unsigned hz) const {
        return pcm_ && snd_pcm_hw_params_test_rate(pcm_.get(), params_.get(), hz, 0) == 0;
    }
    bool keep_to_rate(unsigned hz) { return pcm_ && snd_pcm_hw_params_set_rate(pcm_.get(), params_.get(), hz, 0) == 0; }
    bool has_channels(std::size_t count) const {
        return snd_pcm_hw_params_test_channels(pcm_.get(), params_.get(), static_cast<unsigned>(count)) == 0;
    }

private:
    AlsaOwned<snd_pcm_t> pcm_{nullptr, [](snd_pcm_t* open) { snd_pcm_close(open); }};
    AlsaOwned<snd_pcm_hw_params_t> params_ = alsa_new(snd_pcm_hw_params_malloc, snd_pcm_hw_params_free);
};

// The names are those that RtAudio 5 and 6 give, which settings have stored.
void add_if_free(std::vector<FoundDevice>& found, const std::string& address, const std::string& name,
                 const std::string& other_name) {
    FoundDevice one{.device = {"alsa", name}, .address = address, .other_name = other_name};
    for (const bool is_input : {false, true}) {
        const PcmProbe probe(address, is_input);
        (is_input ? one.device.inputs : one.device.outputs) = probe.most_channels();
        if (!one.device.rates_hz.empty()) continue;
        for (const unsigned hz :
             {8000, 11025, 16000, 22050, 32000, 44100, 48000, 88200, 96000, 176400, 192000, 352800, 384000}) {
            if (probe.has_rate(hz)) one.device.rates_hz.push_back(hz);
        }
    }
    if (one.device.inputs + one.device.outputs > 0) found.push_back(std::move(one));
}

void add_card(std::vector<FoundDevice>& found, int number) {
    const AlsaOwned<snd_ctl_t> control = open_control(fmt::format("hw:{}", number));
    const auto card = alsa_new(snd_ctl_card_info_malloc, snd_ctl_card_info_free);
    const auto pcm = alsa_new(snd_pcm_info_malloc, snd_pcm_info_free);
    if (!control || snd_ctl_card_info(control.get(), card.get()) < 0) return;
    const std::string name = snd_ctl_card_info_get_name(card.get());
    for (int device = -1; snd_ctl_pcm_next_device(control.get(), &device) == 0 && device >= 0;) {
        snd_pcm_info_set_device(pcm.get(), device);
        for (const snd_pcm_stream_t stream : {SND_PCM_STREAM_PLAYBACK, SND_PCM_STREAM_CAPTURE}) {
            snd_pcm_info_set_stream(pcm.get(), stream);
            if (snd_ctl_pcm_info(control.get(), pcm.get()) == 0) break;
        }
        add_if_free(found, fmt::format("hw:{},{}", snd_ctl_card_info_get_id(card.get()), device),
                    fmt::format("hw:{},{}", name, device),
                    fmt::format("{} ({})", name, snd_pcm_info_get_id(pcm.get())));
    }
}

}  // namespace

std::vector<FoundDevice> alsa_devices() {
    std::vector<FoundDevice> found;
    if (open_control("default")) add_if_free(found, "default", "default", "Default ALSA Device");
    for (int card = -1; snd_card_next(&card) == 0 && card >= 0;) add_card(found, card);
    if (open_control("pulse")) add_if_free(found, "pulse", "pulse", "PulseAudio Sound Server");
    tell_twins_apart(found);
    return found;
}

std::vector<FoundDevice> alsa_card_devices() {
    std::vector<FoundDevice> found;
    for (int card = -1; snd_card_next(&card) == 0 && card >= 0;) add_card(found, card);
    tell_twins_apart(found);
    return found;
}

bool is_alsa_card(const FoundDevice& device) noexcept {
    return device.address.starts_with("hw:");
}

std::size_t alsa_channels(const FoundDevice& device, bool is_input, unsigned rate_hz, std::size_t least) {
    PcmProbe probe(device.address, is_input);
    if (!probe.keep_to_rate(rate_hz)) return 0;
    const std::size_t most = probe.most_channels();
    std::size_t count = std::min(least, most);
    while (count < most && !probe.has_channels(count)) ++count;
    return count;
}

}  // namespace fxrack
