// Transposes four vectors of floats, each seen as runs of four lanes. Highway compiles this once for each target.
#if defined(FXRACK_TRANSPOSE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef FXRACK_TRANSPOSE_INL_H
#undef FXRACK_TRANSPOSE_INL_H
#else
#define FXRACK_TRANSPOSE_INL_H
#endif

#include <utility>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

// The upper half of `a` changes places with the lower half of `b`.
template <typename D, typename V>
HWY_INLINE void exchange_halves(D d, V& a, V& b) {
    const V lower = ConcatLowerLower(d, b, a);
    b = ConcatUpperUpper(d, b, a);
    a = lower;
}

// The odd runs of `a` change places with the even runs of `b`.
template <typename V>
HWY_INLINE void exchange_runs(V& a, V& b) {
    const V even = OddEvenBlocks(SwapAdjacentBlocks(b), a);
    b = OddEvenBlocks(b, SwapAdjacentBlocks(a));
    a = even;
}

// Afterwards the vectors, read in a row, hold the first run of each, then the second of each, and so on; or back.
template <bool IsForward, typename D, typename V>
HWY_INLINE void transpose_runs([[maybe_unused]] D d, V& a, V& b, V& c, V& e) {
    if constexpr (MaxLanes(D{}) == 8) {
        if constexpr (!IsForward) std::swap(b, c);
        exchange_halves(d, a, b);
        exchange_halves(d, c, e);
        if constexpr (IsForward) std::swap(b, c);
    } else if constexpr (MaxLanes(D{}) == 16) {
        exchange_halves(d, a, c);
        exchange_halves(d, b, e);
        exchange_runs(a, b);
        exchange_runs(c, e);
    }
}

// Lane m of a run of vector n changes places with lane n of that run of vector m. Single lanes stay as they are.
template <typename D, typename V>
HWY_INLINE void transpose_within_runs([[maybe_unused]] D d, V& a, V& b, V& c, V& e) {
    if constexpr (MaxLanes(D{}) >= 4) {
        const V low_ac = InterleaveLower(d, a, c);
        const V low_be = InterleaveLower(d, b, e);
        const V high_ac = InterleaveUpper(d, a, c);
        const V high_be = InterleaveUpper(d, b, e);
        a = InterleaveLower(d, low_ac, low_be);
        b = InterleaveUpper(d, low_ac, low_be);
        c = InterleaveLower(d, high_ac, high_be);
        e = InterleaveUpper(d, high_ac, high_be);
    }
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
