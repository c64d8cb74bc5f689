#include "dsp/blocks/filters/half_band_kernel.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/filters/half_band_kernel.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

// Quads are the same on every target; what the newer ones bring here is fused multiply-adds.
HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

using Table = HalfBandTable;

template <std::size_t Index>
HWY_INLINE Quad branches(const Table& coefficients, Table& past, Quad in) {
    constexpr std::size_t length = half_bands[Index].branch_length;
#pragma GCC unroll 4
    for (std::size_t n = 0; n < length; ++n) {
        // Grouped so that only one multiply-add waits for the last output.
        const Quad out = (coefficients[Index][n] * in + past[Index][n]) - coefficients[Index][n] * past[Index][n + 1];
        past[Index][n] = in;
        in = out;
    }
    return past[Index][length] = in;
}

// All stages work on one frame before the next, so that their recursions overlap in the processor.
template <std::size_t Index, std::size_t End>
HWY_INLINE void rise(const Table& coefficients, Table& past, Quad in, float* left, float* right) {
    const Quad out = branches<Index>(coefficients, past, in);
    if constexpr (Index + 1 == End) {
        left[0] = out[0];
        left[1] = out[1];
        right[0] = out[2];
        right[1] = out[3];
    } else if constexpr (Index + 2 == End) {
        const Quad early = branches<Index + 1>(coefficients, past, Quad{out[0], out[0], out[2], out[2]});
        const Quad late = branches<Index + 1>(coefficients, past, Quad{out[1], out[1], out[3], out[3]});
        const Quad lefts = __builtin_shufflevector(early, late, 0, 1, 4, 5);
        const Quad rights = __builtin_shufflevector(early, late, 2, 3, 6, 7);
        std::memcpy(left, &lefts, sizeof(lefts));
        std::memcpy(right, &rights, sizeof(rights));
    } else {
        constexpr std::size_t half = std::size_t{1} << (End - Index - 1);
        rise<Index + 1, End>(coefficients, past, Quad{out[0], out[0], out[2], out[2]}, left, right);
        rise<Index + 1, End>(coefficients, past, Quad{out[1], out[1], out[3], out[3]}, left + half, right + half);
    }
}

// Each side's late sum, then its early one.
HWY_INLINE Quad sums_of(Quad early, Quad late) {
    const Quad crossed = __builtin_shufflevector(late, early, 0, 5, 2, 7);
    const Quad others = __builtin_shufflevector(late, early, 4, 1, 6, 3);
    return crossed + __builtin_shufflevector(others, others, 1, 0, 3, 2);
}

// The branches' outputs, still to be summed.
template <std::size_t Index, std::size_t End>
HWY_INLINE Quad fall(const Table& coefficients, Table& past, const float* left, const float* right) {
    if constexpr (Index + 1 == End) {
        return branches<Index>(coefficients, past, Quad{left[1], left[0], right[1], right[0]});
    } else if constexpr (Index + 2 == End) {
        Quad lefts;
        Quad rights;
        std::memcpy(&lefts, left, sizeof(lefts));
        std::memcpy(&rights, right, sizeof(rights));
        const Quad early = branches<Index + 1>(coefficients, past, __builtin_shufflevector(lefts, rights, 1, 0, 5, 4));
        const Quad late = branches<Index + 1>(coefficients, past, __builtin_shufflevector(lefts, rights, 3, 2, 7, 6));
        return branches<Index>(coefficients, past, sums_of(early, late));
    } else {
        constexpr std::size_t half = std::size_t{1} << (End - Index - 1);
        const Quad early = fall<Index + 1, End>(coefficients, past, left, right);
        const Quad late = fall<Index + 1, End>(coefficients, past, left + half, right + half);
        return branches<Index>(coefficients, past, sums_of(early, late));
    }
}

template <std::size_t First, std::size_t End>
struct Doubling {
    static void run(const Table& coefficients, Table& state, ConstBlock low, Block high) {
        constexpr std::size_t step = std::size_t{1} << (End - First);
        const Table kept = coefficients;  // which no store can change
        Table past = state;
        for (std::size_t i = 0; i < low.frames(); ++i) {
            const Quad in{low.left[i], low.left[i], low.right[i], low.right[i]};
            rise<First, End>(kept, past, in, &high.left[i * step], &high.right[i * step]);
        }
        state = past;
    }
};

template <std::size_t First, std::size_t End>
struct Halving {
    static void run(const Table& coefficients, Table& state, ConstBlock high, Block low) {
        constexpr std::size_t step = std::size_t{1} << (End - First);
        const Table kept = coefficients;  // which no store can change
        Table past = state;
        for (std::size_t i = 0; i < low.frames(); ++i) {
            const Quad out = fall<First, End>(kept, past, &high.left[i * step], &high.right[i * step]) / float{step};
            low.left[i] = out[0] + out[1];
            low.right[i] = out[2] + out[3];
        }
        state = past;
    }
};

template <template <std::size_t, std::size_t> typename Direction>
HWY_INLINE void run_chain(const HalfBandChain& chain, Table& state, const ConstBlock& in, const Block& out) {
    if (chain.first == 2) return Direction<2, 3>::run(chain.coefficients, state, in, out);
    if (chain.first == 1) return Direction<1, 3>::run(chain.coefficients, state, in, out);
    if (chain.end == 1) return Direction<0, 1>::run(chain.coefficients, state, in, out);
    if (chain.end == 2) return Direction<0, 2>::run(chain.coefficients, state, in, out);
    Direction<0, 3>::run(chain.coefficients, state, in, out);
}

void doubling_kernel(const HalfBandChain& chain, Table& state, const ConstBlock& low, const Block& high) {
    run_chain<Doubling>(chain, state, low, high);
}

void halving_kernel(const HalfBandChain& chain, Table& state, const ConstBlock& high, const Block& low) {
    run_chain<Halving>(chain, state, high, low);
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(doubling_kernel);
HWY_EXPORT(halving_kernel);

void double_rate(const HalfBandChain& chain, HalfBandTable& state, const ConstBlock& low, const Block& high) noexcept {
    HWY_DYNAMIC_DISPATCH(doubling_kernel)(chain, state, low, high);
}

void halve_rate(const HalfBandChain& chain, HalfBandTable& state, const ConstBlock& high, const Block& low) noexcept {
    HWY_DYNAMIC_DISPATCH(halving_kernel)(chain, state, high, low);
}

}  // namespace fxrack
#endif
