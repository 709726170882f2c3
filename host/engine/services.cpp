#include "host/engine/services.hpp"

namespace germgrain::host {

Services::Services(const Executor& executor, const std::atomic<bool>* stop, std::function<void(double)> progress)
    : executor_(executor), stop_(stop), progress_(std::move(progress)), run_{sizeof run_, this} {
  static constexpr auto own = [](void* self) -> Services& { return *static_cast<Services*>(self); };
  run_.cancelled = [](void* self) -> int32_t { return own(self).stop_ && *own(self).stop_ ? 1 : 0; };
  run_.warn = [](void* self, const char* message) {
    const std::lock_guard lock(own(self).warning_);
    own(self).warnings_.insert(message);
  };
  run_.progress = [](void* self, double fraction) {
    if (own(self).progress_) own(self).progress_(fraction);
  };
  run_.parallel = [](void* self, size_t count, void (*task)(void*, size_t), void* user) {
    own(self).executor_.parallel(count, [&](size_t i) { task(user, i); });
  };
}

std::vector<std::string> Services::warnings() const {
  const std::lock_guard lock(warning_);
  return {warnings_.begin(), warnings_.end()};
}

}  // namespace germgrain::host
