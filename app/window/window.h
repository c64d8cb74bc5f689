#pragma once

#include "app/control/remote.h"

namespace fxrack {

// Main thread. Throws an Error that points to --headless if no window can be opened.
void require_display();

// Main thread. Gives back what require_display and prepare_window took; nothing, if a window has done so already.
void release_display() noexcept;

// Main thread, after require_display. Makes the window, still hidden. Loading the graphics driver is slow, so do this
// while something else is waited for.
void prepare_window();

// Main thread. Shows the rack until it has ended; closing the window asks it to.
void run_window(Remote& rack);

}  // namespace fxrack
