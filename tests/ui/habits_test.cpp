// What a player who builds a serious rig expects of the window.
#include "tests/ui/hands.h"

namespace fxrack::test {
namespace {

ui::KeyPress with_ctrl(char letter) {
    return {.character = letter, .ctrl = true};
}

View with_long_library() {
    View view = Offscreen::view_of({"delay"});
    for (int n = 0; n < 80; ++n) view.library.push_back({"Preset " + std::to_string(n), "Clean", n < 79});
    return view;
}

TEST(Lists, AreOneTabStopThatArrowsWalk) {
    Hands hands(with_long_library());
    int stops_in_list = 0;
    for (int stop = 0; stop < 60 && hands.surface().focused() != "delay.time"; ++stop) {
        hands.draw({{ui::Key::tab}});
        if (!hands.surface().focused().starts_with("preset/")) continue;
        ++stops_in_list;
        hands.draw({{ui::Key::down}, {ui::Key::down}, {ui::Key::down}});
        hands.draw({{ui::Key::up}});
        hands.draw({{ui::Key::enter}});
    }
    EXPECT_EQ(hands.surface().focused(), "delay.time");
    EXPECT_EQ(stops_in_list, 1);
    // The player's own preset is the first row.
    EXPECT_EQ(hands.last<command::LoadPreset>().source, "Preset 1");
}

TEST(Lists, ScrollUnderAFingerWhichThenChoosesNothing) {
    Hands hands(with_long_library());
    const float before = hands.at("preset/Preset 9").rect.y;
    hands.drag("preset/Preset 9", {0, -120});
    EXPECT_NEAR(hands.at("preset/Preset 9").rect.y, before - 120, 1);
    EXPECT_TRUE(hands.sent.empty());
}

TEST(Lists, ALongPressOpensTheMenuAndAFavouriteComesFirst) {
    Hands hands(with_long_library());
    hands.move(hands.at("preset/Preset 5").rect.centre());
    hands.button(true);
    hands.wait(0.5);
    EXPECT_EQ(hands.find("menu/Favourite"), nullptr);
    hands.wait(0.4);
    hands.button(false);
    EXPECT_TRUE(hands.sent.empty());

    hands.click("menu/Favourite");
    View view = hands.view();
    view.settings = hands.last<command::ChangeSettings>().settings;
    hands.show(view);
    hands.draw();
    EXPECT_LT(hands.at("favourite/Preset 5").rect.y, hands.at("preset/Preset 79").rect.y);
}

TEST(Search, KnowsWhatPlayersCallAnEffect) {
    for (const auto& [words, effect] : {std::pair{"cab", "convolver"},
                                        {"ir", "convolver"},
                                        {"nam", "capture"},
                                        {"noise gate", "gate"},
                                        {"boost", "overdrive"},
                                        {"volume", "balance"},
                                        {"backing", "player"}}) {
        Hands hands(Offscreen::view_of({}));
        hands.click("effects");
        hands.draw({with_ctrl('f')});
        hands.wait(0.1);
        ImGui::GetIO().AddInputCharactersUTF8(words);
        hands.wait(0.1);
        EXPECT_NE(hands.find(std::string("effect/") + effect), nullptr) << words;
        EXPECT_EQ(hands.find("effect/reverb"), nullptr) << words;
    }
}

TEST(Slots, PasteGoesAfterTheChosenOne) {
    Hands hands(Offscreen::view_of({"gate", "delay", "reverb"}));
    hands.click("gate/card");
    hands.draw({with_ctrl('c')});
    hands.click("delay/card");
    hands.draw({with_ctrl('v')});
    EXPECT_EQ(hands.last<command::Copy>().id, "gate");
    EXPECT_EQ(hands.last<command::Paste>().position, 3);
    EXPECT_EQ(hands.view().preset.find_slot(hands.last<command::Paste>().id), nullptr);
}

TEST(Sends, TheMenuMakesOneAndOffersNoCircle) {
    View view = Offscreen::view_of({"amp"});
    view.preset.strips.push_back({.id = "room", .input = Channels{}});
    Hands hands(view, 960, 540);
    for (const char* const name : {"main/name", "menu/Send to…", "menu/Room"}) hands.click(name);
    EXPECT_EQ(hands.at("main.send.room").shown, "0.0 dB");
    EXPECT_EQ(hands.at("room/input").shown, "Sends");
    hands.expect_tidy("sends");

    for (const char* const name : {"room/name", "room/name", "menu/Send to…", "menu/Main"}) hands.click(name);
    EXPECT_TRUE(hands.view().preset.strips[1].sends.empty());
}

TEST(Scenes, SaveStoresTheChangedOneFirst) {
    View view = Offscreen::view_of({"delay"});
    view.preset.scenes.resize(2);
    view.source = "Mine";
    view.scene = 2;
    view.is_scene_changed = true;
    Hands hands(view);
    EXPECT_NE(hands.find("scene changed"), nullptr);
    hands.click("save");
    ASSERT_EQ(hands.sent.size(), 2);
    EXPECT_EQ(std::get<command::StoreScene>(hands.sent[0]).number, 2);
    EXPECT_TRUE(std::holds_alternative<command::Save>(hands.sent[1]));
}

TEST(FileBrowser, ArrowsTryFilesAndCancelBringsBackTheFirst) {
    View view = Offscreen::view_of({"convolver"});
    view.preset.strips[0].slots[0].file = "/cabs/a.wav";
    const std::string long_name = std::string(150, 'w') + " 57 edge.wav";
    Hands hands(view, 1440, 900, {"/cabs", {}, {"/cabs/a.wav", "/cabs/b.wav", "/cabs/" + long_name}});
    const auto file = [&hands] { return std::get<std::string>(hands.last<command::Set>().value); };
    hands.click("convolver.file");
    EXPECT_TRUE(hands.at("file/" + long_name).shown.ends_with(" 57 edge.wav"));
    EXPECT_LT(hands.at("file/" + long_name).shown.size(), 100);
    hands.draw({{ui::Key::down}});
    EXPECT_EQ(file(), "/cabs/b.wav");
    EXPECT_EQ(hands.last<command::ChangeSettings>().settings.folders.at("response"), "/cabs");
    hands.click("cancel");
    EXPECT_EQ(file(), "/cabs/a.wav");
}

TEST(SetlistSheet, ARowIsDraggedToItsPlace) {
    View view = Offscreen::view_of({});
    view.setlist.presets = view.entry_names = {"a", "b", "c", "d"};
    Hands hands(view);
    hands.click("edit setlist");
    hands.drag("setlist/1", {0, 2 * ui::theme::row_height});
    EXPECT_EQ(hands.last<command::EditSetlist>().setlist.presets, (std::vector<std::string>{"b", "c", "a", "d"}));
}

TEST(NoticeLines, NeverCoverTheTuner) {
    View view = Offscreen::view_of({"delay"});
    for (std::uint64_t n = 1; n <= 3; ++n) view.notices.push_back({n, true, std::string(200, 'x')});
    for (const bool is_on_stage : {false, true}) {
        view.master.tuner = is_on_stage;
        Hands hands(view, 1024, 700);
        if (is_on_stage) hands.draw({{ui::Key::f11}});
        hands.draw();
        const ui::Rect notice = hands.at("notice 1").rect;
        // The large needle fills what lies above its settings.
        const ui::Rect done = hands.at(is_on_stage ? "tuner/done" : "tuner").rect;
        const ui::Rect tuner = is_on_stage ? ui::Rect{done.right() - 760, done.y - 260, 760, 290} : done;
        EXPECT_TRUE(notice.within(tuner).is_empty());
    }
}

TEST(NoticeLines, NeverCoverTheLoopersButtonsOnStage) {
    View view = Offscreen::view_of({"looper", "delay"});
    view.notices.push_back({1, true, std::string(200, 'x')});
    for (const auto& [width, height] : {std::pair{800.0F, 480.0F}, {1280, 800}, {2560, 1440}}) {
        Hands hands(view, width, height);
        hands.draw({{ui::Key::f11}});
        hands.draw();
        for (const std::string button : {"record", "overdub", "play", "stop", "undo"}) {
            EXPECT_TRUE(hands.at("notice 1").rect.within(hands.at("looper." + button).rect).is_empty())
                << button << " at " << width;
        }
    }
}

TEST(PhoneSheet, ChangesThePagesReachButNotItsPortAndRenewsItsKey) {
    View view = Offscreen::view_of({"delay"});
    view.settings.remote = "9000";
    view.page = {"http://127.0.0.1:9000/#0123", {{true, false}, {false, true}}};
    Hands hands(view, 800, 480);
    hands.click("settings");
    hands.click("settings/phone");
    hands.expect_tidy("the phone's sheet");
    hands.click("phone/renew");
    EXPECT_TRUE(hands.last<command::AskPage>().renews_key);
    hands.click("phone/network");
    EXPECT_EQ(hands.last<command::ChangeSettings>().settings.remote, "0.0.0.0:9000");
    hands.click("phone/off");
    EXPECT_EQ(hands.last<command::ChangeSettings>().settings.remote, "");
}

}  // namespace
}  // namespace fxrack::test
