#include "dsp/blocks/convolution/convolution_fft.h"

#include <bit>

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

// The last three passes stay within a chunk. Groups soon get shorter than a vector there, so the first two interleave
// their results, and each lane then has a group of its own.
enum class Stage { outer, first, second, third };

// The root of butterfly `i`, to a power. `part` is the group in an outer pass, and otherwise the chunk.
template <Stage Where>
HWY_INLINE Complex twiddle(const float* table, std::size_t part, std::size_t i, std::size_t power) {
    const std::size_t group = Where == Stage::third ? 16 * part : Where == Stage::second ? 4 * part : part;
    const float* real =
        table + group / butterflies * 6 * butterflies + group % butterflies + 2 * (power - 1) * butterflies;
    if constexpr (Where == Stage::third) return load(real + i, real + i + butterflies);
    if constexpr (Where == Stage::second)
        return {hn::LoadDup128(Tag{}, real + i % 4), hn::LoadDup128(Tag{}, real + i % 4 + butterflies)};
    return {hn::Set(Tag{}, real[0]), hn::Set(Tag{}, real[butterflies])};
}

template <Stage Where>
HWY_INLINE void forward_run(Halves<const float> in, Halves<float> out, const float* table, std::size_t part,
                            std::size_t quarter) {
    for (std::size_t i = 0; i < butterflies; i += hn::Lanes(Tag{})) {
        const auto turned = [&](std::size_t k) HWY_ATTR {
            return times(load(in.real + i + k * quarter, in.imag + i + k * quarter), twiddle<Where>(table, part, i, k));
        };
        const Complex a0 = load(in.real + i, in.imag + i);
        const Complex a1 = turned(1);
        const Complex a2 = turned(2);
        const Complex a3 = turned(3);
        const Complex b0 = plus(plus(a0, a2), plus(a1, a3));
        const Complex b1 = plus_i_times(minus(a0, a2), minus(a1, a3));
        const Complex b2 = minus(plus(a0, a2), plus(a1, a3));
        const Complex b3 = minus_i_times(minus(a0, a2), minus(a1, a3));
        if constexpr (Where == Stage::first || Where == Stage::second) {
            hn::StoreInterleaved4(b0.real, b1.real, b2.real, b3.real, Tag{}, out.real + 4 * i);
            hn::StoreInterleaved4(b0.imag, b1.imag, b2.imag, b3.imag, Tag{}, out.imag + 4 * i);
        } else {
            store(b0, out, i);
            store(b1, out, i + quarter);
            store(b2, out, i + 2 * quarter);
            store(b3, out, i + 3 * quarter);
        }
    }
}

template <Stage Where>
HWY_INLINE void inverse_run(Halves<const float> in, Halves<float> out, const float* table, std::size_t part,
                            std::size_t quarter) {
    for (std::size_t i = 0; i < butterflies; i += hn::Lanes(Tag{})) {
        Complex b0;
        Complex b1;
        Complex b2;
        Complex b3;
        if constexpr (Where == Stage::first || Where == Stage::second) {
            hn::LoadInterleaved4(Tag{}, in.real + 4 * i, b0.real, b1.real, b2.real, b3.real);
            hn::LoadInterleaved4(Tag{}, in.imag + 4 * i, b0.imag, b1.imag, b2.imag, b3.imag);
        } else {
            b0 = load(in.real + i, in.imag + i);
            b1 = load(in.real + i + quarter, in.imag + i + quarter);
            b2 = load(in.real + i + 2 * quarter, in.imag + i + 2 * quarter);
            b3 = load(in.real + i + 3 * quarter, in.imag + i + 3 * quarter);
        }
        const Complex a1 = minus_i_times(minus(b0, b2), minus(b1, b3));
        const Complex a2 = minus(plus(b0, b2), plus(b1, b3));
        const Complex a3 = plus_i_times(minus(b0, b2), minus(b1, b3));
        store(plus(plus(b0, b2), plus(b1, b3)), out, i);
        store(times_conjugate(a1, twiddle<Where>(table, part, i, 1)), out, i + quarter);
        store(times_conjugate(a2, twiddle<Where>(table, part, i, 2)), out, i + 2 * quarter);
        store(times_conjugate(a3, twiddle<Where>(table, part, i, 3)), out, i + 3 * quarter);
    }
}

template <bool IsForward, Stage Where>
HWY_INLINE void run(Halves<const float> in, Halves<float> out, const float* table, std::size_t part,
                    std::size_t quarter = butterflies) {
    IsForward ? forward_run<Where>(in, out, table, part, quarter) : inverse_run<Where>(in, out, table, part, quarter);
}

template <bool IsForward, Stage Where>
HWY_NOINLINE void run_chunks(Halves<const float> in, Halves<float> out, const float* table, std::size_t quarter,
                             ChunkRange range) {
    const int quarter_bits = std::countr_zero(quarter);
    const std::size_t end = (range.first + range.count) * butterflies;
    for (std::size_t butterfly = range.first * butterflies; butterfly < end; butterfly += butterflies) {
        const std::size_t part = butterfly >> quarter_bits;
        const std::size_t at = butterfly + 3 * (part << quarter_bits);
        run<IsForward, Where>({in.real + at, in.imag + at}, {out.real + at, out.imag + at}, table, part, quarter);
    }
}

template <bool IsForward>
HWY_INLINE void run_pass(Halves<const float> in, Halves<float> out, const float* table, std::size_t passes_after,
                         ChunkRange range) {
    if (passes_after == 0) return run_chunks<IsForward, Stage::third>(in, out, table, butterflies, range);
    if (passes_after == 1) return run_chunks<IsForward, Stage::second>(in, out, table, butterflies, range);
    if (passes_after == 2) return run_chunks<IsForward, Stage::first>(in, out, table, butterflies, range);
    run_chunks<IsForward, Stage::outer>(in, out, table, std::size_t{1} << (2 * passes_after), range);
}

void forward_kernel(Halves<const float> in, Halves<float> out, const float* table, std::size_t passes_after,
                    const ChunkRange& range) {
    run_pass<true>(in, out, table, passes_after, range);
}

void inverse_kernel(Halves<const float> in, Halves<float> out, const float* table, std::size_t passes_after,
                    const ChunkRange& range) {
    run_pass<false>(in, out, table, passes_after, range);
}

// The sides take turns at the three passes, so that neither waits for its own stores.
template <bool IsForward>
HWY_INLINE void transform_chunk(const Sides<Halves<const float>>& in, const Sides<Halves<float>>& out,
                                const float* const* tables, std::size_t chunk) {
    alignas(64) float room[2][2][2][chunk_bins];
    constexpr Stage opening = IsForward ? Stage::first : Stage::third;
    constexpr Stage closing = IsForward ? Stage::third : Stage::first;
    HWY_UNROLL(2)
    for (std::size_t side = 0; side < 2; ++side)
        run<IsForward, opening>(in[side], {room[side][0][0], room[side][0][1]}, tables[IsForward ? 0 : 2], chunk);
    HWY_UNROLL(2)
    for (auto& side : room)
        run<IsForward, Stage::second>({side[0][0], side[0][1]}, {side[1][0], side[1][1]}, tables[1], chunk);
    HWY_UNROLL(2)
    for (std::size_t side = 0; side < 2; ++side)
        run<IsForward, closing>({room[side][1][0], room[side][1][1]}, out[side], tables[IsForward ? 2 : 0], chunk);
}

void forward_chunk_kernel(const Sides<Halves<const float>>& in, const Sides<Halves<float>>& out,
                          const float* const* tables, std::size_t chunk) {
    transform_chunk<true>(in, out, tables, chunk);
}

void inverse_chunk_kernel(const Sides<Halves<const float>>& in, const Sides<Halves<float>>& out,
                          const float* const* tables, std::size_t chunk) {
    transform_chunk<false>(in, out, tables, chunk);
}

}  // namespace
}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {
namespace {

HWY_EXPORT(forward_kernel);
HWY_EXPORT(inverse_kernel);
HWY_EXPORT(forward_chunk_kernel);
HWY_EXPORT(inverse_chunk_kernel);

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

// For each run of 16 groups: the real parts, then the imaginary ones, of the root, its square and its cube.
CacheAlignedFloats twiddle_table(std::size_t pass) {
    CacheAlignedFloats table(6 * std::max(run_length, group_count(pass)));
    for (std::size_t i = 0; i < group_count(pass); ++i) {
        const double root_angle = group_angle(i, pass) / 4;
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
    HWY_DYNAMIC_DISPATCH(forward_kernel)(in, out, twiddles_[pass], passes() - 1 - pass, range);
}

void ConvolutionFft::inverse_pass(std::size_t pass, Halves<const float> in, Halves<float> out,
                                  const ChunkRange& range) const noexcept {
    HWY_DYNAMIC_DISPATCH(inverse_kernel)(in, out, twiddles_[passes() - 1 - pass], pass, range);
}

Samples ConvolutionFft::forward(Samples values, Samples room) const noexcept {
    for (std::size_t pass = 0; pass < passes(); ++pass) {
        forward_pass(pass, {values.data(), &values[bins_]}, {room.data(), &room[bins_]}, {0, chunks()});
        std::swap(values, room);
    }
    return values;
}

void ConvolutionFft::forward_chunk(std::size_t chunk, const Sides<Halves<const float>>& in,
                                   const Sides<Halves<float>>& out) const noexcept {
    HWY_DYNAMIC_DISPATCH(forward_chunk_kernel)(in, out, &twiddles_[outer_passes()], chunk);
}

void ConvolutionFft::inverse_chunk(std::size_t chunk, const Sides<Halves<const float>>& in,
                                   const Sides<Halves<float>>& out) const noexcept {
    HWY_DYNAMIC_DISPATCH(inverse_chunk_kernel)(in, out, &twiddles_[outer_passes()], chunk);
}

double ConvolutionFft::angle(std::size_t bin) const noexcept {
    // The last pass leaves a chunk's results as four runs.
    const std::size_t place = bin % chunk_bins;
    return group_angle(bin - place + place % run_length * 4 + place / run_length, passes());
}

}  // namespace fxrack
#endif
