// blur: a Gaussian filter. It reads its source beyond the window, so there is no edge.
#include <germgrain/plugin.hpp>

#include <bit>

#include "gaussian_filter.hpp"
#include "source_filter.hpp"

namespace germgrain::core {

class Blur : public SourceFilter {
  static constexpr double widest_sd = 256;
  double sd_ = 1;

  void declare(Declaration& type) override {
    type.name("blur", "Smooths its source with a Gaussian.")
        .example(
            "{type: blur, sd: 2, source: {type: boolean, germs: {type: poisson, intensity: 0.001}, grain: {type: disc, "
            "radius: 10}}}")
        .periodic();
    type.parameter(source_, "source", "The picture.");
    type.parameter(sd_, "sd", "The Gaussian's standard deviation.").unit(units::length).min(0);
  }
  void prepare() override {
    if (sd_ > widest_sd * frame().pixel_size)
      throw InputError("sd", "sd is over the limit of " + brief(widest_sd) + " pixels");
  }

  CompositorTraits traits() const override {
    CompositorTraits own = SourceFilter::traits();
    // Large tiles waste less on their margins, and small ones stay in the cache.
    const auto margin = static_cast<unsigned>(GaussianFilter(sd_ / frame().pixel_size).margin());
    own.tile_side = static_cast<int>(std::clamp(std::bit_ceil(32 * margin), 512U, 4096U));
    return own;
  }

  void render(const Call& call, const Tile& tile) const override {
    if (sd_ == 0 || tile.labels || tile.depth || tile.table) source_.render(call, tile);
    if (sd_ == 0) return;
    const GaussianFilter filter(sd_ / tile.grid.step);
    const Grid wide = tile.grid.grown(filter.margin());
    const size_t channels = source_.traits().channels, row_length = wide.width * channels;
    const std::vector<float> pixels = source_.floats(call, wide, tile.supersample);
    const int band = std::max(256, 8 * filter.margin());
    call.parallel((tile.grid.height + band - 1) / band, [&](size_t k) {
      const size_t first = k * band;
      filter.apply(pixels.data() + first * row_length, row_length, tile.grid.width,
                   std::min<int>(band, tile.grid.height - first), channels,
                   tile.floats + first * tile.grid.width * channels);
    });
  }

  double exact(std::string_view quantity, Arguments at) const override {
    return quantity == "mean" ? source_.exact(quantity, at) : SourceFilter::exact(quantity, at);
  }
};
GERMGRAIN_TYPE(Blur);

}  // namespace germgrain::core
