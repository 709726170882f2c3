// The host's threads.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace germgrain::host {

inline constexpr int max_threads = 1024;

class ThreadPool;

class Executor {
 public:
  /// 0 takes every core that the process may use. With one thread, none is started.
  explicit Executor(int threads = 0);
  ~Executor();
  int threads() const { return threads_; }

  /// Runs task(i) for each i below count. The tasks do not throw. Loops may nest; while a thread waits for an inner
  /// one it takes no outer task, so a task may hold a lock.
  void parallel(size_t count, const std::function<void(size_t)>& task) const;

  using Finish = std::function<void()>;
  /// Runs make(i) in parallel, and what each returns in order of i, one at a time. Only a few results for each thread
  /// wait at once. Of several exceptions, that of the least i is rethrown.
  void ordered(size_t count, const std::function<Finish(size_t)>& make) const;

 private:
  int threads_;
  std::unique_ptr<ThreadPool> pool_;
};

}  // namespace germgrain::host
