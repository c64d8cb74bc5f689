#include "app/plugin/lv2/features.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace fxrack::test {
namespace {

const int* found_behind(const char* name) {
    static int wanted = 7;
    const LV2_Feature first{name, nullptr};
    const LV2_Feature second{"urn:wanted", &wanted};
    return as_lv2::feature<int>(std::array<const LV2_Feature*, 3>{&first, &second}.data(), "urn:wanted");
}

TEST(HostFeatures, OneWhoseNameCannotBeReadIsPassedOver) {
    const auto page_bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    auto* const pages =
        static_cast<char*>(mmap(nullptr, 3 * page_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    ASSERT_EQ(mprotect(pages, 2 * page_bytes, PROT_READ | PROT_WRITE), 0);
    char* const closed = pages + 2 * page_bytes;
    std::memset(pages, 'x', 2 * page_bytes);

    for (const std::uintptr_t leftover : {0UL, 1UL, 0x41564952UL, 0x4554'4156'4952'505fUL})
        EXPECT_THAT(found_behind(std::bit_cast<const char*>(leftover)), testing::Pointee(7)) << leftover;
    for (const char* const endless : {pages, closed - 3, closed})
        EXPECT_THAT(found_behind(endless), testing::Pointee(7)) << closed - endless;
    munmap(pages, 3 * page_bytes);
}

TEST(HostFeatures, TheFirstOfTheWholeNameIsTaken) {
    EXPECT_EQ(found_behind("urn:wanted"), nullptr);
    for (const char* const other : {"", "urn:want", "urn:wanted:more"})
        EXPECT_THAT(found_behind(other), testing::Pointee(7)) << other;
}

}  // namespace
}  // namespace fxrack::test
