#pragma once

#include <lv2/core/lv2.h>
#include <lv2/log/log.h>
#include <unistd.h>

#include <cerrno>

#include "dsp/model/wording.h"

namespace fxrack::as_lv2 {

using Features = const LV2_Feature* const*;

// Where its worker should be, lv2file 0.95 has a feature that it never fills in, so the name is whatever lay on its
// stack. The kernel reads a path without faulting, and with no folder to start from it does not look a URI up.
inline bool is_readable_name(const char* name) noexcept {
    constexpr int no_folder = -1;
    return name != nullptr && (faccessat(no_folder, name, F_OK, 0) == 0 || (errno != EFAULT && errno != ENAMETOOLONG));
}

// Null if the host lacks it. Any thread but the audio thread.
template <typename Feature>
Feature* feature(Features features, std::string_view uri) noexcept {
    for (; features != nullptr && *features != nullptr; ++features) {
        const auto& [name, data] = **features;
        if (is_readable_name(name) && name == uri) return static_cast<Feature*>(data);
    }
    return nullptr;
}

// To the host's log, if it has one. Any thread but the audio thread.
class Log {
public:
    explicit Log(Features features) {
        const auto* const map = feature<LV2_URID_Map>(features, LV2_URID__map);
        if (map == nullptr) return;
        log_ = feature<LV2_Log_Log>(features, LV2_LOG__log);
        error_ = map->map(map->handle, LV2_LOG__Error);
        note_ = map->map(map->handle, LV2_LOG__Note);
    }

    void operator()(const std::string& line, bool is_fault) const {
        if (log_ != nullptr)
            log_->printf(log_->handle, is_fault ? error_ : note_, "fxrack: %s\n", on_one_line(line).c_str());
    }

private:
    const LV2_Log_Log* log_ = nullptr;
    LV2_URID error_ = 0;
    LV2_URID note_ = 0;
};

}  // namespace fxrack::as_lv2
