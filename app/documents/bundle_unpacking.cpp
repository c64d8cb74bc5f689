#include <fmt/core.h>

#include "app/disk/paths.h"
#include "app/disk/safe_write.h"
#include "app/disk/text_file.h"
#include "app/disk/zip_file.h"
#include "app/documents/bundle.h"
#include "app/documents/json_fields.h"

namespace fxrack {
namespace {

namespace fs = std::filesystem;

struct BundleHead {
    const ZipEntry* entry;
    BundleKind kind;
};

bool is_json_entry(const ZipEntry& entry) {
    return folded(entry.name.extension().string()) == ".json";
}

std::string text_of_entry(const ZipReader& zip, const ZipEntry& entry) {
    if (entry.bytes > max_text_mib << 20U) throw Error(fmt::format("larger than the limit of {} MiB", max_text_mib));
    std::string bytes;
    zip.read(entry, [&bytes](std::string_view piece) { bytes += piece; });
    return decode_text(bytes);
}

// What the bundle is of: the setlist, or else the preset, that lies in the fewest folders.
BundleHead find_head(const ZipReader& zip, const fs::path& file) {
    std::map<std::ptrdiff_t, std::vector<const ZipEntry*>> by_depth;
    for (const ZipEntry& entry : zip.entries()) {
        if (is_json_entry(entry)) by_depth[std::ranges::count(entry.name.native(), '/')].push_back(&entry);
    }
    for (const auto& level : by_depth) {
        std::map<std::string, std::vector<const ZipEntry*>> by_format;
        std::string fault;
        for (const ZipEntry* const entry : level.second) {
            try {
                const Json content = parse_json(text_of_entry(zip, *entry));
                Findings ignored;
                if (content.is_object())
                    by_format[folded(Fields(content, "", ignored).text("format"))].push_back(entry);
            } catch (const Error& cause) {
                const bool is_named = std::string_view(cause.what()).starts_with(file.native() + ": ");
                fault = is_named ? cause.what()
                                 : fmt::format("{}: {}: {}", file.string(), entry->name.string(), cause.what());
            }
        }
        const bool has_setlist = by_format.contains("fxrack-setlist");
        // What cannot be read may be the setlist.
        if (!has_setlist && !fault.empty()) throw Error(fault);
        const std::vector<const ZipEntry*>& found = by_format[has_setlist ? "fxrack-setlist" : "fxrack-preset"];
        if (found.size() == 1) return {found[0], has_setlist ? BundleKind::setlist : BundleKind::preset};
        if (found.size() > 1) {
            throw file_error(file, fmt::format("it holds both {} and {}; a bundle is of one preset or one setlist",
                                               in_quotes(found[0]->name.string()), in_quotes(found[1]->name.string())));
        }
    }
    throw file_error(file, "is a zip with no preset or setlist in it");
}

// The folders that all entries are in, which repacking adds.
fs::path top_folder(const std::vector<ZipEntry>& sorted) {
    const fs::path first = sorted.front().name.parent_path();
    const fs::path last = sorted.back().name.parent_path();
    fs::path top;
    for (auto a = first.begin(), b = last.begin(); a != first.end() && b != last.end() && *a == *b; ++a, ++b) top /= *a;
    return top;
}

// FNV-1a of the names, sizes and checksums, which renaming or repacking the zip leaves as they are.
std::uint64_t fingerprint(const std::vector<ZipEntry>& entries, const fs::path& top) {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const ZipEntry& entry : entries) {
        const std::string name = entry.name.lexically_proximate(top).string();
        for (const char byte : fmt::format("{}/{}/{}/", name, entry.bytes, entry.checksum))
            hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    }
    return hash;
}

fs::path folder_for(const ZipReader& zip, const BundleHead& head) {
    return data_folder() / "bundles" /
           fmt::format("{}-{:016x}", file_name_for(head.entry->name.stem().string()),
                       fingerprint(zip.entries(), top_folder(zip.entries())));
}

bool was_edited(const ZipReader& zip, const ZipEntry& entry, const fs::path& copy) {
    try {
        return is_json_entry(entry) && read_text(copy) != text_of_entry(zip, entry);
    } catch (const Error&) {
        return false;
    }
}

}  // namespace

BundleKind kind_of_bundle(const fs::path& file) {
    return find_head(ZipReader(file), file).kind;
}

fs::path folder_for_bundle(const fs::path& file) {
    const ZipReader zip(file);
    return folder_for(zip, find_head(zip, file));
}

fs::path unpack_bundle(const fs::path& file, BundleKind kind, Findings& findings) {
    const ZipReader zip(file);
    const BundleHead head = find_head(zip, file);
    if (head.kind != kind) {
        throw file_error(file, kind == BundleKind::preset ? "is the bundle of a setlist, where a preset belongs"
                                                          : "is the bundle of a preset, where a setlist belongs");
    }
    const fs::path top = top_folder(zip.entries());
    const fs::path folder = folder_for(zip, head);
    const auto copy_of = [&](const ZipEntry& entry) { return folder / entry.name.lexically_proximate(top); };

    // Only unpacking tells an entry's true size, so all are read once before any is written.
    std::vector<const ZipEntry*> missing;
    bool has_edits = false;
    for (const ZipEntry& entry : zip.entries()) {
        if (std::error_code ignored; fs::exists(fs::symlink_status(copy_of(entry), ignored))) {
            has_edits = has_edits || was_edited(zip, entry, copy_of(entry));
        } else {
            zip.read(entry, [](std::string_view) {});
            missing.push_back(&entry);
        }
    }
    for (const ZipEntry* const entry : missing) {
        make_folder(copy_of(*entry).parent_path());
        Replacement copy(copy_of(*entry));
        zip.read(*entry, [&copy](std::string_view piece) { copy.write(piece); });
        copy.commit();
    }
    if (has_edits) {
        findings.warnings.push_back(fmt::format("{}: opened with your saved edits; for the original, remove {}",
                                                file.string(), folder.string()));
    }
    return full_path(copy_of(*head.entry));
}

}  // namespace fxrack
