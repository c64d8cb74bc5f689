#pragma once

struct pa_context;
struct pa_mainloop;

namespace fxrack {

// Tells when PulseAudio's devices are worth listing again. RtAudio 5 leaks a little each time that it lists them.
class PulseWatch {
public:
    PulseWatch();
    ~PulseWatch();
    PulseWatch(const PulseWatch&) = delete;
    PulseWatch& operator=(const PulseWatch&) = delete;

    // Whether one may have come or gone since the last call. It never waits, and without a server it says yes.
    bool has_news();

private:
    void subscribe();

    pa_mainloop* loop_;
    pa_context* context_;
    bool has_asked_ = false;
    bool is_subscribed_ = false;
    bool has_news_ = true;
};

}  // namespace fxrack
