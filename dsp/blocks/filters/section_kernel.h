// Runs one Section a whole vector of frames at a time.
#pragma once

#include <array>

#include "dsp/blocks/core/block.h"
#include "dsp/blocks/filters/filter_design.h"

namespace fxrack {

// The two integrators of a trapezoidal state-variable filter (Simper, 2013).
using SectionState = std::array<float, 2>;

// The filter in state-space form, s' = A s + B x and y = C s + D x, unrolled over a vector: its outputs are a short
// convolution of its inputs plus the ringing of the state, and only the state is carried from vector to vector.
struct SectionTable {
    static constexpr std::size_t max_lanes = 16;
    using Row = std::array<float, max_lanes>;

    SectionTable() = default;
    explicit SectionTable(const Section& section) noexcept;

    alignas(64) std::array<float, 2 * max_lanes> impulse{};  // max_lanes zeros, then D, CB, CAB, ...
    std::array<Row, 2> ringing{};                            // C, CA, CA², ... for each integrator
    std::array<Row, 2> charging{};                           // ..., A²B, AB, B for each integrator
    std::array<std::array<float, 4>, 5> leap{};              // Aⁿ - I for n = 1, 2, 4, 8, 16, row by row

    // The same for AVX2, as matrices over fours of frames. Row r is the diagonal that leads from lane j ^ r to lane j.
    template <std::size_t Count>
    using Diagonals = std::array<std::array<float, 4>, Count>;
    alignas(16) std::array<Diagonals<4>, 2> impulse_by_fours{};  // within a four, and on to the next
    std::array<Diagonals<2>, 2> ringing_by_fours{};              // for the early four, and the late one
    std::array<Diagonals<2>, 2> charging_by_fours{};             // likewise
    Diagonals<2> leap_by_fours{};                                // over both
};

void run_section(const SectionTable& table, Sides<SectionState>& state, const Block& audio) noexcept;

}  // namespace fxrack
