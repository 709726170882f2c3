// What the tests of files share.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include <germgrain/error.hpp>

namespace germgrain::host::test {

/// An empty folder that lasts as long as the object.
class Folder {
 public:
  Folder() {
    std::string name = std::filesystem::temp_directory_path() / "germgrain-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("no temporary folder");
    path_ = name;
  }
  Folder(const Folder&) = delete;
  ~Folder() { std::filesystem::remove_all(path_); }

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  auto entries() const { return std::distance(std::filesystem::directory_iterator(path_), {}); }

 private:
  std::filesystem::path path_;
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
