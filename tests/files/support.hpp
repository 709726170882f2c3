// What the tests of files share.
#pragma once

#include <filesystem>
#include <string>

#include <germgrain/error.hpp>

#include "tests/support/scenes.hpp"

namespace germgrain::host::test {

struct Folder : testing::Scratch {
  std::filesystem::path operator/(const std::string& name) const { return path() / name; }
  auto entries() const { return std::distance(std::filesystem::directory_iterator(path()), {}); }
};

/// The message of the InputError that `work` throws.
template <class Work>
std::string refusal(const Work& work) {
  try {
    work();
  } catch (const InputError& fault) {
    return fault.what();
  }
  return "(accepted)";
}

inline std::string utf16(std::string_view ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii) wide += big_endian ? std::string{0, c} : std::string{c, 0};
  return wide;
}

}  // namespace germgrain::host::test
