#include "dsp/blocks/reverb/reverb_kernel.h"

#include <cstring>

#include "dsp/blocks/core/quad.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/reverb/reverb_kernel.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

void pass_all_kernel(const float* delayed, float feedback, Chunk& audio, Chunk& fed) {
    const Wide d;
    for (std::size_t i = 0; i < reverb_chunk_frames; i += hn::Lanes(d)) {
        const auto leaving = hn::LoadU(d, delayed + i);
        const auto entering = hn::MulAdd(hn::Set(d, feedback), leaving, hn::LoadU(d, &audio[i]));
        hn::StoreU(entering, d, &fed[i]);
        hn::StoreU(hn::NegMulAdd(hn::Set(d, feedback), entering, leaving), d, &audio[i]);
    }
}

// A line's one-pole filter, four frames at a step, as a prefix scan. Shuffles across a wider vector would cost more
// than its width gains.
struct Absorber {
    HWY_INLINE Absorber(const LineTuning& tuning, float last) {
        const float pole = tuning.pole;
        const float square = pole * pole;
        gain = Quad{} + tuning.gain;
        from_one_back = gain * Quad{0, pole, pole, pole};
        from_two_back = Quad{0, 0, square, square};
        from_carry = Quad{pole, square, pole * square, square * square};
        carry = Quad{} + last;
    }

    HWY_INLINE void step(const float* in, float* out) {
        Quad x;
        std::memcpy(&x, in, sizeof x);
        x = gain * x + from_one_back * Quad{x[0], x[0], x[1], x[2]};
        x += from_two_back * Quad{x[0], x[1], x[0], x[1]};
        x += from_carry * carry;
        std::memcpy(out, &x, sizeof x);
        carry = Quad{x[3], x[3], x[3], x[3]};
    }

    Quad gain, from_one_back, from_two_back, from_carry, carry;
};

// Each step waits for the one before, so four lines take turns.
void absorb_kernel(const Lines<LineTuning>& tunings, const Lines<const float*>& in, Lines<float>& last,
                   Lines<Chunk>& out) {
    for (std::size_t first = 0; first < reverb_line_count; first += 4) {
        const auto absorber = [&](std::size_t n) HWY_ATTR { return Absorber(tunings[first + n], last[first + n]); };
        std::array absorbers{absorber(0), absorber(1), absorber(2), absorber(3)};
        const std::array samples{in[first], in[first + 1], in[first + 2], in[first + 3]};
        for (std::size_t i = 0; i < reverb_chunk_frames; i += 4) {
#pragma GCC unroll 4
            for (std::size_t n = 0; n < 4; ++n) absorbers[n].step(samples[n] + i, &out[first + n][i]);
        }
        for (std::size_t n = first; n < first + 4; ++n) last[n] = out[n].back();
    }
}

// Transposed direct form II, a few sections at a time so that their states stay in registers.
void disperse_kernel(const Dispersion& sections, DispersionState& state, DispersionFrames& frames) {
    const hn::CappedTag<float, DispersionLanes{}.size()> d;
    constexpr std::size_t group = 4;
    static_assert(Dispersion{}.size() % group == 0);
    for (std::size_t lane = 0; lane < DispersionLanes{}.size(); lane += hn::Lanes(d)) {
        for (std::size_t first = 0; first < sections.size(); first += group) {
            std::array<Sides<decltype(hn::Zero(d))>, group> held;
            for (std::size_t n = 0; n < 2 * group; ++n)
                held[n / 2][n % 2] = hn::LoadU(d, &state[first + n / 2][n % 2][lane]);
            for (DispersionLanes& frame : frames) {
                auto in = hn::LoadU(d, &frame[lane]);
#pragma GCC unroll 4
                for (std::size_t n = 0; n < group; ++n) {
                    const auto a2 = hn::Set(d, sections[first + n].a2);
                    const auto out = hn::MulAdd(a2, in, held[n][0]);
                    held[n] = {hn::MulAdd(hn::Set(d, sections[first + n].a1), in - out, held[n][1]),
                               hn::NegMulAdd(a2, out, in)};
                    in = out;
                }
                hn::StoreU(in, d, &frame[lane]);
            }
            for (std::size_t n = 0; n < 2 * group; ++n)
                hn::StoreU(held[n / 2][n % 2], d, &state[first + n / 2][n % 2][lane]);
        }
    }
}

void scatter_kernel(Lines<Chunk>& lines, const Turns& from, const Turns& to, Sides<Chunk>& sides) {
    const Wide d;
    using Vector = hn::Vec<Wide>;
    constexpr std::size_t half = reverb_line_count / 2;
    constexpr double lossless = 0.25;  // 1 / √16
    std::array<std::complex<float>, Turns{}.size()> start;
    std::array<std::complex<float>, Turns{}.size()> step;
    for (std::size_t n = 0; n < from.size(); ++n) {
        start[n] = from[n] * lossless;
        step[n] = (to[n] - from[n]) * (lossless / reverb_chunk_frames);
    }
    for (std::size_t i = 0; i < reverb_chunk_frames; i += hn::Lanes(d)) {
        const Sides<Vector> fed{hn::LoadU(d, &sides[0][i]), hn::LoadU(d, &sides[1][i])};
        Sides<Vector> heard{hn::Zero(d), hn::Zero(d)};
        Lines<Vector> v;
#pragma GCC unroll 16
        for (std::size_t n = 0; n < reverb_line_count; ++n) {
            const Vector leaving = hn::LoadU(d, &lines[n][i]);
            heard[n % 2] = is_heard_inverted(n) ? heard[n % 2] - leaving : heard[n % 2] + leaving;
            v[matrix_columns[n]] = leaving;
        }
#pragma GCC unroll 32
        for (std::size_t butterfly = 0; butterfly < 4 * half; ++butterfly) {
            const std::size_t span = std::size_t{1} << (butterfly / half);
            const std::size_t n = butterfly % half / span * 2 * span + butterfly % span;
            const Vector difference = v[n] - v[n + span];
            v[n] = v[n] + v[n + span];
            v[n + span] = difference;
        }
        const Vector frame = hn::Iota(d, 0) + hn::Set(d, static_cast<float>(i));
#pragma GCC unroll 8
        for (std::size_t n = 0; n < half; ++n) {
            const std::size_t turn = n % start.size();
            const Vector cosine = hn::MulAdd(frame, hn::Set(d, step[turn].real()), hn::Set(d, start[turn].real()));
            const Vector sine = hn::MulAdd(frame, hn::Set(d, step[turn].imag()), hn::Set(d, start[turn].imag()));
            const Vector first = cosine * v[n] - sine * v[n + half];
            const Vector second = sine * v[n] + cosine * v[n + half];
            hn::StoreU(is_fed_inverted(n) ? first - fed[n % 2] : first + fed[n % 2], d, &lines[n][i]);
            hn::StoreU(is_fed_inverted(n + half) ? second - fed[n % 2] : second + fed[n % 2], d, &lines[n + half][i]);
        }
        hn::StoreU(heard[0], d, &sides[0][i]);
        hn::StoreU(heard[1], d, &sides[1][i]);
    }
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(pass_all_kernel);
HWY_EXPORT(absorb_kernel);
HWY_EXPORT(disperse_kernel);
HWY_EXPORT(scatter_kernel);

void pass_all(const float* delayed, float feedback, Chunk& audio, Chunk& fed) noexcept {
    HWY_DYNAMIC_DISPATCH(pass_all_kernel)(delayed, feedback, audio, fed);
}

void absorb(const Lines<LineTuning>& tunings, const Lines<const float*>& in, Lines<float>& last,
            Lines<Chunk>& out) noexcept {
    HWY_DYNAMIC_DISPATCH(absorb_kernel)(tunings, in, last, out);
}

void disperse(const Dispersion& sections, DispersionState& state, DispersionFrames& frames) noexcept {
    HWY_DYNAMIC_DISPATCH(disperse_kernel)(sections, state, frames);
}

void scatter(Lines<Chunk>& lines, const Turns& from, const Turns& to, Sides<Chunk>& sides) noexcept {
    HWY_DYNAMIC_DISPATCH(scatter_kernel)(lines, from, to, sides);
}

}  // namespace fxrack
#endif
