#pragma once

#include "tests/studio/process.h"

namespace fxrack::test {

// JACK on its dummy driver, at 48 kHz in blocks of 256. It waits for no client, so one that is late drops out.
class RealTimeServer {
public:
    RealTimeServer(const Folder& folder, const std::string& name)
        : environment_(environment_for(folder, name)),
          process_(folder, "jackd", {"jackd", "--name", name, "--realtime", "-d", "dummy", "--period", "256"},
                   environment_) {
        const Arguments trial{"run", "--headless", "--api", "jack", "--seconds", "0.1"};
        wait_until([&] { return call_fxrack(folder, trial, environment_).status == 0; }, "the JACK server");
    }

    // For its clients.
    const Environment& environment() const noexcept { return environment_; }

private:
    static Environment environment_for(const Folder& folder, const std::string& name) {
        Environment environment = private_environment(folder);
        environment["JACK_DEFAULT_SERVER"] = name;
        return environment;
    }

    Environment environment_;
    Process process_;
};

}  // namespace fxrack::test
