#include "tests/soak/block_watch.h"

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <ctime>

#include "app/threads/clock.h"
#include "tests/support/audio_guard.h"
#include "tests/support/signals.h"

namespace fxrack::test {
namespace {

struct Usage {
    double wall_ms;
    double cpu_ms;
    long page_faults;
    long waits;
};

Usage usage_so_far() noexcept {
    rusage usage{};
    getrusage(RUSAGE_THREAD, &usage);
    timespec cpu{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &cpu);
    return {1e3 * steady_seconds(), 1e3 * static_cast<double>(cpu.tv_sec) + static_cast<double>(cpu.tv_nsec) / 1e6,
            usage.ru_minflt + usage.ru_majflt, usage.ru_nvcsw};
}

}  // namespace

void BlockWatch::play(const float* in, float* out, std::size_t frames, bool dropped_out) noexcept {
    const Usage before = usage_so_far();
    {
        const AudioGuard guard;
        client_->play(in, out, frames, dropped_out);
        log_.offences += guard.offences();
    }
    const Usage after = usage_so_far();
    const double block_ms = 1e3 * static_cast<double>(frames) / default_rate_hz;
    const double cpu_ms = after.cpu_ms - before.cpu_ms;
    log_.page_faults += after.page_faults - before.page_faults;
    log_.waits += after.waits - before.waits;
    log_.late_blocks += after.wall_ms - before.wall_ms > block_ms ? 1 : 0;
    log_.overworked_blocks += cpu_ms > block_ms ? 1 : 0;
    log_.most_cpu_ms = std::max(log_.most_cpu_ms.load(), cpu_ms);
    log_.broken_samples += std::count_if(out, out + 2 * frames, [](float sample) { return !(std::abs(sample) <= 1); });
}

}  // namespace fxrack::test
