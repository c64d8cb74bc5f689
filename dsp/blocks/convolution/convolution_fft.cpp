#include "dsp/blocks/convolution/convolution_fft.h"

#include <bit>

#include "dsp/blocks/core/cache_aligned.h"
#include "dsp/blocks/core/units.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/convolution/convolution_fft.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {
namespace {

constexpr std::size_t butterflies = chunk_bins / 4;  // in a chunk
using Tag = hn::CappedTag<float, butterflies>;
constexpr std::size_t lanes = hn::MaxLanes(Tag{});
constexpr std::size_t stride = std::max<std::size_t>(lanes, 4);  // whole runs of four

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

// The last three passes stay within a chunk, where groups soon get shorter than a vector. So the first transposes runs
// of four lanes, which gives each run a group of its own, and the second transposes within the runs.
enum class Stage { outer, first, second, third };

using Four = std::array<Complex, 4>;

template <Stage Where, bool IsForward>
HWY_INLINE void transpose(Four& v) {
    if constexpr (Where == Stage::first) {
        transpose_runs<IsForward>(Tag{}, v[0].real, v[1].real, v[2].real, v[3].real);
        transpose_runs<IsForward>(Tag{}, v[0].imag, v[1].imag, v[2].imag, v[3].imag);
    } else if constexpr (Where == Stage::second) {
        transpose_within_runs(Tag{}, v[0].real, v[1].real, v[2].real, v[3].real);
        transpose_within_runs(Tag{}, v[0].imag, v[1].imag, v[2].imag, v[3].imag);
    }
}

// Where result `k` of butterfly `i` lies once transposed. A single lane is transposed by its place alone.
template <Stage Where>
constexpr std::size_t result_place(std::size_t i, std::size_t k, std::size_t quarter) {
    if (Where == Stage::first) return i / 4 * 16 + i % 4 + k * stride;
    if (Where == Stage::second && lanes == 1) return i % 4 * 16 + i / 4 * 4 + k;
    return i + k * quarter;
}

// The root of butterfly `i`, to a power. `part` is the group in an outer pass, and otherwise the chunk.
template <Stage Where>
HWY_INLINE Complex twiddle(const float* table, std::size_t part, std::size_t i, std::size_t power) {
    constexpr bool is_by_lane = Where == Stage::second || Where == Stage::third;
    const std::size_t entry = is_by_lane ? butterflies * part : part;
    const float* real =
        table + entry / butterflies * 6 * butterflies + entry % butterflies + 2 * (power - 1) * butterflies;
    if constexpr (is_by_lane) return load(real + i, real + i + butterflies);
    return {hn::Set(Tag{}, real[0]), hn::Set(Tag{}, real[butterflies])};
}

template <Stage Where>
HWY_INLINE void forward_butterfly(Halves<const float> in, Halves<float> out, const float* table, std::size_t part,
                                  std::size_t i, std::size_t quarter) {
    const auto turned = [&](std::size_t k) HWY_ATTR {
        return times(load(in.real + i + k * quarter, in.imag + i + k * quarter), twiddle<Where>(table, part, i, k));
    };
    const Complex a0 = load(in.real + i, in.imag + i);
    const Complex a1 = turned(1);
    const Complex a2 = turned(2);
    const Complex a3 = turned(3);
    Four b{plus(plus(a0, a2), plus(a1, a3)), plus_i_times(minus(a0, a2), minus(a1, a3)),
           minus(plus(a0, a2), plus(a1, a3)), minus_i_times(minus(a0, a2), minus(a1, a3))};
    transpose<Where, true>(b);
    HWY_UNROLL(4)
    for (std::size_t k = 0; k < 4; ++k) store(b[k], out, result_place<Where>(i, k, quarter));
}

template <Stage Where>
HWY_INLINE void inverse_butterfly(Halves<const float> in, Halves<float> out, const float* table, std::size_t part,
                                  std::size_t i, std::size_t quarter) {
    Four b;
    HWY_UNROLL(4)
    for (std::size_t k = 0; k < 4; ++k)
        b[k] = load(in.real + result_place<Where>(i, k, quarter), in.imag + result_place<Where>(i, k, quarter));
    transpose<Where, false>(b);
    const Complex a1 = minus_i_times(minus(b[0], b[2]), minus(b[1], b[3]));
    const Complex a2 = minus(plus(b[0], b[2]), plus(b[1], b[3]));
    const Complex a3 = plus_i_times(minus(b[0], b[2]), minus(b[1], b[3]));
    store(plus(plus(b[0], b[2]), plus(b[1], b[3])), out, i);
    store(times_conjugate(a1, twiddle<Where>(table, part, i, 1)), out, i + quarter);
    store(times_conjugate(a2, twiddle<Where>(table, part, i, 2)), out, i + 2 * quarter);
    store(times_conjugate(a3, twiddle<Where>(table, part, i, 3)), out, i + 3 * quarter);
}

// `Count` of a chunk's butterflies, from `first` on.
template <bool IsForward, Stage Where, std::size_t Count = butterflies>
HWY_INLINE void run(Halves<const float> in, Halves<float> out, const float* table, std::size_t part,
                    std::size_t quarter = butterflies, std::size_t first = 0) {
    HWY_UNROLL(2)
    for (std::size_t i = 0; i < Count; i += lanes) {
        IsForward ? forward_butterfly<Where>(in, out, table, part, first + i, quarter)
                  : inverse_butterfly<Where>(in, out, table, part, first + i, quarter);
    }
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

// The second and third pass share their runs of lanes, so what passes between them stays in the registers.
template <bool IsForward>
HWY_INLINE void run_last_two(Halves<const float> in, Halves<float> out, const float* const* tables, std::size_t chunk) {
    constexpr Stage opening = IsForward ? Stage::second : Stage::third;
    constexpr Stage closing = IsForward ? Stage::third : Stage::second;
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < butterflies; i += stride) {
        alignas(64) float real[chunk_bins];
        alignas(64) float imag[chunk_bins];
        run<IsForward, opening, stride>(in, {real, imag}, tables[IsForward ? 1 : 2], chunk, butterflies, i);
        run<IsForward, closing, stride>({real, imag}, out, tables[IsForward ? 2 : 1], chunk, butterflies, i);
    }
}

// The sides take turns, so that neither waits for its own stores.
template <bool IsForward>
HWY_INLINE void transform_chunk(const Sides<Halves<const float>>& in, const Sides<Halves<float>>& out,
                                const float* const* tables, std::size_t chunk) {
    alignas(64) float room[2][2][chunk_bins];
    HWY_UNROLL(2)
    for (std::size_t side = 0; side < 2; ++side) {
        const Halves<float> between{room[side][0], room[side][1]};
        IsForward ? run<true, Stage::first>(in[side], between, tables[0], chunk)
                  : run_last_two<false>(in[side], between, tables, chunk);
    }
    HWY_UNROLL(2)
    for (std::size_t side = 0; side < 2; ++side) {
        const Halves<const float> between{room[side][0], room[side][1]};
        IsForward ? run_last_two<true>(between, out[side], tables, chunk)
                  : run<false, Stage::first>(between, out[side], tables[0], chunk);
    }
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

// For each run of 16 entries: the real parts, then the imaginary ones, of a group's root, its square and its cube.
CacheAlignedFloats twiddle_table(std::size_t pass, std::size_t entries_a_group) {
    const std::size_t entries = group_count(pass) * entries_a_group;
    CacheAlignedFloats table(6 * std::max(run_length, entries));
    for (std::size_t i = 0; i < entries; ++i) {
        const double root_angle = group_angle(i / entries_a_group, pass) / 4;
        for (std::size_t power = 1; power <= 3; ++power) {
            const std::size_t at = (i / run_length * 6 + 2 * (power - 1)) * run_length + i % run_length;
            table[at] = static_cast<float>(std::cos(root_angle * static_cast<double>(power)));
            table[at + run_length] = static_cast<float>(std::sin(root_angle * static_cast<double>(power)));
        }
    }
    return table;
}

// For each pass, as far as a table fits the largest size.
std::vector<CacheAlignedFloats> twiddle_tables(std::size_t entries_a_group) {
    std::vector<CacheAlignedFloats> tables;
    for (std::size_t pass = 0; group_count(pass) * entries_a_group < ConvolutionFft::max_bins; ++pass)
        tables.push_back(twiddle_table(pass, entries_a_group));
    return tables;
}

}  // namespace

ConvolutionFft::ConvolutionFft(std::size_t bins) : bins_(bins) {
    // A pass's twiddles are the same at every size. In the last but one, a group has four lanes.
    static const std::vector<CacheAlignedFloats> single = twiddle_tables(1);
    static const std::vector<CacheAlignedFloats> fourfold = twiddle_tables(4);
    for (std::size_t pass = 0; group_count(pass) < bins; ++pass)
        twiddles_.push_back((group_count(pass + 2) == bins ? fourfold : single).at(pass).data());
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
