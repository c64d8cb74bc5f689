#include "app/devices/audio/jack_steering.h"

#include <jack/jack.h>

#include <cstdlib>
#include <memory>

#include "app/devices/audio/real_function.h"

namespace fxrack {
namespace {

thread_local const JackSteering* jack_steering = nullptr;

}  // namespace

void JackSteering::steer(const std::function<void()>& open) const {
    const auto stop = [](const JackSteering*) { jack_steering = nullptr; };
    const std::unique_ptr<const JackSteering, decltype(stop)> while_opening(jack_steering = this, stop);
    open();
}

}  // namespace fxrack

const char** jack_get_ports(jack_client_t* client, const char* port_name_pattern, const char* type_name_pattern,
                            unsigned long flags) {
    static auto* const real = fxrack::real_function<decltype(jack_get_ports)>("jack_get_ports");
    const fxrack::JackSteering* const steering = fxrack::jack_steering;
    if (steering == nullptr) return real(client, port_name_pattern, type_name_pattern, flags);
    auto* const list = static_cast<const char**>(std::calloc(2, sizeof(const char*)));
    if (list != nullptr)
        list[0] = ((flags & JackPortIsOutput) != 0 ? steering->source_port : steering->sink_port).c_str();
    return list;
}

jack_nframes_t jack_get_buffer_size(jack_client_t* client) {
    static auto* const real = fxrack::real_function<decltype(jack_get_buffer_size)>("jack_get_buffer_size");
    return fxrack::jack_steering != nullptr ? fxrack::jack_steering->block_frames : real(client);
}

int jack_set_process_callback(jack_client_t* client, JackProcessCallback process_callback, void* arg) {
    static auto* const real = fxrack::real_function<decltype(jack_set_process_callback)>("jack_set_process_callback");
    const fxrack::JackSteering* const steering = fxrack::jack_steering;
    if (steering == nullptr || steering->guard == nullptr) return real(client, process_callback, arg);
    *steering->guard = {process_callback, arg, steering->block_frames};
    return real(client, fxrack::JackBlockGuard::process, steering->guard);
}
