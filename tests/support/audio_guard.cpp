#include "tests/support/audio_guard.h"

#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>

#include <atomic>
#include <cerrno>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define FXRACK_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define FXRACK_SANITIZED
#endif
#endif

namespace {

thread_local int guards = 0;
thread_local std::size_t offence_count = 0;

void note_offence() noexcept {
    if (guards > 0) ++offence_count;
}

}  // namespace

// The names below are the C library's and the sanitizers' own.
// NOLINTBEGIN(clang-diagnostic-reserved-identifier,readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
#ifdef FXRACK_SANITIZED
extern "C" void __sanitizer_malloc_hook(const volatile void* /*memory*/, std::size_t /*size*/) {
    note_offence();
}

extern "C" void __sanitizer_free_hook(const volatile void* /*memory*/) {
    note_offence();
}
#else
namespace {

template <auto Function, typename Argument>
int call_real(const char* name, Argument* argument) {
    static std::atomic<void*> real = nullptr;
    note_offence();
    if (real == nullptr) real = dlsym(RTLD_NEXT, name);
    return reinterpret_cast<int (*)(Argument*)>(real.load())(argument);
}

}  // namespace

extern "C" {

void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
void __libc_free(void*);

void* malloc(std::size_t size) noexcept {
    note_offence();
    return __libc_malloc(size);
}

void* calloc(std::size_t count, std::size_t size) noexcept {
    note_offence();
    return __libc_calloc(count, size);
}

void* realloc(void* memory, std::size_t size) noexcept {
    note_offence();
    return __libc_realloc(memory, size);
}

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
    note_offence();
    return __libc_memalign(alignment, size);
}

int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
    *memory = aligned_alloc(alignment, size);
    return *memory == nullptr ? ENOMEM : 0;
}

void free(void* memory) noexcept {
    if (memory != nullptr) note_offence();
    __libc_free(memory);
}

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
    return call_real<0>("pthread_mutex_lock", mutex);
}

int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept {
    return call_real<1>("pthread_rwlock_rdlock", lock);
}

int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept {
    return call_real<2>("pthread_rwlock_wrlock", lock);
}

int sem_wait(sem_t* semaphore) {
    return call_real<3>("sem_wait", semaphore);
}
}
#endif
// NOLINTEND(clang-diagnostic-reserved-identifier,readability-identifier-naming,readability-inconsistent-declaration-parameter-name)

namespace fxrack::test {

AudioGuard::AudioGuard() : offences_before_(offence_count) {
    ++guards;
}

AudioGuard::~AudioGuard() {
    --guards;
}

std::size_t AudioGuard::offences() const noexcept {
    return offence_count - offences_before_;
}

bool AudioGuard::sees_locks() noexcept {
    return !is_sanitized();
}

bool is_sanitized() noexcept {
#ifdef FXRACK_SANITIZED
    return true;
#else
    return false;
#endif
}

}  // namespace fxrack::test
