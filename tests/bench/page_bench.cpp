// The page in headless Chromium, and what many pages cost the rack, over loopback.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <list>
#include <thread>

#include "tests/phone/phone.h"
#include "tests/studio/presets.h"
#include "tests/studio/wire.h"

namespace fxrack::test {
namespace {

// From the start of the navigation to the end of the frame that first has the rack's controls.
void page_shows(benchmark::State& state) {
    Studio studio;
    studio.start_server();
    const std::string address = serve_page(studio, {"--preset", "Singer with guitar"});
    Browser browser;
    std::vector<double> times_ms;
    for ([[maybe_unused]] auto step : state) {
        Phone phone(browser);
        phone.call("Page.addScriptToEvaluateOnNewDocument", {{"source", R"(window.shown = (async () => {
            while (!control("scene.1")) await next_frame();
            await new Promise(setTimeout);
            return performance.now();
        })())"}});
        phone.open(address);
        times_ms.push_back(phone.evaluate("shown"));
        state.counters["bytes"] =
            phone.evaluate("performance.getEntries().reduce((sum, one) => sum + (one.transferSize ?? 0), 0)")
                .get<double>();
        phone.call("Page.close", {});
    }
    std::ranges::sort(times_ms);
    state.counters["median_ms"] = times_ms[times_ms.size() / 2];
    state.counters["worst_ms"] = times_ms.back();
}
BENCHMARK(page_shows)->Iterations(10)->Unit(benchmark::kMillisecond);

double cpu_seconds_of(const Process& program) {
    clockid_t clock{};
    timespec time{};
    if (clock_getcpuclockid(program.id(), &clock) != 0 || clock_gettime(clock, &time) != 0)
        throw std::runtime_error("the rack has ended");
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// The whole program's CPU time for five seconds of the demo phrase, in which every page reads the meters and moves a
// slider of its own ten times a second.
void size_pages(benchmark::State& state) {
    Studio studio;
    studio.start_server();
    serve_page(studio, {"--preset", studio.folder().write("rig.json", chain_json(slot_json("eq", "fx"))), "--demo"});
    const PagePlace place = PagePlace::in(studio.program().errors()).value_or(PagePlace());
    std::list<PageWire> pages;
    while (std::ssize(pages) < state.range(0)) pages.emplace_back(place).listen();
    for ([[maybe_unused]] auto lap : state) {
        const double before_seconds = cpu_seconds_of(studio.program());
        const auto start = std::chrono::steady_clock::now();
        std::list<std::jthread> thumbs;
        for (PageWire& page : pages) {
            thumbs.emplace_back([&page, start, number = static_cast<int>(thumbs.size())] {
                for (int move = 1; move <= 50; ++move) {
                    std::this_thread::sleep_until(start + std::chrono::milliseconds(100 * move - 3 * number));
                    page.order(fmt::format(R"({{"command": "set", "target": "fx.band{}_{}", "value": {}}})",
                                           1 + number % 10, std::array{"gain", "q", "freq"}[number / 10],
                                           (number < 20 ? 1 : 100) * (1 + move % 9)));
                }
            });
        }
        thumbs.clear();
        state.SetIterationTime(cpu_seconds_of(studio.program()) - before_seconds);
    }
    state.counters["resident_mb"] = studio.program().resident_mb();
}
BENCHMARK(size_pages)
    ->Name("size/pages")
    ->Arg(3)
    ->Arg(30)
    ->Iterations(3)
    ->UseManualTime()
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace fxrack::test
