#include "app/documents/json_fields.h"

#include <fmt/core.h>

#include "app/disk/safe_write.h"
#include "app/disk/text_file.h"
#include "app/disk/zip_file.h"
#include "app/documents/stored.h"

namespace fxrack {
namespace {

constexpr int format_version = 1;

// A file full of faults is still told of quickly and briefly.
constexpr std::size_t max_findings = 20;

void add_finding(std::vector<std::string>& list, std::string line) {
    if (list.size() < max_findings) list.push_back(std::move(line));
}

std::string dumped(const Json& value, int indent = -1) {
    return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

Fields::Fields(const Json& object, std::string place, Findings& findings)
    : object_(object), place_(std::move(place)), findings_(findings) {
    if (!object.is_object())
        throw error(fmt::format("expected an object in braces, not {}", in_quotes(word_of(object))));
}

Fields Fields::inner(const Json& object, std::string_view place) const {
    return {object, fmt::format("{}: {}", place_, place), findings_};
}

void Fields::require_format(std::string_view format) {
    const Json* const found = find("format");
    if (found == nullptr || folded(word_of(*found)) != format)
        throw error(fmt::format("its \"format\" is not \"{}\"", format));
    const Json* const stated = find("version");
    const std::optional<double> version = stated != nullptr ? parse_number(word_of(*stated)) : std::nullopt;
    if (!version || *version < 1) throw error("it needs a \"version\" of 1 or more");
    if (*version > format_version) {
        throw error(
            fmt::format("version {} is newer than this fxrack, which reads version {}", *version, format_version));
    }
}

const Json* Fields::find(std::string_view key) {
    asked_.emplace_back(key);
    for (const auto& [name, value] : object_.get_ref<const Json::object_t&>()) {
        if (folded(name) != key) continue;
        taken_.insert(&value);
        return value.is_null() ? nullptr : &value;
    }
    return nullptr;
}

std::string Fields::text(std::string_view key, const std::string& otherwise) {
    const Json* const found = find(key);
    if (found != nullptr && found->is_structured()) throw error(fmt::format("{} must be text", key));
    return found != nullptr ? word_of(*found) : otherwise;
}

float Fields::value(std::string_view key, const Param& param) {
    const Json* const found = find(key);
    return found != nullptr ? to_value(*found, param) : param.initial;
}

bool Fields::flag(std::string_view key, bool otherwise) {
    return value(key, toggle(std::string(key), "", otherwise, "")) != 0;
}

std::optional<int> Fields::whole(std::string_view key, int min, int max) {
    const Json* const found = find(key);
    return found != nullptr ? std::optional(to_whole(*found, key, min, max)) : std::nullopt;
}

std::optional<Channels> Fields::channels(std::string_view key) {
    const Json* const found = find(key);
    if (found == nullptr) return std::nullopt;
    if (found->size() > 2) throw error(fmt::format("{} takes one or two channels, not {}", key, found->size()));
    Channels numbers;
    for (const Json& number : *found) numbers.push_back(to_whole(number, key, 1, 9999));
    return numbers;
}

const Json::array_t& Fields::list(std::string_view key) {
    static const Json::array_t none;
    const Json* const found = find(key);
    if (found != nullptr && !found->is_array()) throw error(fmt::format("{} must be a list in square brackets", key));
    return found != nullptr ? found->get_ref<const Json::array_t&>() : none;
}

float Fields::to_value(const Json& value, const Param& param) const {
    float parsed = 0;
    try {
        parsed = parse_value(param, word_of(value));
    } catch (const Error& cause) {
        throw error(cause.what());
    }
    if (const std::string note = clamping_note(param, parsed); !note.empty()) warn(note);
    return param.constrain(parsed);
}

int Fields::to_whole(const Json& value, std::string_view key, int min, int max) const {
    const std::optional<double> number = parse_number(word_of(value));
    if (!number || *number != std::floor(*number) || *number < min || *number > max) {
        throw error(
            fmt::format("{} must be a whole number from {} to {}, not {}", key, min, max, in_quotes(word_of(value))));
    }
    return static_cast<int>(*number);
}

Json Fields::rest() {
    Json::object_t others;
    for (const auto& [name, value] : object_.get_ref<const Json::object_t&>()) {
        if (taken_.contains(&value)) continue;
        if (findings_.warnings.size() < max_findings) warn(unknown_name("key", name, asked_));
        others.emplace_back(name, value);
    }
    return others;
}

void Fields::warn(std::string_view cause) const {
    add_finding(findings_.warnings, error(cause).what());
}

void Fields::note_unknown(std::string_view cause) const {
    add_finding(findings_.unknowns, error(cause).what());
}

bool Fields::has_room_for_unknowns() const noexcept {
    return findings_.unknowns.size() < max_findings;
}

Error Fields::error(std::string_view cause) const {
    return Error(fmt::format("{}: {}", place_, cause));
}

std::string word_of(const Json& value) {
    if (value.is_number_float()) return fmt::format("{}", value.get<double>());
    return value.is_string() ? value.get<std::string>() : dumped(value);
}

Json to_json(float number) {
    if (number == std::floor(number) && std::abs(number) < 1e9F) return static_cast<int>(number);
    return parse_number(fmt::format("{}", number)).value_or(0);
}

Json to_json(const Param& param, float value) {
    if (param.kind == ParamKind::choice) return format_value(param, value);
    return param.kind == ParamKind::toggle ? Json(value != 0) : to_json(value);
}

Unknown to_unknown(const Json& rest) {
    return rest.empty() ? "" : dumped(rest);
}

Json from_unknown(const Unknown& unknown) {
    return unknown.empty() ? Json::object() : parse_json(unknown);
}

void add_missing(Json& object, const Json& others) {
    KeyIndex keys(object);
    for (const auto& [key, value] : others.get_ref<const Json::object_t&>()) {
        if (!keys.contains(key)) keys[key] = value;
    }
}

void add_unknown(Json& object, const Unknown& unknown) {
    add_missing(object, from_unknown(unknown));
}

Json stored_header(std::string_view format) {
    return {{"format", format}, {"version", format_version}};
}

Json parse_named(std::string_view text, const std::filesystem::path& file) {
    try {
        return parse_json(text);
    } catch (const Error& cause) {
        throw file_error(file, cause.what());
    }
}

Json read_json(const std::filesystem::path& file) {
    return parse_named(read_text(file), file);
}

std::string to_stored_text(const Json& content, const std::filesystem::path& file) {
    std::string text = dumped(content, 2) + '\n';
    if (text.size() > max_text_mib << 20U) text = dumped(content);
    if (text.size() > max_text_mib << 20U) throw file_error(file, "would be larger than the limit of 4 MiB");
    return text;
}

void write_json(const std::filesystem::path& file, const Json& content) {
    if (is_zip(file)) throw file_error(file, "a zip is written by \"fxrack bundle\"; save as .json");
    if (is_newer_version(file)) throw file_error(file, "is of a newer version of fxrack, and is not overwritten");
    write_text(file, to_stored_text(content, file));
}

bool is_newer_version(const std::filesystem::path& file) {
    try {
        const Json content = read_json(file);
        Findings ignored;
        Fields fields(content, "", ignored);
        return folded(fields.text("format")).starts_with("fxrack-") &&
               parse_number(fields.text("version")) > format_version;
    } catch (const Error&) {
        return false;
    }
}

}  // namespace fxrack
