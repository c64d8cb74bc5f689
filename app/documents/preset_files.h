#pragma once

#include <functional>

#include "dsp/model/preset.h"

namespace fxrack {

// Whether a scene's target is a slot's file, also that of a guest which is not installed.
bool names_file(const Preset& preset, std::string_view target);

// Calls `revise` with each file that the slots, their guests and the scenes name, and with its place in words. It may
// change the file.
void revise_files(Preset& preset, const std::function<void(std::string& file, const std::string& place)>& revise);

}  // namespace fxrack
