// Reading and writing the objects of every stored format.
#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "app/disk/findings.h"
#include "app/disk/json_text.h"
#include "dsp/model/preset.h"
#include "dsp/model/wording.h"

namespace fxrack {

// One JSON object, read as people write it: keys in any case, null as absent, numbers as text. Throws Error.
class Fields {
public:
    // `place` begins every message, such as `lead.json: slot "echo"`.
    Fields(const Json& object, std::string place, Findings& findings);
    Fields inner(const Json& object, std::string_view place) const;

    // Checks `format` and `version`.
    void require_format(std::string_view format);

    const Json* find(std::string_view key);
    std::string text(std::string_view key, const std::string& otherwise = "");
    float value(std::string_view key, const Param& param);
    bool flag(std::string_view key, bool otherwise = false);
    std::optional<int> whole(std::string_view key, int min, int max);
    std::optional<Channels> channels(std::string_view key);
    const Json::array_t& list(std::string_view key);

    // Clamps, with a warning.
    float to_value(const Json& value, const Param& param) const;

    // What nobody has asked for, with a warning for each key.
    Json rest();

    void warn(std::string_view cause) const;
    void note_unknown(std::string_view cause) const;
    // Finding the nearest known name takes time, which is wasted once the list is full.
    bool has_room_for_unknowns() const noexcept;
    Error error(std::string_view cause) const;

private:
    int to_whole(const Json& value, std::string_view key, int min, int max) const;

    const Json& object_;
    std::string place_;
    Findings& findings_;
    std::vector<std::string> asked_;
    std::set<const Json*> taken_;
};

// A scalar as a command would spell it.
std::string word_of(const Json& value);

// With the fewest digits that read back the same.
Json to_json(float number);
Json to_json(const Param& param, float value);

Unknown to_unknown(const Json& rest);
Json from_unknown(const Unknown& unknown);
// Both add the keys that `object` lacks.
void add_missing(Json& object, const Json& others);
void add_unknown(Json& object, const Unknown& unknown);

// The start of every stored file.
Json stored_header(std::string_view format);

// These name the file in what they throw.
Json parse_named(std::string_view text, const std::filesystem::path& file);
Json read_json(const std::filesystem::path& file);
// Refuses what could not be read again.
std::string to_stored_text(const Json& content, const std::filesystem::path& file);
// Also refuses to replace a bundle, or a file of a newer version.
void write_json(const std::filesystem::path& file, const Json& content);

}  // namespace fxrack
