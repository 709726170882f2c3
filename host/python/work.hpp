// Running the host's code from Python: without the GIL, on threads that are safe after a fork, and until Ctrl-C.
#pragma once

#include <atomic>
#include <functional>

#include "host/engine/executor.hpp"

namespace germgrain::python {

using Work = std::function<void(const host::Executor& executor, const std::atomic<bool>* stop)>;

/// Call it with the GIL; `threads` is 0 for every core. Ctrl-C stops the main thread's work and runs Python's handler.
/// If that raises nothing, the work starts again.
void run_without_gil(int threads, const Work& work);

}  // namespace germgrain::python
