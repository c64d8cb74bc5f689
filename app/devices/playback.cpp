#include "app/devices/playback.h"

#include <thread>

#include "app/devices/audio/real_time.h"
#include "dsp/blocks/core/processor.h"

namespace fxrack {

// The demo fills two channels even where the device has fewer.
Playback::Playback(Engine& engine, RackMeters& meters, Tally& tally, Shape shape)
    : engine_(engine),
      meters_(meters),
      tally_(tally),
      shape_(shape),
      live_gain_(shape.rate_hz),
      demo_gain_(shape.rate_hz),
      output_gain_(shape.rate_hz),
      input_room_(std::max<std::size_t>(shape.inputs, 2)),
      tape_room_(2 * max_channels * max_block_frames) {
    for (Scratch& room : input_room_) inputs_.push_back(room.first(0).data());
    for (Ramp* const ramp : {&live_gain_, &demo_gain_, &output_gain_}) ramp->jump(0);
    output_gain_.set(1);
}

void Playback::set_source(InputSource source, const std::vector<float>* demo) noexcept {
    if (demo != nullptr) demo_ = demo;
    source_ = source;
}

void Playback::set_tape(Tape* tape) noexcept {
    if (tape_.exchange(tape) != nullptr) await_block_end();
}

void Playback::retire() noexcept {
    is_retired_ = true;
    await_block_end();
}

void Playback::await_block_end() const noexcept {
    const std::uint64_t edge = edges_;
    while (edge % 2 == 1 && edges_ == edge) std::this_thread::sleep_for(std::chrono::microseconds(100));
}

void Playback::play(const float* in, float* out, std::size_t frames, bool dropped_out) noexcept {
    if (++edges_ == 1) touch_stack();
    if (is_retired_) {
        clear({out, frames * (shape_.outputs + shape_.microphone_channels)});
    } else {
        const FlushDenormals flush;
        const std::uint64_t start_ns = steady_ns();
        for (std::size_t start = 0; start < frames; start += max_block_frames) {
            play_part(in != nullptr ? in + start : nullptr, out + start, frames,
                      std::min(max_block_frames, frames - start));
        }
        const std::uint64_t busy_ns = steady_ns() - start_ns;
        const double seconds = static_cast<double>(frames) / shape_.rate_hz;
        tally_.times.add(busy_ns);
        tally_.busy_ns += busy_ns;
        tally_.frames += frames;
        tally_.seconds = tally_.seconds + seconds;
        meters_.dropouts += dropped_out ? 1 : 0;

        constexpr double averaging_seconds = 0.5;
        const double load = static_cast<double>(busy_ns) / 1e9 / seconds;
        meters_.load =
            static_cast<float>(std::lerp(double{meters_.load}, load, std::min(1.0, seconds / averaging_seconds)));
    }
    ++edges_;
}

void Playback::play_part(const float* in, float* out, std::size_t stride, std::size_t frames) noexcept {
    std::array<float*, max_channels + microphone_channels> room;
    const std::span channels(room.data(), shape_.outputs + shape_.microphone_channels);
    const std::span outputs = channels.first(shape_.outputs);
    for (std::size_t n = 0; n < channels.size(); ++n) channels[n] = out + n * stride;

    mix_inputs(in, stride, frames);
    engine_.process(inputs_, outputs, frames, channels.subspan(shape_.outputs));
    if (Tape* const tape = tape_) record(*tape, outputs, frames);

    // The engine's output is always finite.
    Scratch gain_room;
    const bool is_fading = !output_gain_.settled();
    const Samples gains = output_gain_.fill(gain_room.first(is_fading ? frames : 0));
    for (float* const channel : channels) {
        if (is_fading) multiply({channel, frames}, gains, {channel, frames});
        clip({channel, frames}, 1);
    }
}

void Playback::mix_inputs(const float* in, std::size_t stride, std::size_t frames) noexcept {
    const InputSource source = source_;
    const std::vector<float>* const phrase = demo_;
    live_gain_.set(source == InputSource::live ? 1 : 0);
    demo_gain_.set(source == InputSource::demo ? 1 : 0);

    Scratch gain_room;
    const Samples live_gains = live_gain_.fill(gain_room.first(frames));
    for (std::size_t n = 0; n < input_room_.size(); ++n) {
        const Samples channel = input_room_[n].first(frames);
        n < shape_.inputs ? multiply({in + n * stride, frames}, live_gains, channel) : clear(channel);
    }
    if (phrase == nullptr || demo_gain_.rests_at(0)) {
        demo_position_ = 0;
        return;
    }
    Scratch demo_room;
    const Samples demo = demo_room.first(frames);
    for (float& sample : demo) {
        sample = (*phrase)[demo_position_];
        demo_position_ = (demo_position_ + 1) % phrase->size();
    }
    apply_gain(demo_gain_, demo);
    for (Scratch& room : input_room_) add_scaled(demo, 1, room.first(frames));
}

void Playback::record(Tape& tape, Outputs outputs, std::size_t frames) noexcept {
    float* next = tape_room_.data();
    for (std::size_t i = 0; i < frames; ++i) {
        for (std::size_t n = 0; n < tape.inputs; ++n) *next++ = n < inputs_.size() ? inputs_[n][i] : 0;
        for (std::size_t n = 0; n < tape.outputs; ++n) *next++ = n < outputs.size() ? outputs[n][i] : 0;
    }
    if (!tape.ring.write({tape_room_.data(), next})) tape.lost_frames += frames;
}

}  // namespace fxrack
