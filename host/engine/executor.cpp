#include "host/engine/executor.hpp"

#include "host/engine/thread_pool.hpp"

namespace germgrain::host {

Executor::Executor(int threads) : threads_(threads > 0 ? threads : available_cores()) {
#ifdef GERMGRAIN_PLAIN_THREADS
  if (threads_ > 1) pool_ = make_plain_pool(threads_);
#else
  if (threads_ > 1) pool_ = make_tbb_pool(threads_);
#endif
}

Executor::~Executor() = default;

void Executor::parallel(size_t count, const std::function<void(size_t)>& task) const {
  if (pool_ && count > 1) return pool_->parallel(count, task);
  for (size_t i = 0; i < count; ++i) task(i);
}

void Executor::ordered(size_t count, const std::function<Finish(size_t)>& make) const {
  if (pool_ && count > 1) return pool_->ordered(count, make);
  for (size_t i = 0; i < count; ++i) make(i)();
}

}  // namespace germgrain::host
