#include "dsp/blocks/dynamics/moving_window.h"

#include <cstring>
#include <utility>

#include "dsp/blocks/core/quad.h"

namespace fxrack {
namespace {

Quad quad_at(const float* values) noexcept {
    Quad quad;
    std::memcpy(&quad, values, sizeof quad);
    return quad;
}

void store_quad(Quad quad, float* values) noexcept {
    std::memcpy(values, &quad, sizeof quad);
}

Quad higher_lanes(Quad one, Quad other) noexcept {
    return one > other ? one : other;
}

// Each value becomes the highest from there to the end. Four take one step, so that they do not wait for each other.
void keep_highest_to_end(Samples values, float lowest) noexcept {
    Quad highest = Quad{} + lowest;
    std::size_t end = values.size();
    for (; end >= 4; end -= 4) {
        Quad own = quad_at(&values[end - 4]);
        own = higher_lanes(own, __builtin_shufflevector(own, own, 1, 2, 3, 3));
        own = higher_lanes(own, __builtin_shufflevector(own, own, 2, 3, 3, 3));
        store_quad(higher_lanes(own, highest), &values[end - 4]);
        highest = higher_lanes(highest, __builtin_shufflevector(own, own, 0, 0, 0, 0));
    }
    for (float rest = highest[0]; end > 0; --end) values[end - 1] = rest = std::max(rest, values[end - 1]);
}

}  // namespace

MovingMaximum::MovingMaximum(std::size_t frames, float lowest)
    : lowest_(lowest), since_start_(lowest), stretch_(frames + 1, lowest) {}

void MovingMaximum::process(Samples values) noexcept {
    const std::size_t frames = stretch_.size() - 1;
    while (!values.empty()) {
        const std::size_t count = std::min(values.size(), frames - next_);
        float* const kept = &stretch_[next_];
        Quad highest = Quad{} + since_start_;
        std::size_t i = 0;
        for (; i + 4 <= count; i += 4) {
            const Quad earlier = quad_at(&kept[i + 1]);
            Quad own = quad_at(&values[i]);
            store_quad(own, &kept[i]);
            own = higher_lanes(own, __builtin_shufflevector(own, own, 0, 0, 1, 2));
            own = higher_lanes(own, __builtin_shufflevector(own, own, 0, 0, 0, 1));
            store_quad(higher_lanes(higher_lanes(own, earlier), highest), &values[i]);
            highest = higher_lanes(highest, __builtin_shufflevector(own, own, 3, 3, 3, 3));
        }
        for (since_start_ = highest[0]; i < count; ++i) {
            kept[i] = values[i];
            since_start_ = std::max(since_start_, values[i]);
            values[i] = std::max(since_start_, kept[i + 1]);
        }
        values = values.subspan(count);
        next_ += count;
        if (next_ < frames) return;

        keep_highest_to_end(Samples(stretch_).first(frames), lowest_);
        since_start_ = lowest_;
        next_ = 0;
    }
}

void MovingMaximum::reset() noexcept {
    std::ranges::fill(stretch_, lowest_);
    since_start_ = lowest_;
}

void MovingMean::process(Samples values) noexcept {
    using Steps = std::int32_t __attribute__((vector_size(4 * sizeof(std::int32_t))));
    using Sums = double __attribute__((vector_size(4 * sizeof(double))));
    using Pair = double __attribute__((vector_size(2 * sizeof(double))));
    constexpr float steps_per_unit = 1U << 20U;
    const float unit = 1 / (steps_per_unit * static_cast<float>(steps_.size()));
    while (!values.empty()) {
        const std::size_t count = std::min(values.size(), steps_.size() - next_);
        std::int32_t* const kept = &steps_[next_];
        Pair sum = Pair{} + sum_;
        std::size_t i = 0;
        for (; i + 4 <= count; i += 4) {
            const Steps coming = __builtin_convertvector(quad_at(&values[i]) * steps_per_unit, Steps);
            Steps going;
            std::memcpy(&going, &kept[i], sizeof going);
            std::memcpy(&kept[i], &coming, sizeof coming);
            const Sums rises = __builtin_convertvector(coming, Sums) - __builtin_convertvector(going, Sums);
            const Pair early = Pair{rises[0], rises[1]} + Pair{0, rises[0]};
            const Pair late = Pair{rises[2], rises[3]} + Pair{0, rises[2]} + early[1];
            const Sums sums = __builtin_shufflevector(sum + early, sum + late, 0, 1, 2, 3);
            store_quad(__builtin_convertvector(sums, Quad) * unit, &values[i]);
            sum += late[1];
        }
        for (sum_ = sum[0]; i < count; ++i) {
            const auto steps = static_cast<std::int32_t>(values[i] * steps_per_unit);
            sum_ += static_cast<double>(steps) - std::exchange(kept[i], steps);
            values[i] = static_cast<float>(sum_) * unit;
        }
        values = values.subspan(count);
        next_ = next_ + count == steps_.size() ? 0 : next_ + count;
    }
}

void MovingMean::reset() noexcept {
    std::ranges::fill(steps_, 0);
    sum_ = 0;
}

}  // namespace fxrack
