#include "dsp/blocks/core/cache_aligned.h"

#include <new>

namespace fxrack {
namespace {

constexpr std::align_val_t cache_line_alignment{64};

}  // namespace

// It asks for no huge pages, even for a looper's tape: most kernels do not break off clearing one for the audio thread.
void* allocate_cache_aligned(std::size_t bytes) {
    return ::operator new(bytes, cache_line_alignment);
}

void free_cache_aligned(void* memory, std::size_t /*bytes*/) noexcept {
    ::operator delete(memory, cache_line_alignment);
}

}  // namespace fxrack
