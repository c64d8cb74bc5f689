#include "tests/studio/pipewire.h"

#include <fmt/core.h>

#include <csignal>

namespace fxrack::test {
namespace {

bool has(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
}

}  // namespace

// WirePlumber 0.4 is configured in Lua, and 0.5 in JSON.
PipeWire::PipeWire(Studio& studio, bool finds_cards) : studio_(studio) {
    const Folder& folder = studio.folder();
    Environment& environment = studio.environment();
    environment["XDG_STATE_HOME"] = folder / "state";
    environment["PULSE_SERVER"] = "unix:" + (folder / "pulse/native").string();
    environment["DBUS_SESSION_BUS_ADDRESS"] = environment["DBUS_SYSTEM_BUS_ADDRESS"] =
        "unix:path=" + (folder / "no-bus").string();
    folder.write("config/wireplumber/bluetooth.lua.d/90-enable-all.lua", "");
    folder.write(
        "config/wireplumber/main.lua.d/90-enable-all.lua",
        std::string(
            "load_module('metadata') device_defaults.properties['default-volume'] = 1.0 device_defaults.enable() ") +
            (finds_cards ? "alsa_monitor.properties['alsa.reserve'] = false alsa_monitor.enable()" : ""));
    folder.write(
        "config/wireplumber/wireplumber.conf.d/90-tests.conf",
        fmt::format(
            "wireplumber.profiles = {{ main = {{ hardware.bluetooth = disabled hardware.video-capture = disabled "
            "monitor.alsa.reserve-device = disabled {} }} }}",
            finds_cards ? "" : "hardware.audio = disabled"));
    start();
}

void PipeWire::start() {
    servers_.emplace_back(studio_.folder(), "pipewire", Arguments{"pipewire"}, studio_.environment());
    wait_until([this] { return has(call({"pw-cli", "info", "0"}), "cookie"); }, "PipeWire");
    servers_.emplace_back(studio_.folder(), "wireplumber", Arguments{"wireplumber"}, studio_.environment());
    wait_until([this] { return has(call({"pw-metadata", "-n", "default"}), "Found"); }, "WirePlumber");
}

void PipeWire::start_pulse() {
    servers_.emplace_back(studio_.folder(), "pipewire-pulse", Arguments{"pipewire-pulse"}, studio_.environment());
    wait_until([this] { return has(call({"pactl", "info"}), "PipeWire"); }, "PipeWire's PulseAudio");
}

void PipeWire::stop() {
    for (Process& server : servers_) server.send_signal(SIGKILL);
    servers_.clear();
}

std::string PipeWire::call(const Arguments& arguments) {
    Process tool(studio_.folder(), "tool", arguments, studio_.environment());
    tool.wait();
    return tool.output();
}

void PipeWire::add_source(const std::string& card, const std::string& name, const std::string& positions) {
    add_node("Audio/Source/Virtual", card, name, positions);
}

void PipeWire::add_sink(const std::string& card, const std::string& name, const std::string& positions) {
    add_node("Audio/Sink", card, name, positions);
}

void PipeWire::add_node(const std::string& media_class, const std::string& card, const std::string& name,
                        const std::string& positions) {
    call(
        {"pw-cli", "create-node", "adapter",
         fmt::format(
             R"({{ factory.name=support.null-audio-sink media.class={} object.linger=true node.name={} node.description="{} {}" )"
             R"(device.description="{}" audio.position=[{}] node.driver=false node.always-process=true }})",
             media_class, name, card, name, card, positions)});
    wait_until([&] { return has(call({"pw-link", "--input"}), name + ':'); }, name);
}

void PipeWire::remove(const std::string& name) {
    call({"pw-cli", "destroy", name});
}

void PipeWire::set_default(const std::string& kind, const std::string& name) {
    call({"pw-metadata", "0", "default.configured.audio." + kind, fmt::format(R"({{"name": "{}"}})", name),
          "Spa:String:JSON"});
    wait_until([&] { return has(default_of(kind), '"' + name + '"'); }, "the default " + kind);
}

std::string PipeWire::default_of(const std::string& kind) {
    return call({"pw-metadata", "0", "default.audio." + kind});
}

void PipeWire::link(const std::string& from, const std::string& to) {
    wait_until(
        [&] {
            return Process(studio_.folder(), "link", {"pw-link", from, to}, studio_.environment()).wait() == 0;
        },
        fmt::format("a link from {} to {}", from, to));
}

std::vector<Signal> PipeWire::take(const Signal& signal, const std::string& jack, const std::vector<std::string>& heard,
                                   const std::function<void()>& meanwhile) {
    const Folder& folder = studio_.folder();
    const auto cat = [&](const std::string& mode, std::size_t channels, const std::string& file) {
        std::string map;  // PipeWire 1.4 loses the last of a long list unless a comma ends it
        for (std::size_t n = 0; n < channels; ++n) map += fmt::format("AUX{},", n);
        return Arguments{"pw-cat",
                         "--" + mode,
                         "--target=0",
                         "--latency=2048",
                         "--format=f32",
                         "--rate=48000",
                         fmt::format("--channels={}", channels),
                         "--channel-map=" + map,
                         "-P",
                         "{node.name=" + mode + "}",
                         file};
    };
    const std::size_t channels = heard.size() + 1;
    const std::vector<Signal> laps(20 * 48000 / signal.size(), signal);
    Process player(folder, "player", cat("playback", 1, folder.write_audio("played.wav", {joined(laps)})),
                   studio_.environment());
    Process recorder(folder, "recorder", cat("record", channels, "heard.wav"), studio_.environment());
    link("playback:output_AUX0", jack);
    link(std::string(jack).replace(jack.find(":input"), 6, ":capture"), "record:input_AUX0");
    for (std::size_t n = 0; n < heard.size(); ++n) link(heard[n], fmt::format("record:input_AUX{}", n + 1));
    if (meanwhile) meanwhile();

    const auto recorded_frames = [&] {
        return std::filesystem::file_size(folder / "heard.wav") / sizeof(float) / channels;
    };
    wait_until([&, start = recorded_frames()] { return recorded_frames() > start + 36000; }, "the take");
    recorder.end();
    std::vector<Signal> sound = folder.read_audio("heard.wav");
    for (Signal& channel : sound) channel.erase(channel.begin(), channel.end() - 24000);
    return sound;
}

}  // namespace fxrack::test
