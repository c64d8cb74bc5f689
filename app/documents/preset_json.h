// The parts of a Preset and of the settings as JSON, for the formats that hold them. `folder` is what files are
// relative to.
#pragma once

#include "app/documents/json_fields.h"
#include "dsp/model/settings.h"

namespace fxrack {

Preset read_preset_fields(Fields& fields, const std::filesystem::path& folder);
Json preset_to_json(const Preset& preset, const std::filesystem::path& folder);

// Its id is empty if the file gives none.
SlotState read_slot(Fields& fields, const std::filesystem::path& folder);
Json slot_to_json(const SlotState& slot, const std::filesystem::path& folder);
// The `files` and the `state` of a guest's slot.
void read_guest_fields(Fields& fields, const std::filesystem::path& folder, SlotState& slot);
void add_guest_fields(Json& object, const SlotState& slot, const std::filesystem::path& folder);

// The `midi` list. A target that `preset` knows lends its units to `min` and `max`.
std::vector<Mapping> read_mappings(Fields& fields, const Preset& preset);
Json mappings_to_json(const std::vector<Mapping>& mappings);

// The `send` list of a preset or a scene.
std::vector<MidiPacket> read_send(Fields& fields);
void add_send(Json& object, const std::vector<MidiPacket>& messages);

AudioSettings read_audio_settings(Fields& fields);
void add_audio_settings(Json& object, const AudioSettings& audio);
// Those that a song keeps too, since they need no device.
void read_playing_settings(Fields& fields, Settings& settings);

}  // namespace fxrack
