#include "dsp/blocks/filters/filter.h"

#include "dsp/blocks/core/vector.h"

namespace fxrack {
namespace {

// Energy handed to a filter far from where it was stored would ring at the new frequency as a click.
bool can_share_state(const Cascade& one, const Cascade& other) noexcept {
    const auto within_an_octave = [](const Section& a, const Section& b) {
        return a.cutoff < 2 * b.cutoff && b.cutoff < 2 * a.cutoff;
    };
    return std::ranges::equal(one.sections(), other.sections(), within_an_octave);
}

}  // namespace

void FixedFilter::redesign(const Cascade& design) noexcept {
    section_count_ = design.sections().size();
    for (std::size_t n = 0; n < section_count_; ++n) tables_[n] = SectionTable(design.sections()[n]);
}

void FixedFilter::process(const Block& audio) noexcept {
    for (std::size_t n = 0; n < section_count_; ++n) run_section(tables_[n], states_[n], audio);
}

void Filter::set(const Cascade& design) noexcept {
    if (has_design_ && design == wanted_) return;
    wanted_ = design;
    ring_frames_ = design.ring_frames();
    has_news_ = true;
    is_off_ = false;
    if (!has_design_) reset();
    has_design_ = true;
}

void Filter::reset() noexcept {
    if (has_news_) filters_[current_].redesign(wanted_);
    filters_[current_].reset();
    running_ = wanted_;
    share_.jump(1);
    has_news_ = false;
    is_off_ = running_.sections().empty();
}

void Filter::run(const Block& audio) noexcept {
    if (has_news_ && share_.settled()) begin_fade();
    if (share_.settled()) {
        filters_[current_].process(audio);
    } else {
        fade(audio);
        is_off_ = share_.settled() && !has_news_ && running_.sections().empty();
    }
}

void Filter::begin_fade() noexcept {
    FixedFilter& next = filters_[1 - current_];
    next.redesign(wanted_);
    starts_cold_ = !can_share_state(running_, wanted_);
    if (starts_cold_) {
        next.reset();
    } else {
        next.take_state(filters_[current_]);
    }
    current_ = 1 - current_;
    running_ = wanted_;
    has_news_ = false;
    share_.jump(0);
    share_.set(1);
}

void Filter::fade(const Block& audio) noexcept {
    Scratch share_room;
    StereoScratch incoming_room;
    const Samples share = share_.fill(share_room.first(audio.frames()));
    const Block incoming = incoming_room.copy_of(audio);

    // A cold filter is faded in at its input as well, so its whole weight is the share squared.
    if (starts_cold_) {
        for (const Samples side : {incoming.left, incoming.right}) multiply(side, share, side);
    }
    filters_[current_].process(incoming);
    filters_[1 - current_].process(audio);
    for (std::size_t side = 0; side < 2; ++side) {
        for (std::size_t i = 0; i < audio.frames(); ++i) {
            const float weight = starts_cold_ ? share[i] * share[i] : share[i];
            audio[side][i] = (1 - weight) * audio[side][i] + share[i] * incoming[side][i];
        }
    }
}

}  // namespace fxrack
