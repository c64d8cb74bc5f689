#include "dsp/blocks/pitch/peak_kernel.h"

#include <bit>

#include "dsp/blocks/core/units.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/pitch/peak_kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {
namespace {

void bin_power_kernel(const Sides<PeakMover::Spectra>& sides, Samples power) {
    const auto* const left = reinterpret_cast<const float*>(sides[0].now.data());
    const auto* const right = reinterpret_cast<const float*>(sides[1].now.data());
    each_vector(power.size(), [=](auto d, std::size_t bin) HWY_ATTR {
        const auto norm = [d](const float* pairs) HWY_ATTR {
            hn::Vec<decltype(d)> real;
            hn::Vec<decltype(d)> imag;
            hn::LoadInterleaved2(d, pairs, real, imag);
            return hn::MulAdd(real, real, imag * imag);
        };
        hn::StoreU(norm(left + 2 * bin) + norm(right + 2 * bin), d, power.data() + bin);
    });
}

// A bit for each of `count` bins that is above the one before it, and for each that is below.
HWY_INLINE std::array<std::uint64_t, 2> slopes_of(const float* power, std::size_t count) {
    std::array<std::uint64_t, 2> slopes{};
    each_vector(count, [&](auto d, std::size_t i) HWY_ATTR {
        const auto bits_of = [d](auto mask) HWY_ATTR {
            std::array<std::uint8_t, 8> bytes;
            hn::StoreMaskBits(d, mask, bytes.data());
            return std::uint64_t{bytes[0]} | (hn::MaxLanes(d) > 8 ? std::uint64_t{bytes[1]} << 8U : 0);
        };
        slopes[0] |= bits_of(hn::LoadU(d, power + i) > hn::LoadU(d, power + i - 1)) << i;
        slopes[1] |= bits_of(hn::LoadU(d, power + i) < hn::LoadU(d, power + i - 1)) << i;
    });
    return slopes;
}

void find_kernel(ConstSamples power, PeakMover::Peaks& peaks) {
    std::int32_t* start = peaks.start.data();
    float* top = peaks.bin.data();
    *start++ = 0;
    std::uint64_t carry = 0;
    for (std::size_t first = 1; first < power.size(); first += 64) {
        const auto [rises, falls] = slopes_of(&power[first], std::min<std::size_t>(64, power.size() - first));
        // A fall lasts over level bins until the next rise, just as a carry runs through a sum.
        const std::uint64_t was_falling = (~rises + falls + carry) ^ ~rises ^ falls;
        carry = (falls | (was_falling & ~rises)) >> 63U;
        const auto first_bin = static_cast<std::int32_t>(first);
        for (std::uint64_t bits = rises & was_falling; bits != 0; bits &= bits - 1)
            *start++ = first_bin + std::countr_zero(bits);
        for (std::uint64_t bits = falls & ~was_falling; bits != 0; bits &= bits - 1)
            *top++ = static_cast<float>(first_bin + std::countr_zero(bits) - 1);
    }
    if (carry == 0) *top = static_cast<float>(power.size() - 1);
    *start = static_cast<std::int32_t>(power.size());
    peaks.count = start - peaks.start.data();
}

void turn_kernel(PeakMover::Peaks& peaks, float cycles_per_bin, float rise) {
    constexpr auto radians_per_cycle = static_cast<float>(2 * pi);
    each_vector(peaks.count, [&](auto d, std::size_t i) HWY_ATTR {
        const auto real = hn::LoadU(d, &peaks.real[i]);
        const auto slope = hn::LoadU(d, &peaks.imag[i]) / hn::IfThenElse(real == hn::Zero(d), hn::Set(d, 1e-30F), real);
        const auto advance = hn::MulAdd(hn::Atan(d, slope), hn::Set(d, 1 / radians_per_cycle),
                                        hn::IfThenElseZero(real < hn::Zero(d), hn::Set(d, 0.5F)));
        // Its bin tells how many whole cycles went by.
        const auto cycles =
            advance + hn::Round(hn::MulSub(hn::LoadU(d, &peaks.bin[i]), hn::Set(d, cycles_per_bin), advance));
        const auto added = cycles * hn::Set(d, rise);
        const auto total = hn::LoadU(d, &peaks.turn[i]) + (added - hn::Round(added));
        hn::StoreU(total - hn::Round(total), d, &peaks.turn[i]);

        const auto shift_bins = added * hn::Set(d, 1 / cycles_per_bin);
        const hn::RebindToSigned<decltype(d)> integers;
        hn::StoreU(hn::ConvertTo(integers, hn::Floor(shift_bins)), integers, &peaks.whole[i]);
        hn::StoreU(shift_bins - hn::Floor(shift_bins), d, &peaks.part[i]);
    });
    each_vector(peaks.count, [&](auto d, std::size_t i) HWY_ATTR {
        const auto angle = hn::LoadU(d, &peaks.turn[i]) * hn::Set(d, radians_per_cycle);
        hn::StoreU(hn::Cos(d, angle), d, &peaks.real[i]);
        hn::StoreU(hn::Sin(d, angle), d, &peaks.imag[i]);
    });
}

// All of a peak's bins, or a part of them.
struct BinRange {
    std::int32_t start;
    std::int32_t end;
};

// Nothing lands on the first bin or the last.
HWY_NOINLINE void add_peak_by_bins(const PeakMover::Peaks& peaks, std::size_t n, BinRange bins,
                                   Sides<PeakMover::Spectra>& sides) {
    const std::int32_t shift = peaks.whole[n];
    const std::int32_t end = std::min(bins.end, static_cast<std::int32_t>(sides[0].now.size()) - 2 - shift);
    for (PeakMover::Spectra& side : sides) {
        for (std::int32_t bin = std::max(bins.start, 1 - shift); bin < end; ++bin) {
            const std::complex<float> now = side.now[bin];
            const std::complex<float> turned =
                now * peaks.real[n] + std::complex<float>(-now.imag(), now.real()) * peaks.imag[n];
            side.shifted[bin + shift] += turned * (1 - peaks.part[n]);
            side.shifted[bin + shift + 1] += turned * peaks.part[n];
        }
    }
}

#if HWY_TARGET == HWY_SCALAR
void move_kernel(const PeakMover::Peaks& peaks, Sides<PeakMover::Spectra>& sides) {
    for (std::size_t n = 0; n < peaks.count; ++n)
        add_peak_by_bins(peaks, n, {peaks.start[n], peaks.start[n + 1]}, sides);
}
#else
// Nearly every peak fits one span, so the loop over them is seldom mispredicted.
constexpr std::int32_t span_bins = 8;

HWY_INLINE void add_peak_by_spans(const PeakMover::Peaks& peaks, std::size_t n, BinRange bins,
                                  const Sides<const float*>& heard, const Sides<float*>& shifted) {
    constexpr hn::CappedTag<float, 2 * span_bins> d;
    constexpr hn::RebindToSigned<decltype(d)> integers;
    constexpr auto lanes = static_cast<std::int32_t>(hn::MaxLanes(d));
    const std::int32_t floats = 2 * (bins.end - bins.start);
    const std::ptrdiff_t from = 2 * std::ptrdiff_t{bins.start};
    const std::ptrdiff_t to = from + 2 * std::ptrdiff_t{peaks.whole[n]};
    const auto part = hn::Set(d, peaks.part[n]);
    const auto real = hn::Set(d, peaks.real[n]);
    const auto imag = hn::Set(d, peaks.imag[n]) * hn::OddEven(hn::Set(d, 1.0F), hn::Set(d, -1.0F));
    const auto width = hn::Set(integers, floats);
    auto place = hn::Iota(integers, 0);
    std::ptrdiff_t i = 0;
    do {
#pragma GCC unroll 4
        for (std::int32_t vector = 0; vector < 2 * span_bins / lanes; ++vector) {
            const auto below = place - hn::Set(integers, 2);
            const auto has_lower = hn::AndNot(below < hn::Zero(integers), below < width);
            const auto own_share = hn::IfThenElseZero(hn::RebindMask(d, place < width), hn::Set(d, 1.0F) - part);
            const auto lower_share = hn::IfThenElseZero(hn::RebindMask(d, has_lower), part);
#pragma GCC unroll 2
            for (std::size_t side = 0; side < 2; ++side) {
                const float* const in = heard[side] + from + i;
                float* const out = shifted[side] + to + i;
                const auto moved = hn::MulAdd(hn::LoadU(d, in), own_share, hn::LoadU(d, in - 2) * lower_share);
                hn::StoreU(hn::MulAdd(hn::Shuffle2301(moved), imag, hn::MulAdd(moved, real, hn::LoadU(d, out))), d,
                           out);
            }
            place = place + hn::Set(integers, lanes);
            i += lanes;
        }
    } while (i <= floats);
}

void move_kernel(const PeakMover::Peaks& peaks, Sides<PeakMover::Spectra>& sides) {
    const auto floats_of = [](RealFft::Bins& bins) { return reinterpret_cast<float*>(bins.data()); };
    const Sides<const float*> heard{floats_of(sides[0].now), floats_of(sides[1].now)};
    const Sides<float*> shifted{floats_of(sides[0].shifted), floats_of(sides[1].shifted)};
    const auto last_end = static_cast<std::int32_t>(sides[0].now.size()) - span_bins;
    // Neighbours' spans overlap, and each would wait for the other's store.
    constexpr std::size_t apart = 16;
    for (std::size_t first = 0; first < apart; ++first) {
        for (std::size_t n = first; n < peaks.count; n += apart) {
            const std::int32_t shift = peaks.whole[n];
            const BinRange room{1 - std::min(shift, 0), last_end - std::max(shift, 0)};
            BinRange bins{peaks.start[n], peaks.start[n + 1]};
            if (bins.start < room.start || bins.end > room.end) [[unlikely]] {
                // At an onset one peak can fill the spectrum, so only its ends go bin by bin.
                const BinRange all = bins;
                bins.start = std::clamp(room.start, all.start, all.end);
                bins.end = std::clamp(room.end, bins.start, all.end);
                add_peak_by_bins(peaks, n, {all.start, bins.start}, sides);
                add_peak_by_bins(peaks, n, {bins.end, all.end}, sides);
                if (bins.start == bins.end) continue;
            }
            add_peak_by_spans(peaks, n, bins, heard, shifted);
        }
    }
}
#endif

}  // namespace
}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(bin_power_kernel);
HWY_EXPORT(find_kernel);
HWY_EXPORT(turn_kernel);
HWY_EXPORT(move_kernel);

void measure_bin_power(const Sides<PeakMover::Spectra>& sides, Samples power) noexcept {
    HWY_DYNAMIC_DISPATCH(bin_power_kernel)(sides, power);
}

void find_peaks(ConstSamples power, PeakMover::Peaks& peaks) noexcept {
    HWY_DYNAMIC_DISPATCH(find_kernel)(power, peaks);
}

void advance_peaks(PeakMover::Peaks& peaks, float cycles_per_bin, float rise) noexcept {
    HWY_DYNAMIC_DISPATCH(turn_kernel)(peaks, cycles_per_bin, rise);
}

void add_moved_peaks(const PeakMover::Peaks& peaks, Sides<PeakMover::Spectra>& sides) noexcept {
    HWY_DYNAMIC_DISPATCH(move_kernel)(peaks, sides);
}

}  // namespace fxrack
#endif
