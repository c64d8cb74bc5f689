// On JACK: the player's own connections, the virtual microphone's ports, and a measured round trip.
#include <gtest/gtest.h>

#include "app/documents/round_trips.h"
#include "tests/studio/cable.h"
#include "tests/studio/presets.h"
#include "tests/studio/studio.h"
#include "tests/support/measure.h"

namespace fxrack::test {
namespace {

class Patching : public testing::Test, protected Studio {
protected:
    using Peers = std::vector<std::string>;

    void play(const std::string& preset, const Arguments& more = {}) {
        Arguments arguments{"run", "--headless", "--api", "jack", "--preset", folder().write("live.json", preset)};
        arguments.insert(arguments.end(), more.begin(), more.end());
        run(arguments);
    }
};

TEST_F(Patching, NewBlocksInARowStallNoServerAndLeaveTheRackConnected) {
    start_server();
    play(gain_json(-6));
    ask("tempo");
    await_gain(-6);
    for (const unsigned frames : {1024, 128, 512, 64}) {
        desk().set_block(frames);
        // JACK itself may stall on a connection to a client that is just being activated.
        const std::string words = "in blocks of " + std::to_string(frames);
        until(
            [&] {
                return program().errors().find(words) != std::string::npos && !desk().peers("fxrack:inport 1").empty();
            },
            words);
        await_gain(-6);
    }
    EXPECT_PRED_FORMAT2(testing::IsNotSubstring, "SuspendRefNum", folder().read("jackd.err"));
}

TEST_F(Patching, ANewBlockKeepsThePlayersConnections) {
    start_server();
    play(gain_json(-6));
    await_gain(-6);
    desk().part("fxrack:outport 0", "system:playback_1");
    desk().take(silence(1));
    const Peers before = desk().peers("fxrack:outport 0");
    desk().set_block(512);
    until(
        [&] {
            return program().errors().find("audio is running") != std::string::npos &&
                   !desk().peers("fxrack:inport 1").empty();
        },
        "the return");
    EXPECT_EQ(desk().peers("fxrack:outport 0"), before);
    EXPECT_EQ(desk().peers("system:playback_1"), Peers{});
    EXPECT_EQ(desk().peers("system:playback_2"), Peers{"fxrack:outport 1"});
}

TEST_F(Patching, TheVirtualMicrophoneIsAPairOfPortsThatOutlastsTheStream) {
    start_server();
    play(strips_json(R"({"input": [1, 2], "output": [], "level": -6, "virtual_mic": true, "slots": []})"));
    until([this] { return desk().join("fxrack-mic:right", "desk-recorder:1"); }, "the ports");
    const auto is_heard_there_alone = [this] {
        if (!desk().join("desk-player:1", "fxrack:inport 1") || !desk().join("fxrack:outport 1", "desk-recorder:0"))
            return false;
        const Stereo out = desk().take(sine(1000, -20, 0.3));
        return std::abs(tone_db(after(out.right, 0.1), 1000) + 26) < 0.05 && peak_db(out.left) < -200;
    };
    until(is_heard_there_alone, "the tone");
    desk().set_block(512);
    until(is_heard_there_alone, "the tone after a new block");
    EXPECT_EQ(desk().peers("fxrack-mic:right"), Peers{"desk-recorder:1"});
}

TEST_F(Patching, ACardWithOneOutputGetsTheMeanAndNoWarning) {
    start_server();
    const Cable cable(environment().at("JACK_DEFAULT_SERVER"));
    play(chain_json(), {"--output", "cable", "--input", "system"});
    until(
        [this] {
            return desk().join("desk-player:1", "fxrack:inport 1") &&
                   desk().join("fxrack:outport 0", "desk-recorder:0");
        },
        "the ports");
    desk().take(silence(0.1));
    EXPECT_NEAR(tone_db(desk().take(sine(1000, -20, 0.2)).left, 1000), -26.02, 0.05);
    EXPECT_PRED_FORMAT2(testing::IsNotSubstring, "silent", program().errors());
}

TEST_F(Patching, LatencyIsMeasuredThroughACableAndKept) {
    start_server();
    EXPECT_EQ(run({"latency", "--api", "jack"}).wait(), 1);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "cable", program().errors());

    const Cable cable(environment().at("JACK_DEFAULT_SERVER"));
    EXPECT_EQ(run({"latency", "--api", "jack", "--input", "cable", "--output", "cable", "--json"}).wait(), 0);
    EXPECT_EQ(program().output(), "{\"frames\": 956, \"ms\": 19.917}\n");  // JACK delays a loop by a block
    setenv("XDG_DATA_HOME", (folder() / "data").c_str(), 1);
    EXPECT_EQ(read_round_trips().at(0).frames, 956);
    EXPECT_EQ(read_round_trips().at(0).audio, (AudioSettings{"jack", "cable", "cable", 48000, 256}));
}

}  // namespace
}  // namespace fxrack::test
