// A bundle has its preset or setlist at the top, a setlist's presets in presets/, and all else in files/.
#include <fmt/core.h>

#include "app/disk/paths.h"
#include "app/disk/text_file.h"
#include "app/disk/zip_file.h"
#include "app/documents/bundle.h"
#include "app/documents/library.h"
#include "app/documents/preset_files.h"
#include "app/documents/preset_json.h"
#include "app/documents/stored.h"

namespace fxrack {
namespace {

namespace fs = std::filesystem;

class Packer {
public:
    Packer(fs::path out, Findings& findings) : out_(std::move(out)), findings_(findings) {}

    // Returns its name in the bundle.
    std::string add_preset(const std::string& source, const fs::path& folder) {
        if (const auto known = presets_.find(source); known != presets_.end()) return known->second;
        LoadedPreset loaded = loader_.load(source);
        note(loaded.findings);
        const bool is_file = loaded.source.starts_with('/');
        if (is_file) require_spared(loaded.source);
        add_files(loaded.preset, source);
        const std::string name =
            free_name(folder, is_file ? fs::path(loaded.source).stem().string() : loaded.source, ".json");
        add_json(name, preset_to_json(loaded.preset, root_ / folder));
        return presets_[source] = name;
    }

    void add_setlist(const std::string& source) {
        const LoadedSetlist loaded = load_setlist(source);
        note(loaded.findings);
        require_spared(loaded.file);
        if (loaded.setlist.presets.empty()) throw file_error(source, "it has no presets");
        Json entries = Json::array();
        for (const std::string& entry : loaded.setlist.presets) {
            try {
                entries.push_back(add_preset(entry, "presets"));
            } catch (const Error& cause) {
                throw file_error(source, fmt::format("entry {}: {}", entries.size() + 1, cause.what()));
            }
        }
        Json content = read_json(loaded.file);
        for (auto& [key, value] : content.get_ref<Json::object_t&>()) {
            if (folded(key) == "presets") value = entries;
        }
        add_json(free_name("", fs::path(loaded.file).stem().string(), ".json"), content);
    }

    void write() const { write_zip(out_, items_); }

private:
    void add_files(Preset& preset, const std::string& source) {
        revise_files(preset, [&](std::string& file, const std::string& place) {
            try {
                file = (root_ / add_file(file)).string();
            } catch (const Error& cause) {
                throw file_error(source, fmt::format("{}: {}", place, cause.what()));
            }
        });
    }

    std::string add_file(const fs::path& file) {
        require_readable(file);
        require_spared(file);
        std::string& name = files_[fs::canonical(file)];
        if (name.empty()) {
            name = free_name("files", file.stem().string(), file.extension().string());
            items_.push_back({.name = name, .file = file});
        }
        return name;
    }

    void add_json(const std::string& name, const Json& content) {
        items_.push_back({.name = name, .text = to_stored_text(content, name)});
    }

    // One that any disk can hold, also beside a name that differs only in its letters' case.
    std::string free_name(const fs::path& folder, const std::string& stem, const std::string& extension) {
        const std::string start = (folder / file_name_for(decode_text(stem))).string();
        const std::string end = extension.size() > 1 ? "." + file_name_for(decode_text(extension.substr(1))) : "";
        std::string name = start + end;
        int& last_number = last_numbers_.try_emplace(folded(name), 1).first->second;
        while (!taken_.insert(folded(name)).second) name = fmt::format("{} {}{}", start, ++last_number, end);
        return name;
    }

    void require_spared(const fs::path& file) const {
        if (std::error_code ignored; fs::equivalent(file, out_, ignored))
            throw file_error(out_, "is one of the files to pack; choose another name for the bundle");
    }

    // What this version does not know is packed as it was written.
    void note(const Findings& found) {
        for (const auto* const lines : {&found.warnings, &found.unknowns})
            findings_.warnings.insert(findings_.warnings.end(), lines->begin(), lines->end());
    }

    // Presets name their files by whole paths, so the bundle's top stands for a folder, which is never looked at.
    const fs::path root_ = "/fxrack-bundle";
    fs::path out_;
    Findings& findings_;
    PresetLoader loader_;
    std::map<std::string, std::string> presets_;
    std::map<fs::path, std::string> files_;
    std::set<std::string> taken_;
    std::map<std::string, int> last_numbers_;  // by the name that was wanted
    std::vector<ZipItem> items_;
};

bool names_setlist(const std::string& source) {
    if (std::error_code ignored; !fs::is_regular_file(source, ignored)) return false;
    return is_zip(source) ? kind_of_bundle(source) == BundleKind::setlist : format_of(source) == "fxrack-setlist";
}

}  // namespace

void write_bundle(const std::string& source, const fs::path& out, Findings& findings) {
    if (std::error_code ignored; fs::is_regular_file(out, ignored) && fs::file_size(out, ignored) > 0 && !is_zip(out))
        throw file_error(out, "is not a zip, and is not overwritten; choose another name for the bundle");
    Packer packer(out, findings);
    if (names_setlist(source)) {
        packer.add_setlist(source);
    } else {
        packer.add_preset(source, "");
    }
    packer.write();
}

}  // namespace fxrack
