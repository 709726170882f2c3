// The bytes of a file, read where they are needed, or bytes in memory that stand for one.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace germgrain::host {

class ByteSource {
 public:
  /// The bytes must outlive it.
  static ByteSource in_memory(std::string_view bytes);
  /// A pipe is read whole. An InputError names a file that is missing or unreadable.
  static ByteSource of_file(const std::filesystem::path& path);
  ByteSource(ByteSource&& other) noexcept;
  ~ByteSource();

  std::uint64_t size() const { return size_; }
  /// Returns how many bytes there were. It never throws, so a C library may call it.
  std::size_t copy(std::uint64_t offset, std::size_t count, void* out) const;
  /// As copy, but too few bytes are a fault.
  void copy_exactly(std::uint64_t offset, std::size_t count, void* out) const;
  /// The first `count` bytes, or as many as there are.
  std::string start(std::size_t count) const;
  /// For formats that cannot be read by rows. Refuses a file over the size limit.
  std::string whole() const;

 private:
  ByteSource() = default;

  int descriptor_ = -1;
  std::string_view borrowed_;
  std::string held_;
  std::uint64_t size_ = 0;
};

[[noreturn]] void fail_truncated();

}  // namespace germgrain::host
