// The project's own files, for the tests that read them.
#pragma once

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "host/files/whole_file.hpp"

namespace germgrain::testing {

inline std::filesystem::path source_root() { return GERMGRAIN_SOURCE_DIR; }

/// Relative to the root, in order.
inline std::vector<std::filesystem::path> source_files(const char* folder, std::vector<std::string_view> extensions) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_root() / folder))
    if (std::ranges::count(extensions, entry.path().extension().native()) > 0)
      files.push_back(entry.path().lexically_relative(source_root()));
  std::sort(files.begin(), files.end());
  return files;
}

inline std::string source_text(const std::filesystem::path& file) { return host::read_bytes(source_root() / file); }

inline std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

/// Each piece of the text that lies after an `open` and before the next `close`.
inline std::vector<std::string> pieces_between(const std::string& text, std::string_view open, std::string_view close) {
  std::vector<std::string> pieces;
  for (size_t at = text.find(open); at != std::string::npos; at = text.find(open, at + close.size())) {
    const size_t first = at + open.size();
    at = text.find(close, first);
    if (at == std::string::npos) break;
    pieces.push_back(text.substr(first, at - first));
  }
  return pieces;
}

}  // namespace germgrain::testing
