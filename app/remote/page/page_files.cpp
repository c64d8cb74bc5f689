#include "app/remote/page/page_files.h"

#include <fmt/core.h>

#include <mutex>

#include "app/disk/paths.h"
#include "app/disk/safe_write.h"
#include "app/disk/text_file.h"
#include "app/documents/bundle.h"
#include "app/documents/json_fields.h"
#include "app/documents/library.h"
#include "app/documents/own_things.h"
#include "app/documents/stored.h"
#include "dsp/model/file_names.h"

namespace fxrack {
namespace {

namespace fs = std::filesystem;

// What an upload leaves free, for the presets and the kept rack.
constexpr std::uint64_t spare_mib = 64;

bool is_for_a_slot(std::string_view name) {
    return is_file_of_kind(name, FileKind::track) || is_file_of_kind(name, FileKind::capture);
}

// A guest's state of a type that goes by a URI, whose slashes are digits of base 64.
const Json* bytes_in(const Json& value) {
    if (!value.is_object()) return nullptr;
    Findings ignored;
    Fields fields(value, "", ignored);
    const Json* const type = fields.find("type");
    return type != nullptr && word_of(*type).find(':') != std::string::npos ? fields.find("value") : nullptr;
}

// Any text may be a file to some effect, so none may lead out of the library.
void require_no_way_out(const Json& value, const fs::path& preset) {
    if (value.is_structured()) {
        const Json* const bytes = bytes_in(value);
        for (const Json& item : value) {
            if (&item != bytes || !item.is_string()) require_no_way_out(item, preset);
        }
    }
    if (!value.is_string()) return;
    const auto& text = value.get_ref<const std::string&>();
    if (text.find_first_of("/\\") != std::string::npos &&
        name_in_library(find_beside(preset.parent_path(), text)).empty())
        throw file_error(preset.filename(), in_quotes(text) + " leads out of the library");
}

void require_confined(const std::string& source) {
    if (!source.starts_with('/')) return require_only_a_name(source);
    if (name_in_library(source).empty()) throw Error(in_quotes(source) + " is outside the library");
    require_no_way_out(read_json(source), source);
}

// A setlist also joins the player's own, so that the page can come back to it.
Command unpack_upload(const fs::path& zip) {
    Findings ignored;
    const BundleKind kind = kind_of_bundle(zip);
    const fs::path head = unpack_bundle(zip, kind, ignored);
    require_confined(head);
    if (kind == BundleKind::preset) return command::LoadPreset{head};

    const Setlist setlist = read_setlist(head, ignored);
    for (const std::string& entry : setlist.presets) require_confined(entry);
    for (const SetlistEntry& own : own_setlists()) {
        if (own.name == setlist.name && read_setlist(own.file, ignored) == setlist) return command::OpenFile{own.file};
    }
    const fs::path copy = new_setlist_file();
    write_setlist(copy, setlist);
    return command::OpenFile{copy};
}

// Only what is unpacked can be judged. A folder that was there before may hold the player's edits, and stays.
Command unpack_or_leave_nothing(const fs::path& zip) {
    const fs::path folder = folder_for_bundle(zip);
    std::error_code failure;
    const bool is_new = fs::symlink_status(folder, failure).type() == fs::file_type::not_found;
    try {
        return unpack_upload(zip);
    } catch (const std::exception&) {
        if (is_new) fs::remove_all(folder, failure);
        throw;
    }
}

}  // namespace

std::string name_in_library(const fs::path& file) {
    std::error_code failure;
    const fs::path top = fs::weakly_canonical(data_folder(), failure);
    const fs::path name = fs::weakly_canonical(file, failure).lexically_relative(top);
    return failure || name.empty() || *name.begin() == ".." ? "" : name.string();
}

fs::path library_file(const std::string& name) {
    fs::path file = find_beside(data_folder(), name);
    if (std::error_code ignored; name_in_library(file).empty() || !fs::is_regular_file(file, ignored))
        throw Error(in_quotes(name) + " is no file of the library");
    return file;
}

std::vector<std::string> list_library_files() {
    std::vector<std::string> names;
    std::error_code failure;
    for (fs::recursive_directory_iterator entry(data_folder(), fs::directory_options::skip_permission_denied, failure),
         end;
         entry != end && names.size() < max_listed_files; entry.increment(failure)) {
        const std::string last = entry->path().filename();
        if (!last.starts_with('.') && is_for_a_slot(last) && fs::is_regular_file(entry->symlink_status(failure)))
            names.push_back(name_from(data_folder(), entry->path()));
    }
    std::ranges::sort(names, comes_before);
    return names;
}

void require_only_a_name(const std::string& name) {
    const std::string word(trimmed(name));
    std::error_code ignored;
    if (word.starts_with('/') || word.find("../") != std::string::npos || word.find("..\\") != std::string::npos ||
        fs::is_regular_file(word, ignored))
        throw Error(in_quotes(name) + " could be taken for a file; choose another name");
}

Upload take_upload(const std::string& name, std::uint64_t bytes,
                   const std::function<std::size_t(std::span<char>)>& read) {
    const bool is_bundle = folded(name).ends_with(".zip");
    if (!is_bundle && !is_for_a_slot(name))
        throw Error(in_quotes(name) + " is not audio, a .nam capture or a .zip bundle");
    if (bytes > max_upload_mib << 20U)
        throw Error(fmt::format("{} is larger than the limit of {} MiB", in_quotes(name), max_upload_mib));
    const fs::path folder = data_folder() / "files";
    make_folder(folder);
    if (std::error_code ignored; fs::space(folder, ignored).available < bytes + (spare_mib << 20U))
        throw Error("the disk has no room for " + in_quotes(name));

    // One at a time, or two could take the same name or the same room.
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    const std::string whole(trimmed(decode_text(name)));
    const std::size_t dot = whole.rfind('.');
    if (dot == std::string::npos) throw Error(in_quotes(name) + " has no ending");
    const fs::path file =
        unused_path(folder, file_name_for(whole.substr(0, dot)), "." + file_name_for(whole.substr(dot + 1)));
    Replacement draft(file);
    for (std::string piece(1U << 16U, 0); bytes > 0;) {
        const std::size_t count = read({piece.data(), std::min<std::size_t>(piece.size(), bytes)});
        if (count == 0) throw Error(in_quotes(name) + " was cut short");
        draft.write({piece.data(), count});
        bytes -= count;
    }
    draft.commit();
    if (!is_bundle) return {name_from(data_folder(), file)};

    const std::shared_ptr<void> remover(nullptr, [&file](void*) { std::remove(file.c_str()); });
    return {name_from(data_folder(), file), unpack_or_leave_nothing(file)};
}

}  // namespace fxrack
