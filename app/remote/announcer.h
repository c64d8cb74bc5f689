#pragma once

#include <avahi-client/client.h>
#include <avahi-client/publish.h>
#include <avahi-common/thread-watch.h>

#include <cstdint>
#include <string>

namespace fxrack {

// Names the page on the local network through Avahi, for as long as it lives and whenever that runs. It tells no key.
class Announcer {
public:
    Announcer(const std::string& name, std::uint16_t port);
    ~Announcer();
    Announcer(const Announcer&) = delete;
    Announcer& operator=(const Announcer&) = delete;

private:
    // On Avahi's thread, or before that starts.
    void connect();
    void follow(AvahiClient* client, AvahiClientState state);
    void publish(AvahiClient* client);
    void take_another_name();

    std::string name_;
    std::uint16_t port_;
    AvahiThreadedPoll* poll_ = avahi_threaded_poll_new();
    AvahiClient* client_ = nullptr;
    AvahiEntryGroup* group_ = nullptr;  // the client's
};

}  // namespace fxrack
