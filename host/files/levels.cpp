#include "host/files/levels.hpp"

#include <algorithm>
#include <cstring>
#include <limits>
#include <stdexcept>
#include <vector>

#include <germgrain/error.hpp>
#include <germgrain/toolkit/colour.hpp>

namespace germgrain::host {
namespace {

template <class Level>
class SrgbCurve {
 public:
  SrgbCurve() {
    for (int level = 0; level < top; ++level) rises_.push_back(static_cast<float>(srgb_to_linear((level + 0.5) / top)));
    rises_.push_back(2);
    Level level = 0;
    for (int bin = 0; bin <= bins; ++bin) starts_.push_back(level = climb(level, static_cast<float>(bin) / bins));
  }

  /// For light from 0 to 1.
  Level operator()(float light) const { return climb(starts_[static_cast<int>(light * bins)], light); }

 private:
  static constexpr int top = std::numeric_limits<Level>::max();
  static constexpr int bins = 8 * (top + 1);

  Level climb(Level level, float light) const {
    while (light >= rises_[level]) ++level;
    return level;
  }

  std::vector<float> rises_;   ///< the light at which each level gives way to the next
  std::vector<Level> starts_;  ///< the level at the start of each bin of light
};

/// NaN becomes 0.
float clamped(float value, float top) {
  const float positive = value > 0 ? value : 0;
  return positive < top ? positive : top;
}

template <class Sample, class Level>
void quantise(const Sample* __restrict samples, std::size_t count, const ImageOptions& options,
              Level* __restrict levels) {
  const auto low = static_cast<float>(options.low);
  if (options.srgb) {
    static const SrgbCurve<Level> curve;
    const auto scale = static_cast<float>(1 / (options.high - options.low));
    for (std::size_t k = 0; k < count; ++k) levels[k] = curve(clamped((samples[k] - low) * scale, 1));
    return;
  }
  constexpr float top = std::numeric_limits<Level>::max();
  const auto scale = static_cast<float>(top / (options.high - options.low));
  for (std::size_t k = 0; k < count; ++k) {
    levels[k] = static_cast<Level>(static_cast<int>(clamped((samples[k] - low) * scale + 0.5F, top)));
  }
}

}  // namespace

Levels::Levels(std::string file, const ImageLayout& layout, const ImageOptions& options)
    : file_(std::move(file)), layout_(layout), options_(options) {}

void Levels::require_band(std::int64_t first, std::int64_t count) const {
  const bool last = first + count == layout_.height;
  if (first < 0 || count < 1 || first + count > layout_.height || first % band_row_multiple != 0 ||
      (!last && count % band_row_multiple != 0)) {
    throw std::logic_error(file_ + ": " + std::to_string(count) + " rows from row " + std::to_string(first) +
                           " are not a band");
  }
}

template <class Level>
void Levels::store_levels(const void* samples, Level* levels) const {
  const std::size_t count = row_samples();
  if (type() == SampleType::uint8) return quantise(static_cast<const std::uint8_t*>(samples), count, options_, levels);
  if (type() == SampleType::float32) return quantise(static_cast<const float*>(samples), count, options_, levels);
  const auto* labels = static_cast<const std::uint32_t*>(samples);
  if (*std::max_element(labels, labels + count) > std::numeric_limits<Level>::max()) {
    throw InputError(file_ + ": more than " + std::to_string(std::numeric_limits<Level>::max()) +
                     " labels do not fit in " + std::to_string(options_.depth) + " bits; " +
                     (options_.depth == 8 ? "set depth: 16, or " : "") + "write .npy or .tif, which hold 32");
  }
  std::copy_n(labels, count, levels);
}

void Levels::store_row(const void* band, std::int64_t row, void* stored) const {
  const std::size_t row_bytes = row_samples() * sample_bytes(type());
  const char* samples = static_cast<const char*>(band) + row * row_bytes;
  if (keeps_samples()) {
    std::memcpy(stored, samples, row_bytes);
  } else if (options_.depth == 8) {
    store_levels(samples, static_cast<std::uint8_t*>(stored));
  } else {
    store_levels(samples, static_cast<std::uint16_t*>(stored));
  }
}

}  // namespace germgrain::host
