// The vector arithmetic, the ramp, the filter kernel and the lines, each against a plain version.
#include <gtest/gtest.h>

#include <mutex>
#include <random>

#include "dsp/blocks/core/processor.h"
#include "dsp/blocks/core/sample_ring.h"
#include "dsp/blocks/core/vector.h"
#include "dsp/blocks/delays/delay_line.h"
#include "dsp/blocks/filters/filter.h"
#include "tests/support/audio_guard.h"
#include "tests/support/measure.h"
#include "tests/support/vector_targets.h"

namespace fxrack::test {
namespace {

void check_arithmetic(std::size_t count) {
    const double seconds = static_cast<double>(count) / default_rate_hz;
    const Signal a = noise(-6, seconds);
    const Signal b = noise(-6, seconds, default_rate_hz, 2);
    const auto expect = [&](const auto& kernel, const auto& plain) {
        Signal out = b;
        out.push_back(7);
        kernel(Samples(out).first(count));
        for (std::size_t i = 0; i < count; ++i) EXPECT_NEAR(out[i], plain(a[i], b[i]), 1e-6);
        EXPECT_EQ(out.back(), 7);
    };
    expect([&](Samples out) { scale(a, 0.3F, out); }, [](double x, double) { return 0.3 * x; });
    expect([&](Samples out) { multiply(a, b, out); }, [](double x, double y) { return x * y; });
    expect([&](Samples out) { add_scaled(a, -2, out); }, [](double x, double y) { return y - 2 * x; });
    expect([&](Samples out) { add_product(a, a, out); }, [](double x, double y) { return y + x * x; });
    expect([&](Samples out) { blend(a, b, 0.25F, out); }, [](double x, double y) { return 0.75 * x + 0.25 * y; });
    expect([&](Samples out) { blend(a, b, a, out); }, [](double x, double y) { return (1 - x) * x + x * y; });
    expect([&](Samples out) { clip(out, 0.5F); }, [](double, double y) { return std::clamp(y, -0.5, 0.5); });
    EXPECT_NEAR(gain_to_db(peak(a)), peak_db(a), 1e-4);

    Stereo audio{a, b};
    audio.right.back() = std::numeric_limits<float>::quiet_NaN();
    const Inspection found = inspect(audio.block(), {2, 1}, audio.block());
    EXPECT_TRUE(found.was_broken);
    EXPECT_EQ(found.peak[0], 2 * peak(a));
    EXPECT_EQ(audio.right.back(), 0);
    EXPECT_FALSE(inspect(audio.block(), {1, 1}, audio.block()).was_broken);
}

TEST(Vector, EqualsPlainArithmeticAtOddLengths) {
    on_every_target([](const char* target) {
        SCOPED_TRACE(target);
        for (const std::size_t count : {1, 3, 16, 17, 63, 128}) check_arithmetic(count);
    });
}

TEST(FixedFilter, EqualsADirectFormBiquad) {
    const Section section = bell(900, 9, 3, default_rate_hz);
    const double g = section.cutoff;
    const auto in_z = [g](double high, double band, double low) {
        return std::array{high + band * g + low * g * g, 2 * (low * g * g - high), high - band * g + low * g * g};
    };
    const std::array b = in_z(section.high, section.band, section.low);
    const std::array a = in_z(1, section.damping, 1);
    const Signal source = noise(-12, 0.05);
    Signal expected;
    std::array<double, 2> past{};
    for (const float sample : source) {
        const double now = (sample - a[1] * past[0] - a[2] * past[1]) / a[0];
        expected.push_back(static_cast<float>(b[0] * now + b[1] * past[0] + b[2] * past[1]));
        past = {now, past[0]};
    }
    on_every_target([&](const char* target) {
        Stereo audio = source;
        FixedFilter filter({section});
        for (std::size_t start = 0; start < source.size(); start += 75) filter.process(audio.block().part(start, 75));
        EXPECT_LT(error_db(audio, expected), -120) << target;
    });
}

TEST(Ramp, TakesItsFirstValueAtOnceAndThenAnSCurveOf20Ms) {
    Ramp ramp(1000);
    ramp.set(2);
    EXPECT_TRUE(ramp.rests_at(2));
    ramp.set(3);
    Signal values(20);
    ramp.fill(values);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double t = static_cast<double>(i + 1) / 20;
        EXPECT_NEAR(values[i], 2 + 3 * t * t - 2 * t * t * t, 1e-6);
    }
    EXPECT_TRUE(ramp.rests_at(3));
}

TEST(Ramp, UnderAHailOfTargetsStaysSmoothInRangeAndOnTime) {
    std::mt19937 random(5);
    Ramp ramp(default_rate_hz);
    ramp.set(0);
    Signal values(96000);
    for (std::size_t start = 0; start < 94000;) {
        const std::size_t frames = 1 + random() % (start % 7 == 0 ? 700 : 40);
        ramp.set(static_cast<float>(random() % 2), random() % 8 == 0 ? 240 : 0);
        start += ramp.fill(Samples(values).subspan(start, frames)).size();
    }
    values.resize(94000);
    EXPECT_GT(std::ranges::min(values), -1e-5);
    EXPECT_LT(std::ranges::max(values), 1 + 1e-5);
    EXPECT_LT(click_db(values), -85);
    ramp.skip(to_frames(0.03, default_rate_hz));
    EXPECT_TRUE(ramp.settled());
}

TEST(DelayLine, ReadsWhatWasWrittenAcrossItsEnd) {
    const Signal source = noise(0, 0.05);
    DelayLine line(300);
    Signal room(60);
    for (std::size_t start = 0; start < source.size(); start += 60) {
        const ConstSamples past = line.view(299, room);
        for (std::size_t i = 0; i < past.size(); ++i) EXPECT_EQ(past[i], start + i < 299 ? 0 : source[start + i - 299]);
        line.write(ConstSamples(source).subspan(start, 60));
    }
}

TEST(DelayLine, KeepsWhatIsMadeInPlaceAndWhatIsMadeAcrossItsEnd) {
    const Signal source = noise(0, 0.05);
    DelayLine line(300);
    Signal room(60);
    Signal past(60);
    std::size_t writes_from_room = 0;
    for (std::size_t start = 0; start < source.size(); start += 60) {
        line.read(299, past);
        for (std::size_t i = 0; i < past.size(); ++i) EXPECT_EQ(past[i], start + i < 299 ? 0 : source[start + i - 299]);
        const Samples place = line.place_to_write(room);
        writes_from_room += static_cast<std::size_t>(place.data() == room.data());
        std::ranges::copy(ConstSamples(source).subspan(start, 60), place.begin());
        line.write(place);
    }
    EXPECT_GT(writes_from_room, 0U);
    EXPECT_LT(writes_from_room, source.size() / 60 / 4);
}

TEST(SampleRing, TakesAllOrNothingAndKeepsTheOrder) {
    SampleRing ring(5);
    Signal out(4);
    EXPECT_TRUE(ring.write(Signal{1, 2, 3}));
    EXPECT_FALSE(ring.write(Signal{9, 9, 9}));
    EXPECT_EQ(ring.read(Samples(out).first(2)).size(), 2U);
    EXPECT_TRUE(ring.write(Signal{4, 5, 6}));
    EXPECT_EQ(ring.read(out).size(), 4U);
    EXPECT_EQ(out, (Signal{3, 4, 5, 6}));
}

TEST(FlushDenormals, HoldsOnlyWhileItLives) {
    volatile float smallest_normal = std::numeric_limits<float>::min();
    volatile float half = 1;
    {
        const FlushDenormals flush;
        half = smallest_normal / 2;
    }
    EXPECT_EQ(half, 0);
    half = smallest_normal / 2;
    EXPECT_GT(half, 0);
}

TEST(AudioGuard, CatchesAnAllocationAFreeAndALock) {
    void* volatile memory = nullptr;
    std::mutex mutex;
    EXPECT_NO_THROW(as_audio_thread([] {}));
    EXPECT_THROW(as_audio_thread([&] { memory = operator new(64); }), std::logic_error);
    EXPECT_THROW(as_audio_thread([&] { operator delete(memory); }), std::logic_error);
    if (!AudioGuard::sees_locks()) return;
    EXPECT_THROW(as_audio_thread([&] { const std::lock_guard lock(mutex); }), std::logic_error);
}

}  // namespace
}  // namespace fxrack::test
