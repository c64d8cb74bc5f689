#pragma once

#include <jack/jack.h>

#include <memory>
#include <string>
#include <utility>

#include "tests/support/signals.h"

namespace fxrack::test {

// A JACK client that turns what it gets upside down, and hands it on 12 dB lower and later.
class Cable {
public:
    static constexpr std::size_t delay_frames = 700;

    explicit Cable(const std::string& server)
        : client_(jack_client_open("cable", static_cast<jack_options_t>(JackNoStartServer | JackServerName), nullptr,
                                   server.c_str()),
                  jack_client_close),
          in_(jack_port_register(client_.get(), "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0)),
          out_(jack_port_register(client_.get(), "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0)) {
        jack_set_process_callback(client_.get(), carry, this);
        jack_activate(client_.get());
    }

private:
    static int carry(jack_nframes_t frames, void* cable) {
        auto& self = *static_cast<Cable*>(cable);
        const auto* const in = static_cast<const float*>(jack_port_get_buffer(self.in_, frames));
        auto* const out = static_cast<float*>(jack_port_get_buffer(self.out_, frames));
        for (std::size_t n = 0; n < frames; ++n)
            out[n] = std::exchange(self.line_[self.position_++ % delay_frames], -0.25F * in[n]);
        return 0;
    }

    Signal line_ = Signal(delay_frames);
    std::size_t position_ = 0;
    std::unique_ptr<jack_client_t, int (*)(jack_client_t*)> client_;
    jack_port_t* in_;
    jack_port_t* out_;
};

}  // namespace fxrack::test
