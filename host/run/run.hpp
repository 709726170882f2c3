// Runs a study.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>

#include "host/engine/executor.hpp"
#include "host/run/collector.hpp"
#include "host/scene/study.hpp"

namespace germgrain::host {

struct RunOptions {
  std::filesystem::path out = "out";
  /// Once it is true, the run throws Cancelled and leaves only whole files.
  const std::atomic<bool>* stop = nullptr;
  /// The part that is done, from 0 to 1. Any thread may call it.
  std::function<void(double)> progress = {};
  /// Sees each sample, in order.
  std::function<void(const SampleRecord&)> on_sample = {};
};

RunOutcome run_study(const Study& study, const Executor& executor, const RunOptions& options);

/// Renders a little of each case, which finds the faults that only show then. Writes nothing.
void probe_study(const Study& study, const Executor& executor);

}  // namespace germgrain::host
