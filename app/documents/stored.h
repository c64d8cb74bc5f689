// The four stored formats. Everything throws Error, naming the file; writing is atomic.
#pragma once

#include <filesystem>

#include "app/disk/findings.h"
#include "dsp/model/settings.h"

namespace fxrack {

// `origin` is the name in messages, and `folder` what files are relative to.
Preset parse_preset(std::string_view text, const std::string& origin, const std::filesystem::path& folder,
                    Findings& findings);
Setlist parse_setlist(std::string_view text, const std::string& origin, const std::filesystem::path& folder,
                      Findings& findings);

// Also takes the preset out of a session file.
Preset read_preset(const std::filesystem::path& file, Findings& findings);
void write_preset(const std::filesystem::path& file, const Preset& preset);

Setlist read_setlist(const std::filesystem::path& file, Findings& findings);
void write_setlist(const std::filesystem::path& file, const Setlist& setlist);

Settings read_settings(const std::filesystem::path& file, Findings& findings);
void write_settings(const std::filesystem::path& file, const Settings& settings);

// The rack as it was left.
struct Session {
    Preset preset;
    std::string source;
    bool is_unsaved = false;
    Master master;
    std::string setlist_file;
    std::size_t scene = 0;  // the one that is lit, from 1

    bool operator==(const Session&) const = default;
};

Session read_session(const std::filesystem::path& file, Findings& findings);
void write_session(const std::filesystem::path& file, const Session& session);

// Such as "fxrack-setlist". Empty for JSON that states none.
std::string format_of(const std::filesystem::path& file);

// Whether a later fxrack wrote it. Such a file is neither read nor replaced.
bool is_newer_version(const std::filesystem::path& file);

}  // namespace fxrack
