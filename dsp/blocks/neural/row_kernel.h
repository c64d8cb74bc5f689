// A convolutional network's arithmetic. A row is one channel's frames, so frames lie along the vector lanes and any
// width runs at full speed. Each function rounds the frames up to whole vectors; what lands past the end is junk.
#pragma once

#include <vector>

#include "dsp/blocks/core/block.h"

namespace fxrack {

// The most frames in one call, and the most lanes in a vector.
inline constexpr std::size_t row_frames = 64;
inline constexpr std::size_t row_lanes = 16;

struct Rows {
    float* first = nullptr;
    std::size_t stride = row_frames;

    float* operator[](std::size_t row) const noexcept { return first + row * stride; }
};

// Rows that keep their past. The first row_frames of each are repeated after its end, so that no read has to wrap.
struct RingRows {
    Rows rows;
    std::size_t length = row_frames;
    std::size_t position = 0;

    Rows present() const noexcept { return {rows.first + position, rows.stride}; }
};

// After new frames have been written at present(), makes the two copies of the start agree.
void mirror_rows(const RingRows& ring, std::size_t row_count, std::size_t frames) noexcept;

struct ConvShape {
    std::size_t inputs = 0;
    std::size_t outputs = 0;
    std::size_t taps = 1;
    std::size_t dilation = 1;

    std::size_t weight_count() const noexcept { return inputs * outputs * taps; }
    std::size_t reach_frames() const noexcept { return (taps - 1) * dilation; }
};

// out[o](t) = bias[o] + mixin[o] × condition(t) + Σ W[o][i][k] × in[i](t - (taps - 1 - k) × dilation)
struct RowConv {
    static constexpr std::size_t tile_outputs = 4;

    RowConv() = default;
    // `by_output` is W, with k varying fastest. `biases` may be empty.
    RowConv(const ConvShape& conv_shape, ConstSamples by_output, ConstSamples biases);

    ConvShape shape;
    std::vector<float> weights;  // by tile of outputs, tap, input, and output within the tile
    std::vector<float> bias;
    std::vector<float> mixin;  // empty without a condition
};

// Adds `base` as well if it has rows, which may be those of `out`.
void convolve_rows(const RowConv& conv, const RingRows& in, const float* condition, const Rows& base, const Rows& out,
                   std::size_t frames) noexcept;

struct Activation {
    enum class Curve { tanh, sigmoid, rectifier, clamp, softsign, silu, hardswish };

    Curve curve = Curve::tanh;
    std::vector<float> low_slopes{0};  // below zero for a rectifier, below `low` for a clamp; one, or one a row
    float high_slope = 0;
    float low = -1;
    float high = 1;
};

// `out` may be `in`. The result is added to `sum` too if that has rows.
void activate_rows(const Activation& activation, Rows in, Rows out, Rows sum, std::size_t row_count,
                   std::size_t frames) noexcept;

// convolve_rows without a base, and then activate_rows. The usual curves are applied before the sums leave the
// registers.
void convolve_and_activate_rows(const RowConv& conv, const RingRows& in, const float* condition,
                                const Activation& activation, const Rows& out, const Rows& sum,
                                std::size_t frames) noexcept;

// Whether a layer is a tanh of so few channels that one tile holds them all.
bool is_narrow_layer(const RowConv& conv, const Activation& activation, const RowConv& residual) noexcept;

// Such a layer in one pass: its tanh is added to `sum`, and `out` gets the residual conv of that, plus `in`.
void run_narrow_layer(const RowConv& conv, const RowConv& residual, const RingRows& in, const float* condition,
                      const Rows& out, const Rows& sum, std::size_t frames) noexcept;

}  // namespace fxrack
