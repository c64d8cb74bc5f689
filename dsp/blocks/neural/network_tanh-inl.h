// Highway compiles this once for each processor target, hence the unusual guard.
#if defined(FXRACK_NETWORK_TANH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef FXRACK_NETWORK_TANH_INL_H
#undef FXRACK_NETWORK_TANH_INL_H
#else
#define FXRACK_NETWORK_TANH_INL_H
#endif

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

// A minimax ratio of polynomials, within 5e-7 in floats. A network amplifies the error of anything coarser.
// Divided out to a quotient and a rest, it takes two multiplications less.
template <typename D, typename V>
HWY_INLINE V network_tanh(D tag, V value) {
    const V x = hn::Min(hn::Max(value, hn::Set(tag, -8.5F)), hn::Set(tag, 8.5F));
    const V square = hn::Mul(x, x);
    V rest = hn::MulAdd(square, hn::Set(tag, 1.886596825e+01F), hn::Set(tag, 3.769566908e+03F));
    rest = hn::MulAdd(square, rest, hn::Set(tag, 1.541369926e+05F));
    rest = hn::MulAdd(square, rest, hn::Set(tag, 1.202243986e+06F));
    V bottom = hn::MulAdd(square, square + hn::Set(tag, 4.104035534e+02F), hn::Set(tag, 3.185859286e+04F));
    bottom = hn::MulAdd(square, bottom, hn::Set(tag, 5.720731116e+05F));
    bottom = hn::MulAdd(square, bottom, hn::Set(tag, 1.223707110e+06F));
    return x * (rest / bottom + hn::Set(tag, 1.753942903e-02F));
}

template <typename D, typename V>
HWY_INLINE V network_sigmoid(D tag, V value) {
    const V half = hn::Set(tag, 0.5F);
    return hn::MulAdd(network_tanh(tag, hn::Mul(value, half)), half, half);
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
