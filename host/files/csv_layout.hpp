// Works out how a table is laid out from its first rows.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace germgrain::host {

struct CsvLayout {
  char delimiter = ',';            ///< '\n' for a single column
  int first_line = 1;              ///< lines before it are titles and the header
  std::vector<std::string> names;  ///< as CsvColumn has them; empty without a header
};

CsvLayout layout_of(std::string_view text);

/// "X (µm)" as "x".
std::string column_name(std::string_view header);

}  // namespace germgrain::host
