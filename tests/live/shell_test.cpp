#include <fmt/core.h>

#include <csignal>
#include <fstream>

#include "tests/live/remote_rack.h"

namespace fxrack::test {
namespace {

using LiveShell = RemoteRack;
using testing::IsSubstring;

TEST_F(LiveShell, AnswersInOrderAndStopsAtTheFirstFault) {
    EXPECT_PRED_FORMAT2(IsSubstring, "no rack without a name is running", send({"get tempo"}).errors);
    start();
    const Outcome played = send({"set fx.mix 450", "get fx.mix", "do scene.1", "get fx.mix"});
    EXPECT_EQ(played.status, 0);
    EXPECT_EQ(played.output, "fx.mix 100\nfx.mix 80\n");
    EXPECT_PRED_FORMAT2(IsSubstring, "warning", played.errors);
    EXPECT_EQ(program_->output(), "tempo 120\n");

    // The second fails only on a worker.
    for (const auto& [command, words] :
         {std::pair{"set fx.mux 1", "fx.mix"}, {"preset Nowhere", "Nowhere"}, {"sing", "sing"}}) {
        const Outcome refused = send({command, "set fx.mix 1"});
        EXPECT_EQ(refused.status, 1);
        EXPECT_PRED_FORMAT2(IsSubstring, words, refused.errors);
    }
    EXPECT_EQ(send({"get fx.mix"}).output, "fx.mix 80\n");
    EXPECT_EQ(send({"quit"}).status, 0);
    EXPECT_EQ(std::exchange(program_, nullptr)->wait(), 0);
}

TEST_F(LiveShell, PathsStartAtTheSendersFolder) {
    start();
    const Folder elsewhere;
    elsewhere.write_audio("room.wav", {noise(-40, 0.01)});
    const Outcome played =
        call_fxrack(elsewhere, {"send", "set cab.file room.wav", "save kept.json", "preset kept.json", "get cab.file"},
                    {{"XDG_RUNTIME_DIR", folder_.path()}});
    EXPECT_EQ(played.output, "cab.file " + (elsewhere / "room.wav").string() + "\n") << played.errors;
    EXPECT_PRED_FORMAT2(IsSubstring, R"("file": "room.wav")", elsewhere.read("kept.json"));
}

TEST_F(LiveShell, OnlyItsUserCanOpenTheSocketAndAStaleOneIsNoObstacle) {
    using std::filesystem::perms;
    start();
    for (const char* const name : {"fxrack", "fxrack/rack.sock", "config/fxrack/page.key"})
        EXPECT_EQ(std::filesystem::status(folder_ / name).permissions() & (perms::group_all | perms::others_all),
                  perms::none)
            << name;
    program_->send_signal(SIGKILL);
    program_->wait();
    EXPECT_PRED_FORMAT2(IsSubstring, "is running", send({"get tempo"}).errors);
    const std::string key = place_.key;
    start();
    EXPECT_EQ(send({"get fx.mix"}).output, "fx.mix 20\n");
    EXPECT_EQ(place_.key, key);
}

TEST_F(LiveShell, TheSceneThatWasLitIsLitAfterARestart) {
    const std::string scenes =
        R"("scenes": [{"values": {"fx.output_gain": 1}}, {"values": {"fx.output_gain": 2}}, {"values": {"fx.output_gain": 3}}])";
    program_ = launch("first", {"--preset", folder_.write("scenes.json", gain_json(0, scenes))});
    ASSERT_EQ(send({"do scene.2"}).status, 0);
    TearDown();
    program_ = launch("second", {});
    EXPECT_EQ(send({"do scene.next", "get fx.output_gain"}).output, "fx.output_gain 3\n");
}

TEST_F(LiveShell, ARackThatStartsWithoutAudioSaysSo) {
    start();
    EXPECT_PRED_FORMAT2(IsSubstring, "it goes on trying", program_->errors());
}

TEST_F(LiveShell, AllOfTheProgramsCodeIsInMemoryBeforeItIsNeeded) {
    start();
    std::ifstream mappings(fmt::format("/proc/{}/smaps", program_->id()));
    std::string line;
    while (std::getline(mappings, line) && !(line.find(" r-xp ") != std::string::npos && line.ends_with("/fxrack")))
        continue;
    std::map<std::string, long> kibibytes;
    for (std::string name; !kibibytes.contains("Rss:") && mappings >> name; std::getline(mappings, line))
        mappings >> kibibytes[name];
    EXPECT_GT(kibibytes["Size:"], 1000);
    EXPECT_EQ(kibibytes["Rss:"], kibibytes["Size:"]);
}

TEST_F(LiveShell, NamedRacksAreToldApartAndEachIsKept) {
    const std::string name = "../voice";
    start();
    EXPECT_PRED_FORMAT2(IsSubstring, "another rack without a name", launch("twin", {})->errors());
    std::unique_ptr<Process> voice = launch("voice", {"--name", name});
    EXPECT_EQ(send({"--name", name, "set tempo 77", "quit"}).status, 0);
    EXPECT_EQ(voice->wait(), 0);
    EXPECT_EQ(send({"get tempo"}).output, "tempo 120\n");
    EXPECT_EQ(launch("again", {"--name", name})->output(), "tempo 77\n");
    EXPECT_TRUE(std::filesystem::exists(folder_ / "data/fxrack/last-rack-..%2Fvoice.json"));
}

TEST_F(LiveShell, APlaceThatIsWrongOrTakenIsNamed) {
    for (const char* const place : {"65536", "phone:80", "1.2.3:80", "80x", ":80", "[::1]:80"}) {
        EXPECT_EQ(call_fxrack(folder_, {"run", "--headless", "--osc", place}).status, 2) << place;
    }
    start();
    const Outcome second = call_fxrack(folder_, {"run", "--headless", "--remote", std::to_string(place_.port)});
    EXPECT_EQ(second.status, 1);
    EXPECT_PRED_FORMAT2(IsSubstring, place_.host() + ": Address already in use", second.errors);
}

}  // namespace
}  // namespace fxrack::test
