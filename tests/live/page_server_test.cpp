#include <list>
#include <nlohmann/json.hpp>

#include "app/disk/zip_file.h"
#include "tests/live/remote_rack.h"
#include "tests/studio/studio.h"

NLOHMANN_JSON_NAMESPACE_BEGIN

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest would take a scalar for a list that holds itself.
void PrintTo(const fxrack::Json& value, std::ostream* out) {
    *out << value.dump();
}

NLOHMANN_JSON_NAMESPACE_END

namespace fxrack::test {
namespace {

using testing::IsSubstring;

class LivePage : public RemoteRack {
protected:
    void SetUp() override { start(); }

    std::string upload(const std::string& name, const std::string& bytes) {
        return http(place_, "POST /upload?key=" + place_.key + "&name=" + name, "", bytes);
    }
    std::string upload_bundle(const std::vector<ZipItem>& items) {
        write_zip(folder_ / "gig.zip", items);
        return upload("gig.zip", folder_.read("gig.zip"));
    }
    static void await(PageWire& page, const std::string& pointer, const Json& value) {
        wait_until([&] { return page.at(pointer) == value || !page.listen(); }, pointer);
        EXPECT_EQ(page.at(pointer), value);
    }
};

TEST_F(LivePage, OnlyTheKeyOpensItAndOnlyFromItsOwnPage) {
    EXPECT_EQ(place_.key.size(), 32U);
    EXPECT_TRUE(PageWire(place_, "Origin: http://" + place_.host() + "\r\n").is_open());
    EXPECT_TRUE(PageWire(place_, "Host: localhost:1\r\nOrigin: http://localhost:1\r\n").is_open());
    for (const std::string& key : {std::string(), place_.key.substr(1), place_.key + "0", std::string(32, '0')}) {
        EXPECT_FALSE(PageWire({place_.port, key}).is_open());
        EXPECT_EQ(status_of(http(place_, "GET /check?key=" + key)), 403);
        EXPECT_EQ(status_of(http(place_, "POST /upload?name=a.wav&key=" + key)), 403);
    }
    for (const char* const headers :
         {"Origin: http://other.example\r\n", "Origin: null\r\n", "Origin: http://127.0.0.1:1\r\n",
          "Host: other.example\r\n", "Host: localhost.other.example\r\n", "Host: 127.0.0.1.other.example\r\n",
          "Host: 192.0.2.1\r\n", "Host: localhost:1 *\r\n"}) {
        EXPECT_FALSE(PageWire(place_, headers).is_open()) << headers;
        EXPECT_EQ(status_of(http(place_, "GET /", headers)), 403) << headers;
    }
    const std::string page = http(place_, "GET /");
    EXPECT_EQ(status_of(page), 200);
    EXPECT_PRED_FORMAT2(IsSubstring, "Content-Security-Policy: default-src 'none'; script-src 'self';", page);
    EXPECT_LT(page.size() + http(place_, "GET /page.js").size() + http(place_, "GET /page.css").size(), 300'000U);
    EXPECT_EQ(status_of(http(place_, "GET /outside/rig.json")), 404);
    EXPECT_EQ(status_of(http(place_, "GET /check?key=" + place_.key)), 204);
}

TEST_F(LivePage, ANewKeyShutsOutTheOld) {
    PageWire old(place_);
    const PagePlace renewed = PagePlace::in(send({"page renew"}).output).value_or(place_);
    wait_until([&old] { return !old.listen(); }, "the goodbye");
    old.send(R"({"command": "set", "target": "fx.mix", "value": 1})");
    EXPECT_FALSE(PageWire(place_).is_open());
    EXPECT_EQ(PageWire(renewed).at("/slot:fx/values/mix"), 20);
    EXPECT_EQ(folder_.read("config/fxrack/page.key"), renewed.key + "\n");
}

TEST_F(LivePage, PagesAndTheRackStayInStep) {
    PageWire one(place_);
    PageWire other(place_);
    EXPECT_EQ(one.at("/status/name"), "<b>Rig</b>");
    for (const std::string value : {"30", "31"})
        EXPECT_EQ(one.order(R"({"command": "set", "target": "fx.mix", "gesture": 1, "value": )" + value + "}"), "");
    EXPECT_EQ(one.at("/slot:fx/values/mix"), 31);
    await(other, "/slot:fx/values/mix", 31);
    EXPECT_EQ(other.order(R"({"command": "set", "target": "fx.mix.right", "gesture": 1, "value": "7 %"})"), "");
    EXPECT_EQ(other.at("/slot:fx/values/mix"), Json::array({31, 7}));
    EXPECT_EQ(send({"undo", "get fx.mix.right", "undo", "get fx.mix"}).output, "fx.mix.right 31\nfx.mix 20\n");

    EXPECT_EQ(one.order(R"({"command": "add", "strip": "main", "position": 1, "effect": "wah"})"), "");
    EXPECT_EQ(one.at("/strips/0/slots/0"), "wah");
    EXPECT_TRUE(one.at("/effect:wah/params").is_array());
    EXPECT_EQ(one.order(R"({"command": "remove", "id": "wah"})"), "");
    EXPECT_TRUE(one.at("/slot:wah").is_null());

    EXPECT_EQ(one.order(R"({"command": "learn", "target": "fx.mix"})"), "");
    send({"midi B0 0B 10", "midi B0 0B 11", "midi B0 0B 12", "midi B0 0B 13"});
    await(one, "/midi/mappings/0/control", "CC 11");
    EXPECT_EQ(one.order(R"({"command": "forget_mapping", "owner": "preset", "number": 1})"), "");
    EXPECT_EQ(one.at("/midi/mappings"), Json::array());

    EXPECT_EQ(one.order(R"({"command": "settings", "settings": {"default_input": [2], "input_dbu": 9}})"), "");
    await(other, "/settings/input_dbu", 9);
    wait_until([this] { return folder_.read("config/fxrack/settings.json").find("input_dbu") != std::string::npos; },
               "the settings");
    EXPECT_EQ(folder_.read("config/fxrack/settings.json").find("remote"), std::string::npos);
}

TEST_F(LivePage, ReadsAndWritesOnlyInsideTheLibrary) {
    const std::string secret = folder_.write_audio("outside/secret.wav", {noise(-40, 0.01)});
    const std::string rig = folder_.read("outside/rig.json");
    std::filesystem::create_directories(folder_ / "data/fxrack");
    std::filesystem::create_directory_symlink(folder_ / "outside", folder_ / "data/fxrack/link");
    send({"set cab.file " + secret});
    PageWire page(place_);
    EXPECT_EQ(page.at("/files"), Json::array());
    const std::vector<Json> escapes{{{"command", "set"}, {"target", "cab.FILE"}, {"value", secret}},
                                    {{"command", "file"}, {"id", "cab"}, {"file", secret}},
                                    {{"command", "file"}, {"id", "cab"}, {"file", "../../outside/secret.wav"}},
                                    {{"command", "file"}, {"id", "cab"}, {"file", "link/secret.wav"}},
                                    {{"command", "do"}, {"target", "cab.file.next"}},
                                    {{"command", "preset"}, {"name", "outside/rig.json"}},
                                    {{"command", "open_setlist"}, {"file", "link/rig.json"}},
                                    {{"command", "edit_setlist"}, {"entries", {"../../outside/rig.json"}}},
                                    {{"command", "save"}},
                                    {{"command", "save_as"}, {"name", (folder_ / "outside/new.json").string()}},
                                    {{"command", "quit"}}};
    for (const Json& command : escapes) EXPECT_NE(page.order(command.dump()), "") << command;
    EXPECT_EQ(folder_.read("outside/rig.json"), rig);

    EXPECT_EQ(page.order(R"({"command": "save_as", "name": "AC/DC"})"), "");
    EXPECT_EQ(page.order(R"({"command": "save"})"), "");
    EXPECT_EQ(page.order(R"({"command": "edit_setlist", "name": "Gig", "entries": ["AC/DC", "Jazz box"]})"), "");
    EXPECT_EQ(page.order(R"({"command": "go_to_entry", "number": 2})"), "");
    await(page, "/status/name", "Jazz box");
}

TEST_F(LivePage, UploadsGoIntoTheLibraryAndReplaceNothing) {
    folder_.write_audio("room.wav", {noise(-40, 1)});
    const std::string room = folder_.read("room.wav");
    PageWire page(place_);
    EXPECT_PRED_FORMAT2(IsSubstring, R"({"file":"files/_._room.wav"})", upload("..%2Froom.wav", room));
    EXPECT_PRED_FORMAT2(IsSubstring, R"({"file":"files/_._room 2.wav"})", upload("..%2Froom.wav", "not audio"));
    EXPECT_EQ(folder_.read("data/fxrack/files/_._room.wav"), room);
    await(page, "/files/1/file", "files/_._room 2.wav");
    EXPECT_NE(page.order(R"({"command": "file", "id": "cab", "file": "files/_._room 2.wav"})"), "");
    EXPECT_EQ(page.order(R"({"command": "file", "id": "cab", "file": "files/_._room.wav"})"), "");
    EXPECT_EQ(page.at("/slot:cab/file"), "_._room.wav");
    EXPECT_PRED_FORMAT2(IsSubstring, "is not audio", upload("run.sh", room));

    const auto with_room = [](const std::string& file) {
        return chain_json(slot_json("convolver", "cab", "", R"("file": ")" + file + '"'), R"("name": "Packed")");
    };
    const ZipItem list{.name = "gig.json", .text = setlist_json(R"("song.json")", R"("name": "Tour")")};
    for (const std::string& file : {(folder_ / "room.wav").string(), std::string("../../../../room.wav")})
        EXPECT_PRED_FORMAT2(IsSubstring, "leads out",
                            upload_bundle({list, {.name = "song.json", .text = with_room(file)}}));
    for (int n = 0; n < 2; ++n)
        EXPECT_EQ(status_of(upload_bundle({list,
                                           {.name = "song.json", .text = with_room("in/room.wav")},
                                           {"in/room.wav", folder_ / "room.wav"}})),
                  200);
    await(page, "/status/name", "Packed");
    await(page, "/setlist/others", Json::parse(R"([{"name": "Tour", "file": "setlist.json"}])"));
    EXPECT_EQ(page.at("/slot:cab/problem"), "");
}

TEST_F(LivePage, ARefusedBundleLeavesNothingAndTakesNothingAway) {
    const std::string room = folder_.write_audio("room.wav", {noise(-40, 1)});
    const std::vector<ZipItem> items{
        {.name = "song.json", .text = chain_json(slot_json("convolver", "cab", "", R"("file": ")" + room + '"'))}};
    const auto count_unpacked = [this] {
        return std::distance(std::filesystem::directory_iterator(folder_ / "data/fxrack/bundles"), {});
    };
    EXPECT_PRED_FORMAT2(IsSubstring, "leads out", upload_bundle(items));
    EXPECT_EQ(count_unpacked(), 0);

    ASSERT_EQ(send({"preset gig.zip"}).status, 0);
    EXPECT_PRED_FORMAT2(IsSubstring, "leads out", upload_bundle(items));
    EXPECT_EQ(count_unpacked(), 1);
}

TEST_F(LivePage, AGuestsBytesInABundleAreNotTakenForAPath) {
    const auto upload_state = [this](const std::string& entry) {
        const std::string slot = slot_json("lv2:urn:absent", "fx", "", R"("state": {"urn:key": {)" + entry + "}}");
        return upload_bundle({{.name = "song.json", .text = chain_json(slot)}});
    };
    EXPECT_EQ(status_of(upload_state(R"("type": "urn:chunk", "value": "/wAA")")), 200);
    for (const char* const entry : {R"("type": "Path", "value": "/wAA")", R"("type": "urn:chunk", "file": "/wAA")",
                                    R"("Type": "Path", "type": "urn:chunk", "value": "/wAA")"})
        EXPECT_PRED_FORMAT2(IsSubstring, "leads out", upload_state(entry)) << entry;
}

TEST_F(LivePage, MessagesAndPagesHaveTheirLimits) {
    PageWire page(place_);
    for (const std::string& message :
         {std::string("{"), std::string(1000, '['), std::string(R"({"command": "move", "position": -1})")})
        EXPECT_NE(page.order(message), "");
    page.send(R"({"command": "do", )", 0x01);
    page.send(R"("target": "scene.1"})", 0x80);
    await(page, "/status/scene", 1);
    page.send(std::string((64U << 10U) + 1, ' '));
    wait_until([&page] { return !page.listen(); }, "the line to be closed");

    // None of these reads any further.
    std::list<PageWire> crowd;
    wait_until(
        [&] {
            if (!crowd.emplace_back(place_).is_open()) crowd.pop_back();
            return crowd.size() == 32;
        },
        "a full house");
    EXPECT_FALSE(PageWire(place_).is_open());
    EXPECT_EQ(status_of(http(place_, "GET /check?key=" + place_.key)), 503);
    EXPECT_EQ(crowd.back().order(R"({"command": "set", "target": "tempo", "value": 99})"), "");
    EXPECT_EQ(send({"get tempo"}).output, "tempo 99\n");
}

TEST(PageOnJack, ShowsTheMetersAndTheTuner) {
    Studio studio;
    studio.start_server();
    studio.run({"run", "--headless", "--api", "jack", "--remote", "0", "--preset",
                studio.folder().write("rig.json", gain_json(-6))});
    studio.await_gain(-6);
    PageWire page(PagePlace::in(studio.program().errors()).value_or(PagePlace()));
    const auto hear = [&](const std::function<bool()>& is_shown, const std::string& what) {
        studio.until(
            [&] {
                studio.desk().take(sine(110, -12, 1));
                // A command's outcome comes behind all that was sent before it.
                page.send(R"({"command": "list_files"})");
                for (const Json done = page.at("/done"); !is_shown() && page.at("/done") == done && page.listen();)
                    continue;
                return is_shown();
            },
            what);
    };
    hear([&page] { return page.at("/meters/master_db") == Json::array({-18, -18}); }, "the master's meter");
    EXPECT_EQ(page.at("/meters/strips_db/main"), -12);
    EXPECT_EQ(page.at("/meters/slots/fx/output_db"), -18);
    // The first readings span the gap between two takes.
    studio.program().tell("set tuner true");
    hear([&page] { return page.at("/meters/tuner/hz") > 109.95 && page.at("/meters/tuner/hz") < 110.05; }, "110 Hz");
    EXPECT_EQ(page.at("/meters/tuner/note"), "A2");
    EXPECT_NEAR(page.at("/meters/tuner/cents"), 0, 1);
}

}  // namespace
}  // namespace fxrack::test
