#include "dsp/blocks/neural/wavenet.h"

#include "dsp/blocks/core/vector.h"

namespace fxrack {
namespace {

// Where in a state the input of a conv keeps its past.
struct History {
    std::size_t offset = 0;
    std::size_t row_count = 0;
    std::size_t reach_frames = 0;

    // Room for a call's frames and their junk. The stride is an odd number of cache lines, so rows do not collide.
    std::size_t length() const noexcept { return next_multiple(reach_frames + row_frames + row_lanes, row_frames); }
    std::size_t stride() const noexcept { return length() + row_frames + row_lanes; }
    std::size_t floats() const noexcept { return row_count * stride(); }

    RingRows in(NetworkState& state) const noexcept {
        return {{&state.values[offset], stride()}, length(), reach_frames == 0 ? 0 : state.frames_done % length()};
    }
};

ConvShape dilated_shape(const WaveNetArrayShape& array, const WaveNetLayerShape& layer) noexcept {
    return {array.channels, array.bottleneck * (layer.gating == Gating::none ? 1 : 2), layer.taps, layer.dilation};
}

RowConv take_conv(ConstSamples& weights, const ConvShape& shape, bool has_bias) {
    const ConstSamples matrix = take_weights(weights, shape.weight_count());
    return {shape, matrix, take_weights(weights, has_bias ? shape.outputs : 0)};
}

class WaveNet final : public Network {
public:
    WaveNet(const WaveNetShape& shape, ConstSamples weights) {
        std::size_t widest = 0;
        for (const WaveNetArrayShape& array : shape) {
            arrays_.push_back(take_array(array, weights));
            widest = std::max({widest, array.channels, array.bottleneck});
        }
        scale_ = weights.front();
        condition_ = reserve(row_frames);
        output_ = reserve(row_frames);
        residual_ = reserve(widest * row_frames);
        activated_ = reserve(widest * row_frames);
        sums_ = reserve(2 * widest * row_frames);
        resting_state_.values.resize(state_floats_);
        run_rows(resting_state_, {&resting_output_, 1}, true);
        resting_state_.frames_done = 0;
    }

    void run(NetworkState& state, Samples samples) const noexcept override {
        for (std::size_t start = 0; start < samples.size(); start += row_frames) {
            run_rows(state, samples.subspan(start, std::min(row_frames, samples.size() - start)), false);
        }
    }

private:
    struct Layer {
        WaveNetLayerShape shape;
        History history;
        RowConv dilated;
        RowConv residual;  // it and the next have no outputs where the shape leaves them out
        RowConv skip;
        bool is_narrow = false;
    };

    struct Array {
        RowConv entry;
        std::vector<Layer> layers;
        History skips;
        RowConv head;
    };

    std::size_t reserve(std::size_t floats) noexcept { return (state_floats_ += floats) - floats; }

    History reserve_history(const ConvShape& reader) noexcept {
        History history{0, reader.inputs, reader.reach_frames()};
        history.offset = reserve(history.floats());
        settling_frames_ += reader.reach_frames();
        return history;
    }

    Array take_array(const WaveNetArrayShape& shape, ConstSamples& weights) {
        Array array;
        array.entry = take_conv(weights, {shape.inputs, shape.channels}, false);
        for (const WaveNetLayerShape& layer_shape : shape.layers) {
            const ConvShape dilated = dilated_shape(shape, layer_shape);
            Layer layer{layer_shape, reserve_history(dilated), take_conv(weights, dilated, true), {}, {}};
            const ConstSamples mixin = take_weights(weights, dilated.outputs);
            layer.dilated.mixin.assign(mixin.begin(), mixin.end());
            if (shape.has_residual_conv) layer.residual = take_conv(weights, {shape.bottleneck, shape.channels}, true);
            if (shape.has_skip_conv) layer.skip = take_conv(weights, {shape.bottleneck, shape.head.inputs}, true);
            layer.is_narrow = layer_shape.gating == Gating::none && !shape.has_skip_conv &&
                              is_narrow_layer(layer.dilated, layer_shape.activation, layer.residual);
            array.layers.push_back(std::move(layer));
        }
        array.skips = reserve_history(shape.head);
        array.head = take_conv(weights, shape.head, shape.head_has_bias);
        return array;
    }

    // In silence every history is constant, so settling is one frame that is taken as the whole past.
    static void commit(const RingRows& ring, const History& history, std::size_t frames, bool settles) noexcept {
        if (history.reach_frames == 0) return;
        if (!settles) return mirror_rows(ring, history.row_count, frames);
        for (std::size_t row = 0; row < history.row_count; ++row) {
            std::fill_n(ring.rows[row], ring.rows.stride, float{ring.present()[row][0]});
        }
    }

    void run_rows(NetworkState& state, Samples samples, bool settles) const noexcept {
        const std::size_t frames = samples.size();
        const Rows condition{&state.values[condition_]};
        const Rows residual{&state.values[residual_]};
        const Rows output{&state.values[output_]};
        copy(samples, {condition.first, frames});

        RingRows skips = arrays_[0].skips.in(state);
        for (std::size_t row = 0; row < arrays_[0].skips.row_count; ++row) clear({skips.present()[row], frames});
        for (const Array& array : arrays_) {
            const bool is_last = &array == &arrays_.back();
            RingRows in = array.layers[0].history.in(state);
            convolve_rows(array.entry, {&array == &arrays_.front() ? condition : residual}, nullptr, {}, in.present(),
                          frames);
            for (std::size_t n = 0; n < array.layers.size(); ++n) {
                const RingRows out = n + 1 < array.layers.size() ? array.layers[n + 1].history.in(state)
                                                                 : RingRows{is_last ? Rows{} : residual};
                commit(in, array.layers[n].history, frames, settles);
                run_layer(array.layers[n], state, in, out.present(), skips.present(), frames);
                in = out;
            }
            commit(skips, array.skips, frames, settles);
            const RingRows next_skips = is_last ? RingRows{output} : (&array + 1)->skips.in(state);
            convolve_rows(array.head, skips, nullptr, {}, next_skips.present(), frames);
            skips = next_skips;
        }
        scale({output.first, frames}, scale_, samples);
        state.frames_done += frames;
    }

    // `out` has no rows for the very last layer, whose residual nothing reads.
    void run_layer(const Layer& layer, NetworkState& state, const RingRows& in, const Rows& out, const Rows& skips,
                   std::size_t frames) const noexcept {
        const float* const condition = &state.values[condition_];
        if (layer.is_narrow && out.first != nullptr)
            return run_narrow_layer(layer.dilated, layer.residual, in, condition, out, skips, frames);
        const Rows sums{&state.values[sums_]};
        const Rows activated{&state.values[activated_]};
        const bool has_skip_conv = layer.skip.shape.outputs > 0;
        const Rows no_rows;
        const Rows& sum = has_skip_conv ? no_rows : skips;
        if (layer.shape.gating == Gating::none) {
            convolve_and_activate_rows(layer.dilated, in, condition, layer.shape.activation, activated, sum, frames);
        } else {
            convolve_rows(layer.dilated, in, condition, {}, sums, frames);
            gate(layer, sums, activated, sum, frames);
        }
        if (has_skip_conv) convolve_rows(layer.skip, {activated}, nullptr, skips, skips, frames);
        if (out.first == nullptr) return;
        if (layer.residual.shape.outputs > 0) {
            return convolve_rows(layer.residual, {activated}, nullptr, in.present(), out, frames);
        }
        for (std::size_t row = 0; row < layer.history.row_count; ++row) {
            copy({in.present()[row], frames}, {out[row], frames});
            add_scaled({activated[row], frames}, 1, {out[row], frames});
        }
    }

    static void gate(const Layer& layer, Rows in, Rows out, Rows sum, std::size_t frames) noexcept {
        const WaveNetLayerShape& shape = layer.shape;
        const std::size_t width = layer.dilated.shape.outputs / 2;
        const Rows gates{in[width]};
        activate_rows(shape.activation, in, out, {}, width, frames);
        activate_rows(shape.gate, gates, gates, {}, width, frames);
        for (std::size_t row = 0; row < width; ++row) {
            const Samples result(out[row], next_multiple(frames, row_lanes));
            const ConstSamples opening(gates[row], result.size());
            if (shape.gating == Gating::gated) multiply(result, opening, result);
            if (shape.gating == Gating::blended) blend({in[row], result.size()}, result, opening, result);
            if (sum.first != nullptr) add_scaled(result, 1, {sum[row], result.size()});
        }
    }

    std::vector<Array> arrays_;
    float scale_ = 1;
    std::size_t state_floats_ = 0;
    // Offsets in a state, of rows that last for one call.
    std::size_t condition_ = 0;
    std::size_t output_ = 0;
    std::size_t residual_ = 0;
    std::size_t activated_ = 0;
    std::size_t sums_ = 0;
};

class LinearNetwork final : public Network {
public:
    LinearNetwork(ConstSamples taps, float bias)
        : conv_({1, 1, taps.size()}, std::vector<float>(taps.rbegin(), taps.rend()), {&bias, 1}),
          history_{row_frames, 1, taps.size() - 1} {
        resting_state_.values.resize(history_.offset + history_.floats());
        resting_output_ = bias;
        settling_frames_ = taps.size();
    }

    void run(NetworkState& state, Samples samples) const noexcept override {
        for (std::size_t start = 0; start < samples.size(); start += row_frames) {
            const Samples part = samples.subspan(start, std::min(row_frames, samples.size() - start));
            const RingRows ring = history_.in(state);
            const Rows output{state.values.data()};
            copy(part, {ring.present().first, part.size()});
            mirror_rows(ring, 1, part.size());
            convolve_rows(conv_, ring, nullptr, {}, output, part.size());
            copy({output.first, part.size()}, part);
            state.frames_done += part.size();
        }
    }

private:
    RowConv conv_;
    History history_;
};

}  // namespace

std::size_t weight_count(const WaveNetShape& shape) noexcept {
    std::size_t count = 1;  // the scale
    for (const WaveNetArrayShape& array : shape) {
        count += array.inputs * array.channels;
        for (const WaveNetLayerShape& layer : array.layers) {
            const ConvShape dilated = dilated_shape(array, layer);
            count += dilated.weight_count() + 2 * dilated.outputs;
            if (array.has_residual_conv) count += (array.bottleneck + 1) * array.channels;
            if (array.has_skip_conv) count += (array.bottleneck + 1) * array.head.inputs;
        }
        count += array.head.weight_count() + (array.head_has_bias ? array.head.outputs : 0);
    }
    return count;
}

std::size_t history_bytes(const WaveNetShape& shape) noexcept {
    std::size_t floats = 0;
    for (const WaveNetArrayShape& array : shape) {
        for (const WaveNetLayerShape& layer : array.layers) {
            floats += History{0, array.channels, dilated_shape(array, layer).reach_frames()}.floats();
        }
        floats += History{0, array.head.inputs, array.head.reach_frames()}.floats();
    }
    return floats * sizeof(float);
}

std::unique_ptr<Network> make_wavenet(const WaveNetShape& shape, ConstSamples weights) {
    return std::make_unique<WaveNet>(shape, weights);
}

std::unique_ptr<Network> make_linear_network(ConstSamples taps, float bias) {
    return std::make_unique<LinearNetwork>(taps, bias);
}

}  // namespace fxrack
