#pragma once

#include <string>

namespace fxrack {

inline constexpr int audio_priority = 70;

// Gives the calling thread a real-time priority below any audio thread's. False if that is refused.
bool raise_to_control_priority();

// Writes to the next 64 KB of the calling thread's stack. Else the first effect to go that deep would have a page
// fault, which can wait behind a loader that is mapping memory.
void touch_stack() noexcept;

// Keeps a long gig's memory near what it uses. Before other threads allocate, and only in a process of our own.
void keep_heap_small();

// Locks the program's memory, and raises the calling thread's priority.
// Returns one line on how to get whatever was refused, or nothing.
std::string ask_for_real_time();

}  // namespace fxrack
