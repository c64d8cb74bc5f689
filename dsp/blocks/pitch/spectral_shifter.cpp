#include "dsp/blocks/pitch/spectral_shifter.h"

#include <bit>

#include "dsp/blocks/core/silence.h"
#include "dsp/blocks/core/units.h"
#include "dsp/blocks/core/vector.h"
#include "dsp/blocks/pitch/peak_kernel.h"

namespace fxrack {
namespace {

constexpr double step_seconds = 1.0 / 1500;
constexpr std::size_t hops_per_window = 16;
constexpr std::size_t hops_per_grain = 4;

// Later would lag less, but raise what leaks from one partial to the next.
constexpr double grain_place = 0.65;

enum class Step { analyse_left, analyse_right, measure, turn, move, play_left, play_right, idle };

// The steps of a hop, each with up to two jobs. A grain sounds from its last step on.
using Steps = std::array<std::array<Step, 2>, 8>;
constexpr Steps plain_steps{{{Step::analyse_left, Step::idle},
                             {Step::analyse_right, Step::measure},
                             {Step::turn, Step::idle},
                             {Step::move, Step::idle},
                             {Step::play_left, Step::play_right},
                             {Step::idle, Step::idle},
                             {Step::idle, Step::idle},
                             {Step::idle, Step::idle}}};
constexpr Steps keeping_steps{{{Step::analyse_left, Step::idle},
                               {Step::analyse_right, Step::idle},
                               {Step::measure, Step::idle},
                               {Step::idle, Step::idle},
                               {Step::turn, Step::idle},
                               {Step::move, Step::idle},
                               {Step::play_left, Step::idle},
                               {Step::play_right, Step::idle}}};

std::vector<float> hann_window(std::size_t frames) {
    std::vector<float> window(frames);
    for (std::size_t i = 0; i < frames; ++i) {
        window[i] =
            static_cast<float>(0.5 - 0.5 * std::cos(2 * pi * static_cast<double>(i) / static_cast<double>(frames)));
    }
    return window;
}

}  // namespace

SpectralShifter::SpectralShifter(double rate_hz, Formants formants)
    : step_frames_(to_frames(step_seconds, rate_hz)),
      window_(hann_window(hops_per_window * hop_frames())),
      grain_centre_(static_cast<std::size_t>(grain_place * static_cast<double>(window_.size()))),
      frame_(std::bit_ceil(window_.size())),
      grain_window_(hann_window(hops_per_grain * hop_frames())),
      fft_(frame_.size()),
      power_(frame_.size() / 2 + 1),
      mover_(power_.size(), static_cast<double>(hop_frames()) / static_cast<double>(frame_.size())),
      ratio_(rate_hz),
      share_(rate_hz) {
    const float overlap_gain = hops_per_grain / 2.0F * static_cast<float>(frame_.size());
    for (std::size_t i = 0; i < grain_window_.size(); ++i) {
        grain_window_[i] /= overlap_gain * window_[grain_centre_ - grain_window_.size() / 2 + i];
    }
    const RealFft::Bins bins(power_.size());
    spectra_.fill({bins, bins, bins});
    channels_.assign(
        2, {DelayLine(window_.size() + hop_frames()), std::vector<float>(grain_window_.size() + hop_frames())});
    if (formants == Formants::kept) {
        keeper_ =
            Keeper{VoiceTracker(rate_hz), FormantKeeper(power_.size(), rate_hz / static_cast<double>(frame_.size()))};
    }
}

void SpectralShifter::set(float semitones) noexcept {
    ratio_.set(std::exp2(semitones / 12));
    share_.set(semitones == 0 ? 0 : 1);
}

void SpectralShifter::reset() noexcept {
    park();
    ratio_.jump(ratio_.target());
    share_.jump(share_.target());
}

void SpectralShifter::park() noexcept {
    is_parked_ = true;
    makes_grain_ = false;
    silent_frames_ = frames_into_hop_ = mono_frames_ = 0;
    mover_.reset();
    for (PeakMover::Spectra& side : spectra_) std::ranges::fill(side.now, 0);
    if (keeper_) {
        keeper_->tracker.restart();
        keeper_->notes_hz = {};
    }
    for (Channel& channel : channels_) {
        channel.input.clear();
        clear(channel.output);
    }
}

void SpectralShifter::process(Block audio) noexcept {
    while (audio.frames() > 0) {
        std::size_t count = 0;
        if (is_parked_) {
            count = leading_silent_frames(audio);
            share_.skip(count);
            ratio_.skip(count);
            is_parked_ = count == audio.frames();
        } else {
            count = std::min(audio.frames(), step_frames_ - frames_into_hop_ % step_frames_);
            play(audio.part(0, count));
            if (frames_into_hop_ % step_frames_ == 0) take_step();
        }
        audio = audio.part(count, audio.frames() - count);
    }
}

void SpectralShifter::play(Block audio) noexcept {
    const std::size_t frames = audio.frames();
    hop_is_silent_ = hop_is_silent_ && leading_silent_frames(audio) == frames;
    for (std::size_t side = 0; side < 2; ++side) channels_[side].input.write(audio[side]);
    if (keeper_) keeper_->tracker.hear(audio);
    mono_frames_ = std::ranges::equal(audio.left, audio.right) ? mono_frames_ + frames : 0;
    const auto due = [&](std::size_t side) {
        return Samples(channels_[side].output).subspan(frames_into_hop_, frames);
    };
    apply_mix(share_, audio, {due(0), due(1)}, audio);
    ratio_.skip(frames);
    frames_into_hop_ += frames;
}

void SpectralShifter::take_step() noexcept {
    if (frames_into_hop_ == hop_frames()) {
        silent_frames_ = hop_is_silent_ ? silent_frames_ + hop_frames() : 0;
        hop_is_silent_ = true;
        if (silent_frames_ > window_.size() + grain_window_.size()) return park();
        frames_into_hop_ = 0;
        makes_grain_ = !share_.rests_at(0);
        grain_is_mono_ = mono_frames_ >= window_.size();
        for (Channel& channel : channels_) {
            copy(Samples(channel.output).subspan(hop_frames()), channel.output);
            clear(Samples(channel.output).last(hop_frames()));
        }
    }
    if (!makes_grain_) return;
    for (const Step step : (keeper_ ? keeping_steps : plain_steps)[frames_into_hop_ / step_frames_]) {
        switch (step) {
            case Step::analyse_left: analyse(0, frames_into_hop_); break;
            case Step::analyse_right: analyse(1, frames_into_hop_); break;
            case Step::measure: measure_power(); break;
            case Step::turn: turn_peaks(); break;
            case Step::move: mover_.move(spectra_); break;
            case Step::play_left: add_grain(0); break;
            case Step::play_right: add_grain(1); break;
            case Step::idle: break;
        }
    }
}

void SpectralShifter::analyse(std::size_t side, std::size_t frames_ago) noexcept {
    Channel& channel = channels_[side];
    RealFft::Bins& bins = spectra_[side].now;
    bins.swap(spectra_[side].earlier);
    if (grain_is_mono_ && side == 1) {
        std::ranges::copy(spectra_[0].now, bins.begin());
        return;
    }
    const Samples early = Samples(frame_).last(grain_centre_);
    const Samples late = Samples(frame_).first(window_.size() - grain_centre_);
    clear(Samples(frame_).subspan(late.size(), frame_.size() - window_.size()));
    channel.input.read(frames_ago + window_.size(), early);
    channel.input.read(frames_ago + late.size(), late);
    multiply(early, ConstSamples(window_).first(early.size()), early);
    multiply(late, ConstSamples(window_).last(late.size()), late);
    fft_.forward(frame_, bins);
}

void SpectralShifter::measure_power() noexcept {
    measure_bin_power(spectra_, power_);
    if (!keeper_) return;
    grain_ratio_ = ratio_.value();
    std::shift_right(keeper_->notes_hz.begin(), keeper_->notes_hz.end(), 1);
    keeper_->notes_hz.front() = keeper_->tracker.hz();
    keeper_->formants.measure(power_, keeper_->notes_hz.back(), grain_ratio_);
}

void SpectralShifter::turn_peaks() noexcept {
    if (!keeper_) grain_ratio_ = ratio_.value();
    mover_.find(power_, grain_ratio_);
    mover_.turn(spectra_, grain_ratio_, keeper_ ? &keeper_->formants : nullptr);
}

void SpectralShifter::add_grain(std::size_t side) noexcept {
    // A mono grain is still in the frame.
    if (!grain_is_mono_ || side == 0) fft_.inverse(spectra_[side].shifted, frame_);
    const std::size_t half = grain_window_.size() / 2;
    const std::size_t last_step = keeper_ ? 7 : 4;
    const Samples grain = Samples(channels_[side].output).subspan(last_step * step_frames_, 2 * half);
    add_product(ConstSamples(frame_).last(half), ConstSamples(grain_window_).first(half), grain.first(half));
    add_product(ConstSamples(frame_).first(half), ConstSamples(grain_window_).last(half), grain.last(half));
}

}  // namespace fxrack
