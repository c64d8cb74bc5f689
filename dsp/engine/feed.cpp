#include "dsp/engine/feed.h"

#include <utility>

#include "dsp/engine/lingering.h"

namespace fxrack {

void Inlet::add(Way way, const ConstBlock& audio) noexcept {
    const Block sum = sums_[way].first(audio.frames());
    if (!std::exchange(is_filled_[way], true)) return copy(audio, sum);
    for (std::size_t side = 0; side < 2; ++side) add_scaled(audio[side], 1, sum[side]);
}

bool Inlet::take(Way way, const Block& sum) noexcept {
    if (!std::exchange(is_filled_[way], false)) return false;
    for (std::size_t side = 0; side < 2; ++side) add_scaled(sums_[way].first(sum.frames())[side], 1, sum[side]);
    return true;
}

Feed::Feed(double rate_hz, std::shared_ptr<Inlet> inlet)
    : inlet_(std::move(inlet)),
      pre_roll_frames_(to_frames(pre_roll_seconds, rate_hz)),
      pre_roll_(rate_hz, pre_roll_seconds),
      presence_(rate_hz),
      gain_(rate_hz),
      alignment_(rate_hz) {}

// It fades as late as a strip does, so that an old sender and a new one cross with weights that sum to 1.
void Feed::adopt(const FeedPlan& plan) noexcept {
    if (std::exchange(is_new_, false)) {
        pre_roll_.jump(plan.starts_cold ? 0 : 1);
        pre_roll_.set(1);
        presence_.jump(plan.fades_in ? 0 : 1);
        presence_.set(1, pre_roll_frames_);
    }
    gain_.set(plan.gain);
    alignment_.set(plan.alignment_frames, plan.long_lines.get());
    if (plan.is_removed) presence_.set(0, pre_roll_frames_);
}

void Feed::leave(bool rings) noexcept {
    if (!rings && !inlet_->is_leaving) presence_.set(0, pre_roll_frames_);
    if (!rings || !inlet_->is_leaving || inlet_->has_left) return;
    way_ = Inlet::faded;
    inlet_->expects_faded = true;
}

void Feed::process(const ConstBlock& audio) noexcept {
    if (presence_.rests_at(0) || (way_ == Inlet::fresh && !inlet_->takes_fresh)) return finish();
    StereoScratch room;
    const Block sent = room.copy_of(audio);
    apply_gain(pre_roll_, sent);
    alignment_.process(sent);
    const Sides<float> gain = gain_.apply_or_defer(sent);
    for (std::size_t side = 0; side < 2; ++side) {
        if (gain[side] != 1) scale(sent[side], gain[side], sent[side]);
    }
    apply_gain(presence_, sent);
    inlet_->add(way_, sent);
}

}  // namespace fxrack
