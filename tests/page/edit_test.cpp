#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/page/page.h"

namespace fxrack::test {
namespace {

TEST_F(Page, BuildsARigAndASetlistFromNothing) {
    start_with(chain_json());
    phone.tap_each({"Edit", "Add an effect to Main"});
    phone.type("Search the effects", "convol");
    phone.await("control('Convolver') && !control('Delay')");
    phone.tap_each({"Convolver", "convolver.file"});
    phone.pick_file("Upload", studio.folder().write("notes.txt", "no sound"));
    phone.await_text("“notes.txt” was not uploaded");
    phone.pick_file("Upload", studio.folder().write_audio("Ünïcode & #1.wav", {scaled(impulse(0.01), 0.5)}));
    phone.await_attribute("Ünïcode & #1.wav", "aria-current", "true");
    phone.tap_each({"Close", "convolver.normalize"});
    studio.await_gain(-6.02);

    // In its first stock setting, as in the window.
    phone.tap_each({"Add an effect to Main", "Gate"});
    phone.await_value("gate.threshold", "-60.0 dB");
    phone.tap_each({"More for Gate", "Remove", "Add an effect to Main", "EQ"});
    phone.tap_each({"Input, output, left and right", "eq.link", "Show more (30 left)", "eq.link"});
    phone.type("Search the parameters", "gain 10");
    phone.await("control('eq.band10_gain') && !control('eq.band1_gain')");
    phone.tap_each({"Band 10 gain up", "More for EQ", "Move earlier", "More for EQ", "Rename…"});
    phone.type("Rename the effect", "Shaper");
    phone.await("document.querySelector('.slot').textContent === 'Shaper'");
    phone.tap_each({"Stock settings", "Keep these as…"});
    phone.type("Keep as a stock setting", "Mine");
    phone.tap_each({"More for Shaper", "Reset"});
    await_rack("eq.band10_gain", "0");
    phone.tap_each({"Stock settings", "Mine"});
    await_rack("eq.band10_gain", "0.1");
    phone.tap_each({"More for Shaper", "Remove"});
    phone.await("!control('eq')");
    phone.tap_each({"Undo", "eq", "Add a strip"});
    phone.choose("Input", "In 2");
    phone.tap_each({"Pinned", "Send to Main up", "Add a scene", "Edit the scenes", "Rename scene 1"});
    phone.type("Name scene 1", "Verse");
    phone.await_text("1 Verse");
    phone.tap_each({"Close", "Save"});
    phone.type("Save as", "My rig");
    const std::string saved = "data/fxrack/presets/My rig.json";
    await_file(saved, "Verse");
    const nlohmann::json strips = nlohmann::json::parse(studio.folder().read(saved))["strips"];
    EXPECT_EQ(strips.at(0).at("slots").at(0).at("name"), "Shaper");
    EXPECT_EQ(strips.at(1).at("input").dump(), "[2]");
    EXPECT_EQ(strips.at(1).at("pinned"), true);
    EXPECT_EQ(strips.at(1).at("sends").at("main"), -99.5);

    phone.tap(".preset");
    phone.tap_each({"Setlist", "Add presets", "My rig", "Crunch", "Close", "Arrange", "Move Crunch earlier"});
    phone.tap_each({"Arrange", "1Crunch"});
    phone.await_text("Crunch");
    phone.tap("Play");
    phone.await_text("Next: My rig");
}

TEST_F(Page, AddsAPluginAndGivesItASecondFile) {
    studio.environment()["LV2_PATH"] = program_path().parent_path() / "test-lv2";
    const std::string file = studio.folder().write("data/fxrack/files/half.wav", "0.5");
    start_with(chain_json());
    phone.tap_each({"Edit", "Add an effect to Main"});
    phone.type("Search the effects", "sampler");
    phone.tap_each({"Sampler", "sampler.file:second", "half.wav"});
    await_rack("sampler.file:second", file);
    phone.await_attribute("half.wav", "aria-current", "true");
}

TEST_F(Page, SaysThatItIsLookingForPluginsUntilItHasThem) {
    // The search waits at a manifest that is a pipe.
    const std::filesystem::path manifest = studio.folder() / "lv2/slow.lv2/manifest.ttl";
    std::filesystem::create_directories(manifest.parent_path());
    ASSERT_EQ(mkfifo(manifest.c_str(), 0600), 0);
    const int writer = open(manifest.c_str(), O_RDWR | O_CLOEXEC);
    studio.environment()["LV2_PATH"] =
        (studio.folder() / "lv2").string() + ":" + (program_path().parent_path() / "test-lv2").string();
    start_with(chain_json());
    phone.tap_each({"Edit", "Add an effect to Main"});
    phone.await_text("Looking for plug-ins");

    std::filesystem::remove(manifest);
    close(writer);
    phone.await("!document.body.innerText.includes('Looking for plug-ins')");
    phone.type("Search the effects", "sampler");
    phone.await_text("Sampler");
}

TEST_F(Page, TakesABundleFromAnotherMachineAndPlaysItsTrack) {
    const Folder& folder = studio.folder();
    folder.write_audio("band.wav", {noise(-20, 8)});
    folder.write("song.json",
                 chain_json(slot_json("player", "track", "", R"("file": "band.wav")"), R"("name": "Song")"));
    ASSERT_EQ(call_fxrack(folder, {"bundle", "song.json", "song.zip"}).status, 0);
    start_with(delay_json());
    const auto limit_upload = [this](int bytes_a_second) {
        phone.call(
            "Network.emulateNetworkConditions",
            {{"offline", false}, {"latency", 0}, {"downloadThroughput", -1}, {"uploadThroughput", bytes_a_second}});
    };
    phone.call("Network.enable", {});
    limit_upload(50'000);
    phone.tap(".preset");
    phone.pick_file("Upload a bundle", folder / "song.zip");
    phone.await("document.querySelector('progress').value > 0");
    phone.tap("Cancel");
    phone.await("!control('Cancel')");
    EXPECT_EQ(studio.ask("fx.mix"), "20");

    limit_upload(-1);
    phone.pick_file("Upload a bundle", folder / "song.zip");
    phone.tap("track.playing");
    phone.await_text("Playing");
    phone.tap_each({"track", "30 seconds on", "Play"});
    // It has ended with its switch on, and the same button plays it again.
    phone.await_text("Stopped");
    phone.tap("track.playing");
    phone.await_text("Playing");
}

TEST_F(Page, TeachesAPedalAndChangesTheSettings) {
    start_with(delay_json());
    phone.tap_each({"fx", "MIDI learn", "fx.on", "fx.mix"});
    phone.await("control('fx.mix').closest('[data-waits]')");
    std::uint8_t position = 0;
    studio.until(
        [&] {
            position = static_cast<std::uint8_t>((position + 5) % 128);
            if (studio.desk().patch_midi()) studio.desk().send({{0xB0, 11, position}});
            return phone.evaluate("control('fx.mix').closest('[data-control=\"CC 11\"]') !== null") == true;
        },
        "the pedal to be learnt");
    EXPECT_EQ(studio.ask("fx.on"), "true");
    phone.tap("Done");
    studio.desk().send({{0xB0, 11, 0}, {0xB0, 11, 127}});
    phone.await_value("fx.mix", "100 %");
    phone.tap_each({"MIDI", "Forget CC 11 for Delay · Mix", "Forget it"});
    phone.await_text("Nothing is mapped.");

    phone.tap("Settings");
    phone.await_text("JACK · 48 kHz · 256 frames");
    phone.choose("Default input", "In 2");
    phone.tap_each({"Mute while tuning", "Full scale: Not given"});
    phone.type("Full scale", "12,5 dBu");
    await_file("config/fxrack/settings.json", "12.5");
    const nlohmann::json settings = nlohmann::json::parse(studio.folder().read("config/fxrack/settings.json"));
    EXPECT_EQ(settings.at("default_input").dump(), "[2]");
    EXPECT_EQ(settings.at("tuner_mutes"), false);

    // A system that is not there takes the sound away, and the page can bring it back.
    phone.choose("System", "PulseAudio");
    phone.await("document.querySelector('.card .fault')?.checkVisibility()");
    phone.choose("System", "JACK");
    phone.await_text("JACK · 48 kHz · 256 frames");
}

}  // namespace
}  // namespace fxrack::test
