#pragma once

#include <jack/jack.h>

#include <atomic>
#include <random>

#include "tests/support/signals.h"

namespace fxrack::test {

// Plays noise, notes, a pedal, a clock and program changes into the rack, on the default JACK server. Unlike the Desk
// it takes no lock, so it causes no dropout itself.
class Performer {
public:
    Performer();
    ~Performer();
    Performer(const Performer&) = delete;
    Performer& operator=(const Performer&) = delete;

    // False while the rack has no ports.
    bool patch();
    void play_midi(bool is_on) noexcept { plays_midi_ = is_on; }

private:
    bool join(jack_port_t* port, const char* type, std::size_t index);
    void play(std::size_t frames) noexcept;
    void write_midi(void* buffer) noexcept;

    jack_client_t* client_;
    Sides<jack_port_t*> outs_{};
    jack_port_t* pedal_ = nullptr;
    Stereo noise_ = stereo_noise(-24, 2);
    std::atomic<bool> plays_midi_ = false;
    std::size_t blocks_ = 0;
    std::minstd_rand random_{1};
};

}  // namespace fxrack::test
