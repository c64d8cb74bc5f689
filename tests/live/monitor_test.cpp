// Cards as PipeWire offers them: what a card plays comes back as an input, under the card's own name.
#include <gtest/gtest.h>

#include "tests/studio/presets.h"
#include "tests/studio/studio.h"

namespace fxrack::test {
namespace {

using Ports = std::vector<std::string>;

class JackMonitors : public testing::Test, protected Studio {
protected:
    using Card = std::unique_ptr<jack_client_t, int (*)(jack_client_t*)>;

    Card plug_in(const char* name, const Ports& ports) {
        const auto options = static_cast<jack_options_t>(JackNoStartServer | JackServerName);
        Card card(jack_client_open(name, options, nullptr, environment().at("JACK_DEFAULT_SERVER").c_str()),
                  jack_client_close);
        if (!card) throw std::runtime_error("the card cannot be made");
        for (const std::string& port : ports) {
            jack_port_register(card.get(), port.c_str(), JACK_DEFAULT_AUDIO_TYPE,
                               port.starts_with("playback") ? JackPortIsInput : JackPortIsOutput, 0);
        }
        jack_set_process_callback(
            card.get(), [](jack_nframes_t, void*) { return 0; }, nullptr);
        jack_activate(card.get());
        return card;
    }

    void play(const Arguments& devices) {
        Arguments arguments{"run",  "--headless", "--api",
                            "jack", "--preset",   folder().write("live.json", chain_json())};
        arguments.insert(arguments.end(), devices.begin(), devices.end());
        run(arguments);
        ask("tempo");
        desk().take(silence(0.02));  // the server shows connections from its next block on
    }
};

TEST_F(JackMonitors, AMonoCardsSecondInputIsNotItsMonitor) {
    start_server();
    const Card card = plug_in("card", {"monitor_FL", "monitor_FR", "capture_MONO", "playback_FL", "playback_FR"});
    play({"--input", "card", "--output", "card"});
    EXPECT_EQ(desk().peers("card:capture_MONO"), Ports{"fxrack:inport 0"});
    EXPECT_EQ(desk().peers("card:monitor_FL"), Ports{});
    EXPECT_EQ(desk().peers("card:monitor_FR"), Ports{});
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "there is no input 2", program().errors());
}

TEST_F(JackMonitors, AMonitorNeverStandsInForAnInputThatHasGone) {
    start_server();
    const Card card = plug_in("card", {"capture_1", "monitor_1", "playback_1"});
    play({"--input", "card"});
    jack_port_unregister(card.get(), jack_port_by_name(card.get(), "card:capture_1"));
    until([this] { return program().errors().find("\"card\" has gone") != std::string::npos; }, "the warning");
    sleep(1);
    EXPECT_EQ(desk().peers("card:monitor_1"), Ports{});
    jack_port_register(card.get(), "capture_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    until([this] { return !desk().peers("card:capture_1").empty(); }, "the input's return");
}

TEST_F(JackMonitors, ACardThatOnlyPlaysIsRefusedAsItsOwnInput) {
    start_server();
    const Card card = plug_in("card", {"monitor_1", "playback_1"});
    EXPECT_EQ(run({"run", "--headless", "--api", "jack", "--input", "card", "--output", "card"}).wait(), 1);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "no input but what it plays", program().errors());
}

TEST_F(JackMonitors, TheRackNeverTakesItselfForTheInput) {
    start_server();
    // The rack's ports take the places that these leave, ahead of the card's.
    Card gone = plug_in("gone", {"1", "2", "3", "4"});
    const Card card = plug_in("card", {"capture_1", "capture_2"});
    gone.reset();
    play({"--input", "card"});
    EXPECT_EQ(desk().peers("fxrack:inport 0"), Ports{"card:capture_1"});
    EXPECT_EQ(desk().peers("fxrack:inport 1"), Ports{"card:capture_2"});
}

}  // namespace
}  // namespace fxrack::test
