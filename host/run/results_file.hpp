// results.json, written as the samples come.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "host/files/whole_file.hpp"
#include "host/run/sample.hpp"

namespace germgrain::host {

inline constexpr int results_format = 1;

/// The keys that come before the samples, a sample's entry, and the keys that come after.
Value results_head(const Study& study);
Value results_entry(const Study& study, const SampleRecord& record);
Value results_tail(const Study& study, const Report& report);

class ResultsFile {
 public:
  ResultsFile(const std::filesystem::path& path, const Value& head);
  void add(const Value& entry);
  void commit(const Value& tail);

 private:
  void write_members(const Value& map, bool before_samples);
  WholeFile file_;
  bool empty_ = true;
};

}  // namespace germgrain::host
