#include "dsp/blocks/dynamics/dynamics.h"

#include "dsp/blocks/core/units.h"
#include "dsp/blocks/core/vector.h"

namespace fxrack {
namespace {

// Critically damped: a mean over about 10 ms that leaves 0.15 dB of ripple on a low E.
constexpr double mean_hz = 30;
constexpr double time_constants_to_fill = 14;

}  // namespace

Detector::Detector(double rate_hz, Detection detection) noexcept : detection_(detection), meter_(rate_hz) {
    if (detection == Detection::peak) return;
    filling_frames_ = to_frames(time_constants_to_fill / (2 * pi * mean_hz), rate_hz);
    const Cascade design{lowpass(mean_hz, 0.5, rate_hz)};
    mean_.redesign(design);
    ring_frames_ = 2 * design.ring_frames();
}

void Detector::level_db(const ConstBlock& key, Samples out) noexcept {
    if (detection_ == Detection::peak) {
        meter_.hold(louder_side_db(key, Quantity::amplitude, out), out.size());
        return;
    }
    StereoScratch room;
    const Block power = room.first(key.frames());
    for (std::size_t side = 0; side < 2; ++side) multiply(key[side], key[side], power[side]);
    mean_.process(power);
    meter_.hold(louder_side_db(power, Quantity::power, out), out.size());
    make_up_for_youth(out);
}

// A new mean holds silence that was never played, and would read too low by its own step response.
void Detector::make_up_for_youth(Samples level_db) noexcept {
    for (std::size_t i = 0; i < level_db.size() && age_frames_ < filling_frames_; ++i) {
        const double age =
            time_constants_to_fill * static_cast<double>(++age_frames_) / static_cast<double>(filling_frames_);
        level_db[i] -= static_cast<float>(10 * std::log10(1 - (1 + age) * std::exp(-age)));
    }
}

void Detector::reset() noexcept {
    meter_.reset();
    mean_.reset();
}

void GainCurve::reduction_db(Samples level_db) noexcept {
    if (!curve_.fading()) {
        curve_reduction_db(curve_.to(), level_db, level_db);
        return;
    }
    Scratch old_room;
    Scratch share_room;
    const Samples old_db = old_room.first(level_db.size());
    curve_reduction_db(curve_.from(), level_db, old_db);
    curve_reduction_db(curve_.to(), level_db, level_db);
    blend(old_db, level_db, curve_.share().fill(share_room.first(level_db.size())), level_db);
}

Ballistics::Ballistics(double rate_hz) noexcept
    : hurry_frames_(to_frames(0.03, rate_hz)), rate_hz_(rate_hz), attack_(rate_hz), release_(rate_hz) {}

void Ballistics::set(double attack_seconds, double release_seconds) noexcept {
    const auto share = [this](double seconds) {
        return seconds > 0 ? static_cast<float>(-std::expm1(-1 / (seconds * rate_hz_))) : 1.0F;
    };
    attack_.set(share(attack_seconds));
    release_.set(share(release_seconds));
    release_frames_ = to_frames(14 * release_seconds, rate_hz_);
}

void Ballistics::follow(Samples reduction_db) noexcept {
    if (age_frames_ == hurry_frames_ && attack_.settled() && release_.settled()) {
        follow_branching(attack_.target(), release_.target(), reduction_db_, reduction_db);
    } else {
        follow_changing(reduction_db);
    }
}

// Where it settles on a steady note depends on the ratio of the two times, so hurrying shortens both alike.
void Ballistics::follow_changing(Samples reduction_db) noexcept {
    Scratch attack_room;
    Scratch release_room;
    const ConstSamples attack = attack_.fill(attack_room.first(reduction_db.size()));
    const ConstSamples release = release_.fill(release_room.first(reduction_db.size()));
    for (std::size_t i = 0; i < reduction_db.size(); ++i) {
        double share = reduction_db[i] > reduction_db_ ? attack[i] : release[i];
        if (age_frames_ < hurry_frames_) {
            const auto age = static_cast<double>(age_frames_++);
            const double youth = 1 - age / static_cast<double>(hurry_frames_);
            share *= 1 + youth * youth * 4 / ((age + 4) * std::max(attack[i], 1e-7F));
        }
        reduction_db_ += std::clamp(share, 0.0, 1.0) * (reduction_db[i] - reduction_db_);
        reduction_db[i] = static_cast<float>(reduction_db_);
    }
}

void Ballistics::reset() noexcept {
    age_frames_ = hurry_frames_;
    reduction_db_ = 0;
    attack_.jump(attack_.target());
    release_.jump(release_.target());
}

void GainStage::set(float dry_gain, float wet_gain) noexcept {
    dry_.set(dry_gain);
    wet_.set(wet_gain);
}

void GainStage::apply(ConstSamples reduction_db, const Block& audio) noexcept {
    if (dry_.settled() && wet_.settled()) {
        apply_reduction(reduction_db, dry_.target(), wet_.target(), audio);
        return;
    }
    Scratch reduced_room;
    Scratch wet_room;
    Scratch gain_room;
    const Samples reduced = reduced_room.first(audio.frames());
    const Samples gain = dry_.fill(gain_room.first(audio.frames()));
    reduction_to_gain(reduction_db, reduced);
    add_product(reduced, wet_.fill(wet_room.first(audio.frames())), gain);
    for (const Samples side : {audio.left, audio.right}) multiply(side, gain, side);
}

void GainStage::reset() noexcept {
    dry_.jump(dry_.target());
    wet_.jump(wet_.target());
}

void transfer_db(const ReductionCurve& curve, float dry_gain, float wet_gain, ConstSamples in_db,
                 Samples out_db) noexcept {
    curve_reduction_db(curve, in_db, out_db);
    reduction_to_gain(out_db, out_db);
    for (std::size_t i = 0; i < in_db.size(); ++i) out_db[i] = in_db[i] + gain_to_db(dry_gain + wet_gain * out_db[i]);
}

}  // namespace fxrack
