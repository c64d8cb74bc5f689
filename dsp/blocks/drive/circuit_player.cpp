#include "dsp/blocks/drive/circuit_player.h"

namespace fxrack {

CircuitPlayer::CircuitPlayer(const Circuit& circuit, double rate_hz)
    : rate_hz_(rate_hz), high_rate_hz_(Oversampler::rate_above_hz(rate_hz)), oversampler_(Oversampler::above(rate_hz)) {
    stages_.reserve(circuit.stages().size());
    for (const Circuit::Stage& stage : circuit.stages()) {
        stages_.push_back({Filter(high_rate_hz_), DriveGain(high_rate_hz_), Shaper(stage.curve), std::nullopt});
        if (stage.beside) stages_.back().beside = CleanPath{Filter(high_rate_hz_)};
        // The first hears nothing above the stream's band, so its lines are near enough.
        stages_.back().shaper.follow_curvature(stages_.size() > 1);
    }
    if (circuit.sag) power_.emplace(high_rate_hz_).follow_curvature(true);
}

void CircuitPlayer::set(const Circuit& circuit, double level) noexcept {
    for (std::size_t n = 0; n < stages_.size(); ++n) {
        const Circuit::Stage& design = circuit.stages()[n];
        Stage& stage = stages_[n];
        stage.filter.set(design.drive.normalized(Circuit::middle_hz).sampled(high_rate_hz_));
        stage.gain.set(std::abs(design.drive.response(Circuit::middle_hz)));
        if (stage.beside) stage.beside->filter.set(design.beside.value_or(0).sampled(high_rate_hz_));
    }
    if (power_) power_->set_sag(circuit.sag.value_or(0));
    input_.set(circuit.input.matched(rate_hz_));
    output_.set(circuit.output.normalized(Circuit::middle_hz).matched(rate_hz_));
    level_.set(static_cast<float>(level * std::abs(circuit.output.response(Circuit::middle_hz))));
}

void CircuitPlayer::process(const Block& audio) noexcept {
    input_.process(audio);
    oversampler_.process(audio, [this](const Block& high) {
        for (Stage& stage : stages_) run(stage, high);
    });
    apply_gain(level_, audio);
    output_.process(audio);
}

void CircuitPlayer::run(Stage& stage, const Block& high) noexcept {
    StereoScratch room;
    const Block clean = stage.beside ? room.copy_of(high) : Block{};
    stage.filter.process(high);
    const float drive = stage.gain.process_or_defer(high);
    power_&&& stage == &stages_.back() ? power_->process(high, drive) : stage.shaper.process(high, drive);
    if (!stage.beside) return;
    stage.beside->filter.process(clean);
    stage.beside->delay.process(clean);
    for (std::size_t side = 0; side < 2; ++side) add_scaled(clean[side], 1, high[side]);
}

void CircuitPlayer::reset() noexcept {
    input_.reset();
    oversampler_.reset();
    for (Stage& stage : stages_) {
        stage.filter.reset();
        stage.shaper.reset();
        if (!stage.beside) continue;
        stage.beside->filter.reset();
        stage.beside->delay.reset();
    }
    if (power_) power_->reset();
    output_.reset();
}

std::size_t CircuitPlayer::ring_frames() const noexcept {
    std::size_t frames = power_ ? to_frames(PowerStage::ring_seconds, high_rate_hz_) : 0;
    for (const Stage& stage : stages_) {
        frames = std::max({frames, stage.filter.ring_frames(), stage.beside ? stage.beside->filter.ring_frames() : 0});
    }
    return Oversampler::ring_frames +
           std::max({input_.ring_frames(), frames / oversampler_.factor(), output_.ring_frames()});
}

std::size_t CircuitPlayer::latency_frames() const noexcept {
    const auto shapers = static_cast<double>(stages_.size());
    return std::lround(oversampler_.delay_frames() + shapers / static_cast<double>(oversampler_.factor()));
}

}  // namespace fxrack
