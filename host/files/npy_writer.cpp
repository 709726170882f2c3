// NumPy's .npy format, version 1.0: the samples as they are, rows first.
#include <stdexcept>

#include "host/files/format_writers.hpp"
#include "host/files/levels.hpp"
#include "host/files/whole_file.hpp"

namespace germgrain::host {
namespace {

std::string npy_header(const ImageLayout& layout) {
  const std::string type = layout.type == SampleType::uint8 ? "|u1" : layout.type == SampleType::uint32 ? "<u4" : "<f4";
  std::string fields = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + std::to_string(layout.height) +
                       ", " + std::to_string(layout.width) + (layout.channels == 3 ? ", 3" : "") + "), }";
  // With the ten bytes before it, the header ends on a multiple of 64.
  constexpr char length = 118;
  fields.resize(length - 1, ' ');
  return std::string("\x93NUMPY") + std::string{1, 0, length, 0} + fields + '\n';
}

class NpyWriter final : public ImageWriter {
 public:
  NpyWriter(const std::filesystem::path& path, const ImageLayout& layout)
      : levels_(path.string(), layout, {}), missing_bytes_(layout.height * levels_.stored_row_bytes()), file_(path) {
    file_.write(npy_header(layout));
  }

  std::string encode(const void* rows, std::int64_t first, std::int64_t count) const override {
    levels_.require_band(first, count);
    return {static_cast<const char*>(rows), count * levels_.stored_row_bytes()};
  }
  void append(std::string_view encoded) override {
    file_.write(encoded);
    missing_bytes_ -= encoded.size();
  }
  void commit() override {
    if (missing_bytes_ != 0) throw std::logic_error("an npy file was ended before its last row");
    file_.commit();
  }

 private:
  Levels levels_;
  std::size_t missing_bytes_;
  WholeFile file_;
};

}  // namespace

std::unique_ptr<ImageWriter> open_npy_writer(const std::filesystem::path& path, const ImageLayout& layout,
                                             const ImageOptions& /*options*/) {
  return std::make_unique<NpyWriter>(path, layout);
}

}  // namespace germgrain::host
