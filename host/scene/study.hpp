// Study: a scene with its sweep spread into cases, all checked before any work starts.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "host/scene/scene.hpp"

namespace germgrain::host {

inline constexpr size_t max_cases = 10'000;

class Study {
 public:
  /// Files are named relative to `folder`. `scene_file` is only kept from being written over.
  Study(const Catalog& catalog, const Tree& tree, const std::filesystem::path& folder,
        std::filesystem::path scene_file = {});

  const std::vector<Scene>& cases() const { return cases_; }
  bool sweeps() const { return !axes_.empty(); }
  /// A map from each swept path to its value in that case; null without a sweep.
  Value swept(size_t case_index) const;
  /// With the defaults filled in; saved anywhere, it repeats the run.
  const Value& recorded() const { return recorded_; }
  Value versions() const { return workshop_.catalog().versions(); }
  std::vector<std::filesystem::path> files_read() const;
  const gg_host* host() const { return workshop_.host(); }

  /// Samples are numbered through all cases, in order.
  struct Job {
    size_t case_index;
    int64_t index;
  };
  int64_t job_count() const { return ends_.back(); }
  Job job(int64_t number) const;

 private:
  struct Axis {
    std::string path;
    std::vector<Tree> values;
    size_t stride = 1;
    size_t choice(size_t case_index) const { return case_index / stride % values.size(); }
  };
  size_t read_sweep(const Tree& sweep);
  void record_sweep(const Tree& tree);

  Workshop workshop_;
  std::filesystem::path scene_file_;
  std::vector<Axis> axes_;
  std::vector<Scene> cases_;
  std::vector<int64_t> ends_;
  Value recorded_;
};

}  // namespace germgrain::host
