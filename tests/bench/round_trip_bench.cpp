// What `fxrack latency` finds on each sound server when the output is led back to the input in software, at 48 kHz.
// The argument is the block that is asked for.
#include <benchmark/benchmark.h>

#include <nlohmann/json.hpp>

#include "app/disk/json_text.h"
#include "tests/studio/cable.h"
#include "tests/studio/pipewire.h"

namespace fxrack::test {
namespace {

void report_round_trips(benchmark::State& state, Studio& studio, const std::string& api, const Arguments& devices,
                        const Arguments& wrapper = {}, double cable_frames = 0) {
    Arguments call = wrapper;
    call.insert(call.end(),
                {program_path(), "latency", "--json", "--api", api, "--block", std::to_string(state.range(0))});
    call.insert(call.end(), devices.begin(), devices.end());
    std::vector<double> frames;
    for ([[maybe_unused]] auto lap : state) {
        Process& program = studio.run_other(call);
        if (program.wait() == 0)
            frames.push_back(Json::parse(program.output()).at("frames").get<double>() - cable_frames);
    }
    if (frames.empty()) return state.SkipWithError(studio.program().errors().c_str());
    state.counters["measured"] = static_cast<double>(frames.size());
    state.counters["least_frames"] = std::ranges::min(frames);
    state.counters["most_frames"] = std::ranges::max(frames);
}

void round_trip_on_jack(benchmark::State& state) {
    Studio studio;
    studio.start_server(48000, static_cast<unsigned>(state.range(0)));
    const Cable cable(studio.environment().at("JACK_DEFAULT_SERVER"));
    report_round_trips(state, studio, "jack", {"--input", "cable", "--output", "cable"}, {}, Cable::delay_frames);
}

void round_trip_on_pipewire(benchmark::State& state, const std::string& api) {
    Studio studio;
    PipeWire pipewire(studio);
    if (api == "pulse") pipewire.start_pulse();
    pipewire.add_sink("Card", "line", "FL,FR");
    pipewire.add_source("Card", "jack", "MONO");
    pipewire.call({"pw-link", "line:monitor_FL", "jack:input_MONO"});
    pipewire.call({"pw-metadata", "-n", "settings", "0", "clock.force-quantum", std::to_string(state.range(0))});
    studio.environment()["JACK_DEFAULT_SERVER"] = "default";
    report_round_trips(state, studio, api, {"--input", "Card jack", "--output", "Card line"},
                       api == "jack" ? Arguments{"pw-jack"} : Arguments{});
}

void round_trip_on_pulseaudio(benchmark::State& state) {
    Studio studio;
    const Folder& folder = studio.folder();
    const Process server(folder, "pulse",
                         {"pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm", "-L",
                          "module-null-sink format=float32le rate=48000 norewinds=1", "-L",
                          "module-native-protocol-unix auth-anonymous=1 socket=" + (folder / "pulse-socket").string()},
                         studio.environment());
    wait_until([&studio] { return studio.run_other({"pactl", "info"}).wait() == 0; }, "PulseAudio");
    report_round_trips(state, studio, "pulse", {"--input", "Monitor"});
}

void at_two_blocks(benchmark::internal::Benchmark* bench) {
    bench->Arg(64)->Arg(256)->Iterations(3)->Unit(benchmark::kSecond);
}

BENCHMARK(round_trip_on_jack)->Apply(at_two_blocks);
BENCHMARK_CAPTURE(round_trip_on_pipewire, native, "pipewire")->Apply(at_two_blocks);
BENCHMARK_CAPTURE(round_trip_on_pipewire, as_jack, "jack")->Apply(at_two_blocks);
BENCHMARK_CAPTURE(round_trip_on_pipewire, as_pulse, "pulse")->Apply(at_two_blocks);
BENCHMARK(round_trip_on_pulseaudio)->Apply(at_two_blocks);

}  // namespace
}  // namespace fxrack::test
