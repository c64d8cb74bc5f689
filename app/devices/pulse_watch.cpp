#include "app/devices/pulse_watch.h"

#include <pulse/pulseaudio.h>

#include <utility>

namespace fxrack {

PulseWatch::PulseWatch()
    : loop_(pa_mainloop_new()),
      context_(loop_ != nullptr ? pa_context_new(pa_mainloop_get_api(loop_), "fxrack-watch") : nullptr) {
    // A failure shows in its state.
    if (context_ != nullptr) pa_context_connect(context_, nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr);
}

PulseWatch::~PulseWatch() {
    if (context_ != nullptr) {
        pa_context_disconnect(context_);
        pa_context_unref(context_);
    }
    if (loop_ != nullptr) pa_mainloop_free(loop_);
}

bool PulseWatch::has_news() {
    if (context_ == nullptr) return true;
    while (pa_mainloop_iterate(loop_, 0, nullptr) > 0) continue;
    if (pa_context_get_state(context_) != PA_CONTEXT_READY) return true;
    if (!std::exchange(has_asked_, true)) subscribe();
    return !is_subscribed_ || std::exchange(has_news_, false);
}

void PulseWatch::subscribe() {
    const auto on_event = [](pa_context*, pa_subscription_event_type_t event, std::uint32_t, void* self) {
        if ((event & PA_SUBSCRIPTION_EVENT_TYPE_MASK) != PA_SUBSCRIPTION_EVENT_CHANGE)
            static_cast<PulseWatch*>(self)->has_news_ = true;
    };
    const auto on_answer = [](pa_context*, int has_worked, void* self) {
        static_cast<PulseWatch*>(self)->is_subscribed_ = has_worked != 0;
    };
    const auto devices = static_cast<pa_subscription_mask_t>(PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SOURCE);
    pa_context_set_subscribe_callback(context_, on_event, this);
    if (pa_operation* const request = pa_context_subscribe(context_, devices, on_answer, this))
        pa_operation_unref(request);
}

}  // namespace fxrack
