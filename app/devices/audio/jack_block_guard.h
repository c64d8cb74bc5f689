#pragma once

#include <jack/jack.h>

#include <algorithm>
#include <vector>

namespace fxrack {

// RtAudio's callback fails when the server's block changes. JACK then drops the client in the middle of a cycle, and a
// synchronous server waits 5 s for it, with every program silent. This plays silence instead, until the stream reopens.
struct JackBlockGuard {
    JackProcessCallback guarded = nullptr;
    void* argument = nullptr;
    jack_nframes_t block_frames = 0;
    std::vector<jack_port_t*> outputs;

    static int process(jack_nframes_t frames, void* guard) {
        const auto& self = *static_cast<const JackBlockGuard*>(guard);
        if (frames == self.block_frames) return self.guarded(frames, self.argument);
        for (jack_port_t* const port : self.outputs)
            std::fill_n(static_cast<float*>(jack_port_get_buffer(port, frames)), frames, 0.0F);
        return 0;
    }
};

}  // namespace fxrack
