#pragma once

#include <atomic>
#include <memory>

#include "app/devices/audio/audio_stream.h"

namespace fxrack::test {

// What the audio thread has been through. It tells the rack's own doing from the machine's: a block that is late
// although the thread ran for little of it was held up from outside.
struct BlockLog {
    std::atomic<std::size_t> offences = 0;  // allocations, frees and locks
    std::atomic<std::size_t> broken_samples = 0;
    std::atomic<std::size_t> page_faults = 0;
    std::atomic<std::size_t> waits = 0;
    std::atomic<std::size_t> late_blocks = 0;        // took longer than they last
    std::atomic<std::size_t> overworked_blocks = 0;  // of the thread's own CPU time
    std::atomic<double> most_cpu_ms = 0;
};

class BlockWatch final : public AudioClient {
public:
    BlockWatch(std::shared_ptr<AudioClient> client, BlockLog& log) : client_(std::move(client)), log_(log) {}

    void play(const float* in, float* out, std::size_t frames, bool dropped_out) noexcept override;

private:
    std::shared_ptr<AudioClient> client_;
    BlockLog& log_;
};

}  // namespace fxrack::test
