#include "dsp/blocks/filters/oversampler.h"

#include "dsp/blocks/core/units.h"

namespace fxrack {
namespace {

// The elliptic half-band's coefficient `index`, counted from 1, with Jacobi's sn as a ratio of theta series.
float coefficient(const HalfBand& stage, std::size_t index) noexcept {
    const double k = std::pow(std::tan(pi * stage.pass_edge), 2);
    const double root = std::pow(1 - k * k, 0.25);
    const double e = (1 - root) / (1 + root) / 2;
    const double nome = e + 2 * std::pow(e, 5) + 15 * std::pow(e, 9) + 150 * std::pow(e, 13);
    const double angle = pi * static_cast<double>(index) / static_cast<double>(4 * stage.branch_length + 1);
    double odd = 0;
    double even = -0.5;
    for (int n = 0; n < 6; ++n) {
        const double sign = n % 2 == 0 ? 1 : -1;
        odd += sign * std::pow(nome, n * (n + 1) + 0.25) * std::sin((2 * n + 1) * angle);
        even += sign * std::pow(nome, n * n) * std::cos(2 * n * angle);
    }
    const double w = odd * odd / (even * even);
    const double damping = std::sqrt((1 - w * k) * (1 - w / k)) / (1 + w);
    return static_cast<float>((1 - damping) / (1 + damping));
}

// How many times the rate has been doubled since 44.1 or 48 kHz.
std::size_t doublings(double rate_hz) noexcept {
    std::size_t count = 0;
    while (count < half_bands.size() && rate_hz >= 80000 << count) ++count;
    return count;
}

}  // namespace

Oversampler Oversampler::above(double rate_hz) noexcept {
    return {std::min(doublings(rate_hz), half_bands.size() - 1), half_bands.size()};
}

Oversampler Oversampler::below(double rate_hz) noexcept {
    return {0, doublings(rate_hz)};
}

Oversampler::Oversampler(std::size_t first_stage, std::size_t end_stage) noexcept : chain_{first_stage, end_stage} {
    for (std::size_t stage = first_stage; stage < end_stage; ++stage) {
        for (std::size_t n = 0; n < half_bands[stage].branch_length; ++n) {
            const float prompt = coefficient(half_bands[stage], 2 * n + 1);
            const float late = coefficient(half_bands[stage], 2 * n + 2);
            chain_.coefficients[stage][n] = Quad{prompt, late, prompt, late};
        }
    }
}

double Oversampler::delay_frames() const noexcept {
    double frames = 0;
    for (std::size_t stage = chain_.end; stage-- > chain_.first;) {
        frames /= 2;
        for (std::size_t n = 0; n < half_bands[stage].branch_length; ++n) {
            const Quad delays = (1 - chain_.coefficients[stage][n]) / (1 + chain_.coefficients[stage][n]);
            frames += delays[0] + delays[1];
        }
    }
    return frames;
}

void Oversampler::up(const ConstBlock& low, const Block& high) noexcept {
    if (factor() == 1) return copy(low, high);
    double_rate(chain_, rising_, low, high);
}

void Oversampler::down(const ConstBlock& high, const Block& low) noexcept {
    if (factor() == 1) return copy(high, low);
    halve_rate(chain_, falling_, high, low);
}

}  // namespace fxrack
