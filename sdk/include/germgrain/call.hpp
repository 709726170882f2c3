// Call: which sample is being made, and what the host offers meanwhile.
#pragma once

#include <germgrain/abi.h>

#include <germgrain/batch.hpp>
#include <germgrain/error.hpp>
#include <germgrain/random.hpp>

#include <atomic>
#include <exception>
#include <string>
#include <vector>

namespace germgrain {

class Call {
 public:
  /// Without a run, warnings are dropped and loops are serial.
  explicit Call(Key key, const gg_run* run = nullptr) : key_(key), run_(run) {}
  explicit Call(const gg_call& call) : key_(call.key), run_(call.run), owner_(call.owner) {}

  Key key() const { return key_; }
  /// A call under which a child makes an independent copy of itself: for each cell, leaf or simulation.
  Call instance(Key instance) const { return with_key(mix(key_, instance)); }
  Call with_key(Key key) const {
    Call call = *this;
    call.key_ = key;
    return call;
  }
  /// The one row of the grain or cell that this picture fills; empty if there is none.
  BatchView owner() const { return owner_ ? BatchView(*owner_) : BatchView(); }
  Call with_owner(const gg_batch& row) const {
    Call call = *this;
    call.owner_ = &row;
    return call;
  }

  /// Throws Cancelled if the user has asked to stop. Call it now and then in long loops.
  void check_cancelled() const {
    if (run_ && run_->cancelled(run_->self) != 0) throw Cancelled();
  }
  /// A warning for the run as a whole; repeats are dropped. An estimate's own go in its Results.
  void warn(const std::string& message) const {
    if (run_) run_->warn(run_->self, message.c_str());
  }
  void progress(double fraction) const {
    if (run_) run_->progress(run_->self, fraction);
  }

  /// Runs task(i) for each i below count on the host's threads. Rethrows the exception of the least i that failed.
  template <class Task>
  void parallel(size_t count, const Task& task) const {
    run_parallel(
        count, [](const void* work, size_t i) { (*static_cast<const Task*>(work))(i); }, &task);
  }

  /// Runs one function of another node's table and throws what it reports.
  template <class Function>
  void across(const Function& function) const {
    detail::Fault fault;
    const gg_call call{sizeof(gg_call), key_, run_, owner_, &fault};
    fault.check(function(&call));
  }

 private:
  GERMGRAIN_COLD void run_parallel(size_t count, void (*task)(const void*, size_t), const void* work) const {
    if (!run_ || count < 2) {
      for (size_t i = 0; i < count; ++i) task(work, i);
      return;
    }
    struct Loop {
      const Call& call;
      void (*task)(const void*, size_t);
      const void* work;
      std::vector<std::exception_ptr> faults;
      std::atomic<size_t> first_fault;
    } loop{*this, task, work, std::vector<std::exception_ptr>(count), count};
    const auto step = [](void* user, size_t i) noexcept {
      auto& state = *static_cast<Loop*>(user);
      if (i > state.first_fault) return;
      try {
        state.call.check_cancelled();
        state.task(state.work, i);
      } catch (...) {
        state.faults[i] = std::current_exception();
        for (size_t seen = state.first_fault; i < seen && !state.first_fault.compare_exchange_weak(seen, i);) {
        }
      }
    };
    run_->parallel(run_->self, count, step, &loop);
    if (loop.first_fault < count) std::rethrow_exception(loop.faults[loop.first_fault]);
  }

  Key key_;
  const gg_run* run_;
  const gg_batch* owner_ = nullptr;
};

}  // namespace germgrain
