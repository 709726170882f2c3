// Splits a table's text into cells, and reads a cell as a number with either decimal mark.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace germgrain::host {

/// The records of RFC 4180, with any delimiter; a space stands for any run of blanks.
class CsvRecords {
 public:
  CsvRecords(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// Moves to the next record that is not blank; false at the end.
  bool next();
  /// Trimmed and without their outer quotes. Empty cells at the end are left off.
  const std::vector<std::string_view>& cells() const { return cells_; }
  int line() const { return line_; }

 private:
  std::string_view take_cell();
  std::optional<std::string_view> take_quoted_cell();
  bool ends_cell(char c) const { return c == delimiter_ || c == '\n' || (c == '\t' && delimiter_ == ' '); }
  void skip_blanks();

  std::string_view rest_;
  char delimiter_;
  std::vector<std::string_view> cells_;
  int line_ = 0;
  int next_line_ = 1;
};

/// A cell's text, with doubled quotes made single.
std::string cell_text(std::string_view cell);

/// The other mark, spaces or apostrophes may group the thousands.
std::optional<double> cell_number(std::string_view cell, char decimal_mark);

inline bool is_number_cell(std::string_view cell) { return cell_number(cell, '.') || cell_number(cell, ','); }

}  // namespace germgrain::host
