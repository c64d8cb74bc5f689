#include "app/hosting/scan/answers.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "app/disk/paths.h"
#include "app/disk/safe_write.h"
#include "app/disk/text_file.h"
#include "app/hosting/lv2/fingerprint.h"

namespace fxrack {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(GuestProperty, key, type, value, file)

namespace lv2 {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ScalePoint, value, label)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Port, symbol, name, group, comment, kind, role, is_input, unit, min, max, initial,
                                   steps, is_logarithmic, is_share_of_rate, points, least_bytes, takes_midi, takes_time,
                                   takes_patches)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FileProperty, uri, label)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PluginPreset, name, values, state)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Description, uri, name, class_name, family, maker, bundle, library, problem, ports,
                                   files, default_state, presets, asks_block_length, needs_steady_blocks, has_tail,
                                   memory_bytes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ListEntry, uri, name, class_name, family, problem, stamp)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PluginList, stamp, entries, warnings)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(StudiedPlugin, stamp, description)

namespace {

constexpr std::size_t largest_cache_mib = 256;

std::string dumped(const nlohmann::json& value) {
    return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

// The library casts any number to an enum or a size.
template <typename Most>
bool is_up_to(const nlohmann::json& object, const char* key, Most most) {
    const nlohmann::json& number = object.at(key);
    return number.is_number_unsigned() && number.get<std::uint64_t>() <= static_cast<std::uint64_t>(most);
}

bool has_known_family(const nlohmann::json& plugin) {
    return is_up_to(plugin, "family", Family::source);
}

bool has_known_numbers(const nlohmann::json& description) {
    constexpr std::uint64_t most_bytes = std::uint64_t{1} << 48U;
    const auto is_known = [](const nlohmann::json& port) {
        return is_up_to(port, "kind", Port::Kind::events) && is_up_to(port, "role", Port::Role::trigger) &&
               is_up_to(port, "steps", Port::Steps::enumeration) && is_up_to(port, "least_bytes", 1U << 30U);
    };
    const nlohmann::json& ports = description.at("ports");
    return has_known_family(description) && is_up_to(description, "memory_bytes", most_bytes) &&
           std::all_of(ports.begin(), ports.end(), is_known);
}

// What the scanner sees to, and playing relies on.
bool is_playable(const Description& description) {
    const auto has_range = [](const Port& port) {
        return std::isfinite(port.min) && std::isfinite(port.max) && port.min < port.max && port.min <= port.initial &&
               port.initial <= port.max;
    };
    return !Layout(description).outputs.empty() && std::ranges::all_of(description.ports, has_range);
}

template <typename Answer, typename Check>
bool parse_answer(std::string_view text, Answer& answer, const Check& is_sound) {
    try {
        const nlohmann::json value = nlohmann::json::parse(text);
        if (!is_sound(value)) return false;
        answer = value.get<Answer>();
        return true;
    } catch (const nlohmann::json::exception&) {
        return false;
    }
}

}  // namespace

std::string to_text(const PluginList& list) {
    return dumped(list);
}

std::string to_text(const ListEntry& entry) {
    return dumped(entry);
}

std::string to_text(const StudiedPlugin& plugin) {
    return dumped(plugin);
}

bool from_text(std::string_view text, PluginList& list) {
    return parse_answer(text, list, [](const nlohmann::json& value) {
        const nlohmann::json& entries = value.at("entries");
        return std::all_of(entries.begin(), entries.end(), has_known_family);
    });
}

bool from_text(std::string_view text, ListEntry& entry) {
    return parse_answer(text, entry, has_known_family);
}

bool from_text(std::string_view text, StudiedPlugin& plugin) {
    StudiedPlugin read;
    const auto is_sound = [](const nlohmann::json& value) { return has_known_numbers(value.at("description")); };
    if (!parse_answer(text, read, is_sound)) return false;
    const Description& description = read.description;
    if (!description.uri.empty() && description.problem.empty() && !is_playable(description)) return false;
    plugin = std::move(read);
    return true;
}

std::filesystem::path cache_file(const std::string& uri) {
    return cache_folder() / "plugins" / ((uri.empty() ? "list" : Fingerprint().add(uri).text()) + ".json");
}

std::string read_cache(const std::string& uri) {
    try {
        return read_text(cache_file(uri), largest_cache_mib);
    } catch (const Error&) {
        return "";
    }
}

void write_cache(const std::string& uri, const std::string& text) {
    try {
        make_folder(cache_file(uri).parent_path());
        write_text(cache_file(uri), text);
    } catch (const Error&) {
        return;
    }
}

}  // namespace lv2
}  // namespace fxrack
