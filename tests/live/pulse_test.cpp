#include <gtest/gtest.h>

#include <csignal>
#include <cstring>

#include "tests/studio/presets.h"
#include "tests/studio/studio.h"
#include "tests/support/measure.h"

namespace fxrack::test {
namespace {

// A PulseAudio server of the test's own, with two cards that lead nowhere.
class Pulse : public testing::Test, protected Studio {
protected:
    void start_pulse() {
        const auto sink = [](const std::string& name) {
            return "module-null-sink format=float32le rate=48000 norewinds=1 sink_name=" + name +
                   " sink_properties=device.description=" + name;
        };
        std::filesystem::remove(folder() / "pulse-socket");
        server_.emplace(
            folder(), "pulse",
            Arguments{"pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm", "--realtime=no",
                      "-L", sink("Speakers"), "-L", sink("Interface"), "-L",
                      "module-native-protocol-unix auth-anonymous=1 socket=" + (folder() / "pulse-socket").string()},
            environment());
        wait_until([this] { return pactl({"info"}) == 0; }, "PulseAudio");
    }

    int pactl(Arguments arguments) {
        arguments.insert(arguments.begin(), "pactl");
        return Process(folder(), "pactl", arguments, environment()).wait();
    }

    void play(Arguments arguments) {
        const std::string tone = chain_json(slot_json("generator", "tone", R"("frequency": 1000, "level": -20)"));
        arguments.insert(arguments.begin(), {"run", "--headless", "--preset", folder().write("tone.json", tone)});
        run(arguments);
    }

    void await_tone(double level_db) {
        Process listener(folder(), "parec",
                         {"parec", "-d", "Speakers.monitor", "--format=float32le", "--rate=48000", "--channels=1",
                          "--latency-msec=20"},
                         environment());
        until(
            [&] {
                const std::string bytes = listener.output();
                Signal latest(2400);
                const std::size_t size = latest.size() * sizeof(float);
                if (bytes.size() < size) return false;
                std::memcpy(latest.data(), &bytes[bytes.size() / sizeof(float) * sizeof(float) - size], size);
                return std::abs(tone_db(latest, 1000) - level_db) < 0.1;
            },
            "the tone");
    }

    // The server numbers its clients, and each listing of the devices is several new ones.
    void await_end_of_listing() {
        const auto newest_client = [this] {
            pactl({"list", "short", "clients"});
            const std::string lines = folder().read("pactl.out");
            return std::stoi(lines.substr(lines.rfind('\n', lines.size() - 2) + 1));
        };
        until(
            [&] {
                const int before = newest_client();
                sleep(1);
                return newest_client() == before + 1;
            },
            "a second without a listing");
    }

    std::size_t times_said(const std::string& words) {
        const std::string errors = program().errors();
        std::size_t count = 0;
        for (std::size_t at = errors.find(words); at != std::string::npos; at = errors.find(words, at + 1)) ++count;
        return count;
    }

    std::optional<Process> server_;
};

TEST_F(Pulse, SoundReturnsWithTheServer) {
    start_pulse();
    play({"--api", "pulse", "--output", "speak", "--input", "Interface"});
    await_tone(-20);
    server_->send_signal(SIGKILL);
    server_.reset();
    program().tell("set tone.level -30");
    EXPECT_EQ(ask("tone.level"), "-30");
    start_pulse();
    await_tone(-30);
    program().tell("quit");
    EXPECT_EQ(program().wait(), 0) << program().errors();
}

TEST_F(Pulse, AnInputThatVanishesIsWaitedForAndNoOtherTaken) {
    start_pulse();
    play({"--api", "pulse", "--output", "Speakers", "--input", "Interface"});
    await_tone(-20);
    await_end_of_listing();
    ASSERT_EQ(pactl({"unload-module", "1"}), 0);
    until([this] { return times_said("the rack keeps its values") > 0; }, "the warning");
    sleep(1);
    EXPECT_EQ(times_said("audio is running"), 0U);
    ASSERT_EQ(pactl({"load-module", "module-null-sink", "sink_name=Interface",
                     "sink_properties=device.description=Interface"}),
              0);
    until([this] { return times_said("audio is running") > 0; }, "the return");
    await_tone(-20);
}

TEST_F(Pulse, TheOutputsOwnMonitorIsNoDefaultInput) {
    start_pulse();
    ASSERT_EQ(pactl({"set-default-source", "Speakers.monitor"}), 0);
    play({"--api", "pulse", "--output", "Speakers"});
    await_tone(-20);
    EXPECT_EQ(times_said("there is no input"), 1U);
}

// As with PipeWire, where a card's monitor has the card's own name.
TEST_F(Pulse, AnInputIsToldFromAMonitorOfTheSameName) {
    start_pulse();
    const std::string name = "Monitor of Card";
    const Arguments input{"load-module", "module-null-source", "source_name=input", "description='" + name + "'"};
    const Arguments output{"load-module", "module-null-sink", "sink_name=output",
                           "sink_properties=device.description=Card"};
    for (const auto& modules : {std::array{input, output}, std::array{output, input}}) {
        std::vector<std::string> numbers;
        for (const Arguments& module : modules) {
            ASSERT_EQ(pactl(module), 0);
            numbers.push_back(std::to_string(std::stoi(folder().read("pactl.out"))));
        }
        play({"--api", "pulse", "--output", "Speakers", "--input", name});
        ask("tempo");
        pactl({"list", "short", "sources"});
        const std::string sources = folder().read("pactl.out");
        const int wanted = std::stoi(sources.substr(sources.rfind('\n', sources.find("\tinput\t")) + 1));
        pactl({"list", "source-outputs"});
        EXPECT_PRED_FORMAT2(testing::IsSubstring, "Source: " + std::to_string(wanted) + "\n",
                            folder().read("pactl.out"));
        program().end();
        for (const std::string& number : numbers) pactl({"unload-module", number});
    }
}

TEST_F(Pulse, AlsaPlaysThroughItsDefaultDevice) {
    start_pulse();
    environment()["ALSA_CONFIG_PATH"] =
        folder().write("alsa.conf", "ctl.default { type pulse }\npcm.default { type pulse }\n");
    ASSERT_EQ(pactl({"set-default-sink", "Speakers"}), 0);
    ASSERT_EQ(pactl({"set-default-source", "Interface.monitor"}), 0);
    play({"--api", "alsa", "--rate", "48000", "--block", "1024", "--stats"});
    await_tone(-20);
    program().tell("quit");
    EXPECT_EQ(program().wait(), 0);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, R"("rate": 48000, "block": 1024)", program().output());
}

}  // namespace
}  // namespace fxrack::test
