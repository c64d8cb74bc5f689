#include "dsp/blocks/dynamics/moving_window.h"

#include <utility>

#include "dsp/blocks/core/vector.h"

namespace fxrack {

MovingMaximum::MovingMaximum(std::size_t frames, float lowest)
    : lowest_(lowest), since_start_(lowest), stretch_(frames + 1, lowest) {}

void MovingMaximum::process(Samples values) noexcept {
    const std::size_t frames = stretch_.size() - 1;
    while (!values.empty()) {
        const std::size_t count = std::min(values.size(), frames - next_);
        float* const kept = &stretch_[next_];
        float highest = since_start_;
#pragma GCC unroll 4
        for (std::size_t i = 0; i < count; ++i) {
            kept[i] = values[i];
            highest = std::max(highest, values[i]);
            values[i] = std::max(highest, kept[i + 1]);
        }
        since_start_ = highest;
        values = values.subspan(count);
        next_ += count;
        if (next_ < frames) return;

        highest = since_start_ = lowest_;
        for (; next_ > 0; --next_) stretch_[next_ - 1] = highest = std::max(highest, stretch_[next_ - 1]);
    }
}

void MovingMaximum::reset() noexcept {
    std::ranges::fill(stretch_, lowest_);
    since_start_ = lowest_;
}

void MovingMean::process(Samples values) noexcept {
    constexpr float steps_per_unit = 1U << 20U;
    const float unit = 1 / (steps_per_unit * static_cast<float>(steps_.size()));
    // Only the sum has to go value by value. The scaling around it is done on vectors.
    scale(values, steps_per_unit, values);
    std::int64_t sum = sum_;
    for (Samples rest = values; !rest.empty();) {
        const std::size_t count = std::min(rest.size(), steps_.size() - next_);
        std::int32_t* const kept = &steps_[next_];
#pragma GCC unroll 4
        for (std::size_t i = 0; i < count; ++i) {
            const auto steps = static_cast<std::int32_t>(rest[i]);
            sum += std::int64_t{steps} - std::exchange(kept[i], steps);
            rest[i] = static_cast<float>(sum);
        }
        rest = rest.subspan(count);
        next_ = next_ + count == steps_.size() ? 0 : next_ + count;
    }
    sum_ = sum;
    scale(values, unit, values);
}

void MovingMean::reset() noexcept {
    std::ranges::fill(steps_, 0);
    sum_ = 0;
}

}  // namespace fxrack
