#pragma once

#include <cstddef>
#include <stdexcept>

namespace fxrack::test {

// A sanitizer reserves terabytes of addresses, and keeps the locks to itself.
bool is_sanitized() noexcept;

// While one lives, this thread's allocations, frees and locks are counted. Under a sanitizer, which keeps the
// locking functions for itself, only the first two are.
class AudioGuard {
public:
    AudioGuard();
    ~AudioGuard();
    AudioGuard(const AudioGuard&) = delete;
    AudioGuard& operator=(const AudioGuard&) = delete;

    std::size_t offences() const noexcept;
    static bool sees_locks() noexcept;

private:
    std::size_t offences_before_;
};

// Runs `work` as the audio thread must, and fails the test otherwise.
template <typename Work>
void as_audio_thread(const Work& work) {
    std::size_t offences = 0;
    {
        const AudioGuard guard;
        work();
        offences = guard.offences();
    }
    if (offences > 0) throw std::logic_error("the audio thread allocated, freed or locked");
}

}  // namespace fxrack::test
