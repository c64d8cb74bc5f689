// Foot controllers as they really behave.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "tests/studio/presets.h"
#include "tests/studio/stage.h"
#include "tests/support/measure.h"

namespace fxrack::test {
namespace {

// Sends each message at its time from now, and leaves the clock at the last.
void perform(Stage& stage, const std::vector<std::pair<double, std::string>>& messages) {
    double now_seconds = 0;
    for (const auto& [seconds, bytes] : messages) {
        stage.pass_time(seconds - std::exchange(now_seconds, seconds) - 0.1);
        stage.tell("midi " + bytes);
    }
}

std::string with_mappings(const std::string& mappings, const std::string& effect = "delay") {
    return chain_json(slot_json(effect, "fx"), R"("midi": [)" + mappings + "]");
}

void open_gig(Stage& stage, const std::vector<std::string>& presets) {
    std::string entries;
    for (std::size_t n = 0; n < presets.size(); ++n)
        entries += fmt::format(R"({}"{}")", n > 0 ? ", " : "",
                               stage.folder().write(fmt::format("{}.json", n), presets[n]).string());
    stage.obey(command::OpenFile{stage.folder().write("gig.json", setlist_json(entries))});
}

struct FootSwitch {
    std::string down;
    std::string up;
    double held_seconds = 0.15;
    bool latches = false;  // then a press sends `down` and the next `up`
};

TEST(Pedals, ASwitchThatIsBeingLearntRestsFromItsOtherJobs) {
    for (const std::string more : {"", R"(, "hold": true)"}) {
        Stage stage(with_mappings(R"({"number": 80, "target": "master.mute", "mode": "toggle")" + more +
                                  R"(}, {"number": 81, "target": "tuner", "mode": "toggle"})"));
        stage.tell("learn fx.bypass toggle");
        perform(stage, {{0.2, "B0 50 7F"}, {0.4, "B0 50 00"}, {0.6, "B0 51 7F"}, {1.5, "B0 50 7F"}, {2.3, "B0 50 00"}});
        EXPECT_EQ(stage.get("master.mute"), "false");
        EXPECT_EQ(stage.get("fx.bypass"), "true");
        EXPECT_EQ(stage.get("tuner"), "true");
        perform(stage, {{2.1, "B0 50 7F"}, {2.9, "B0 50 00"}});
        EXPECT_EQ(stage.get("master.mute"), "true");
    }
}

TEST(Pedals, OneThatNeverRestsGetsItsOtherJobBackAfterTenSeconds) {
    Stage stage(with_mappings(R"({"number": 11, "target": "fx.mix"})"));
    stage.tell("set fx.mix 100\nlearn fx.feedback");
    for (int move = 0; move < 12; ++move) {
        perform(stage, {{0.95, fmt::format("B0 0B {:02X}", move)}});
        EXPECT_EQ(stage.number("fx.mix") == 100, move < 11) << move;
    }
}

TEST(Pedals, AnySwitchIsLearntFromTwoPressesAsOneActionAPress) {
    for (const FootSwitch& foot : {FootSwitch{"B0 40 00", "B0 40 7F"},
                                   {"B0 50 64", "B0 50 00"},
                                   {"B0 50 01", "B0 50 00"},
                                   {"B0 50 40"},
                                   {"B0 50 01"},
                                   {"B0 50 7F", "B0 50 00", 0.35},
                                   {"B0 40 00", "B0 40 7F", 0.35},
                                   {"B0 50 7F", "B0 50 00", 0, true},
                                   {"B0 50 00", "B0 50 7F", 0, true},
                                   {"90 3C 01", "80 3C 40"},
                                   {"C0 05"}}) {
        for (const std::string target : {"fx.on", "tap"}) {
            SCOPED_TRACE(fmt::format("{}: {}, {}, {}", target, foot.down, foot.up, foot.held_seconds));
            Stage stage(chain_json(slot_json("delay", "fx")));
            int presses = 0;
            const auto press = [&](double step_seconds) {
                perform(stage, {{0, foot.latches && presses++ % 2 == 1 ? foot.up : foot.down}});
                if (!foot.latches) perform(stage, {{foot.held_seconds, foot.up}});
                stage.pass_time(step_seconds - foot.held_seconds);
            };
            stage.tell("learn " + target);
            press(0.5);
            press(3);
            for (int n = 0; n < 6; ++n) {
                const std::string before = stage.get("fx.bypass");
                press(0.6);
                EXPECT_EQ(stage.get("fx.bypass") != before, target == "fx.on");
            }
            EXPECT_NEAR(stage.number("tempo"), target == "tap" ? 100 : 120, 0.01);
        }
    }
}

TEST(Pedals, ABounceIsOnePressWhoseFirstEdgeActsAtOnce) {
    for (const char* const mode : {"toggle", "latching", "momentary"}) {
        Stage stage(with_mappings(fmt::format(R"({{"number": 80, "target": "fx.bypass", "mode": "{}"}})", mode)));
        perform(stage, {{1, "B0 50 7F"}});
        EXPECT_EQ(stage.get("fx.bypass"), "true") << mode;
        perform(stage, {{0.003, "B0 50 00"}, {0.006, "B0 50 7F"}, {0.1, "FE"}});
        EXPECT_EQ(stage.get("fx.bypass"), "true") << mode;
        perform(stage, {{0.1, "B0 50 00"}, {0.104, "B0 50 7F"}, {0.109, "B0 50 00"}, {0.3, "FE"}});
        EXPECT_EQ(stage.get("fx.bypass"), mode == std::string("toggle") ? "true" : "false") << mode;
    }
}

TEST(Pedals, AReleaseThatComesWithinTheBounceIsNotLost) {
    Stage stage(chain_json(slot_json("delay", "fx", R"("bypass": true)")));
    stage.tell("learn fx.on momentary");
    perform(stage, {{0, "B0 50 7F"}, {0.2, "B0 50 00"}, {5, "B0 50 7F"}, {5.005, "B0 50 00"}});
    EXPECT_EQ(stage.get("fx.bypass"), "false");
    stage.pass_time(0.02);
    EXPECT_EQ(stage.get("fx.on"), "false");
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "\"momentary\"", error_of([&] { stage.tell("learn fx.on momentry"); }));
}

TEST(Pedals, AHeldSwitchFiresAfterSixTenthsAndAShortPressOnItsRelease) {
    Stage stage(with_mappings(
        R"({"number": 80, "target": "fx.bypass", "mode": "toggle"}, {"number": 80, "target": "tuner", "mode": "toggle", "hold": true})"));
    const auto state = [&stage] { return stage.get("fx.bypass") + " " + stage.get("tuner"); };
    perform(stage, {{1, "B0 50 7F"}, {1.59, "FE"}});
    EXPECT_EQ(state(), "false false");
    perform(stage, {{0, "B0 50 00"}});
    EXPECT_EQ(state(), "true false");
    perform(stage, {{1, "B0 50 7F"}, {1.61, "FE"}});
    EXPECT_EQ(state(), "true true");
    perform(stage, {{1, "B0 50 00"}, {3, "FE"}});
    EXPECT_EQ(state(), "true true");
}

TEST(Pedals, AVolumePedalRunsFromSilenceToUnityWithTheSquareOfItsTravel) {
    for (const std::string target : {"master.level", "main.level", "fx.input_gain"}) {
        Stage stage(chain_json(slot_json("eq", "fx")));
        stage.tell("learn " + target + "\nmidi B0 07 01\nmidi B0 07 40");
        EXPECT_NEAR(stage.number(target), 40 * std::log10(64.0 / 127), 0.01);
        stage.tell("save again.json\npreset again.json\nmidi B0 07 7F");
        EXPECT_EQ(stage.number(target), 0);
        stage.tell("midi B0 07 00");
        EXPECT_EQ(stage.number(target), -100);
    }
    Stage stored(with_mappings(R"({"number": 7, "target": "main.level"})"));
    stored.tell("midi B0 07 7F");
    EXPECT_EQ(stored.number("main.level"), 24);
}

TEST(Pedals, HeelAndToeStretchTheTravelAndANewPresetMeetsThePedal) {
    const std::string pedal = with_mappings(
        R"({"number": 11, "target": "fx.mix", "heel": 10, "toe": 110}, {"number": 7, "target": "main.level", "max": 0, "follow": true})");
    Stage stage(chain_json());
    open_gig(stage, {pedal, pedal});
    for (const auto& [value, mix] : {std::pair{0, 0}, {10, 0}, {35, 25}, {110, 100}, {127, 100}}) {
        stage.tell(fmt::format("midi B0 0B {:X}", value));
        EXPECT_NEAR(stage.number("fx.mix"), mix, 1e-3);
    }
    stage.tell("midi B0 07 00");
    stage.play(silence(0.2));
    stage.tell("do preset.next");
    EXPECT_LT(peak_db(stage.play(sine(220, -12, 0.2))), -105);
    EXPECT_EQ(stage.number("fx.mix"), 25);
}

TEST(Programs, AStrayBankIsIgnoredAndCc32IsTheBankWhileCc0IsNought) {
    std::vector<std::string> presets(131);
    for (std::size_t n = 0; n < presets.size(); ++n)
        presets[n] = chain_json("", fmt::format(R"("tempo": {})", 100 + n));
    Stage stage(chain_json());
    open_gig(stage, presets);
    for (const auto& [lines, entry] : {std::pair{"midi B0 00 5A\nmidi C0 01", 1},
                                       {"midi B0 20 01\nmidi C0 02", 130},
                                       {"midi B0 20 00\nmidi C0 02", 2}}) {
        stage.tell(lines);
        EXPECT_EQ(stage.number("tempo"), 100 + entry) << lines;
    }
}

TEST(Programs, TheOneThatPlaysRestoresItsValuesAndKeepsItsTailAndAMappedOneStaysPut) {
    Stage stage(chain_json());
    open_gig(stage,
             {chain_json(slot_json("delay", "fx", R"("time": 200, "mix": 50)") + "," +
                             slot_json("metronome", "click", R"("level": -60)"),
                         R"("midi": [{"source": "program", "number": 1, "target": "fx.feedback", "mode": "toggle"}])"),
              chain_json()});
    stage.tell("midi C0 01\nset click.running true");
    EXPECT_EQ(stage.get("fx.feedback"), "100");
    const std::uint64_t identity = stage.preset().strips[0].identity.number;
    stage.play(joined({silence(0.1), impulse(0.1)}));
    stage.tell("midi C0 00");
    EXPECT_EQ(stage.get("fx.feedback") + stage.get("click.running"), "35true");
    EXPECT_EQ(stage.preset().strips[0].identity.number, identity);
    EXPECT_NEAR(peak_db(stage.play(silence(0.2))), -6, 0.1);
}

TEST(Tempo, AJumpOfTheClockIsFollowedWithinABeatAndAHalf) {
    for (const double jitter_seconds : {0.0, 0.001}) {
        std::mt19937 random(5);
        MidiClock clock;
        double seconds = 0;
        double tempo_bpm = 120;
        for (const double true_bpm : {120.0, 90.0, 140.0, 146.0, 60.0}) {
            for (int tick = 0; tick < 24 * 8; ++tick) {
                seconds += 2.5 / true_bpm;
                const double jitter = jitter_seconds * std::uniform_real_distribution(-1.0, 1.0)(random);
                tempo_bpm = clock.receive({0xF8}, seconds + jitter, tempo_bpm).tempo_bpm.value_or(tempo_bpm);
                ASSERT_TRUE(tick < 36 || std::abs(tempo_bpm - true_bpm) < (jitter_seconds > 0 ? 0.6 : 0.01))
                    << tempo_bpm << " for " << true_bpm << " at " << tick;
            }
        }
    }
}

TEST(Tempo, TheClockCanBeIgnored) {
    Stage stage(chain_json());
    stage.tell("set midi_clock false");
    for (int tick = 0; tick < 50; ++tick) perform(stage, {{0.01, "F8"}});
    EXPECT_EQ(stage.number("tempo"), 120);
    stage.tell("set midi_clock true\nmidi F8");
    EXPECT_GT(stage.number("tempo"), 200);
}

TEST(SlotFiles, APedalStepsInNaturalOrderPastWhatWillNotLoad) {
    for (const Stage::Mode mode : {Stage::Mode::render, Stage::Mode::live}) {
        Stage stage(chain_json(slot_json("convolver", "cab")), mode);
        for (const char* const name : {"cab.wav", "Cab 1.wav", "cab 02.wav", "Cab 10.wav"})
            stage.folder().write_audio(name, {impulse(0.01)});
        stage.folder().write("Cab 3.wav", "no audio");
        stage.tell("set cab.file \"Cab 1.wav\"");
        for (const auto& [way, name] : {std::pair{"next", "cab 02.wav"},
                                        {"next", "Cab 10.wav"},
                                        {"next", "cab.wav"},
                                        {"previous", "Cab 10.wav"}}) {
            stage.tell(std::string("do cab.file.") + way);
            EXPECT_EQ(std::filesystem::path(stage.preset().find_slot("cab")->file).filename(), name);
        }
        stage.controller().execute(command::Do{"cab.file.previous"}, 0);
        stage.tell("do cab.file.previous");
        EXPECT_TRUE(stage.preset().find_slot("cab")->file.ends_with("Cab 1.wav"));
    }
}

TEST(SlotFiles, ASavedLoopLoadsAndPlaysAsItWas) {
    Stage stage(chain_json(slot_json("looper", "fx")));
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "no loop", error_of([&] { stage.tell("do fx.save"); }));
    stage.tell("do fx.record");
    stage.play(stereo_noise(-20, 0.2));
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "still recording", error_of([&] { stage.tell("do fx.save"); }));
    stage.tell("do fx.record");
    stage.play(silence(0.2));
    const Stereo lap = stage.play(silence(0.2));
    stage.tell("do fx.save");
    stage.obey(command::Set{
        "fx.file", std::filesystem::directory_iterator(stage.folder() / "data/fxrack/recordings")->path().string()});
    EXPECT_LT(peak_db(after(stage.play(silence(0.2)).left, 0.1)), -200);
    stage.tell("do fx.play");
    stage.play(silence(0.2));
    EXPECT_LT(error_db(stage.play(silence(0.2)), lap), -100);
}

}  // namespace
}  // namespace fxrack::test
