// Memo: work that all tiles of a sample share, such as a finite model's germs, done once.
#pragma once

#include <germgrain/random.hpp>

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

namespace germgrain {

/// Remembers the values last asked for. Any thread may ask; those that want the same key wait for one of them.
template <class Made>
class Memo {
 public:
  explicit Memo(size_t capacity = 8) : capacity_(capacity) {}

  /// `make()` must depend on the key alone.
  template <class Make>
  std::shared_ptr<const Made> get(Key key, const Make& make) const {
    const std::shared_ptr<Entry> entry = find(key);
    const std::lock_guard lock(entry->making);
    if (!entry->made) entry->made.emplace(make());
    return {entry, &*entry->made};
  }

 private:
  struct Entry {
    Key key;
    std::mutex making;
    std::optional<Made> made;
  };

  std::shared_ptr<Entry> find(Key key) const {
    const std::lock_guard lock(listing_);
    auto at = std::find_if(entries_.begin(), entries_.end(), [&](const auto& entry) { return entry->key == key; });
    if (at == entries_.end()) {
      // An entry in use is kept, so more threads than the capacity do not evict each other's work.
      at = std::find_if(entries_.begin(), entries_.end(), [](const auto& entry) { return entry.use_count() == 1; });
      if (entries_.size() >= capacity_ && at != entries_.end()) entries_.erase(at);
      entries_.push_back(std::make_shared<Entry>());
      entries_.back()->key = key;
    } else {
      std::rotate(at, at + 1, entries_.end());
    }
    return entries_.back();
  }

  size_t capacity_;
  mutable std::mutex listing_;
  mutable std::vector<std::shared_ptr<Entry>> entries_;  ///< the least recently used first
};

}  // namespace germgrain
