#include "tests/soak/performer.h"

#include <jack/midiport.h>

#include <cerrno>
#include <stdexcept>

namespace fxrack::test {

Performer::Performer() : client_(jack_client_open("performer", JackNoStartServer, nullptr)) {
    if (client_ == nullptr) throw std::runtime_error("the JACK server refuses the performer");
    outs_ = {jack_port_register(client_, "left", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0),
             jack_port_register(client_, "right", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0)};
    pedal_ = jack_port_register(client_, "pedal", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(
        client_, [](jack_nframes_t frames, void* self) { return static_cast<Performer*>(self)->play(frames), 0; },
        this);
    jack_activate(client_);
}

Performer::~Performer() {
    jack_client_close(client_);
}

bool Performer::patch() {
    join(outs_[1], JACK_DEFAULT_AUDIO_TYPE, 1);
    return join(outs_[0], JACK_DEFAULT_AUDIO_TYPE, 0) && join(pedal_, JACK_DEFAULT_MIDI_TYPE, 0);
}

bool Performer::join(jack_port_t* port, const char* type, std::size_t index) {
    const char** const sinks = jack_get_ports(client_, "^fxrack", type, JackPortIsInput);
    std::size_t count = 0;
    while (sinks != nullptr && sinks[count] != nullptr) ++count;
    const int status = index < count ? jack_connect(client_, jack_port_name(port), sinks[index]) : -1;
    jack_free(static_cast<void*>(sinks));
    return status == 0 || status == EEXIST;
}

void Performer::play(std::size_t frames) noexcept {
    const auto buffer_of = [frames](jack_port_t* port) {
        return jack_port_get_buffer(port, static_cast<jack_nframes_t>(frames));
    };
    const ConstBlock part = noise_.block().part(blocks_ % (noise_.frames() / frames) * frames, frames);
    for (std::size_t side = 0; side < 2; ++side)
        copy(part[side], {static_cast<float*>(buffer_of(outs_[side])), frames});
    jack_midi_clear_buffer(buffer_of(pedal_));
    if (++blocks_ % 4 == 0 && plays_midi_) write_midi(buffer_of(pedal_));
}

void Performer::write_midi(void* buffer) noexcept {
    const auto send = [buffer](auto... bytes) {
        const std::array message{static_cast<std::uint8_t>(bytes)...};
        jack_midi_event_write(buffer, 0, message.data(), message.size());
    };
    const std::size_t value = random_() % 128;
    send(0xF8);
    send(0xB0, 11, value);
    send(0x90, 40 + value % 24, random_() % 2 * 90);
    if (random_() % 200 == 0) send(0xC0, value % 3);
}

}  // namespace fxrack::test
