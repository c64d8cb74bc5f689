#include "dsp/blocks/convolution/convolution_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/convolution/convolution_kernel.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {
namespace {

using Tag = hn::CappedTag<float, 16>;
constexpr Tag d;
constexpr std::size_t lanes = hn::MaxLanes(d);

void multiply_spectra_kernel(const SpectrumRing& input, const float* response, Halves<float> sum, bool adds) {
    constexpr std::size_t vectors = 4;
    for (std::size_t bin = 0; bin < chunk_bins; bin += vectors * lanes) {
        hn::Vec<Tag> real[vectors];
        hn::Vec<Tag> imag[vectors];
        HWY_UNROLL(4)
        for (std::size_t v = 0; v < vectors; ++v) {
            real[v] = adds ? hn::LoadU(d, sum.real + bin + v * lanes) : hn::Zero(d);
            imag[v] = adds ? hn::LoadU(d, sum.imag + bin + v * lanes) : hn::Zero(d);
        }
        std::size_t place = input.newest;
        for (std::size_t age = 0; age < input.filled; ++age) {
            const float* x = input.chunks + place * chunk_floats + bin;
            const float* h = response + age * chunk_floats + bin;
            HWY_UNROLL(4)
            for (std::size_t v = 0; v < vectors; ++v) {
                const auto x_real = hn::LoadU(d, x + v * lanes);
                const auto x_imag = hn::LoadU(d, x + v * lanes + chunk_bins);
                const auto h_real = hn::LoadU(d, h + v * lanes);
                const auto h_imag = hn::LoadU(d, h + v * lanes + chunk_bins);
                real[v] = hn::NegMulAdd(x_imag, h_imag, hn::MulAdd(x_real, h_real, real[v]));
                imag[v] = hn::MulAdd(x_imag, h_real, hn::MulAdd(x_real, h_imag, imag[v]));
            }
            if (++place == input.size) place = 0;
        }
        HWY_UNROLL(4)
        for (std::size_t v = 0; v < vectors; ++v) {
            hn::StoreU(real[v], d, sum.real + bin + v * lanes);
            hn::StoreU(imag[v], d, sum.imag + bin + v * lanes);
        }
    }
}

// Taps that lie a vector apart meet the same loads, each for another vector of the sum. So they go in fours, and most
// multiply-adds need no load of their own.
template <std::size_t Vectors>
HWY_INLINE void convolve_vectors(const float* now, ConstSamples taps, float* sum) {
    constexpr std::size_t together = 4;
    hn::Vec<Tag> sums[Vectors];
    HWY_UNROLL(8)
    for (std::size_t v = 0; v < Vectors; ++v) sums[v] = hn::LoadU(d, sum + v * lanes);
    std::size_t done = 0;
    for (; done + together * lanes <= taps.size(); done += together * lanes) {
        for (std::size_t k = done; k < done + lanes; ++k) {
            hn::Vec<Tag> weights[together];
            HWY_UNROLL(4)
            for (std::size_t n = 0; n < together; ++n) weights[n] = hn::Set(d, taps[k + (together - 1 - n) * lanes]);
            HWY_UNROLL(11)
            for (std::size_t place = 0; place < Vectors + together - 1; ++place) {
                const auto in = hn::LoadU(d, now - k - (together - 1) * lanes + place * lanes);
                HWY_UNROLL(4)
                for (std::size_t n = 0; n < together; ++n) {
                    if (n <= place && place - n < Vectors)
                        sums[place - n] = hn::MulAdd(in, weights[n], sums[place - n]);
                }
            }
        }
    }
    for (std::size_t k = done; k < taps.size(); ++k) {
        const auto tap = hn::Set(d, taps[k]);
        HWY_UNROLL(8)
        for (std::size_t v = 0; v < Vectors; ++v) sums[v] = hn::MulAdd(hn::LoadU(d, now - k + v * lanes), tap, sums[v]);
    }
    HWY_UNROLL(8)
    for (std::size_t v = 0; v < Vectors; ++v) hn::StoreU(sums[v], d, sum + v * lanes);
}

void direct_kernel(const float* now, ConstSamples taps, float* sum, std::size_t frames) {
    std::size_t t = 0;
    for (; t + 7 * lanes < frames; t += 8 * lanes) convolve_vectors<8>(now + t, taps, sum + t);
    for (; t + 3 * lanes < frames; t += 4 * lanes) convolve_vectors<4>(now + t, taps, sum + t);
    for (; t + lanes < frames; t += 2 * lanes) convolve_vectors<2>(now + t, taps, sum + t);
    if (t < frames) convolve_vectors<1>(now + t, taps, sum + t);
}

}  // namespace
}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(multiply_spectra_kernel);
HWY_EXPORT(direct_kernel);

void multiply_spectra(const SpectrumRing& input, const float* response, Halves<float> sum, bool adds) noexcept {
    HWY_DYNAMIC_DISPATCH(multiply_spectra_kernel)(input, response, sum, adds);
}

void add_direct_convolution(const float* now, ConstSamples taps, float* sum, std::size_t frames) noexcept {
    HWY_DYNAMIC_DISPATCH(direct_kernel)(now, taps, sum, frames);
}

}  // namespace fxrack
#endif
