#include "dsp/blocks/convolution/convolution_fft.h"

#include "dsp/blocks/core/cache_aligned.h"
#include "dsp/blocks/core/units.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/convolution/convolution_fft.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {
namespace {

constexpr std::size_t butterflies = chunk_bins / 4;  // in a chunk
using Tag = hn::CappedTag<float, butterflies>;

struct Complex {
    hn::Vec<Tag> real;
    hn::Vec<Tag> imag;
};

HWY_INLINE Complex load(const float* real, const float* imag) {
    return {hn::LoadU(Tag{}, real), hn::LoadU(Tag{}, imag)};
}

HWY_INLINE void store(Complex value, Halves<float> out, std::size_t index) {
    hn::StoreU(value.real, Tag{}, out.real + index);
    hn::StoreU(value.imag, Tag{}, out.imag + index);
}

HWY_INLINE Complex plus(Complex a, Complex b) {
    return {hn::Add(a.real, b.real), hn::Add(a.imag, b.imag)};
}

HWY_INLINE Complex minus(Complex a, Complex b) {
    return {hn::Sub(a.real, b.real), hn::Sub(a.imag, b.imag)};
}

HWY_INLINE Complex plus_i_times(Complex a, Complex b) {
    return {hn::Sub(a.real, b.imag), hn::Add(a.imag, b.real)};
}

HWY_INLINE Complex minus_i_times(Complex a, Complex b) {
    return {hn::Add(a.real, b.imag), hn::Sub(a.imag, b.real)};
}

HWY_INLINE Complex times(Complex a, Complex b) {
    return {hn::NegMulAdd(a.imag, b.imag, hn::Mul(a.real, b.real)),
            hn::MulAdd(a.imag, b.real, hn::Mul(a.real, b.imag))};
}

HWY_INLINE Complex times_conjugate(Complex a, Complex b) {
    return {hn::MulAdd(a.imag, b.imag, hn::Mul(a.real, b.real)),
            hn::NegMulAdd(a.real, b.imag, hn::Mul(a.imag, b.real))};
}

HWY_INLINE Complex twiddle(const float* table, std::size_t period, std::size_t index, std::size_t power) {
    const std::size_t at = index & (period - 1);
    const float* real = table + (at / butterflies * 6 + 2 * (power - 1)) * butterflies + at % butterflies;
    return load(real, real + butterflies);
}

HWY_INLINE void forward_run(Halves<const float> in, Halves<float> out, const float* table, std::size_t period,
                            std::size_t quarter, std::size_t first_chunk, std::size_t chunks) {
    const std::size_t end = (first_chunk + chunks) * butterflies;
    for (std::size_t i = first_chunk * butterflies; i < end; i += hn::Lanes(Tag{})) {
        const Complex a0 = load(in.real + i, in.imag + i);
        const Complex a1 = times(load(in.real + i + quarter, in.imag + i + quarter), twiddle(table, period, i, 1));
        const Complex a2 =
            times(load(in.real + i + 2 * quarter, in.imag + i + 2 * quarter), twiddle(table, period, i, 2));
        const Complex a3 =
            times(load(in.real + i + 3 * quarter, in.imag + i + 3 * quarter), twiddle(table, period, i, 3));
        const Complex b0 = plus(plus(a0, a2), plus(a1, a3));
        const Complex b1 = plus_i_times(minus(a0, a2), minus(a1, a3));
        const Complex b2 = minus(plus(a0, a2), plus(a1, a3));
        const Complex b3 = minus_i_times(minus(a0, a2), minus(a1, a3));
        hn::StoreInterleaved4(b0.real, b1.real, b2.real, b3.real, Tag{}, out.real + 4 * i);
        hn::StoreInterleaved4(b0.imag, b1.imag, b2.imag, b3.imag, Tag{}, out.imag + 4 * i);
    }
}

HWY_INLINE void inverse_run(Halves<const float> in, Halves<float> out, const float* table, std::size_t period,
                            std::size_t quarter, std::size_t first_chunk, std::size_t chunks) {
    const std::size_t end = (first_chunk + chunks) * butterflies;
    for (std::size_t i = first_chunk * butterflies; i < end; i += hn::Lanes(Tag{})) {
        Complex b0;
        Complex b1;
        Complex b2;
        Complex b3;
        hn::LoadInterleaved4(Tag{}, in.real + 4 * i, b0.real, b1.real, b2.real, b3.real);
        hn::LoadInterleaved4(Tag{}, in.imag + 4 * i, b0.imag, b1.imag, b2.imag, b3.imag);
        const Complex a1 = minus_i_times(minus(b0, b2), minus(b1, b3));
        const Complex a2 = minus(plus(b0, b2), plus(b1, b3));
        const Complex a3 = plus_i_times(minus(b0, b2), minus(b1, b3));
        store(plus(plus(b0, b2), plus(b1, b3)), out, i);
        store(times_conjugate(a1, twiddle(table, period, i, 1)), out, i + quarter);
        store(times_conjugate(a2, twiddle(table, period, i, 2)), out, i + 2 * quarter);
        store(times_conjugate(a3, twiddle(table, period, i, 3)), out, i + 3 * quarter);
    }
}

void forward_kernel(Halves<const float> in, Halves<float> out, const float* table, std::size_t period,
                    std::size_t quarter, std::size_t first_chunk, std::size_t chunks) {
    forward_run(in, out, table, period, quarter, first_chunk, chunks);
}

void inverse_kernel(Halves<const float> in, Halves<float> out, const float* table, std::size_t period,
                    std::size_t quarter, std::size_t first_chunk, std::size_t chunks) {
    inverse_run(in, out, table, period, quarter, first_chunk, chunks);
}

// The sides take turns at the three passes, so that neither waits for its own stores.
template <bool IsForward>
HWY_INLINE void transform_chunks(const Sides<Halves<const float>>& in, const Sides<Halves<float>>& out,
                                 const float* const* tables) {
    alignas(64) float room[2][2][2][chunk_bins];
#pragma GCC unroll 3
    for (std::size_t pass = 0; pass < 3; ++pass) {
#pragma GCC unroll 2
        for (std::size_t side = 0; side < 2; ++side) {
            const auto from =
                pass == 0 ? in[side] : Halves<const float>{room[side][pass - 1][0], room[side][pass - 1][1]};
            const auto to = pass == 2 ? out[side] : Halves<float>{room[side][pass][0], room[side][pass][1]};
            if constexpr (IsForward) {
                forward_run(from, to, tables[pass], butterflies, butterflies, 0, 1);
            } else {
                inverse_run(from, to, tables[2 - pass], butterflies, butterflies, 0, 1);
            }
        }
    }
}

void forward_chunks_kernel(const Sides<Halves<const float>>& in, const Sides<Halves<float>>& out,
                           const float* const* tables) {
    transform_chunks<true>(in, out, tables);
}

void inverse_chunks_kernel(const Sides<Halves<const float>>& in, const Sides<float*>& second_halves,
                           const float* const* tables) {
    float unused[chunk_bins];
    transform_chunks<false>(in, {{{unused, second_halves[0]}, {unused, second_halves[1]}}}, tables);
}

}  // namespace
}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {
namespace {

HWY_EXPORT(forward_kernel);
HWY_EXPORT(inverse_kernel);
HWY_EXPORT(forward_chunks_kernel);
HWY_EXPORT(inverse_chunks_kernel);

constexpr std::size_t run_length = chunk_bins / 4;

// After some passes, each group is a remainder modulo x^n - e^(i angle). A pass splits it at the four fourth roots.
double group_angle(std::size_t group, std::size_t passes_done) noexcept {
    double angle = pi / 2;
    for (std::size_t digit = passes_done; digit-- > 0;) {
        angle = angle / 4 + static_cast<double>(group >> (2 * digit) & 3U) * pi / 2;
    }
    return angle;
}

std::size_t group_count(std::size_t pass) noexcept {
    return std::size_t{1} << (2 * pass);
}

std::size_t table_period(std::size_t pass) noexcept {
    return std::max(run_length, group_count(pass));
}

// For each run of 16 butterflies: the real parts, then the imaginary ones, of the root, its square and its cube.
CacheAlignedFloats twiddle_table(std::size_t pass) {
    CacheAlignedFloats table(6 * table_period(pass));
    for (std::size_t i = 0; i < table_period(pass); ++i) {
        const double root_angle = group_angle(i % group_count(pass), pass) / 4;
        for (std::size_t power = 1; power <= 3; ++power) {
            const std::size_t at = (i / run_length * 6 + 2 * (power - 1)) * run_length + i % run_length;
            table[at] = static_cast<float>(std::cos(root_angle * static_cast<double>(power)));
            table[at + run_length] = static_cast<float>(std::sin(root_angle * static_cast<double>(power)));
        }
    }
    return table;
}

}  // namespace

ConvolutionFft::ConvolutionFft(std::size_t bins) : bins_(bins) {
    // A pass's twiddles are the same at every size.
    static const std::vector<CacheAlignedFloats> tables = [] {
        std::vector<CacheAlignedFloats> all;
        for (std::size_t pass = 0; group_count(pass) < max_bins; ++pass) all.push_back(twiddle_table(pass));
        return all;
    }();
    for (std::size_t pass = 0; group_count(pass) < bins; ++pass) twiddles_.push_back(tables.at(pass).data());
}

void ConvolutionFft::forward_pass(std::size_t pass, Halves<const float> in, Halves<float> out,
                                  const ChunkRange& range) const noexcept {
    HWY_DYNAMIC_DISPATCH(forward_kernel)
    (in, out, twiddles_[pass], table_period(pass), bins_ / 4, range.first, range.count);
}

void ConvolutionFft::inverse_pass(std::size_t pass, Halves<const float> in, Halves<float> out,
                                  const ChunkRange& range) const noexcept {
    const std::size_t undone = passes() - 1 - pass;
    HWY_DYNAMIC_DISPATCH(inverse_kernel)
    (in, out, twiddles_[undone], table_period(undone), bins_ / 4, range.first, range.count);
}

Samples ConvolutionFft::forward(Samples values, Samples room) const noexcept {
    for (std::size_t pass = 0; pass < passes(); ++pass) {
        forward_pass(pass, {values.data(), &values[bins_]}, {room.data(), &room[bins_]}, {0, chunks()});
        std::swap(values, room);
    }
    return values;
}

void ConvolutionFft::forward_chunks(const Sides<Halves<const float>>& in,
                                    const Sides<Halves<float>>& out) const noexcept {
    HWY_DYNAMIC_DISPATCH(forward_chunks_kernel)(in, out, twiddles_.data());
}

void ConvolutionFft::inverse_chunks(const Sides<Halves<const float>>& in,
                                    const Sides<float*>& second_halves) const noexcept {
    HWY_DYNAMIC_DISPATCH(inverse_chunks_kernel)(in, second_halves, twiddles_.data());
}

double ConvolutionFft::angle(std::size_t bin) const noexcept {
    return group_angle(bin, passes());
}

}  // namespace fxrack
#endif
