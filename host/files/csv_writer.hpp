// Tidy CSV that pandas, R and Excel open as it is.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "host/files/whole_file.hpp"

namespace germgrain::host {

/// Rows built cell by cell in memory, so that any thread can format its own.
class CsvRows {
 public:
  CsvRows& number(double value);  ///< an empty cell if it is not finite
  CsvRows& integer(std::int64_t value);
  /// Quoted where needed. Text that a spreadsheet would run as a formula gets a leading apostrophe.
  CsvRows& text(std::string_view value);
  CsvRows& empty();
  void end_row();

  const std::string& bytes() const { return bytes_; }
  void clear() { *this = {}; }

 private:
  void start_cell();

  std::string bytes_;
  bool in_row_ = false;
};

/// Streams rows to a file that appears on commit. It gets a byte-order mark only if it holds more than ASCII: Excel
/// needs the mark then, and simple readers trip over it.
class CsvWriter {
 public:
  CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& header);

  void append(std::string_view rows);
  void append(const CsvRows& rows) { append(rows.bytes()); }
  void commit();

 private:
  WholeFile file_;
  bool ascii_ = true;
};

}  // namespace germgrain::host
