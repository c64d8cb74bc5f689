#include "app/remote/osc_message.h"

#include <fmt/core.h>
#include <lo/lo.h>

#include <cmath>

#include "app/control/controller.h"
#include "dsp/model/wording.h"

namespace fxrack {
namespace {

using LoMessage = std::unique_ptr<std::remove_pointer_t<lo_message>, decltype(&lo_message_free)>;

constexpr std::string_view bundle_mark{"#bundle\0", 8};
constexpr std::size_t bundle_head_bytes = 16;
constexpr int most_nested_bundles = 4;

// liblo's arguments lie on four bytes, which is too little for the union that it gives them as.
template <typename Number>
float number_at(const void* argument) {
    Number number{};
    std::memcpy(&number, argument, sizeof number);
    return static_cast<float>(std::clamp<double>(static_cast<double>(number), -1e30, 1e30));
}

std::optional<OscValue> first_value(lo_message message) {
    if (lo_message_get_argc(message) == 0) return std::nullopt;
    const void* const first = lo_message_get_argv(message)[0];
    switch (lo_message_get_types(message)[0]) {
        case LO_FLOAT: return number_at<float>(first);
        case LO_DOUBLE: return number_at<double>(first);
        case LO_INT32: return number_at<std::int32_t>(first);
        case LO_INT64: return number_at<std::int64_t>(first);
        case LO_TRUE: return 1.0F;
        case LO_FALSE: return 0.0F;
        case LO_STRING:
        case LO_SYMBOL: return std::string(static_cast<const char*>(first));
        default: return std::nullopt;
    }
}

void add_message(std::string_view packet, std::vector<OscMessage>& messages) {
    if (!packet.starts_with('/') || packet.size() % 4 != 0) return;
    // liblo looks for a text's end before it looks at the size, and old senders leave out the types.
    std::string bytes = std::string(packet).append(8, '\0');
    const std::string address = bytes.substr(0, bytes.find('\0'));
    if (address.size() / 4 * 4 + 4 == packet.size()) return messages.push_back({address});
    const LoMessage message(lo_message_deserialise(bytes.data(), packet.size(), nullptr), lo_message_free);
    if (message) messages.push_back({address, first_value(message.get())});
}

void add_packet(std::string_view packet, int depth, std::vector<OscMessage>& messages) {
    if (!packet.starts_with(bundle_mark)) return add_message(packet, messages);
    if (packet.size() < bundle_head_bytes || depth == most_nested_bundles) return;
    for (packet.remove_prefix(bundle_head_bytes); packet.size() >= 4;) {
        std::size_t bytes = 0;
        for (const char byte : packet.substr(0, 4)) bytes = bytes << 8U | static_cast<unsigned char>(byte);
        if (bytes > packet.size() - 4) return;
        add_packet(packet.substr(4, bytes), depth + 1, messages);
        packet.remove_prefix(4 + bytes);
    }
}

// An id may itself hold a slash.
std::string target_at(const std::string& path, const Preset& preset) {
    std::string dotted = path;
    std::ranges::replace(dotted, '/', '.');
    if (find_target(preset, dotted)) return dotted;
    const std::vector<std::string> names = target_names(preset);
    const auto found = std::ranges::find(names, "/set/" + path, osc_address_of);
    return found != names.end() ? *found : dotted;
}

}  // namespace

std::vector<OscMessage> parse_osc(std::string_view packet) {
    std::vector<OscMessage> messages;
    add_packet(packet, 0, messages);
    return messages;
}

std::string osc_packet(const OscMessage& message) {
    const LoMessage made(lo_message_new(), lo_message_free);
    if (message.value) {
        const auto* const text = std::get_if<std::string>(&*message.value);
        text != nullptr ? lo_message_add_string(made.get(), text->c_str())
                        : lo_message_add_float(made.get(), std::get<float>(*message.value));
    }
    std::string packet(lo_message_length(made.get(), message.address.c_str()), 0);
    lo_message_serialise(made.get(), message.address.c_str(), packet.data(), nullptr);
    return packet;
}

std::string osc_address_of(std::string_view target) {
    std::string address = std::string("/set/").append(target);
    std::ranges::replace(address, '.', '/');
    return address;
}

bool reaches_file(const Target& target, const Preset& preset) noexcept {
    using Kind = Target::Kind;
    if (target.kind == Kind::effect_param)
        return preset.strips[target.strip].slots[target.slot].type->file == FileKind::loop &&
               target.param->id == "save";
    return target.kind == Kind::file || target.kind == Kind::next_file || target.kind == Kind::previous_file ||
           target.kind == Kind::record;
}

std::optional<Call> call_for(const OscMessage& message, const std::function<void(const OscMessage&)>& answer) {
    const std::size_t slash = message.address.find('/', 1);
    const std::string verb = message.address.substr(0, slash);
    if (slash == std::string::npos || (verb != "/set" && verb != "/travel" && verb != "/do" && verb != "/get"))
        throw Error(in_quotes(message.address) + " is not /set/, /travel/, /do/ or /get/ and a target");
    const float* const number = message.value ? std::get_if<float>(&*message.value) : nullptr;
    if (verb == "/do" && number != nullptr && *number == 0) return std::nullopt;
    const bool lacks_value = verb == "/set" ? !message.value : verb == "/travel" && number == nullptr;
    if (lacks_value || (number != nullptr && std::isnan(*number)))
        throw Error(in_quotes(message.address) + " needs a number");

    const std::string path = message.address.substr(slash + 1);
    const auto vet = [verb, path, answer](Command& command, Controller& controller) {
        const Rack& rack = controller.rack();
        const std::string name = target_at(path, rack.preset());
        const Target target = require_target(rack.preset(), name);
        if (reaches_file(target, rack.preset())) throw Error(in_quotes(name) + " reaches a file, which OSC may not");
        if (auto* const set = std::get_if<command::Set>(&command)) {
            set->target = name;
            if (verb == "/travel")
                set->value = target.param->value_at(std::clamp(std::get<float>(set->value), 0.0F, 1.0F));
        } else if (verb == "/do") {
            command = command::Do{name};
        } else {
            if (target.is_action()) throw Error(in_quotes(name) + " is an action, and has no value");
            answer({osc_address_of(name), read_target(target, rack.preset(), rack.master())});
        }
        return verb != "/get";
    };
    if (verb == "/do" || verb == "/get") return Call{command::Get{}, vet};
    // As from a pedal, a run of messages to one target is one undo step.
    std::string dotted = path;
    std::ranges::replace(dotted, '/', '.');
    return Call{command::Set{dotted, message.value.value_or(0.0F), std::hash<std::string>()(path) | 1U}, vet};
}

}  // namespace fxrack
