#include "dsp/blocks/filters/section_kernel.h"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/filters/section_kernel.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

HWY_INLINE void run_frames(const SectionTable& table, SectionState& state, Samples samples) {
    constexpr std::size_t top = SectionTable::max_lanes;
    const std::array<float, 4>& leap = table.leap[0];
    for (float& sample : samples) {
        const auto [first, second] = state;
        state = {first + (leap[0] * first + leap[1] * second + table.charging[0][top - 1] * sample),
                 second + (leap[2] * first + leap[3] * second + table.charging[1][top - 1] * sample)};
        sample = table.ringing[0][0] * first + table.ringing[1][0] * second + table.impulse[top] * sample;
    }
}

#if HWY_TARGET == HWY_AVX2
// A matrix that is applied to each half of a vector.
template <std::size_t Count>
struct HalfMatrix {
    HWY_INLINE explicit HalfMatrix(const SectionTable::Diagonals<Count>& rows) {
#pragma GCC unroll 4
        for (std::size_t r = 0; r < Count; ++r) diagonals[r] = hn::LoadDup128(Wide{}, rows[r].data());
    }

    HWY_INLINE hn::Vec<Wide> times(hn::Vec<Wide> values, hn::Vec<Wide> sum = hn::Zero(Wide{})) const {
        sum = hn::MulAdd(hn::Shuffle2301(values), diagonals[1], hn::MulAdd(values, diagonals[0], sum));
        if constexpr (Count == 4) {
            sum = hn::MulAdd(hn::Shuffle1032(values), diagonals[2], sum);
            sum = hn::MulAdd(hn::Shuffle0123(values), diagonals[3], sum);
        }
        return sum;
    }

    hn::Vec<Wide> diagonals[Count];
};

// Each half of a vector holds four frames of one side, or its two integrators twice. Eight frames along a vector would
// multiply by more zeros, and cross the halves. Returns the frames that it has done.
HWY_INLINE std::size_t run_vectors(const SectionTable& table, Sides<SectionState>& state, const Block& audio) {
    constexpr Wide d;
    const HalfMatrix<4> within(table.impulse_by_fours[0]);
    const HalfMatrix<4> across(table.impulse_by_fours[1]);
    const HalfMatrix<2> early_ringing(table.ringing_by_fours[0]);
    const HalfMatrix<2> late_ringing(table.ringing_by_fours[1]);
    const HalfMatrix<2> early_charging(table.charging_by_fours[0]);
    const HalfMatrix<2> late_charging(table.charging_by_fours[1]);
    const HalfMatrix<2> leap(table.leap_by_fours);
    const auto twice = [](const SectionState& two) HWY_ATTR {
        constexpr hn::Half<Wide> half;
        return hn::InterleaveLower(half, hn::Set(half, two[0]), hn::Set(half, two[1]));
    };
    auto states = hn::Combine(d, twice(state[1]), twice(state[0]));

    float* const left = audio.left.data();
    float* const right = audio.right.data();
    const std::size_t whole = audio.frames() - audio.frames() % 8;
    for (std::size_t i = 0; i < whole; i += 8) {
        const auto early = hn::ConcatLowerLower(d, hn::LoadU(d, right + i), hn::LoadU(d, left + i));
        const auto late = hn::ConcatUpperUpper(d, hn::LoadU(d, right + i), hn::LoadU(d, left + i));
        const auto charge = late_charging.times(late, early_charging.times(early));
        const auto early_out = early_ringing.times(states, within.times(early));
        const auto late_out = late_ringing.times(states, across.times(early) + within.times(late));
        states = states + leap.times(states, charge + hn::Shuffle1032(charge));
        hn::StoreU(hn::ConcatLowerLower(d, late_out, early_out), d, left + i);
        hn::StoreU(hn::ConcatUpperUpper(d, late_out, early_out), d, right + i);
    }
    std::array<float, 8> last{};
    hn::StoreU(states, d, last.data());
    state = {{{last[0], last[1]}, {last[4], last[5]}}};
    return whole;
}
#elif HWY_TARGET != HWY_SCALAR
// The sums of four vectors, side by side in every four lanes.
template <typename D, typename V>
HWY_INLINE V four_sums(D d, V first, V second, V third, V fourth) {
    const V odd = hn::InterleaveLower(d, first, third) + hn::InterleaveUpper(d, first, third);
    const V even = hn::InterleaveLower(d, second, fourth) + hn::InterleaveUpper(d, second, fourth);
    V sums = hn::InterleaveLower(d, odd, even) + hn::InterleaveUpper(d, odd, even);
    if constexpr (hn::MaxLanes(D{}) >= 8) sums = sums + hn::SwapAdjacentBlocks(sums);
    if constexpr (hn::MaxLanes(D{}) >= 16) sums = sums + hn::ConcatLowerUpper(d, sums, sums);
    return sums;
}

// The state's recursion is what a vector waits for, so both sides' integrators share one: left's two, then right's.
// Returns the frames that it has done.
HWY_INLINE std::size_t run_vectors(const SectionTable& table, Sides<SectionState>& state, const Block& audio) {
    constexpr std::size_t top = SectionTable::max_lanes;
    constexpr hn::CappedTag<float, top> d;
    constexpr std::size_t lanes = hn::MaxLanes(d);
    const auto in_fours = [d](std::array<float, 4> four) HWY_ATTR {
        alignas(16) const std::array<float, 4> aligned = four;
        return hn::LoadDup128(d, aligned.data());
    };
    const std::array<float, 4>& leap = table.leap[std::countr_zero(lanes)];
    const auto from_itself = in_fours({leap[0], leap[3], leap[0], leap[3]});
    const auto from_other = in_fours({leap[1], leap[2], leap[1], leap[2]});
    auto states = in_fours({state[0][0], state[0][1], state[1][0], state[1][1]});

    // Read from the table in each round, they would be most of its loads.
    std::array<hn::Vec<decltype(d)>, lanes> responses;
#pragma GCC unroll 16
    for (std::size_t k = 0; k < lanes; ++k) responses[k] = hn::LoadU(d, &table.impulse[top - k]);

    float* const left = audio.left.data();
    float* const right = audio.right.data();
    const std::size_t whole = audio.frames() - audio.frames() % lanes;
    for (std::size_t i = 0; i < whole; i += lanes) {
        const auto left_in = hn::LoadU(d, left + i);
        const auto right_in = hn::LoadU(d, right + i);
        auto left_out = hn::Zero(d);
        auto right_out = hn::Zero(d);
#pragma GCC unroll 16
        for (std::size_t k = 0; k < lanes; ++k) {
            left_out = hn::MulAdd(hn::Set(d, left[i + k]), responses[k], left_out);
            right_out = hn::MulAdd(hn::Set(d, right[i + k]), responses[k], right_out);
        }
        const auto first_rings = hn::LoadU(d, table.ringing[0].data());
        const auto second_rings = hn::LoadU(d, table.ringing[1].data());
        left_out = hn::MulAdd(hn::Broadcast<0>(states), first_rings, left_out);
        right_out = hn::MulAdd(hn::Broadcast<2>(states), first_rings, right_out);
        hn::StoreU(hn::MulAdd(hn::Broadcast<1>(states), second_rings, left_out), d, left + i);
        hn::StoreU(hn::MulAdd(hn::Broadcast<3>(states), second_rings, right_out), d, right + i);

        const auto to_first = hn::LoadU(d, &table.charging[0][top - lanes]);
        const auto to_second = hn::LoadU(d, &table.charging[1][top - lanes]);
        const auto charge =
            four_sums(d, left_in * to_first, left_in * to_second, right_in * to_first, right_in * to_second);
        states = states + hn::MulAdd(from_other, hn::Shuffle2301(states), hn::MulAdd(from_itself, states, charge));
    }
    std::array<float, lanes> last{};
    hn::StoreU(states, d, last.data());
    state = {{{last[0], last[1]}, {last[2], last[3]}}};
    return whole;
}
#endif

void section_kernel(const SectionTable& table, Sides<SectionState>& state, const Block& audio) {
#if HWY_TARGET == HWY_SCALAR
    const std::size_t done = 0;
#else
    const std::size_t done = run_vectors(table, state, audio);
#endif
    for (std::size_t side = 0; side < 2; ++side) run_frames(table, state[side], audio[side].subspan(done));
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

SectionTable::SectionTable(const Section& section) noexcept {
    // One frame of the state-variable filter: moves the state on, and returns the output.
    const auto step = [&section](std::array<double, 2>& state, double in) {
        const double g = section.cutoff;
        const double high = (in - (g + section.damping) * state[0] - state[1]) / (1 + g * (g + section.damping));
        const double band = g * high + state[0];
        const double low = g * band + state[1];
        state = {g * high + band, g * band + low};
        return section.high * high + section.band * band + section.low * low;
    };

    std::array<double, 2> struck{0, 0};
    std::array<double, 2> from_first{1, 0};
    std::array<double, 2> from_second{0, 1};
    for (std::size_t n = 0; n < max_lanes; ++n) {
        impulse[max_lanes + n] = static_cast<float>(step(struck, n == 0 ? 1 : 0));
        charging[0][max_lanes - 1 - n] = static_cast<float>(struck[0]);
        charging[1][max_lanes - 1 - n] = static_cast<float>(struck[1]);
        ringing[0][n] = static_cast<float>(step(from_first, 0));
        ringing[1][n] = static_cast<float>(step(from_second, 0));
        if (std::has_single_bit(n + 1)) {
            leap[std::countr_zero(n + 1)] = {static_cast<float>(from_first[0] - 1), static_cast<float>(from_second[0]),
                                             static_cast<float>(from_first[1]), static_cast<float>(from_second[1] - 1)};
        }
    }
    const auto [a, b, c, d] = leap[3];
    leap_by_fours = {{{a, d, a, d}, {b, c, b, c}}};
    for (std::size_t four = 0; four < 2; ++four) {
        for (std::size_t j = 0; j < 4; ++j) {
            for (std::size_t r = 0; r < 4; ++r)
                impulse_by_fours[four][r][j] = impulse[max_lanes + 4 * four + j - (j ^ r)];
            for (std::size_t r = 0; r < 2; ++r) {
                ringing_by_fours[four][r][j] = ringing[(j ^ r) % 2][4 * four + j];
                charging_by_fours[four][r][j] = charging[j % 2][max_lanes - 8 + 4 * four + (j ^ r)];
            }
        }
    }
}

HWY_EXPORT(section_kernel);

void run_section(const SectionTable& table, Sides<SectionState>& state, const Block& audio) noexcept {
    HWY_DYNAMIC_DISPATCH(section_kernel)(table, state, audio);
}

}  // namespace fxrack
#endif
