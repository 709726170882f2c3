// The images and tables that nodes' parameters name. Each is read once.
#pragma once

#include <germgrain/data.hpp>

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "host/files/csv_reader.hpp"

namespace germgrain::host {

class ParameterFiles {
 public:
  ParameterFiles();
  ~ParameterFiles();
  /// `kind` is "image", "table", or "file" for either. The object lives as long as this does. Any thread may ask.
  const gg_object* open(const std::filesystem::path& path, const std::string& kind);
  std::vector<std::filesystem::path> paths() const;

 private:
  struct File;
  mutable std::mutex opening_;
  std::map<std::pair<std::filesystem::path, std::string>, std::unique_ptr<File>> files_;
};

/// A table's numeric columns as rows with keys. x and y are NaN where it has no such column.
Batch rows_of(const CsvTable& table);

/// A key as tables hold it: "k" and 16 hexadecimal digits, which no spreadsheet takes for a number.
std::string key_text(Key key);

}  // namespace germgrain::host
