// The maximum and the mean of the latest values, in place, at a cost that does not grow with the window.
#pragma once

#include <cstdint>
#include <vector>

#include "dsp/blocks/core/block.h"

namespace fxrack {

// By van Herk's method (1992): the window is the end of one stretch and the start of the next.
class MovingMaximum {
public:
    MovingMaximum(std::size_t frames, float lowest);

    void process(Samples values) noexcept;
    void reset() noexcept;

private:
    float lowest_;
    float since_start_;
    std::size_t next_ = 0;
    // Before next_, this stretch's values. From there on, the highest from each place to the last stretch's end.
    std::vector<float> stretch_;
};

// For values within ±2000, to 1e-6. It sums whole numbers, so it never drifts, and zeros give exactly zero.
class MovingMean {
public:
    explicit MovingMean(std::size_t frames) : steps_(frames) {}

    void process(Samples values) noexcept;
    void reset() noexcept;

private:
    double sum_ = 0;
    std::size_t next_ = 0;
    std::vector<std::int32_t> steps_;
};

}  // namespace fxrack
