#include "app/devices/audio/real_time.h"

#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <thread>

namespace fxrack::test {
namespace {

bool is_in_memory(char* place) {
    const auto into_page = reinterpret_cast<std::uintptr_t>(place) % static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
    unsigned char state = 0;
    return mincore(place - into_page, 1, &state) == 0 && (state & 1U) != 0;
}

TEST(RealTime, ATouchedStackIsInMemoryBeforeItIsUsed) {
    std::jthread([] {
        touch_stack();
        for (std::ptrdiff_t depth = 0; depth <= 60 << 10; depth += 1 << 10)
            EXPECT_TRUE(is_in_memory(static_cast<char*>(__builtin_frame_address(0)) - depth)) << depth;
    }).join();
}

}  // namespace
}  // namespace fxrack::test
