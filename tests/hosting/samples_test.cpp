// tests/samples/version1/extended is a data folder as the program wrote it, with every key that version 1 has gained
// since its first release. It never changes. One preset has guests, which is why these tests are here.
#include <nlohmann/json.hpp>

#include "app/control/edits/edits.h"
#include "app/documents/json_fields.h"
#include "app/documents/library.h"
#include "app/documents/own_things.h"
#include "app/documents/round_trips.h"
#include "app/documents/stored.h"
#include "tests/hosting/guests.h"

namespace fxrack::test {
namespace {

class Extended : public Hosting {
protected:
    void SetUp() override {
        std::filesystem::create_directories(data_);
        std::filesystem::copy(source_path() / "tests/samples/version1/extended", data_,
                              std::filesystem::copy_options::recursive);
    }
    void TearDown() override {
        EXPECT_EQ(findings_.warnings, std::vector<std::string>());
        EXPECT_EQ(findings_.unknowns, std::vector<std::string>());
    }

    // A later release may write more keys, but has to write each of these with its value.
    template <typename Read, typename Write>
    auto saved_whole(const std::filesystem::path& file, const Read& read, const Write& write) {
        const Json before = read_json(file).flatten();
        auto content = read(file, findings_);
        write(file, content);
        const Json after = read_json(file).flatten();
        for (const auto& [place, value] : before.get_ref<const Json::object_t&>())
            EXPECT_EQ(after.value(place, Json("missing")).dump(), value.dump()) << file << place;
        return content;
    }

    static void expect_trio(const Preset& preset, const std::filesystem::path& files) {
        for (const auto& [target, value] : {std::pair{"beats_per_bar", "3"},
                                            {"guitar.send.room", "-12"},
                                            {"voice.virtual_mic", "true"},
                                            {"gain.Gain.right", "-6"}})
            EXPECT_EQ(get_value(preset, {}, target), value) << target;
        EXPECT_EQ(preset.send, (std::vector<MidiPacket>{{0xC3, 5}, {0xF0, 0x7D, 1, 2, 0xF7}}));
        EXPECT_EQ(preset.find_slot("drive")->name, "Green one");
        EXPECT_EQ(preset.find_slot("sampler")->file_of("file:second"), files / "quarter.txt");
        EXPECT_EQ(preset.find_slot("gain")->state[0].file, files / "quarter.txt");
        EXPECT_EQ(preset.scenes.at(0).send, (std::vector<MidiPacket>{{0xB3, 0x14, 0}}));
        EXPECT_EQ(preset.scenes.at(1).values[1].value, files / "half.txt");
        const Mapping& pedal = preset.mappings.at(0);
        EXPECT_TRUE(pedal.heel == 120 && pedal.toe == 8 && pedal.has_audio_taper && pedal.follow);
        EXPECT_EQ(preset.mappings.at(1).source, MidiSource::program);
        EXPECT_TRUE(preset.mappings.at(2).hold);
        EXPECT_EQ(preset.mappings.at(3).source, MidiSource::macro);
    }

    Stage stage_{chain_json()};
    std::filesystem::path data_ = stage_.folder() / "data/fxrack";
    Findings findings_;
};

TEST_F(Extended, PresetsAndTheKeptRackOpenWhole) {
    expect_trio(saved_whole(data_ / "presets/Trio.json", read_preset, write_preset), data_ / "files");
    EXPECT_EQ(saved_whole(data_ / "presets/Every effect.json", read_preset, write_preset).slot_count(), 30U);
    const Session session = saved_whole(data_ / "last-rack.json", read_session, write_session);
    expect_trio(session.preset, data_ / "files");
    EXPECT_EQ(get_value(session.preset, {}, "voice.send.room"), "-3");
    saved_whole(data_ / "stock.json", read_preset, write_preset);
    EXPECT_EQ(read_own_stock().at(0).name, "Mine");
}

TEST_F(Extended, TheSetlistTheSettingsAndTheRoundTripsOpenWhole) {
    const Setlist setlist = saved_whole(data_ / "setlist.json", read_setlist, write_setlist);
    EXPECT_EQ(setlist.presets, (std::vector<std::string>{"Trio", "Every effect"}));
    EXPECT_TRUE(setlist.mappings.at(1).hold);

    const Settings settings = saved_whole(data_ / "settings.json", read_settings, write_settings);
    EXPECT_EQ(std::tie(settings.input_dbu, settings.midi_clock, settings.send_clock, settings.remote),
              std::tuple(std::optional(12.5F), false, true, "127.0.0.1:8440"));
    EXPECT_EQ(settings.midi_outputs, (std::vector<std::string>{"Floor", "Amp"}));
    EXPECT_EQ(settings.favourites.at(0), "Trio");
    EXPECT_EQ(settings.folders.at("response"), "/music/cabs");

    const RoundTrip trip = saved_whole(
        data_ / "round-trips.json", [](const std::filesystem::path&, Findings&) { return read_round_trips().at(0); },
        [](const std::filesystem::path&, const RoundTrip& one) { keep_round_trip(one); });
    EXPECT_EQ(trip.audio, (AudioSettings{"jack", "cable", "cable", 48000, 256}));
    EXPECT_EQ(trip.frames, 256);
}

// A player's edits are in that folder, so a release that named it otherwise would seem to have lost them.
TEST_F(Extended, TheBundleOpensWholeAndInTheSameFolder) {
    const std::filesystem::path folder = data_ / "bundles/setlist-36ddfe6822690543";
    const LoadedSetlist loaded = load_setlist(data_ / "gig.zip");
    ASSERT_EQ(loaded.file, folder / "setlist.json");
    const Setlist setlist = saved_whole(loaded.file, read_setlist, write_setlist);
    expect_trio(saved_whole(setlist.presets.at(0), read_preset, write_preset), folder / "files");
    saved_whole(setlist.presets.at(1), read_preset, write_preset);
    stage_.obey(command::LoadPreset{data_ / "gig.zip"});
    EXPECT_EQ(stage_.preset().name, "Trio");
    EXPECT_EQ(stage_.warnings().find("slot"), std::string::npos) << stage_.warnings();
}

}  // namespace
}  // namespace fxrack::test
