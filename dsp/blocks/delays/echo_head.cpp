#include "dsp/blocks/delays/echo_head.h"

#include "dsp/blocks/core/units.h"

namespace fxrack {
namespace {

constexpr double lag_seconds = 0.03;

// In frames a frame: a slide bends the pitch by an octave at most.
constexpr double fastest_lengthening = 0.5;
constexpr double fastest_shortening = 1;

// Third-order Lagrange.
float read_between(const DelayLine& line, double age_frames) noexcept {
    const auto whole = static_cast<std::size_t>(age_frames);
    const auto t = static_cast<float>(age_frames - static_cast<double>(whole));
    return t * (t - 1) * ((t + 1) * line.at(whole + 2) - (t - 2) * line.at(whole - 1)) / 6 +
           (t + 1) * (t - 2) * ((t - 1) * line.at(whole) - t * line.at(whole + 1)) / 2;
}

}  // namespace

EchoHead::EchoHead(double rate_hz) noexcept : age_(rate_hz), lag_share_(1 / (lag_seconds * rate_hz)) {}

void EchoHead::aim(std::size_t age_frames, bool slides) noexcept {
    if (!has_age_) age_.jump(age_frames);
    has_age_ = true;
    if (!is_sliding_ && slides && age_.share().settled() && age_frames != age_.to()) {
        is_sliding_ = true;
        lead_frames_ = static_cast<double>(age_.to());
        lagged_frames_.fill(lead_frames_);
    }
    if (is_sliding_) {
        // Told to stop sliding, it comes to rest where it can, and crossfades from there.
        goal_frames_ = slides ? age_frames : static_cast<std::size_t>(std::llround(lead_frames_));
    } else if (age_frames != age_.wanted()) {
        age_.set(age_frames);
    }
    is_still_ = !is_sliding_ && !age_.fading();
}

std::size_t EchoHead::reach_frames() const noexcept {
    if (is_still_) return age_.to();
    if (!is_sliding_) return std::min(age_.from(), age_.to());
    // The head may come a frame nearer with every frame, and the interpolator looks two further.
    return (static_cast<std::size_t>(lagged_frames_[1]) - 3) / 2;
}

void EchoHead::read(const Sides<DelayLine>& lines, Block out) noexcept {
    if (is_sliding_) return slide(lines, out);
    for (std::size_t side = 0; side < 2; ++side) lines[side].read(age_.to(), out[side]);
    if (is_still_) return;
    StereoScratch room;
    const Block old = room.first(out.frames());
    for (std::size_t side = 0; side < 2; ++side) lines[side].read(age_.from(), old[side]);
    apply_mix(age_.share(), old, out, out);
}

void EchoHead::slide(const Sides<DelayLine>& lines, Block out) noexcept {
    const auto goal = static_cast<double>(goal_frames_);
    for (std::size_t i = 0; i < out.frames(); ++i) {
        lead_frames_ += std::clamp(goal - lead_frames_, -fastest_shortening, fastest_lengthening);
        lagged_frames_[0] += lag_share_ * (lead_frames_ - lagged_frames_[0]);
        lagged_frames_[1] += lag_share_ * (lagged_frames_[0] - lagged_frames_[1]);
        const double age_frames = lagged_frames_[1] - static_cast<double>(i);
        out.left[i] = read_between(lines[0], age_frames);
        out.right[i] = read_between(lines[1], age_frames);
    }
    if (std::abs(goal - lagged_frames_[0]) + std::abs(goal - lagged_frames_[1]) < 1e-5) {
        is_sliding_ = false;
        age_.jump(goal_frames_);
    }
}

}  // namespace fxrack
