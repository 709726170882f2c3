// What the host offers a node while it runs: threads, a way to stop, warnings and progress.
#pragma once

#include <germgrain/call.hpp>

#include <atomic>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "host/engine/executor.hpp"

namespace germgrain::host {

/// The key of every random number in one sample.
constexpr Key sample_key(uint64_t seed, uint64_t index) { return mix(mix(Key{0}, seed), index); }

/// One for each sample, so that warnings stay with the sample that gave them.
class Services {
 public:
  /// `stop` may be null. `progress` is called from any thread.
  Services(const Executor& executor, const std::atomic<bool>* stop, std::function<void(double)> progress = {});
  Services(const Services&) = delete;

  Call call(Key key) const { return Call(key, &run_); }
  const Executor& executor() const { return executor_; }
  /// Sorted, so that threads do not change their order.
  std::vector<std::string> warnings() const;

 private:
  const Executor& executor_;
  const std::atomic<bool>* stop_;
  std::function<void(double)> progress_;
  mutable std::mutex warning_;
  std::set<std::string> warnings_;
  gg_run run_;
};

}  // namespace germgrain::host
