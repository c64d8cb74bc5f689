#include <lv2/atom/forge.h>

#include <nlohmann/json.hpp>
#include <random>

#include "app/disk/json_text.h"
#include "app/documents/bundle.h"
#include "app/documents/stored.h"
#include "app/hosting/lv2/atom_text.h"
#include "app/hosting/lv2/own_files.h"
#include "app/hosting/lv2/urids.h"
#include "app/hosting/lv2/worker.h"
#include "app/hosting/scan/answers.h"
#include "tests/hosting/guests.h"

namespace fxrack::test {
namespace {

namespace fs = std::filesystem;

TEST_F(Hosting, FilesAreLoadedByTheFirstFrameAndFollowScenesAndUndo) {
    const Folder files;
    const std::string half = files.write("half.txt", "0.5");
    const std::string eighth = files.write("eighth.txt", "0.125");
    Stage stage(
        chain_json(guest_json("sampler", "", R"("file": ")" + half + R"(", "files": {"Second": ")" + half + "\"}")));
    EXPECT_EQ(stage.play(steady_level(1)).left.front(), 0.25F);
    stage.tell("store 1\nset fx.file:second " + eighth);
    EXPECT_EQ(gain_of(stage), 0.0625F);
    stage.tell("set fx.file \"\"");
    EXPECT_EQ(gain_of(stage), 0.125F);
    stage.tell("do scene.1");
    EXPECT_EQ(gain_of(stage), 0.25F);
    stage.tell("undo");
    EXPECT_EQ(gain_of(stage), 0.125F);
    EXPECT_MENTIONS(error_of([&] { stage.tell("set fx.file:second gone.txt"); }), "gone.txt");
}

TEST_F(Hosting, AFileReachesOneThatMisnamesItAndTakesNoPatch) {
    Stage stage(chain_json(guest_json("stubborn")));
    stage.tell("set fx.file " + stage.folder().write("gain.txt", "0.5").string());
    EXPECT_EQ(gain_of(stage), 0.5F);
}

TEST_F(Hosting, LiveTheWorkerRunsBesideTheAudioThread) {
    Stage stage(chain_json(guest_json("sampler")), Stage::Mode::live);
    stage.tell("set fx.file:second " + stage.folder().write("gain.txt", "0.5").string());
    EXPECT_EQ(gain_of(stage), 0.5F);
    stage.folder().write("gain.txt", "0.75");
    stage.controller().rack().conductor().send(MidiMessage{0xC0, 0, 0});
    // Reading the file allocates, so the guard would throw if the audio thread did that.
    wait_until([&] { return gain_of(stage) == 0.75F; }, "the worker's answer");
}

TEST_F(Hosting, ItsPresetsAreStockSettingsWithTheirStateAndFiles) {
    Stage stage(chain_json(), Stage::Mode::live);
    stage.tell("add main 1 lv2:urn:fxrack-test:sampler fx soft");
    EXPECT_EQ(gain_of(stage), 0.125F);
    EXPECT_TRUE(stage.get("fx.file").find("guests.lv2/half.txt") != std::string::npos);
    stage.obey(command::ResetSlot{"fx"});
    EXPECT_EQ(gain_of(stage), 0.5F);
    stage.tell("replace fx lv2:urn:fxrack-test:gain Loud");
    EXPECT_NEAR(gain_of(stage), 4 * 1.99526, 1e-4);
}

TEST_F(Hosting, StateThatItHasChangedByItselfIsSavedAndTravelsInABundle) {
    const Folder elsewhere;
    {
        Stage stage(chain_json(guest_json("sampler")));
        stage.tell("set fx.file " + stage.folder().write("a.txt", "0.5").string());
        stage.tell("set fx.file:second " + stage.folder().write("b.txt", "3").string());
        stage.tell("midi 90 14 40");
        EXPECT_FLOAT_EQ(gain_of(stage), 0.3F);
        stage.tell("save kept.json\nsave again.json\nmidi 90 28 40");
        EXPECT_FLOAT_EQ(gain_of(stage), 0.6F);
        stage.tell("save other.json");
        EXPECT_EQ(stage.folder().read("kept.json"), stage.folder().read("again.json"));
        EXPECT_LT(stage.folder().read("kept.json").size(), 4000U);
        EXPECT_EQ(std::distance(fs::directory_iterator(stage.folder() / "data/fxrack/plugin-files"), {}), 2);
        Findings findings;
        write_bundle("kept.json", elsewhere / "gig.zip", findings);
    }
    Stage stage(chain_json());
    stage.obey(command::LoadPreset{elsewhere / "gig.zip"});
    EXPECT_FLOAT_EQ(gain_of(stage), 0.3F);
}

TEST_F(Hosting, StateThatItHasChangedByItselfOutlastsBeingMadeAnew) {
    for (const Stage::Mode mode : {Stage::Mode::render, Stage::Mode::live}) {
        Stage stage(
            strips_json(strip_json("main", "", guest_json("sampler")) + ", " + strip_json("other", R"("input": [])")),
            mode);
        const std::string file = stage.folder().write("half.txt", "0.5");
        const auto gain_after = [&stage](const std::string& lines) {
            stage.tell(lines);
            return gain_of(stage);
        };
        EXPECT_FLOAT_EQ(gain_after("midi 90 14 40"), 0.2F);
        EXPECT_FLOAT_EQ(gain_after("set fx.file " + file), 0.1F);
        EXPECT_FLOAT_EQ(gain_after("midi 90 28 40"), 0.2F);
        EXPECT_FLOAT_EQ(gain_after("undo"), 0.4F);
        EXPECT_FALSE(stage.controller().rack().document().is_unsaved());
        EXPECT_FLOAT_EQ(gain_after("set fx.link false"), 0.4F);

        EXPECT_FLOAT_EQ(gain_after("midi 90 1E 40"), 0.3F);
        Wiring wiring = stage.controller().rack().wiring();
        wiring.rate_hz = 44100;
        stage.controller().rack().rewire(wiring);
        EXPECT_FLOAT_EQ(gain_of(stage), 0.3F);
        EXPECT_FLOAT_EQ(gain_after("midi 90 3C 40"), 0.6F);
        stage.obey(command::Move{"fx", 1, "other"});
        EXPECT_FLOAT_EQ(gain_of(stage), 1);
        stage.obey(command::Move{"fx", 1, "main"});
        EXPECT_FLOAT_EQ(gain_after("save kept.json"), 0.6F);

        // Another preset has a slot with the same id, and a stock setting a state of its own.
        EXPECT_FLOAT_EQ(gain_after("preset start.json"), 1);
        EXPECT_FLOAT_EQ(gain_after("preset kept.json"), 0.6F);
        EXPECT_FLOAT_EQ(gain_after("replace fx lv2:urn:fxrack-test:sampler soft"), 0.125F);
    }
}

TEST_F(Hosting, CopiesHaveTheStateThatItHasChangedByItself) {
    Stage stage(chain_json(guest_json("sampler")), Stage::Mode::live);
    stage.tell("midi 90 32 40");
    EXPECT_FLOAT_EQ(gain_of(stage), 0.5F);
    stage.obey(command::DuplicateSlot{"fx"});
    EXPECT_FLOAT_EQ(gain_of(stage), 0.25F);
    stage.tell("copy fx\npaste main 1 third");
    EXPECT_FLOAT_EQ(gain_of(stage), 0.125F);
}

TEST_F(Hosting, AnAutosaveTakesThePlaceOfTheLastButSparesThePresetsFiles) {
    Stage stage(chain_json(guest_json("sampler")));
    const auto autosave = [&](const std::string& note) {
        stage.tell("midi 90 " + note + " 40");
        gain_of(stage);
        lv2::save_in_place_of_last([&] { stage.tell("save auto.json"); });
    };
    autosave("0A");
    stage.tell("save mine.json");
    for (const char* const note : {"14", "0A", "1E", "28"}) autosave(note);
    EXPECT_EQ(std::distance(fs::directory_iterator(stage.folder() / "data/fxrack/plugin-files"), {}), 2);
    stage.tell("preset auto.json");
    EXPECT_FLOAT_EQ(gain_of(stage), 0.4F);
    stage.tell("preset mine.json");
    EXPECT_FLOAT_EQ(gain_of(stage), 0.1F);
}

TEST_F(Hosting, TheReleasedSampleKeepsItsSound) {
    Stage stage(chain_json());
    stage.obey(command::LoadPreset{source_path() / "tests/samples/guests/preset.json"});
    EXPECT_FLOAT_EQ(gain_of(stage), -0.25F * 0.5F * 0.5F * 0.2F * 0.75F);
    EXPECT_EQ(stage.warnings(), "");
}

TEST_F(Hosting, OneThatIsNotInstalledFailsARenderAndLiveIsKeptWhole) {
    const std::string absent =
        slot_json("lv2:urn:Absent:fuzz", "gone", R"("Drive": [1, 2], "lv2:on": "Some Choice")",
                  R"("file": "a.wav", "files": {"b": "b.wav"}, "state": {"urn:k": {"type": "Path", "file": "c.wav"},)"
                  R"( "urn:l": {"type": "urn:odd", "value": "AAEC"}})");
    const std::string preset = chain_json(absent + ", " + guest_json("wild"));
    EXPECT_MENTIONS(error_of([&] { Stage render(preset); }),
                    "slot \"gone\": the plug-in lv2:urn:Absent:fuzz is not installed");

    Stage stage(preset, Stage::Mode::live);
    EXPECT_EQ(gain_of(stage), 0.5F);
    EXPECT_MENTIONS(error_of([&] { stage.tell("add main 1 lv2:urn:Absent:fuzz x"); }), "is not installed");
    fs::create_directory("deeper");
    stage.tell("save deeper/kept.json");
    Findings findings;
    const SlotState kept = *read_preset("deeper/kept.json", findings).find_slot("gone");
    EXPECT_EQ(kept.effect, "lv2:urn:Absent:fuzz");
    EXPECT_MENTIONS(kept.unknown, R"("Drive":[1,2],"lv2:on":"Some Choice")");
    EXPECT_EQ(kept.file, stage.folder() / "a.wav");
    EXPECT_EQ(kept.file_of("file:b"), stage.folder() / "b.wav");
    EXPECT_EQ(kept.state.items(), (std::vector<GuestProperty>{{"urn:k", "Path", "", stage.folder() / "c.wav"},
                                                              {"urn:l", "urn:odd", "AAEC"}}));
}

TEST_F(Hosting, TheScenesFilesOfOneThatIsNotInstalledFollowASaveAndABundle) {
    Stage stage(
        chain_json(slot_json("lv2:urn:Absent:fuzz", "gone"),
                   R"("scenes": [{"values": {"gone.file": "a.wav", "gone.file:b": "b.wav", "gone.mode": "b.wav"}}])"),
        Stage::Mode::live);
    stage.folder().write("a.wav", "one");
    stage.folder().write("b.wav", "other");
    fs::create_directory("deeper");
    stage.tell("save deeper/kept.json");
    EXPECT_MENTIONS(stage.folder().read("deeper/kept.json"), R"("gone.file": "../a.wav")");
    Findings findings;
    write_bundle("deeper/kept.json", "gig.zip", findings);
    stage.tell("preset gig.zip");
    const SharedList<SceneValue>& values = stage.preset().scenes.at(0).values;
    EXPECT_MENTIONS(values[0].value, "/bundles/");
    EXPECT_EQ(stage.folder().read(values[0].value), "one");
    EXPECT_EQ(stage.folder().read(values[1].value), "other");
    EXPECT_EQ(values[2].value, "b.wav");
}

TEST_F(Hosting, AStateThatIsDamagedOrLacksItsFileIsNamedAndNotSavedOver) {
    for (const auto& [entry, cause] :
         std::map<std::string, std::string>{{R"("type": "Float", "value": "soft")", "\"soft\" is no such number"},
                                            {R"("type": "Path", "file": "gone.txt")", "gone.txt"},
                                            {R"("type": "urn:x", "value": "not base")", "base 64"}}) {
        const std::string preset = chain_json(guest_json("sampler", "", R"("state": {"urn:key": {)" + entry + "}}"));
        EXPECT_MENTIONS(error_of([&] { Stage render(preset); }), cause);
        Stage stage(preset, Stage::Mode::live);
        EXPECT_MENTIONS(stage.warnings(), cause);
        EXPECT_EQ(gain_of(stage), 1);
        stage.tell("save kept.json");
        EXPECT_MENTIONS(stage.folder().read("kept.json"), "urn:key");
    }
}

// An object that holds a vector of URIDs, a tuple and a sequence, all named after `run`.
lv2::AtomBytes nested_atom(const std::string& run) {
    std::array<std::uint64_t, 64> room{};
    LV2_Atom_Forge forge;
    lv2_atom_forge_init(&forge, &lv2::urid_map());
    lv2_atom_forge_set_buffer(&forge, reinterpret_cast<std::uint8_t*>(room.data()), sizeof room);
    const auto named = [&run](const char* name) { return lv2::urid_of("urn:" + run + ":" + name); };
    std::array<LV2_Atom_Forge_Frame, 3> frames{};
    const std::array urids{named("a"), named("b"), named("a")};
    lv2_atom_forge_object(&forge, frames.data(), named("id"), named("type"));
    lv2_atom_forge_key(&forge, named("vector"));
    lv2_atom_forge_vector(&forge, sizeof urids[0], forge.URID, urids.size(), urids.data());
    lv2_atom_forge_key(&forge, named("tuple"));
    lv2_atom_forge_tuple(&forge, &frames[1]);
    lv2_atom_forge_literal(&forge, "odd", 3, named("datatype"), 0);
    lv2_atom_forge_sequence_head(&forge, &frames[2], named("unit"));
    lv2_atom_forge_frame_time(&forge, 5);
    lv2_atom_forge_urid(&forge, named("c"));
    const auto* const atom = reinterpret_cast<const LV2_Atom*>(room.data());
    return {atom->type, {reinterpret_cast<const char*>(atom + 1), atom->size}};
}

TEST(AtomText, EveryUridWithinAValueGoesByItsUri) {
    GuestProperty text = lv2::to_property("key", nested_atom("one"));
    for (std::size_t at = 0; (at = text.value.find("urn:one:")) != std::string::npos;)
        text.value.replace(at, 8, "urn:two:");
    EXPECT_EQ(lv2::to_atom(text.type, text.value).body, nested_atom("two").body);
}

TEST(AtomText, AnyBytesComeBackAsTheyWereAndAnyDamageIsAtWorstAnError) {
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round) {
        constexpr std::array types{LV2_ATOM__Int, LV2_ATOM__Long, LV2_ATOM__String, LV2_ATOM__Chunk, LV2_ATOM__Bool};
        lv2::AtomBytes atom{lv2::urid_of(types[round % types.size()]), std::string(random() % 10, '\0')};
        for (char& byte : atom.body) byte = static_cast<char>(random() % 3 == 0 ? 0 : random());
        const GuestProperty text = lv2::to_property("key", atom);
        ASSERT_EQ(lv2::to_atom(text.type, text.value).body, atom.body) << text.type;

        GuestProperty damaged = lv2::to_property("key", nested_atom("one"));
        damaged.value[random() % damaged.value.size()] = "AB/= z"[random() % 6];
        error_of([&] { lv2::to_atom(damaged.type, damaged.value); });
    }
}

TEST(PluginCache, WhatTheScannerNeverTellsCountsAsNoAnswer) {
    const std::string text =
        lv2::to_text(lv2::StudiedPlugin{"stamp", {.uri = "urn:x", .ports = {{.kind = lv2::Port::Kind::audio}}}});
    lv2::StudiedPlugin plugin;
    EXPECT_TRUE(lv2::from_text(text, plugin));
    for (const char* const damage : {R"({"family": 6})", R"({"memory_bytes": -1e30})", R"({"ports": []})"}) {
        Json value = parse_json(text);
        value["description"].update(parse_json(damage));
        EXPECT_FALSE(lv2::from_text(value.dump(), plugin)) << damage;
    }
    for (const char* const damage :
         {R"({"role": 7})", R"({"least_bytes": 1e12})", R"({"min": 2})", R"({"max": 1e99})"}) {
        Json value = parse_json(text);
        value["description"]["ports"][0].update(parse_json(damage));
        EXPECT_FALSE(lv2::from_text(value.dump(), plugin)) << damage;
    }
    lv2::PluginList list;
    Json value = parse_json(lv2::to_text(lv2::PluginList{.entries = {{.family = Family::source}}}));
    EXPECT_TRUE(lv2::from_text(value.dump(), list));
    value["entries"][0]["family"] = 6;
    EXPECT_FALSE(lv2::from_text(value.dump(), list));
}

TEST(MessageRing, KeepsMessagesWholeAndInOrderRoundItsEndAndRefusesWhatDoesNotFit) {
    lv2::MessageRing ring(50);
    std::mt19937 random(1);
    for (int round = 0; round < 200; ++round) {
        std::vector<std::string> sent;
        for (std::size_t used = 0;;) {
            const std::string message(random() % 30, static_cast<char>(random()));
            used += 4 + message.size();
            ASSERT_EQ(ring.write(static_cast<std::uint32_t>(message.size()), message.data()), used <= 50);
            if (used > 50) break;
            sent.push_back(message);
        }
        std::vector<std::string> received;
        ring.drain(
            [&](std::uint32_t size, const void* body) { received.emplace_back(static_cast<const char*>(body), size); });
        ASSERT_EQ(received, sent);
    }
}

}  // namespace
}  // namespace fxrack::test
