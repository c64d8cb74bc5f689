// A bundle is a zip of a preset or a setlist with all its files. Everything is safe on any thread, and throws Error.
#pragma once

#include <filesystem>

#include "app/disk/findings.h"

namespace fxrack {

// `source` is a preset as `load_preset` takes it, or a setlist's file.
void write_bundle(const std::string& source, const std::filesystem::path& out, Findings& findings);

enum class BundleKind { preset, setlist };

// These write nothing.
BundleKind kind_of_bundle(const std::filesystem::path& file);
std::filesystem::path folder_for_bundle(const std::filesystem::path& file);

// Unpacks it into a folder of its own under the data folder, and returns the preset or setlist there. The same
// contents always get the same folder, where only what is missing is written, so the player's edits stay. A bundle
// that is refused, or is of the other kind, writes nothing.
std::filesystem::path unpack_bundle(const std::filesystem::path& file, BundleKind kind, Findings& findings);

}  // namespace fxrack
