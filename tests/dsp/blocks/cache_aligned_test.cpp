#include "dsp/blocks/core/cache_aligned.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <fstream>

namespace fxrack::test {
namespace {

std::size_t regions_that_want_huge_pages() {
    std::ifstream regions("/proc/self/smaps");
    std::size_t count = 0;
    for (std::string line; std::getline(regions, line);)
        count += line.starts_with("VmFlags:") && line.find(" hg") != std::string::npos ? 1 : 0;
    return count;
}

TEST(CacheAlignedMemory, StartsACacheLineAndAsksForNoHugePages) {
    const std::size_t regions_before = regions_that_want_huge_pages();
    for (const std::size_t count : {1, 1000, 4'000'000}) {
        const CacheAlignedFloats floats(count);
        EXPECT_EQ(reinterpret_cast<std::uintptr_t>(floats.data()) % 64, 0U) << count;
        EXPECT_EQ(regions_that_want_huge_pages(), regions_before) << count;
    }
}

}  // namespace
}  // namespace fxrack::test
