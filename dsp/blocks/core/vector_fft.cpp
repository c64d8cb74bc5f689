// Even and odd samples are read as N complex numbers, which go through Stockham's self-sorting passes of radix 4.
#include "dsp/blocks/core/vector_fft.h"

#include "dsp/blocks/core/units.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/core/vector_fft.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {
namespace {

using Full = hn::CappedTag<float, 16>;

struct Parts {
    float* real;
    float* imag;
};

// Room for N + 1 of each, and an odd number of cache lines between them.
Parts parts_of(float* room, std::size_t count, std::size_t which) {
    return {room + 2 * which * (count + 16), room + (2 * which + 1) * (count + 16)};
}

// `twiddle(row)` gives the real or the imaginary part of the root, of its square or of its cube.
template <typename D, typename Twiddle>
HWY_INLINE void butterfly(D d, Parts in, std::size_t at, std::size_t quarter, const Twiddle& twiddle, hn::Vec<D>* real,
                          hn::Vec<D>* imag) {
    const auto sum = [&](const float* x) HWY_ATTR { return hn::Add(hn::LoadU(d, x), hn::LoadU(d, x + 2 * quarter)); };
    const auto gap = [&](const float* x) HWY_ATTR { return hn::Sub(hn::LoadU(d, x), hn::LoadU(d, x + 2 * quarter)); };
    const auto turn = [&](std::size_t power, hn::Vec<D> x, hn::Vec<D> y) HWY_ATTR {
        real[power] = hn::NegMulAdd(y, twiddle(2 * power - 1), hn::Mul(x, twiddle(2 * power - 2)));
        imag[power] = hn::MulAdd(x, twiddle(2 * power - 1), hn::Mul(y, twiddle(2 * power - 2)));
    };
    const float* x = in.real + at;
    const float* y = in.imag + at;
    real[0] = hn::Add(sum(x), sum(x + quarter));
    imag[0] = hn::Add(sum(y), sum(y + quarter));
    turn(1, hn::Add(gap(x), gap(y + quarter)), hn::Sub(gap(y), gap(x + quarter)));
    turn(2, hn::Sub(sum(x), sum(x + quarter)), hn::Sub(sum(y), sum(y + quarter)));
    turn(3, hn::Sub(gap(x), gap(y + quarter)), hn::Add(gap(y), gap(x + quarter)));
}

template <typename D>
HWY_INLINE void strided_pass(D d, Parts in, Parts out, std::size_t quarter, std::size_t stride, const float* table) {
    for (std::size_t i = 0; i < quarter; i += hn::Lanes(d)) {
        const std::size_t group = i & ~(stride - 1);
        const auto twiddle = [&](std::size_t row) HWY_ATTR { return hn::Set(d, table[row * quarter + group]); };
        std::array<hn::Vec<D>, 4> real;
        std::array<hn::Vec<D>, 4> imag;
        butterfly(d, in, i, quarter, twiddle, real.data(), imag.data());
#pragma GCC unroll 4
        for (std::size_t n = 0; n < 4; ++n) {
            hn::StoreU(real[n], d, out.real + 3 * group + n * stride + i);
            hn::StoreU(imag[n], d, out.imag + 3 * group + n * stride + i);
        }
    }
}

// The second pass, whose groups are four wide. Wider vectors take two at a time.
HWY_INLINE void pass_of_fours(Parts in, Parts out, std::size_t quarter, const float* table) {
#if HWY_TARGET <= HWY_AVX2
    constexpr hn::CappedTag<float, 8> d;
    for (std::size_t i = 0; i < quarter; i += hn::Lanes(d)) {
        const auto twiddle = [&](std::size_t row)
                                 HWY_ATTR { return hn::Broadcast<0>(hn::LoadU(d, table + row * quarter + i)); };
        std::array<hn::Vec<decltype(d)>, 4> real;
        std::array<hn::Vec<decltype(d)>, 4> imag;
        butterfly(d, in, i, quarter, twiddle, real.data(), imag.data());
        const auto store = [d](const auto& four, float* to) HWY_ATTR {
            hn::StoreU(hn::ConcatLowerLower(d, four[1], four[0]), d, to);
            hn::StoreU(hn::ConcatLowerLower(d, four[3], four[2]), d, to + 8);
            hn::StoreU(hn::ConcatUpperUpper(d, four[1], four[0]), d, to + 16);
            hn::StoreU(hn::ConcatUpperUpper(d, four[3], four[2]), d, to + 24);
        };
        store(real, out.real + 4 * i);
        store(imag, out.imag + 4 * i);
    }
#else
    strided_pass(hn::CappedTag<float, 4>{}, in, out, quarter, 4, table);
#endif
}

// Returns whichever of the two holds the result.
Parts transform(Parts in, Parts out, std::size_t count, const float* table) {
    const Full d;
    const std::size_t quarter = count / 4;
    for (std::size_t i = 0; i < quarter; i += hn::Lanes(d)) {
        const auto twiddle = [&](std::size_t row) HWY_ATTR { return hn::LoadU(d, table + row * quarter + i); };
        std::array<hn::Vec<Full>, 4> real;
        std::array<hn::Vec<Full>, 4> imag;
        butterfly(d, in, i, quarter, twiddle, real.data(), imag.data());
        hn::StoreInterleaved4(real[0], real[1], real[2], real[3], d, out.real + 4 * i);
        hn::StoreInterleaved4(imag[0], imag[1], imag[2], imag[3], d, out.imag + 4 * i);
    }
    pass_of_fours(out, in, quarter, table);
    std::size_t stride = 16;
    for (; stride <= quarter; stride *= 4) {
        strided_pass(d, in, out, quarter, stride, table);
        std::swap(in, out);
    }
    for (float* x : {in.real, in.imag}) {
        for (std::size_t i = 0; stride < count && i < stride; i += hn::Lanes(d)) {
            const auto early = hn::LoadU(d, x + i);
            const auto late = hn::LoadU(d, x + i + stride);
            hn::StoreU(hn::Add(early, late), d, x + i);
            hn::StoreU(hn::Sub(early, late), d, x + i + stride);
        }
    }
    return in;
}

// Between the complex transform and the real one: bin k is made of bins k and N - k. `sign` is -1 for the way back.
HWY_INLINE void untangle(Parts in, std::size_t k, std::size_t count, const float* table, float sign,
                         hn::Vec<Full>& real, hn::Vec<Full>& imag) {
    const Full d;
    const std::size_t mirror = count - k - (hn::Lanes(d) - 1);
    const auto mirror_real = hn::Reverse(d, hn::LoadU(d, in.real + mirror));
    const auto mirror_imag = hn::Reverse(d, hn::LoadU(d, in.imag + mirror));
    const auto odd_real = hn::Add(hn::LoadU(d, in.imag + k), mirror_imag);
    const auto odd_imag = hn::Sub(mirror_real, hn::LoadU(d, in.real + k));
    const auto cosine = hn::Mul(hn::LoadU(d, table + 3 * count / 2 + k), hn::Set(d, sign));
    const auto sine = hn::LoadU(d, table + 5 * count / 2 + k);
    real = hn::MulAdd(odd_imag, sine, hn::MulAdd(odd_real, cosine, hn::Add(hn::LoadU(d, in.real + k), mirror_real)));
    imag = hn::NegMulAdd(odd_real, sine, hn::MulAdd(odd_imag, cosine, hn::Sub(hn::LoadU(d, in.imag + k), mirror_imag)));
}

void split(const float* pairs, std::size_t count, Parts out) {
    const Full d;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        hn::Vec<Full> real;
        hn::Vec<Full> imag;
        hn::LoadInterleaved2(d, pairs + 2 * i, real, imag);
        hn::StoreU(real, d, out.real + i);
        hn::StoreU(imag, d, out.imag + i);
    }
}

void real_forward_kernel(const float* in, float* out, std::size_t count, const float* table, float* room) {
    const Full d;
    split(in, count, parts_of(room, count, 0));
    const Parts bins = transform(parts_of(room, count, 0), parts_of(room, count, 1), count, table);
    bins.real[count] = bins.real[0];
    bins.imag[count] = bins.imag[0];
    for (std::size_t k = 0; k < count; k += hn::Lanes(d)) {
        hn::Vec<Full> real;
        hn::Vec<Full> imag;
        untangle(bins, k, count, table, 1, real, imag);
        hn::StoreInterleaved2(hn::Mul(real, hn::Set(d, 0.5F)), hn::Mul(imag, hn::Set(d, 0.5F)), d, out + 2 * k);
    }
    out[2 * count] = bins.real[0] - bins.imag[0];
    out[2 * count + 1] = 0;
}

// With real and imaginary parts swapped before and after, the forward transform is the inverse.
void real_inverse_kernel(const float* in, float* out, std::size_t count, const float* table, float* room) {
    const Full d;
    const Parts bins = parts_of(room, count, 0);
    const Parts swapped = parts_of(room, count, 1);
    split(in, count, bins);
    bins.real[count] = in[2 * count];
    bins.imag[0] = bins.imag[count] = 0;
    for (std::size_t k = 0; k < count; k += hn::Lanes(d)) {
        hn::Vec<Full> real;
        hn::Vec<Full> imag;
        untangle(bins, k, count, table, -1, real, imag);
        hn::StoreU(real, d, swapped.imag + k);
        hn::StoreU(imag, d, swapped.real + k);
    }
    const Parts samples = transform(swapped, bins, count, table);
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        hn::StoreInterleaved2(hn::LoadU(d, samples.imag + i), hn::LoadU(d, samples.real + i), d, out + 2 * i);
    }
}

}  // namespace
}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(real_forward_kernel);
HWY_EXPORT(real_inverse_kernel);

// Six rows of N / 4 for the passes, then N cosines and N sines for untangling.
VectorFft::VectorFft(std::size_t points) : room_(4 * (points / 2 + 16)) {
    const std::size_t count = points / 2;
    const auto add_rows = [&](std::size_t length, double angle) {
        for (const double phase : {pi / 2, 0.0}) {
            for (std::size_t i = 0; i < length; ++i) {
                twiddles_.push_back(static_cast<float>(std::sin(phase + angle * static_cast<double>(i))));
            }
        }
    };
    for (const double power : {1, 2, 3}) add_rows(count / 4, -2 * pi * power / static_cast<double>(count));
    add_rows(count, pi / static_cast<double>(count));
}

void VectorFft::forward(ConstSamples in, RealFft::Bins& out) noexcept {
    HWY_DYNAMIC_DISPATCH(real_forward_kernel)
    (in.data(), reinterpret_cast<float*>(out.data()), in.size() / 2, twiddles_.data(), room_.data());
}

void VectorFft::inverse(const RealFft::Bins& in, Samples out) noexcept {
    HWY_DYNAMIC_DISPATCH(real_inverse_kernel)
    (reinterpret_cast<const float*>(in.data()), out.data(), out.size() / 2, twiddles_.data(), room_.data());
}

}  // namespace fxrack
#endif
