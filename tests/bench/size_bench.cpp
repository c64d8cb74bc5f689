// The built program on a usual amount of work and on ten times that: its CPU time and its peak of memory.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <sstream>

#include "app/documents/bundle.h"
#include "tests/studio/presets.h"
#include "tests/studio/process.h"

namespace fxrack::test {
namespace {

// Writes what the work needs, and returns the program's arguments.
using Work = Arguments (*)(const Folder&, int size);

std::string numbered(int count, const std::string& separator, const std::function<std::string(int)>& item) {
    std::string text;
    for (int n = 0; n < count; ++n) text += (n == 0 ? "" : separator) + item(n);
    return text;
}

std::string eq_rack(int slots, int scenes) {
    const std::string scene = numbered(10 * slots, ", ", [](int n) {
        return fmt::format(R"("eq{0}.band{1}_gain": 1, "eq{0}.band{1}_q": 1, "eq{0}.band{1}_freq": 500)", n / 10,
                           1 + n % 10);
    });
    return chain_json(
        numbered(slots, ", ", [](int n) { return slot_json("eq", fmt::format("eq{}", n)); }),
        R"("scenes": [)" + numbered(scenes, ", ", [&](int) { return R"({"values": {)" + scene + "}}"; }) + "]");
}

Arguments rendering(const Folder& folder, const std::string& preset, const std::string& events = "",
                    double seconds = 0.01) {
    return {"render",
            folder.write_audio("in.wav", {noise(-20, seconds)}),
            "/dev/null",
            "--tail",
            "0",
            "--preset",
            folder.write("preset.json", preset),
            "--events",
            folder.write("events.txt", events)};
}

std::string edits(int count) {
    return numbered(count, "\n", [](int n) { return fmt::format("0 set eq0.band1_gain {}", n % 12); });
}

Arguments edits_of_slots(const Folder& folder, int slots) {
    return rendering(folder, eq_rack(slots, 4), edits(3000) + "\n0 do scene.1\n0 save saved.json");
}

Arguments edits_beside_scenes(const Folder& folder, int scenes) {
    return rendering(folder, eq_rack(12, scenes), edits(3000) + "\n0 do scene.1\n0 save saved.json");
}

Arguments many_events(const Folder& folder, int events) {
    return rendering(folder, eq_rack(1, 0), edits(events));
}

Arguments seconds_of_audio(const Folder& folder, int seconds) {
    return rendering(folder, chain_json(slot_json("amp", "amp") + ", " + slot_json("reverb", "room")), "", seconds);
}

Arguments seconds_of_response(const Folder& folder, int seconds) {
    folder.write_audio("room.wav", {noise(-40, seconds, 44100), noise(-40, seconds, 44100, 2)}, 44100);
    return rendering(folder, chain_json(slot_json("convolver", "room", "", R"("file": "room.wav")")), "", 2);
}

Arguments setlist_of_a_library(const Folder& folder, int presets) {
    const std::string entries = numbered(presets, ", ", [&folder](int n) {
        folder.write(fmt::format("data/fxrack/presets/song {}.json", n), eq_rack(12, 1));
        return fmt::format(R"("song {}")", n);
    });
    Arguments arguments = rendering(folder, chain_json());
    arguments.insert(arguments.end(), {"--setlist", folder.write("gig.json", setlist_json(entries))});
    return arguments;
}

// The first strip has the input and the last the output. Each feeds those after it, the nearest first, until there
// are so many sends.
Arguments sends_between_strips(const Folder& folder, int sends) {
    std::vector<std::vector<int>> receivers(std::min<int>(sends + 1, max_strips));
    const int count = static_cast<int>(receivers.size());
    for (int step = 1; sends > 0; ++step) {
        for (int from = 0; from + step < count && sends > 0; ++from, --sends) receivers[from].push_back(from + step);
    }
    const std::string strips = numbered(count, ", ", [&](int from) {
        const std::string levels = numbered(static_cast<int>(receivers[from].size()), ", ",
                                            [&](int n) { return fmt::format(R"("strip{}": -6)", receivers[from][n]); });
        return strip_json(fmt::format("strip{}", from),
                          fmt::format(R"("input": [{}], "output": [{}], "sends": {{{}}})", from == 0 ? "1" : "",
                                      from + 1 == count ? "1, 2" : "", levels));
    });
    const std::string moves =
        numbered(3000, "\n", [](int n) { return fmt::format("{} set strip0.send.strip1 {}", n / 100.0, -1 - n % 12); });
    return rendering(folder, strips_json(strips), moves, 30);
}

// Each song has a folder of its own, and in it a preset and a response that are called like all the others.
Arguments packing(const Folder& folder, int presets) {
    const std::string entries = numbered(presets, ", ", [&folder](int n) {
        folder.write_audio(fmt::format("song {}/cab.wav", n), {noise(-20, 0.05, default_rate_hz, n + 1)});
        folder.write(
            fmt::format("song {}/rig.json", n),
            chain_json(slot_json("amp", "amp") + ", " + slot_json("convolver", "cab", "", R"("file": "cab.wav")")));
        return fmt::format(R"("song {}/rig.json")", n);
    });
    return {"bundle", folder.write("gig.json", setlist_json(entries)), folder / "gig.zip"};
}

Arguments unpacking(const Folder& folder, int presets) {
    const Arguments call = packing(folder, presets);
    Findings findings;
    write_bundle(call[1], call[2], findings);
    Arguments arguments = rendering(folder, chain_json());
    arguments.insert(arguments.end(), {"--setlist", call[2]});
    return arguments;
}

// A child's peak of memory starts at its parent's, so the small GNU time stands between the two.
void time_size(benchmark::State& state, Work work) {
    const Folder folder;
    Arguments arguments = work(folder, static_cast<int>(state.range(0)));
    arguments.insert(arguments.begin(), {"time", "--format=%U %S %M", program_path()});
    for ([[maybe_unused]] auto lap : state) {
        std::filesystem::remove_all(folder / "data/fxrack/bundles");
        Process program(folder, "call", arguments, private_environment(folder));
        if (program.wait() != 0) return state.SkipWithError(program.errors().c_str());
        const std::string errors = program.errors();
        double user_seconds = 0;
        double system_seconds = 0;
        double peak_kb = 0;
        std::istringstream(errors.substr(errors.rfind('\n', errors.size() - 2) + 1)) >> user_seconds >>
            system_seconds >> peak_kb;
        state.SetIterationTime(user_seconds + system_seconds);
        state.counters["peak_mb"] = peak_kb / 1000;
    }
}

[[maybe_unused]] const bool sizes_are_registered = [] {
    const auto add = [](const char* name, Work work, std::int64_t usual) {
        benchmark::RegisterBenchmark(name, time_size, work)
            ->Arg(usual)
            ->Arg(10 * usual)
            ->Iterations(3)
            ->UseManualTime()
            ->Unit(benchmark::kMillisecond);
    };
    add("size/slots", edits_of_slots, 12);
    add("size/scenes", edits_beside_scenes, 8);
    add("size/events", many_events, 10'000);
    add("size/audio_seconds", seconds_of_audio, 30);
    add("size/response_seconds", seconds_of_response, 3);
    add("size/setlist", setlist_of_a_library, 50);
    add("size/sends", sends_between_strips, 3);
    add("size/sends_among_32_strips", sends_between_strips, 48);
    add("size/packing", packing, 100);
    add("size/unpacking", unpacking, 100);
    return true;
}();

}  // namespace
}  // namespace fxrack::test
