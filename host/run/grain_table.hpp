// Tables of grains and points, and the ids that stand for keys in files.
#pragma once

#include <germgrain/batch.hpp>
#include <germgrain/geometry.hpp>

#include <filesystem>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace germgrain::host {

/// Numbers keys from 1 in order of first appearance.
class LabelIds {
 public:
  /// Key 0 stays 0.
  std::vector<uint32_t> number(std::span<const Key> labels);
  /// 0 for a key that has not appeared.
  uint32_t find(Key key) const;
  uint32_t count() const { return static_cast<uint32_t>(ids_.size()); }

 private:
  std::unordered_map<Key, uint32_t> ids_;
};

/// The rows of a picture's tiles, each key once.
class GrainTable {
 public:
  void add(const Batch& rows);
  /// Rows that are labels come first, by id; those that show at no pixel's middle follow, by key. In a periodic frame a
  /// row stands for all its copies, and lies in the domain. The first mark is the id.
  Batch sorted(const LabelIds& ids, const Frame& frame) const;
  void write(const std::filesystem::path& path, const LabelIds& ids, const Frame& frame) const;

 private:
  Batch rows_;
  std::unordered_set<Key> seen_;
};

/// x, y and the marks, top to bottom.
void write_points(const std::filesystem::path& path, const BatchView& points);

/// A map of equally long arrays, as an estimator's table is.
void write_columns(const std::filesystem::path& path, const Value& columns);

}  // namespace germgrain::host
