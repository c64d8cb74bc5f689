#include "dsp/blocks/drive/power_stage.h"

#include "dsp/blocks/core/units.h"
#include "dsp/blocks/core/vector.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/drive/power_stage.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {

template <typename D, typename V>
HWY_INLINE V running_sum([[maybe_unused]] D d, V values) {
#if HWY_TARGET != HWY_SCALAR
    if constexpr (hn::MaxLanes(D{}) >= 4) {
        values = values + hn::ShiftLeftLanes<1>(d, values);
        values = values + hn::ShiftLeftLanes<2>(d, values);
    }
    if constexpr (hn::MaxLanes(D{}) == 8)
        values = values + hn::ConcatLowerLower(d, hn::Broadcast<3>(values), hn::Zero(d));
#endif
    return values;
}

template <typename D>
HWY_INLINE float draw(D d, const PowerStage::Supply& supply, float drawn, std::size_t start, std::size_t end) {
    const auto one = hn::Set(d, 1.0F);
    const auto last_lane = hn::IndicesFromVec(d, hn::Set(hn::RebindToSigned<D>{}, hn::MaxLanes(d) - 1));
    const auto charging = hn::LoadU(d, supply.reservoir.charging.data());
    const auto showing = hn::LoadU(d, supply.reservoir.showing.data());
    const auto leaking = hn::Set(d, supply.reservoir.leaking[hn::MaxLanes(d) - 1]);
    const auto too_early = hn::Set(d, supply.reservoir.shown_too_early);
    auto state = hn::Set(d, drawn);
    for (std::size_t i = start; i < end; i += hn::Lanes(d)) {
        const auto in = hn::LoadU(d, supply.samples + i) * hn::Set(d, supply.drive);
        const auto load = in * in / hn::MulAdd(in, in, one);  // from 0 at rest to 1 in saturation
        const auto charge = running_sum(d, load * charging);
        const auto mean_load = hn::MulSub(state + charge, showing, load * too_early);
        const auto strain = hn::MulAdd(hn::LoadU(d, supply.sag + i), mean_load, one);
        hn::StoreU(hn::Set(d, supply.level) / strain, d, supply.gains + i);
        hn::StoreU(in * strain, d, supply.samples + i);
        const auto whole_charge = hn::TableLookupLanes(charge, last_lane);
        state = state + hn::MulAdd(state, leaking, hn::MulAdd(whole_charge, leaking, whole_charge));
    }
    return hn::GetLane(state);
}

float supply_kernel(const PowerStage::Supply& job, float drawn, std::size_t count) {
    const PowerStage::Supply supply = job;  // which no store can change
    constexpr hn::CappedTag<float, PowerStage::Reservoir::max_lanes> d;
    const std::size_t whole = count - count % hn::Lanes(d);
    return draw(Single{}, supply, draw(d, supply, drawn, 0, whole), whole, count);
}

}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(supply_kernel);

PowerStage::PowerStage(double rate_hz) noexcept : sag_(rate_hz) {
    constexpr double reservoir_hz = 5;  // a time constant of 32 ms
    const double cutoff = std::tan(pi * reservoir_hz / rate_hz);
    const double keep = (1 - cutoff) / (1 + cutoff);
    for (std::size_t n = 0; n < Reservoir::max_lanes; ++n) {
        const double kept = std::pow(keep, n + 1);
        reservoir_.charging[n] = static_cast<float>((1 - keep) / kept);
        reservoir_.showing[n] = static_cast<float>(kept * (1 + 1 / keep) / 2);
        reservoir_.leaking[n] = static_cast<float>(kept - 1);
    }
    reservoir_.shown_too_early = static_cast<float>((1 - keep) / (2 * keep));
}

void PowerStage::process(const Block& audio, float drive, float level) noexcept {
    Scratch sag_room;
    StereoScratch gain_room;
    const Samples sag = sag_.fill(sag_room.first(audio.frames()));
    const Block gains = gain_room.first(audio.frames());
    for (std::size_t side = 0; side < 2; ++side) {
        drawn_[side] = HWY_DYNAMIC_DISPATCH(supply_kernel)(
            {reservoir_, sag.data(), drive, level, audio[side].data(), gains[side].data()}, drawn_[side],
            audio.frames());
    }
    tubes_.process(audio);
    for (std::size_t side = 0; side < 2; ++side) multiply(audio[side], gains[side], audio[side]);
}

}  // namespace fxrack
#endif
