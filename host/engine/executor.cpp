#include "host/engine/executor.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <exception>
#include <optional>

namespace germgrain::host {

struct Executor::Pool {
  explicit Pool(int threads) {
    if (threads > tbb::info::default_concurrency())
      allowance.emplace(tbb::global_control::max_allowed_parallelism, threads);
    arena.initialize(threads);
  }
  template <class Work>
  void run(const Work& work) {
    arena.execute([&] { tbb::this_task_arena::isolate(work); });
  }

  std::optional<tbb::global_control> allowance;
  tbb::task_arena arena;
};

Executor::Executor(int threads) : threads_(threads > 0 ? threads : tbb::info::default_concurrency()) {
  if (threads_ > 1) pool_ = std::make_unique<Pool>(threads_);
}

Executor::~Executor() = default;

void Executor::parallel(size_t count, const std::function<void(size_t)>& task) const {
  if (pool_ && count > 1)
    return pool_->run([&] { tbb::parallel_for(size_t{0}, count, task, tbb::simple_partitioner()); });
  for (size_t i = 0; i < count; ++i) task(i);
}

void Executor::ordered(size_t count, const std::function<Finish(size_t)>& make) const {
  if (!pool_ || count < 2) {
    for (size_t i = 0; i < count; ++i) make(i)();
    return;
  }
  // Exceptions travel down the pipeline as results. Left to TBB they would cancel inner loops, whose callers would
  // then go on with unfinished work.
  size_t next = 0;
  std::atomic<bool> stopping = false;
  std::exception_ptr first_fault;
  const auto number = [&](tbb::flow_control& control) {
    if (next == count || stopping) control.stop();
    return next++;
  };
  const auto work = [&](size_t i) -> Finish {
    try {
      return make(i);
    } catch (...) {
      stopping = true;
      return [fault = std::current_exception()] { std::rethrow_exception(fault); };
    }
  };
  const auto finish = [&](const Finish& step) {
    try {
      if (!first_fault) step();
    } catch (...) {
      stopping = true, first_fault = std::current_exception();
    }
  };
  pool_->run([&] {
    tbb::parallel_pipeline(2 * static_cast<size_t>(threads_),
                           tbb::make_filter<void, size_t>(tbb::filter_mode::serial_in_order, number) &
                               tbb::make_filter<size_t, Finish>(tbb::filter_mode::parallel, work) &
                               tbb::make_filter<Finish, void>(tbb::filter_mode::serial_in_order, finish));
  });
  if (first_fault) std::rethrow_exception(first_fault);
}

}  // namespace germgrain::host
