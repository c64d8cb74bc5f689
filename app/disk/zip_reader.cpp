#include <fmt/core.h>
#include <sys/stat.h>
#include <zip.h>

#include <algorithm>
#include <fstream>

#include "app/disk/text_file.h"
#include "app/disk/zip_file.h"

namespace fxrack {
namespace {

namespace fs = std::filesystem;

Error entry_error(const fs::path& file, const std::string& name, std::string_view cause) {
    return file_error(file, fmt::format("the entry \"{}\" {}", on_one_line(first_letters(name, 300)), cause));
}

// Newer libzips tell a file that begins as a zip from one that does not.
bool has_no_directory(int code) {
#ifdef ZIP_ER_TRUNCATED_ZIP
    if (code == ZIP_ER_TRUNCATED_ZIP) return true;
#endif
    return code == ZIP_ER_NOZIP;
}

zip_t* open_archive(const fs::path& file) {
    require_readable(file);
    int code = 0;
    if (zip_t* const archive = zip_open(file.c_str(), ZIP_RDONLY, &code)) return archive;
    zip_error_t fault;
    zip_error_init_with_code(&fault, code);
    const std::string cause = has_no_directory(code) ? "it is none, or is cut short" : zip_error_strerror(&fault);
    zip_error_fini(&fault);
    throw file_error(file, "cannot be read as a zip: " + cause);
}

// Empty if the name is safe.
std::string_view danger_in(const std::string& name) {
    constexpr std::size_t longest_name_bytes = 1024;
    constexpr std::size_t longest_part_bytes = 255;
    if (name.size() > longest_name_bytes) return "has a longer name than the limit of 1024 bytes";
    if (name.find('\\') != std::string::npos) return "has a backslash, and could leave the bundle's folder";
    if (name.starts_with('/') || (name.size() > 1 && name[1] == ':')) return "is an absolute path";
    for (const fs::path& part : fs::path(name)) {
        if (part == "..") return "leaves the bundle's folder";
        if (part.native().size() > longest_part_bytes) return "has a longer name than a disk can hold";
    }
    return {};
}

bool is_link_or_device(zip_t* archive, zip_uint64_t index) {
    zip_uint8_t system = 0;
    zip_uint32_t attributes = 0;
    zip_file_get_external_attributes(archive, index, 0, &system, &attributes);
    const zip_uint32_t type = (attributes >> 16U) & S_IFMT;
    return (system == ZIP_OPSYS_UNIX || system == ZIP_OPSYS_OS_X) && type != 0 && type != S_IFREG && type != S_IFDIR;
}

bool is_desktop_litter(const fs::path& name) {
    return std::any_of(name.begin(), name.end(), [](const fs::path& part) {
        const std::string word = folded(part.string());
        return word == "__macosx" || word.starts_with("._") || word == ".ds_store" || word == "thumbs.db" ||
               word == "desktop.ini";
    });
}

}  // namespace

bool is_zip(const fs::path& file) {
    std::string start(64, '\0');
    if (std::error_code ignored; fs::is_regular_file(file, ignored))
        std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
    return start.starts_with("PK\3\4") || start.starts_with("PK\5\6") ||
           (folded(file.extension().string()) == ".zip" && !trimmed(start).starts_with('{'));
}

ZipReader::ZipReader(fs::path file) : file_(std::move(file)), archive_(open_archive(file_), zip_discard) {
    const auto count = static_cast<std::uint64_t>(zip_get_num_entries(archive_.get(), 0));
    if (count > max_zip_entries)
        throw file_error(file_, fmt::format("more entries than the limit of {}", max_zip_entries));
    std::uint64_t total_bytes = 0;
    for (std::uint64_t index = 0; index < count; ++index) {
        zip_stat_t stated;
        if (zip_stat_index(archive_.get(), index, 0, &stated) != 0 || stated.name == nullptr)
            throw file_error(file_, fmt::format("entry {} is damaged: {}", index + 1, zip_strerror(archive_.get())));
        const std::string name = stated.name;
        if (const std::string_view danger = danger_in(name); !danger.empty()) throw entry_error(file_, name, danger);
        if (is_link_or_device(archive_.get(), index)) throw entry_error(file_, name, "is a link or a device");
        if (stated.size > max_zip_entry_mib << 20U)
            throw entry_error(file_, name, fmt::format("is larger than the limit of {} MiB", max_zip_entry_mib));
        total_bytes += stated.size;
        if (total_bytes > max_zip_mib << 20U)
            throw entry_error(file_, name, fmt::format("takes the bundle past the limit of {} MiB", max_zip_mib));
        const fs::path plain = fs::path(name).lexically_normal();
        if (plain.has_filename() && plain != "." && !is_desktop_litter(plain))
            entries_.push_back({plain, stated.size, stated.crc, index});
    }
    // Paths sort part by part, so whatever is inside a name comes right after it.
    std::ranges::sort(entries_, {}, &ZipEntry::name);
    for (std::size_t n = 1; n < entries_.size(); ++n) {
        const std::string& before = entries_[n - 1].name.native();
        if ((entries_[n].name.native() + '/').starts_with(before + '/'))
            throw entry_error(file_, before, "is there twice");
    }
}

void ZipReader::read(const ZipEntry& entry, const std::function<void(std::string_view)>& take) const {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> stream(zip_fopen_index(archive_.get(), entry.index, 0),
                                                                   zip_fclose);
    if (!stream) throw entry_error(file_, entry.name, fmt::format("cannot be read: {}", zip_strerror(archive_.get())));
    std::string piece(std::size_t{1} << 16U, '\0');
    std::uint64_t bytes = 0;
    while (const zip_int64_t got = zip_fread(stream.get(), piece.data(), piece.size())) {
        if (got < 0)
            throw entry_error(file_, entry.name, fmt::format("is damaged: {}", zip_file_strerror(stream.get())));
        bytes += static_cast<std::uint64_t>(got);
        if (bytes > entry.bytes)
            throw entry_error(file_, entry.name, fmt::format("is larger than the {} bytes it states", entry.bytes));
        take({piece.data(), static_cast<std::size_t>(got)});
    }
    if (bytes < entry.bytes) throw entry_error(file_, entry.name, "is cut short");
}

}  // namespace fxrack
