// The kernel's own sound cards. The loop-back card's device 1 is the far end of the cables in its device 0.
#include <fmt/core.h>
#include <sys/inotify.h>

#include <cstring>

#include "tests/rehearsal/guest.h"
#include "tests/studio/pipewire.h"
#include "tests/support/measure.h"

namespace fxrack::test {
namespace {

using testing::IsSubstring;

struct SampleFormat {
    const char* name;
    std::size_t bytes;
    int bits;
    std::size_t channels = 2;
    int rate_hz = 48000;
};

class Cards : public Guest {
protected:
    void TearDown() override {
        if (!std::filesystem::exists("/command")) return;
        run({"--version"}).wait();
        far_ends_.clear();
        shell("rmmod snd_aloop || true; rmmod snd_dummy || true");
    }

    // While they are open, the card allows only their format.
    void open_far_ends(const SampleFormat& format) {
        std::string bytes;
        for (const float sample : sine(1000, -20, 1, format.rate_hz)) {
            const auto whole = static_cast<std::int32_t>(std::lround(std::ldexp(sample, format.bits - 1)));
            for (std::size_t n = 0; n < format.channels; ++n)
                bytes.append(reinterpret_cast<const char*>(&whole), format.bytes);
        }
        const std::string flags =
            fmt::format("-q -D hw:Loopback,1 -t raw -f {} -c {} -r {}", format.name, format.channels, format.rate_hz);
        folder().write("tone.raw", bytes);
        shell("rm -f loop; mkfifo loop");
        for (const std::string& job : {std::string("while cat tone.raw; do :; done >loop"),
                                       "exec aplay " + flags + " loop", "exec arecord " + flags + " heard.raw"})
            far_ends_.emplace_back(folder(), "far", Arguments{"sh", "-c", job}, environment());
        shell(
            "for way in c p; do until grep -q RUNNING /proc/asound/Loopback/pcm1$way/sub0/status; do sleep 0.1; done; "
            "done");
    }

    // A whole quarter of a second of it on the second channel, with all else 60 dB below.
    void await_clean_tone(const SampleFormat& format) {
        const auto is_there = [&] {
            const std::string bytes = folder().read("heard.raw");
            const std::size_t frame_bytes = format.bytes * format.channels;
            Signal latest(format.rate_hz / 4);
            if (bytes.size() / frame_bytes < latest.size()) return false;
            const char* next = &bytes[(bytes.size() / frame_bytes - latest.size()) * frame_bytes + format.bytes];
            for (float& sample : latest) {
                std::uint32_t word = 0;
                std::memcpy(&word, std::exchange(next, next + frame_bytes), format.bytes);
                sample = std::ldexp(static_cast<float>(static_cast<std::int32_t>(word << (32 - format.bits))), -31);
            }
            return std::abs(tone_db(latest, 1000, format.rate_hz) + 26) < 0.05 &&
                   alias_db(latest, 1000, format.rate_hz) < -60;
        };
        until(is_there, format.name);
    }

    int dropouts() {
        program().tell("quit");
        EXPECT_EQ(program().wait(), 0);
        return std::stoi(program().output().substr(program().output().find("xruns") + 7));
    }

    const Arguments on_dummy_{"--api", "alsa", "--input", "Dummy", "--output", "Dummy"};
    std::list<Process> far_ends_;
};

TEST_F(Cards, EachSampleFormatAndCountOfChannelsPlays) {
    for (const SampleFormat& format :
         {SampleFormat{"S16_LE", 2, 16}, {"S24_3LE", 3, 24, 10, 44100}, {"S24_LE", 4, 24}, {"S32_LE", 4, 32}}) {
        shell("modprobe snd-aloop pcm_substreams=1");
        open_far_ends(format);
        play({"--api", "alsa", "--input", "Loopback,0", "--output", "Loopback,0"});
        await_clean_tone(format);
        TearDown();
    }
}

TEST_F(Cards, ARateThatTheTwoDoNotShareIsAnError) {
    shell("modprobe snd-aloop pcm_substreams=1; modprobe snd-dummy");
    open_far_ends({"S16_LE", 2, 16, 2, 96000});
    const Arguments pair{"run", "--headless", "--api", "alsa", "--input", "Loopback,0", "--output", "Dummy"};
    EXPECT_EQ(run(pair).wait(), 1);
    EXPECT_PRED_FORMAT2(IsSubstring, "no rate in common", program().errors());
    EXPECT_EQ(run({"run", "--headless", "--api", "alsa", "--output", "Loopback,0", "--rate", "48000"}).wait(), 1);
    EXPECT_PRED_FORMAT2(IsSubstring, "cannot run at a rate of 48000 Hz", program().errors());
}

TEST_F(Cards, TheRoundTripIsFourBlocks) {
    shell("modprobe snd-aloop pcm_substreams=1");
    ASSERT_EQ(run({"latency", "--api", "alsa", "--block", "2048", "--output", "Loopback,0", "--input", "Loopback,1",
                   "--json"})
                  .wait(),
              0)
        << program().errors();
    EXPECT_NEAR(std::stoi(program().output().substr(10)), 4 * 2048, 256);
}

TEST_F(Cards, TheNamedCardOpensBesideADeadDefaultAndCountsItsDropouts) {
    shell("modprobe snd-aloop; modprobe snd-dummy");
    folder().write(".asoundrc", "pcm.!default { type gone }\nctl.!default { type gone }\n");
    play(on_dummy_);
    until([this] { return is_running("Dummy"); }, "the card");
    EXPECT_FALSE(is_running("Loopback"));
    for (int n = 0; n < 2; ++n)
        shell(fmt::format("sleep 1; kill -STOP {0}; sleep 0.4; kill -CONT {0}", program().id()));
    sleep(1);
    EXPECT_GE(dropouts(), 2);
}

TEST_F(Cards, ACardIsWaitedForWhenItIsPulledOutAndPlaysAgainAfterASuspend) {
    shell("modprobe snd-dummy");
    play(on_dummy_);
    shell("echo snd_dummy.0 >/sys/bus/platform/drivers/snd_dummy/unbind; modprobe snd-aloop index=0");
    await_words("the rack keeps its values");
    sleep(1);
    EXPECT_FALSE(is_running("Loopback"));
    shell("until rmmod snd_dummy; do sleep 0.2; done; modprobe snd-dummy index=1");
    until([this] { return is_running("Dummy"); }, "the card's return");

    shell(
        "echo 1 >/sys/module/suspend/parameters/pm_test_delay; echo devices >/sys/power/pm_test; echo mem "
        ">/sys/power/state");
    until([this] { return is_running("Dummy"); }, "the card's waking");
    EXPECT_GE(dropouts(), 2);
}

TEST_F(Cards, TheDefaultIsLeftAloneWhileACardIsWaitedFor) {
    shell("modprobe snd-aloop; modprobe snd-dummy");
    // Whoever opens this default opens the file too.
    const std::string tripwire = folder().write("tripwire", "");
    folder().write(".asoundrc",
                   "ctl.!default { type hw card Loopback }\n"
                   "pcm.!default { type file slave.pcm null file /dev/null infile \"" +
                       tripwire + "\" }\n");
    const int openings = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    inotify_add_watch(openings, tripwire.c_str(), IN_OPEN);
    const auto has_been_opened = [openings] {
        std::array<char, 4096> events{};
        return read(openings, events.data(), events.size()) > 0;
    };
    play(on_dummy_);
    shell("echo snd_dummy.0 >/sys/bus/platform/drivers/snd_dummy/unbind");
    await_words("the rack keeps its values");
    EXPECT_TRUE(has_been_opened()) << "by the first look at all devices";
    sleep(2);
    EXPECT_FALSE(has_been_opened());
    close(openings);
}

TEST_F(Cards, PipeWirePlaysOnThemAndWaitsForOneThatIsPulledOut) {
    const SampleFormat format{"S24_3LE", 3, 24};
    shell("modprobe snd-aloop pcm_substreams=1; udevadm settle");
    PipeWire pipewire(*this, true);
    const auto await_card = [&] {
        wait_until(
            [&] {
                return pipewire.default_of("source").find("aloop") != std::string::npos &&
                       pipewire.default_of("sink").find("aloop") != std::string::npos;
            },
            "the card");
    };
    await_card();
    open_far_ends(format);
    play({});
    await_clean_tone(format);

    far_ends_.clear();
    shell("echo snd_aloop.0 >/sys/bus/platform/drivers/snd_aloop/unbind");
    await_words("has gone");
    shell("echo snd_aloop.0 >/sys/bus/platform/drivers/snd_aloop/bind");
    await_words("audio is running on pipewire");
    until([this] { return is_running("Loopback"); }, "the card's return");
}

}  // namespace
}  // namespace fxrack::test
