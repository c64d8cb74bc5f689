// Plays a heavy rig on a real-time JACK server under random edits, preset changes, MIDI and a phone. The rack runs in
// this very process, so that its audio thread can be watched. An empty rack plays meanwhile on a second server, and
// counts the dropouts that the machine causes alone.
#include <fmt/core.h>
#include <malloc.h>
#include <unistd.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "app/control/edits/command_text.h"
#include "app/hosting/catalogue.h"
#include "app/live/live_rack.h"
#include "dsp/blocks/convolution/cabinets.h"
#include "tests/soak/block_watch.h"
#include "tests/soak/performer.h"
#include "tests/soak/real_time_server.h"
#include "tests/studio/naive_capture.h"
#include "tests/studio/presets.h"
#include "tests/studio/storm.h"
#include "tests/studio/wire.h"
#include "tests/support/effect_player.h"

namespace fxrack::test {
namespace {

using namespace std::chrono_literals;

const std::string guest = "lv2:http://drobilla.net/plugins/mda/Leslie";

std::string heavy_rig(const Folder& folder) {
    const auto slots_of = [](std::initializer_list<const char*> effects) {
        std::string slots;
        for (const char* const effect : effects) slots += slot_json(effect, effect) + ", ";
        return slots;
    };
    const auto file_key = [](const std::string& file) { return R"("file": ")" + file + '"'; };
    const std::string room = folder.write_audio("room.wav", {noise(-40, 3), noise(-40, 3, default_rate_hz, 2)});
    const std::string capture = folder.write("amp.nam", naive_capture("WaveNet", standard_wavenet_config(), {}).text);

    const std::string guitar =
        slots_of({"gate", "compressor", "distortion", "amp", "convolver", "eq", "chorus", "delay"}) +
        slot_json(guest, "guest");
    const std::string octave = slots_of({"pitch"}) + slot_json("capture", "capture", "", file_key(capture));
    const std::string voice =
        slots_of({"denoise", "leveler", "tune", "harmony", "multiband"}) + slot_json("synth", "keys");
    const std::string sends = R"("sends": {"hall": -12})";
    return strips_json(
        strip_json("guitar", sends, guitar) + ", " + strip_json("octave", "", octave) + ", " +
            strip_json("voice", R"("input": [2], )" + sends, voice) + ", " +
            strip_json("hall", R"("input": [])", slot_json("convolver", "room", "", file_key(room))),
        R"("scenes": [{"values": {"amp.gain": 80}}, {"values": {"amp.gain": 20}}], "midi": [{"number": 11, "target": "delay.mix"}])");
}

struct Memory {
    double allocated_mb;  // which a leak would raise
    double resident_mb;   // with what malloc keeps in hand, and without the JACK server's shared memory
};

Memory own_memory() {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "RssAnon:") continue;
    double kibibytes = 0;
    status >> kibibytes;
    const struct mallinfo2 heaps = mallinfo2();
    return {static_cast<double>(heaps.uordblks + heaps.hblkhd) / 1e6, kibibytes * 1024 / 1e6};
}

// For how long a virtual machine's host has kept its cores waiting, since it booted.
double stolen_seconds() {
    std::ifstream times("/proc/stat");
    std::string label;
    std::array<double, 8> ticks{};
    times >> label;
    for (double& count : ticks) times >> count;
    return ticks.back() / static_cast<double>(sysconf(_SC_CLK_TCK));
}

bool has_grown(const std::vector<Memory>& rounds, double Memory::*figure, double allowance) {
    return std::min(rounds.rbegin()[0].*figure, rounds.rbegin()[1].*figure) >
           (1 + allowance) * std::max(rounds[0].*figure, rounds[1].*figure);
}

// Each is kept from its first use on, which would pass for a leak until the storm has met them all.
void design_all_cabinets() {
    for (const std::string& name : cabinet_names()) const EffectPlayer player("convolver", {{"cabinet", name}});
}

// Always in the same state, with no tail left and the undo history full, so that measures compare.
Memory memory_at_rest(LiveRack& rack, const std::string& preset) {
    for (int n = 0; n < 310; ++n) rack.post(command::NewPreset{});
    rack.post(command::LoadPreset{preset});
    std::this_thread::sleep_for(std::chrono::seconds(2));
    wait_until([&] { return !rack.view()->is_loading && rack.view()->source == preset; }, "the preset");
    return own_memory();
}

std::size_t stir(LiveRack& rack, Storm& storm, double seconds) {
    std::size_t commands = 0;
    for (const double end_seconds = steady_seconds() + seconds; steady_seconds() < end_seconds; ++commands) {
        // A View lags, so now and then a command names what has just gone. That is part of the test.
        if (const std::optional<Command> command = parse_command(storm.next(rack.view()->preset))) rack.post(*command);
        std::this_thread::sleep_for(35ms);
    }
    return commands;
}

// A thumb that never leaves a slider, on a page that is opened anew every few seconds.
void play_phone(const PagePlace& place, const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        http(place, "GET /?key=" + place.key);
        PageWire page(place);
        for (int step = 0; step < 150 && !stop.stop_requested(); ++step) {
            page.order(fmt::format(R"({{"command": "set", "target": "master.level", "value": {}}})", -step % 12));
            std::this_thread::sleep_for(30ms);
        }
    }
}

class EmptyRack {
public:
    // Ends it.
    std::uint64_t dropouts() {
        program_.tell("quit");
        program_.wait();
        return Json::parse(program_.output()).at("xruns");
    }

private:
    Folder folder_;
    RealTimeServer server_{folder_, "fxrack-soak-empty"};
    Process program_{folder_,
                     "fxrack",
                     {program_path(), "run", "--headless", "--api", "jack", "--stats", "--preset",
                      folder_.write("empty.json", chain_json())},
                     server_.environment()};
};

void report(int round, std::size_t commands, const Memory& memory, const BlockLog& log, const RackMeters& meters,
            double lost_seconds) {
    fmt::print(
        "round {}: {} commands, {:.2f} s stolen, at rest {:.2f} MB allocated and {:.1f} MB resident. So far {} "
        "dropouts; on the audio "
        "thread {} offences, {} waits, {} page faults, {} late blocks, {} of them by CPU time, {:.2f} ms at most\n",
        round, commands, lost_seconds, memory.allocated_mb, memory.resident_mb, meters.dropouts.load(),
        log.offences.load(), log.waits.load(), log.page_faults.load(), log.late_blocks.load(),
        log.overworked_blocks.load(), log.most_cpu_ms.load());
    std::fflush(stdout);
}

int soak(double minutes) {
    hush_sound_libraries();
    const Folder folder;
    const RealTimeServer server(folder, "fxrack-soak");
    for (const auto& [name, value] : server.environment()) setenv(name.c_str(), value.c_str(), 1);
    Performer performer;
    std::filesystem::create_directory(folder / "lv2");
    std::filesystem::create_directory_symlink("/usr/lib/lv2/mda.lv2", folder / "lv2/mda.lv2");
    lv2::host_plugins(program_path());
    const std::string rig = folder.write("rig.json", heavy_rig(folder));
    const std::string setlist = folder.write("gig.json", setlist_json(R"("rig.json", "Dotted eighths", "rig.json")"));

    // A fork would make the audio thread fault on every page that it writes, so all children come first.
    EmptyRack empty;
    BlockLog log;
    const auto rack = std::make_unique<LiveRack>(
        RunOptions{.setlist = setlist, .audio = {.api = "jack"}, .remote = "127.0.0.1:0"},
        [&log](std::shared_ptr<AudioClient> client) { return std::make_shared<BlockWatch>(std::move(client), log); });
    rack->start();
    rack->post(command::ChooseInput{InputSource::live});
    rack->view()->meters->is_watched = true;
    std::thread control([&rack] { rack->run(); });
    wait_until([&performer] { return performer.patch(); }, "the rack's ports");
    const PagePlace place = PagePlace::in(rack->view()->page.address + '\n').value_or(PagePlace());

    design_all_cabinets();
    std::vector<std::string> effects = effect_ids();
    effects.push_back(guest);
    Storm storm(1, effects, {rig, "Dotted eighths"}, false);
    constexpr int rounds = 6;
    std::vector<Memory> memory;
    for (int round = 1; round <= rounds; ++round) {
        const double earlier_seconds = stolen_seconds();
        std::jthread phone([&place](const std::stop_token& stop) { play_phone(place, stop); });
        performer.play_midi(true);
        const std::size_t commands = stir(*rack, storm, 60 * minutes / rounds);
        performer.play_midi(false);
        phone = {};
        memory.push_back(memory_at_rest(*rack, rig));
        report(round, commands, memory.back(), log, *rack->view()->meters, stolen_seconds() - earlier_seconds);
    }
    const std::uint64_t dropouts = rack->view()->meters->dropouts;
    const std::uint64_t machine_dropouts = empty.dropouts();
    rack->post(command::Quit{});
    control.join();
    rack->shut_down();
    fmt::print("{}\n{} dropouts, and {} in the empty rack; {} samples broken or above full scale\n",
               rack->stats().to_json(), dropouts, machine_dropouts, log.broken_samples.load());
    const bool is_steady =
        !has_grown(memory, &Memory::allocated_mb, 0.01) && !has_grown(memory, &Memory::resident_mb, 0.1);
    return log.offences == 0 && log.broken_samples == 0 && is_steady && dropouts <= machine_dropouts ? 0 : 1;
}

}  // namespace
}  // namespace fxrack::test

int main(int count, char** arguments) {
    const std::optional<double> minutes = count == 2 ? fxrack::parse_number(arguments[1]) : std::nullopt;
    if (!minutes) return std::fputs("usage: fxrack_soak MINUTES\n", stderr), 2;
    try {
        return fxrack::test::soak(*minutes);
    } catch (const std::exception& fault) {
        return std::fprintf(stderr, "%s\n", fault.what()), 1;
    }
}
