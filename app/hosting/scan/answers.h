// What the scanner tells, as JSON, and the cache that holds it.
#pragma once

#include <filesystem>

#include "app/hosting/lv2/description.h"

namespace fxrack::lv2 {

struct ListEntry {
    std::string uri;
    std::string name;
    std::string class_name;
    Family family = Family::tone;
    std::string problem;
    std::string stamp;  // its bundle's
};

struct PluginList {
    std::string stamp;  // the installation's
    std::vector<ListEntry> entries;
    std::vector<std::string> warnings;  // one for each bundle that could not be read
};

struct StudiedPlugin {
    std::string stamp;  // the installation's
    Description description;
};

std::string to_text(const PluginList& list);
std::string to_text(const ListEntry& entry);
std::string to_text(const StudiedPlugin& plugin);

// False if that is no such text, or holds what the scanner never tells.
bool from_text(std::string_view text, PluginList& list);
bool from_text(std::string_view text, ListEntry& entry);
bool from_text(std::string_view text, StudiedPlugin& plugin);

// Under $XDG_CACHE_HOME/fxrack/plugins. An empty URI stands for the list.
std::filesystem::path cache_file(const std::string& uri);
// Nothing if there is none.
std::string read_cache(const std::string& uri);
// Without a cache all works, but slowly, so this does not fail.
void write_cache(const std::string& uri, const std::string& text);

}  // namespace fxrack::lv2
