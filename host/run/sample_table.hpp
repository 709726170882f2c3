// The CSV tables of a run: a row for each sample, and a row for each estimate of each case.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "host/files/whole_file.hpp"
#include "host/run/sample.hpp"

namespace germgrain::host {

/// A sample's numbers, words and interval ends, named "estimator.result".
std::vector<std::pair<std::string, Value>> table_cells(const Scene& scene, const SampleRecord& record);

/// Later cases may bring new columns, so rows wait in a temporary file until the header is known.
class SampleTable {
 public:
  SampleTable(const Study& study, const std::filesystem::path& path) : study_(study), spool_(path) {}
  void add(const SampleRecord& record);
  void commit();

 private:
  const Study& study_;
  std::vector<std::string> columns_;
  std::map<std::string, size_t> column_of_;
  WholeFile spool_;  ///< never committed
};

void write_summary_table(const std::filesystem::path& path, const std::vector<CaseReport>& cases);

}  // namespace germgrain::host
