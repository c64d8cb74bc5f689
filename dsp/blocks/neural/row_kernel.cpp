#include "dsp/blocks/neural/row_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/blocks/neural/row_kernel.cpp"
#include <hwy/foreach_target.h>

#include "dsp/blocks/neural/network_tanh-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fxrack::HWY_NAMESPACE {
namespace {

using Tag = hn::CappedTag<float, row_lanes>;
using Vector = hn::Vec<Tag>;
constexpr Tag d;
constexpr std::size_t lanes = hn::MaxLanes(d);

// A tile's sums, its inputs and a weight must all stay in registers.
constexpr bool has_32_registers = lanes == 16 || HWY_ARCH_ARM_A64 != 0;
constexpr std::size_t tile_vectors = has_32_registers ? 4 : 3;

struct ConvJob {
    const RowConv& conv;
    const RingRows& in;
    const float* condition;
    const Rows& out;
    const Rows& other;  // for an Ending
    const RowConv* residual = nullptr;
};

// What the tiles of some outputs read and write. As a copy, it need not be read again after every store.
struct TileJob {
    TileJob(const ConvJob& job, std::size_t first_output)
        : shape(job.conv.shape),
          weights(&job.conv.weights[first_output * shape.inputs * shape.taps]),
          bias(&job.conv.bias[first_output]),
          mixin(job.condition != nullptr ? &job.conv.mixin[first_output] : nullptr),
          condition(job.condition),
          in(job.in),
          oldest(in.position + (in.position < shape.reach_frames() ? in.length : 0) - shape.reach_frames()),
          out{job.out[first_output], job.out.stride},
          other(job.other.first != nullptr ? Rows{job.other[first_output], job.other.stride} : out),
          residual_weights(job.residual != nullptr ? job.residual->weights.data() : nullptr),
          residual_bias(job.residual != nullptr ? job.residual->bias.data() : nullptr) {}

    ConvShape shape;
    const float* weights;
    const float* bias;
    const float* mixin;
    const float* condition;
    RingRows in;
    std::size_t oldest;  // the first tap's place in the ring
    Rows out;
    Rows other;
    const float* residual_weights;
    const float* residual_bias;
};

HWY_INLINE Vector rectified(Vector x, Vector slope) {
    return hn::MulAdd(hn::Min(x, hn::Zero(d)), slope, hn::Max(x, hn::Zero(d)));
}

// What becomes of a sum. The curves also add their result to the other rows.
enum class Ending { plain, plus_other, tanh, rectifier, tanh_and_residual };

template <Ending How>
HWY_INLINE void finish(Vector sum, float slope, float* out, float* other) {
    if constexpr (How == Ending::plus_other) sum = sum + hn::LoadU(d, other);
    if constexpr (How == Ending::tanh) sum = network_tanh(d, sum);
    if constexpr (How == Ending::rectifier) sum = rectified(sum, hn::Set(d, slope));
    hn::StoreU(sum, d, out);
    if constexpr (How == Ending::tanh || How == Ending::rectifier) hn::StoreU(sum + hn::LoadU(d, other), d, other);
}

// The tile holds every channel, so the residual conv reads it from the registers.
template <std::size_t Channels, std::size_t Vectors>
HWY_INLINE void finish_layer(const TileJob& job, Vector (&sums)[Channels][Vectors], std::size_t frame) {
    HWY_UNROLL(4)
    for (std::size_t v = 0; v < Vectors; ++v) {
        const std::size_t t = frame + v * lanes;
        HWY_UNROLL(4)
        for (std::size_t i = 0; i < Channels; ++i) {
            sums[i][v] = network_tanh(d, sums[i][v]);
            hn::StoreU(sums[i][v] + hn::LoadU(d, job.other[i] + t), d, job.other[i] + t);
        }
    }
    HWY_UNROLL(4)
    for (std::size_t v = 0; v < Vectors; ++v) {
        const std::size_t t = frame + v * lanes;
        HWY_UNROLL(4)
        for (std::size_t o = 0; o < Channels; ++o) {
            Vector sum = hn::LoadU(d, job.in.present()[o] + t) + hn::Set(d, job.residual_bias[o]);
            HWY_UNROLL(4)
            for (std::size_t i = 0; i < Channels; ++i)
                sum = hn::MulAdd(sums[i][v], hn::Set(d, job.residual_weights[i * Channels + o]), sum);
            hn::StoreU(sum, d, job.out[o] + t);
        }
    }
}

template <Ending How, std::size_t Outputs, std::size_t Vectors>
HWY_INLINE void convolve_tile(const TileJob& job, float slope, std::size_t frame) {
    Vector sums[Outputs][Vectors];
    HWY_UNROLL(4)
    for (std::size_t o = 0; o < Outputs; ++o) {
        HWY_UNROLL(4)
        for (std::size_t v = 0; v < Vectors; ++v) sums[o][v] = hn::Set(d, job.bias[o]);
    }
    const auto add_row = [&sums](const float* row, const float* weights) HWY_ATTR {
        Vector values[Vectors];
        HWY_UNROLL(4)
        for (std::size_t v = 0; v < Vectors; ++v) values[v] = hn::LoadU(d, row + v * lanes);
        HWY_UNROLL(4)
        for (std::size_t o = 0; o < Outputs; ++o) {
            const Vector weight = hn::Set(d, weights[o]);
            HWY_UNROLL(4)
            for (std::size_t v = 0; v < Vectors; ++v) sums[o][v] = hn::MulAdd(values[v], weight, sums[o][v]);
        }
    };
    if (job.condition != nullptr) add_row(job.condition + frame, job.mixin);

    const float* weights = job.weights;
    std::size_t place = job.oldest;
    // No conv is empty, and loops that need not ask keep the sums in their registers.
    std::size_t taps_left = job.shape.taps;
    do {
        const float* row = job.in.rows.first + place + frame;
        const float* const tap_end = weights + Outputs * job.shape.inputs;
        do {
            add_row(row, weights);
            row += job.in.rows.stride;
        } while ((weights += Outputs) != tap_end);
        place += job.shape.dilation;
        if (place >= job.in.length) place -= job.in.length;
    } while (--taps_left > 0);

    if constexpr (How == Ending::tanh_and_residual) return finish_layer(job, sums, frame);
    HWY_UNROLL(4)
    for (std::size_t o = 0; o < Outputs; ++o) {
        HWY_UNROLL(4)
        for (std::size_t v = 0; v < Vectors; ++v)
            finish<How>(sums[o][v], slope, job.out[o] + frame + v * lanes, job.other[o] + frame + v * lanes);
    }
}

template <Ending How, std::size_t Outputs>
HWY_NOINLINE void convolve_outputs(const ConvJob& whole, float slope, std::size_t first_output, std::size_t frames) {
    const TileJob job(whole, first_output);
    std::size_t frame = 0;
    for (; frame + (tile_vectors - 1) * lanes < frames; frame += tile_vectors * lanes)
        convolve_tile<How, Outputs, tile_vectors>(job, slope, frame);
    if (tile_vectors > 2 && frame + lanes < frames) {
        convolve_tile<How, Outputs, 2>(job, slope, frame);
        frame += 2 * lanes;
    }
    if (frame < frames) convolve_tile<How, Outputs, 1>(job, slope, frame);
}

template <Ending How>
HWY_INLINE void convolve_all(const ConvJob& job, float slope, std::size_t frames) {
    const std::size_t outputs = job.conv.shape.outputs;
    std::size_t output = 0;
    for (; output + RowConv::tile_outputs <= outputs; output += RowConv::tile_outputs)
        convolve_outputs<How, RowConv::tile_outputs>(job, slope, output, frames);
    if (outputs - output == 3) convolve_outputs<How, 3>(job, slope, output, frames);
    if (outputs - output == 2) convolve_outputs<How, 2>(job, slope, output, frames);
    if (outputs - output == 1) convolve_outputs<How, 1>(job, slope, output, frames);
}

void convolve_kernel(const RowConv& conv, const RingRows& in, const float* condition, const Rows& base, const Rows& out,
                     std::size_t frames) {
    const ConvJob job{conv, in, condition, out, base};
    base.first != nullptr ? convolve_all<Ending::plus_other>(job, 0, frames)
                          : convolve_all<Ending::plain>(job, 0, frames);
}

void layer_kernel(const RowConv& conv, const RingRows& in, const float* condition, const Activation& activation,
                  const Rows& out, const Rows& sum, std::size_t frames) {
    const ConvJob job{conv, in, condition, out, sum};
    if (activation.curve == Activation::Curve::tanh) return convolve_all<Ending::tanh>(job, 0, frames);
    convolve_all<Ending::rectifier>(job, activation.low_slopes.front(), frames);
}

void narrow_layer_kernel(const RowConv& conv, const RowConv& residual, const RingRows& in, const float* condition,
                         const Rows& out, const Rows& sum, std::size_t frames) {
    convolve_all<Ending::tanh_and_residual>({conv, in, condition, out, sum, &residual}, 0, frames);
}

void copy_rows_kernel(Rows from, Rows to, std::size_t row_count, std::size_t frames) {
    for (std::size_t t = 0; t < frames; t += lanes) {
        for (std::size_t row = 0; row < row_count; ++row) hn::StoreU(hn::LoadU(d, from[row] + t), d, to[row] + t);
    }
}

void activate_kernel(const Activation& activation, Rows in, Rows out, Rows sum, std::size_t row_count,
                     std::size_t frames) {
    const float* slopes = activation.low_slopes.data();
    const std::size_t slope_stride = activation.low_slopes.size() > 1 ? 1 : 0;
    const auto apply = [=](const auto& curve) HWY_ATTR {
        for (std::size_t t = 0; t < frames; t += lanes) {
            for (std::size_t row = 0; row < row_count; ++row) {
                const Vector result = curve(hn::LoadU(d, in[row] + t), hn::Set(d, slopes[row * slope_stride]));
                hn::StoreU(result, d, out[row] + t);
                if (sum.first != nullptr) hn::StoreU(hn::Add(result, hn::LoadU(d, sum[row] + t)), d, sum[row] + t);
            }
        }
    };
    using Curve = Activation::Curve;
    switch (activation.curve) {
        case Curve::tanh: return apply([](Vector x, Vector) HWY_ATTR { return network_tanh(d, x); });
        case Curve::sigmoid: return apply([](Vector x, Vector) HWY_ATTR { return network_sigmoid(d, x); });
        case Curve::silu: return apply([](Vector x, Vector) HWY_ATTR { return hn::Mul(x, network_sigmoid(d, x)); });
        case Curve::softsign:
            return apply([](Vector x, Vector) HWY_ATTR { return hn::Div(x, hn::Add(hn::Set(d, 1.0F), hn::Abs(x))); });
        case Curve::rectifier: return apply([](Vector x, Vector slope) HWY_ATTR { return rectified(x, slope); });
        case Curve::hardswish:
            return apply([](Vector x, Vector) HWY_ATTR {
                const Vector share = hn::MulAdd(x, hn::Set(d, 1.0F / 6), hn::Set(d, 0.5F));
                return hn::Mul(x, hn::Min(hn::Max(share, hn::Zero(d)), hn::Set(d, 1.0F)));
            });
        case Curve::clamp:
            return apply([&activation](Vector x, Vector slope) HWY_ATTR {
                const Vector held = hn::Min(hn::Max(x, hn::Set(d, activation.low)), hn::Set(d, activation.high));
                const Vector beyond = hn::IfThenElse(hn::Lt(x, held), slope, hn::Set(d, activation.high_slope));
                return hn::MulAdd(hn::Sub(x, held), beyond, held);
            });
    }
}

}  // namespace
}  // namespace fxrack::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fxrack {

HWY_EXPORT(convolve_kernel);
HWY_EXPORT(layer_kernel);
HWY_EXPORT(narrow_layer_kernel);
HWY_EXPORT(copy_rows_kernel);
HWY_EXPORT(activate_kernel);

RowConv::RowConv(const ConvShape& conv_shape, ConstSamples by_output, ConstSamples biases)
    : shape(conv_shape), bias(conv_shape.outputs) {
    copy(biases, bias);
    weights.reserve(by_output.size());
    for (std::size_t first = 0; first < shape.outputs; first += tile_outputs) {
        for (std::size_t tap = 0; tap < shape.taps; ++tap) {
            for (std::size_t input = 0; input < shape.inputs; ++input) {
                for (std::size_t output = first; output < std::min(first + tile_outputs, shape.outputs); ++output) {
                    weights.push_back(by_output[(output * shape.inputs + input) * shape.taps + tap]);
                }
            }
        }
    }
}

void mirror_rows(const RingRows& ring, std::size_t row_count, std::size_t frames) noexcept {
    const Rows repeat{ring.rows.first + ring.length, ring.rows.stride};
    if (ring.position + frames > ring.length) {
        HWY_DYNAMIC_DISPATCH(copy_rows_kernel)(repeat, ring.rows, row_count, ring.position + frames - ring.length);
    } else if (ring.position < row_frames) {
        const Rows twin{repeat.first + ring.position, repeat.stride};
        const std::size_t repeated = std::min(frames, row_frames - ring.position);
        HWY_DYNAMIC_DISPATCH(copy_rows_kernel)(ring.present(), twin, row_count, repeated);
    }
}

void convolve_rows(const RowConv& conv, const RingRows& in, const float* condition, const Rows& base, const Rows& out,
                   std::size_t frames) noexcept {
    HWY_DYNAMIC_DISPATCH(convolve_kernel)(conv, in, condition, base, out, frames);
}

void convolve_and_activate_rows(const RowConv& conv, const RingRows& in, const float* condition,
                                const Activation& activation, const Rows& out, const Rows& sum,
                                std::size_t frames) noexcept {
    const bool is_leaky = activation.curve == Activation::Curve::rectifier && activation.low_slopes.size() == 1;
    if (sum.first != nullptr && (is_leaky || activation.curve == Activation::Curve::tanh))
        return HWY_DYNAMIC_DISPATCH(layer_kernel)(conv, in, condition, activation, out, sum, frames);
    convolve_rows(conv, in, condition, {}, out, frames);
    activate_rows(activation, out, out, sum, conv.shape.outputs, frames);
}

bool is_narrow_layer(const RowConv& conv, const Activation& activation, const RowConv& residual) noexcept {
    const std::size_t channels = conv.shape.outputs;
    return activation.curve == Activation::Curve::tanh && channels <= RowConv::tile_outputs &&
           residual.shape.inputs == channels && residual.shape.outputs == channels;
}

void run_narrow_layer(const RowConv& conv, const RowConv& residual, const RingRows& in, const float* condition,
                      const Rows& out, const Rows& sum, std::size_t frames) noexcept {
    HWY_DYNAMIC_DISPATCH(narrow_layer_kernel)(conv, residual, in, condition, out, sum, frames);
}

void activate_rows(const Activation& activation, Rows in, Rows out, Rows sum, std::size_t row_count,
                   std::size_t frames) noexcept {
    HWY_DYNAMIC_DISPATCH(activate_kernel)(activation, in, out, sum, row_count, frames);
}

}  // namespace fxrack
#endif
