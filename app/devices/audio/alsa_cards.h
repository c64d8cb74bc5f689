// ALSA's devices, asked directly: RtAudio hides those whose sample format it lacks. Everything may block.
#pragma once

#include "app/devices/audio/device_choice.h"

namespace fxrack {

// `default` if it works, then each card's. One that is in use is left out.
std::vector<FoundDevice> alsa_devices();
// The cards' alone. Looking at `default` opens its mixer, which starts whichever card comes first.
std::vector<FoundDevice> alsa_card_devices();

bool is_alsa_card(const FoundDevice& device) noexcept;

// The fewest channels from `least` up that the device can be opened with at that rate, or else the most below; 0 if it
// cannot run at that rate.
std::size_t alsa_channels(const FoundDevice& device, bool is_input, unsigned rate_hz, std::size_t least);

}  // namespace fxrack
