#include "app/devices/audio/real_time.h"

#include <alloca.h>
#include <link.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <span>
#include <string_view>

namespace fxrack {
namespace {

constexpr int control_priority = 1;  // jackd gives its clients 5

// Under a low limit, which root does not have, locking future memory would make allocations fail.
bool lock_memory() {
    constexpr rlim_t enough_bytes = rlim_t{4} << 30U;
    rlimit limit{};
    if (getrlimit(RLIMIT_MEMLOCK, &limit) != 0 || (limit.rlim_cur < enough_bytes && geteuid() != 0)) return false;
    return mlockall(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT) == 0;
}

// Else the audio thread would be the first to run an effect's code, and after a boot it would wait for the disk.
void read_in_code() {
    const auto read_in = [](dl_phdr_info* object, std::size_t /*size*/, void* /*data*/) {
        const std::string_view name = object->dlpi_name;  // the program's is empty
        if (!name.empty() && name.find("/libm.so") == std::string_view::npos) return 0;
        for (const ElfW(Phdr) & segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
            if (segment.p_type != PT_LOAD || (segment.p_flags & PF_W) != 0) continue;
            const std::uintptr_t start = object->dlpi_addr + segment.p_vaddr;
            const std::uintptr_t into_page = start % static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
            // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
            madvise(reinterpret_cast<void*>(start - into_page), into_page + segment.p_memsz, MADV_POPULATE_READ);
        }
        return 0;
    };
    dl_iterate_phdr(read_in, nullptr);
}

}  // namespace

bool raise_to_control_priority() {
    const sched_param priority{control_priority};
    return sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &priority) == 0;
}

[[gnu::noinline]] void touch_stack() noexcept {
    constexpr std::size_t bytes = 64 << 10;
    constexpr std::size_t least_page_bytes = 4 << 10;
    auto* const room = static_cast<volatile char*>(alloca(bytes));
    for (std::size_t end = bytes; end > 0; end -= least_page_bytes) room[end - 1] = 0;
}

// A locked heap never gives a page back. Left to itself, glibc moves ever larger blocks into its heaps, and has one for
// each thread, which keeps that thread's fullest moment.
void keep_heap_small() {
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
    mallopt(M_ARENA_MAX, 1);
}

std::string ask_for_real_time() {
    const bool is_locked = lock_memory();
    read_in_code();
    const bool is_raised = raise_to_control_priority();
    if (is_locked && is_raised) return "";
    const std::string refused = is_locked   ? "real-time priority"
                                : is_raised ? "locked memory"
                                            : "real-time priority or locked memory";
    return "no " + refused +
           ", so small blocks may drop out; put \"@audio - rtprio 95\" and \"@audio - memlock unlimited\" in "
           "/etc/security/limits.d/audio.conf, join the group audio and log in again";
}

}  // namespace fxrack
