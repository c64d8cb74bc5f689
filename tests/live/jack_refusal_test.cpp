// A server that a crash has stalled takes some 20 s to come round, so its answers are played here instead.
#include <gtest/gtest.h>
#include <jack/jack.h>

#include <cstdarg>

#include "app/devices/audio/jack_patchbay.h"
#include "app/devices/audio/real_function.h"
#include "tests/studio/stage.h"

namespace fxrack::test {
namespace {

// While there are any, each stands for the server's answer to one client.
thread_local std::vector<int> jack_refusals;

// Returns the fault, and how many clients were tried.
std::pair<std::string, std::size_t> patchbay_against(const std::vector<int>& refusals) {
    jack_refusals = refusals;
    const std::string fault = error_of([] { JackPatchbay(); });
    return {fault, refusals.size() - std::exchange(jack_refusals, {}).size()};
}

TEST(JackRefusal, AStalledServerIsAskedThreeTimesAndAMissingOneOnce) {
    constexpr int stalled = JackFailure | JackServerError;
    constexpr int missing = JackFailure | JackServerFailed;
    const std::string no_server = "no audio on jack: no server is running";
    using Result = std::pair<std::string, std::size_t>;
    EXPECT_EQ(patchbay_against({stalled, stalled, stalled, missing}),
              Result("no audio on jack: the server takes no client", 3));
    EXPECT_EQ(patchbay_against({stalled, missing, missing}), Result(no_server, 2));
    EXPECT_EQ(patchbay_against({missing, missing}), Result(no_server, 1));
    EXPECT_EQ(patchbay_against({missing | stalled, missing}), Result(no_server, 1));
}

}  // namespace
}  // namespace fxrack::test

jack_client_t* jack_client_open(const char* client_name, jack_options_t options, jack_status_t* status, ...) {
    if (std::vector<int>& refusals = fxrack::test::jack_refusals; !refusals.empty()) {
        *status = static_cast<jack_status_t>(refusals.front());
        refusals.erase(refusals.begin());
        return nullptr;
    }
    std::va_list more;
    va_start(more, status);
    const char* const server = (options & JackServerName) != 0 ? va_arg(more, const char*) : nullptr;
    va_end(more);
    return fxrack::real_function<decltype(jack_client_open)>("jack_client_open")(client_name, options, status, server);
}
