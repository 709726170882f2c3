#include "host/files/csv_writer.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>

#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"

namespace germgrain::host {

void CsvRows::start_cell() {
  if (in_row_) bytes_ += ',';
  in_row_ = true;
}

CsvRows& CsvRows::number(double value) {
  start_cell();
  if (std::isfinite(value)) append_number(bytes_, value);
  return *this;
}

CsvRows& CsvRows::integer(std::int64_t value) {
  start_cell();
  bytes_ += std::to_string(value);
  return *this;
}

CsvRows& CsvRows::text(std::string_view value) {
  start_cell();
  std::string cell = valid_utf8(value);
  // Quotes do not stop a spreadsheet from running a formula; an apostrophe does.
  if (cell.find_first_of("=+-@\t\r") == 0 || trimmed(cell).find_first_of("=+-@") == 0) cell.insert(0, 1, '\'');
  if (cell.find_first_of(",;\"\t\r\n#") == std::string::npos && trimmed(cell).size() == cell.size()) {
    bytes_ += cell;
    return *this;
  }
  bytes_ += '"';
  for (const char c : cell) bytes_.append(c == '"' ? 2 : 1, c);
  bytes_ += '"';
  return *this;
}

CsvRows& CsvRows::empty() {
  start_cell();
  return *this;
}

void CsvRows::end_row() {
  bytes_ += '\n';
  in_row_ = false;
}

CsvWriter::CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& header) : file_(path) {
  CsvRows row;
  for (const std::string& name : header) row.text(name);
  row.end_row();
  append(row);
}

void CsvWriter::append(std::string_view rows) {
  ascii_ = ascii_ && std::none_of(rows.begin(), rows.end(), [](char c) { return (c & 0x80) != 0; });
  file_.write(rows);
}

void CsvWriter::commit() {
  if (ascii_) return file_.commit();
  WholeFile marked(file_.path());
  marked.write("\xEF\xBB\xBF");
  std::string piece(std::size_t{1} << 16, '\0');
  off_t offset = 0;
  while (const ssize_t size = pread(file_.descriptor(), piece.data(), piece.size(), offset)) {
    if (size < 0) file_.fail(errno);
    marked.write({piece.data(), static_cast<std::size_t>(size)});
    offset += size;
  }
  marked.commit();
}

}  // namespace germgrain::host
