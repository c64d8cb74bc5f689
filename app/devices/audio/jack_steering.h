#pragma once

#include <functional>
#include <string>

#include "app/devices/audio/jack_block_guard.h"

namespace fxrack {

// RtAudio finds a JACK device by its place in a list that changes while it opens, takes its name for a regular
// expression, and asks for the block at a time when PipeWire does not know it. So this program stands in for some of
// libjack's functions, and while `open` runs on this thread, RtAudio sees one device with these ports and this block.
struct JackSteering {
    std::string source_port;
    std::string sink_port;
    unsigned block_frames;
    JackBlockGuard* guard = nullptr;  // if any, it is put ahead of the callback

    void steer(const std::function<void()>& open) const;
};

}  // namespace fxrack
