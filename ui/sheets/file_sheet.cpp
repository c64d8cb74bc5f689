#include "dsp/model/wording.h"
#include "ui/sheets/sheets.h"
#include "ui/state/labels.h"
#include "ui/widgets/fonts.h"

namespace fxrack::ui {
namespace {

std::string key_of(FileKind kind) {
    constexpr std::array keys{"preset", "response", "capture", "track", "loop", "plugin"};
    return keys[static_cast<std::size_t>(kind)];
}

// A click or an arrow key loads a slot's file and leaves the sheet open, so that a folder of cabinets can be tried
// while playing.
class FileSheet {
public:
    FileSheet(Ui& ui, std::string slot, FileKind kind, const std::string& present_file, std::string file_id)
        : slot_(std::move(slot)),
          file_id_(std::move(file_id)),
          kind_(kind),
          file_before_(present_file),
          tried_(present_file) {
        const auto remembered = ui.view->settings.folders.find(key_of(kind));
        const bool is_remembered = remembered != ui.view->settings.folders.end();
        go_to(ui, !present_file.empty() ? present_file : is_remembered ? remembered->second : ui.last_folder);
    }

    void operator()(Ui& ui) {
        constexpr std::array titles{"Open a preset, a setlist or an EQ file",
                                    "Choose an impulse response",
                                    "Choose a capture",
                                    "Choose a track",
                                    "Choose a loop",
                                    "Choose a file for the plug-in"};
        Rect room = open_sheet(ui, titles[static_cast<std::size_t>(kind_)], 640, 520);
        Rect head = room.cut_top(theme::button_height, 8);
        if (button(ui, "folder/up", head.cut_left(60, 4),
                   {.label = "Up", .icon = Icon::up, .is_enabled = listing_.path != "/"})) {
            go_to(ui, listing_.path + "/..");
        }
        if (button(ui, "folder/home", head.cut_left(60, 8), {.label = "Home"})) go_to(ui, "");
        if (const auto typed = text_field(ui, "file filter", head.cut_right(130, 8), filter_, "Filter"))
            filter_ = typed->words;
        if (const auto typed = text_field(ui, "folder", head, listing_.path); typed && typed->words != listing_.path) {
            follow_typed(ui, typed->words);
        }

        const SlotState* const slot = ui.view->preset.find_slot(slot_);
        Rect foot = room.cut_bottom(theme::button_height, 8);
        draw_list(ui, room, slot != nullptr ? slot->file_of(file_id_) : "");
        const Rect done = foot.cut_right(slot != nullptr ? 76 : 0, slot != nullptr ? 6 : 0);
        if (button(ui, "cancel", foot.cut_right(76, 6), {.label = "Cancel"})) {
            if (slot != nullptr && tried_ != file_before_) ui.send(command::Set{slot_ + "." + file_id_, file_before_});
            ui.closes_sheet = true;
        }
        if (slot != nullptr && button(ui, "no file", foot.cut_right(76, 10),
                                      {.label = "No file", .is_enabled = !slot->file_of(file_id_).empty()})) {
            tried_.clear();
            ui.send(command::Set{slot_ + "." + file_id_, tried_});
        }
        if (slot != nullptr && button(ui, "done", done, {.label = "Done", .is_on = true})) ui.closes_sheet = true;
        text(foot, slot != nullptr ? "A click, Up or Down plays a file at once." : "", theme::dim);
    }

private:
    void go_to(Ui& ui, const std::string& path) {
        listing_ = ui.list_folder(path);
        std::erase_if(listing_.files, [this](const std::string& file) { return !is_file_of_kind(file, kind_); });
        if (listing_.problem.empty() && listing_.path != ui.view->unsaved_folder) ui.last_folder = listing_.path;
        filter_.clear();
        is_new_ = true;
    }

    // A typed file is taken under any name, also one that the list hides.
    void follow_typed(Ui& ui, const std::string& path) {
        const std::vector<std::string> files = ui.list_folder(path).files;
        const auto found =
            std::ranges::find(files, file_name(path), [](const std::string& file) { return file_name(file); });
        go_to(ui, path);
        if (found != files.end()) return choose(ui, *found);
        const bool is_folder =
            path.empty() || path == "~" || path.ends_with('/') || file_name(path) == file_name(listing_.path);
        if (!is_folder) ui.complaint = "There is no file or folder " + in_quotes(path) + ".";
    }

    void choose(Ui& ui, const std::string& file) {
        tried_ = file;
        const auto remembered = ui.view->settings.folders.find(key_of(kind_));
        const bool is_known = remembered != ui.view->settings.folders.end() && remembered->second == listing_.path;
        if (!is_known && listing_.path != ui.view->unsaved_folder)
            ui.change_settings([this](Settings& settings) { settings.folders[key_of(kind_)] = listing_.path; });
        if (!slot_.empty()) return ui.send(command::Set{slot_ + "." + file_id_, file});
        ui.send(command::OpenFile{file, ui.strip, ui.slot});
        ui.closes_sheet = true;
    }

    std::vector<std::string> filtered(const Ui& ui, std::vector<std::string> paths) const {
        const std::u32string key =
            search_key(trimmed(ui.surface.is_typing("file filter") ? ui.surface.draft() : filter_));
        if (key.empty()) return paths;
        std::erase_if(paths, [&key](const std::string& path) {
            return search_key(file_name(path)).find(key) == std::u32string::npos;
        });
        return paths;
    }

    // From the file that was tried last, since the view has it only once it is loaded.
    void audition(Ui& ui, const std::vector<std::string>& files) {
        if (slot_.empty() || files.empty()) return;
        const auto start = std::ranges::find(files, tried_);
        auto file = start;
        while (ui.surface.take(Key::down))
            file = file == files.end() ? files.begin() : std::min(file + 1, files.end() - 1);
        while (ui.surface.take(Key::up)) file -= file == files.begin() ? 0 : 1;
        if (file == start) return;
        choose(ui, *file);
        is_new_ = true;
    }

    static bool is_row_clicked(Ui& ui, Rect row, const std::string& path, bool is_chosen, Icon mark) {
        const std::string name = file_name(path);
        const std::string shown = ui.surface.needs(row) ? cut_in_the_middle(name, row.w - 44) : name;
        const Touch touch = list_row(ui, "file/" + name, row, shown, is_chosen, mark);
        if (shown != name) ui.surface.explain(touch, name);
        return touch.clicked;
    }

    void draw_list(Ui& ui, Rect rect, const std::string& present) {
        fill(rect, theme::well);
        const std::vector<std::string> folders = filtered(ui, listing_.folders);
        const std::vector<std::string> files = filtered(ui, listing_.files);
        audition(ui, files);
        const std::size_t count = folders.size() + files.size();
        if (count == 0) {
            readout(ui, "folder/empty", rect.inset(12),
                    listing_.problem.empty() ? "There is no such file in this folder." : listing_.problem, theme::dim,
                    Face::body, Align::centre);
        }
        std::string entered;
        ui.surface.scroll("files", rect.inset(8, 6), Axis::down, static_cast<float>(count) * theme::row_height,
                          [&](Rect left) {
                              Rect shown = Rect(left).cut_top(theme::row_height);
                              for (const std::string& folder : folders) {
                                  if (is_row_clicked(ui, left.cut_top(theme::row_height), folder, false, Icon::folder))
                                      entered = folder;
                              }
                              for (const std::string& file : files) {
                                  const Rect row = left.cut_top(theme::row_height);
                                  if (file == tried_) shown = row;
                                  if (is_row_clicked(ui, row, file, file == present, Icon::none)) choose(ui, file);
                              }
                              if (is_new_) ui.surface.reveal(shown);
                              is_new_ = false;
                          });
        if (!entered.empty()) go_to(ui, entered);
    }

    std::string slot_;
    std::string file_id_;
    FileKind kind_;
    std::string file_before_;
    std::string tried_;
    std::string filter_;
    FolderListing listing_;
    bool is_new_ = true;
};

}  // namespace

Sheet file_sheet(Ui& ui, std::string slot, FileKind kind, const std::string& present_file, const std::string& file_id) {
    return for_this_preset(ui, FileSheet(ui, std::move(slot), kind, present_file, file_id));
}

}  // namespace fxrack::ui
