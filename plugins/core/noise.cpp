// noise: independent noise on each finished pixel, as a sensor adds it.
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/white_noise.hpp>
#include <germgrain/toolkit/whole_paint.hpp>

#include "source_filter.hpp"

namespace germgrain::core {
namespace {

/// In a time that does not grow with the mean: the transformed rejection of Hörmann (1993), Insurance: Mathematics and
/// Economics 12, 39-45.
double photon_count(Random& random, double mean) {
  if (mean < 16) return static_cast<double>(random.poisson(mean));
  const double b = 0.931 + 2.53 * std::sqrt(mean), a = -0.059 + 0.02483 * b;
  while (true) {
    const double u = random.uniform() - 0.5, v = random.uniform(), edge = 0.5 - std::abs(u);
    const double k = std::floor((2 * a / edge + b) * u + mean + 0.43);
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return k;
    if (k < 0 || (edge < 0.013 && v > edge)) continue;
    double n = k, factors = 1;  // Stirling's series for log k!, taken far enough up to be exact
    while (n < 16) factors *= ++n;
    const double log_factorial = (n + 0.5) * portable::log(n) - n + portable::log(2 * pi) / 2 +
                                 portable::polynomial(1 / (n * n), {1. / 12, -1. / 360, 1. / 1260}) / n -
                                 portable::log(factors);
    if (portable::log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / square(edge) + b)) <=
        k * portable::log(mean) - mean - log_factorial)
      return k;
  }
}

}  // namespace

class Noise : public SourceFilter {
  Variate sd_, photons_;

  void declare(Declaration& type) override {
    type.name("noise", "Adds Gaussian noise, shot noise or both to each pixel and channel of its source.")
        .example(
            "{type: noise, sd: 0.1, source: {type: boolean, germs: {type: poisson, intensity: 0.001}, grain: {type: "
            "disc, radius: 10}}}")
        .periodic();
    type.parameter(source_, "source", "The picture.");
    type.parameter(sd_, "sd",
                   "The standard deviation of the Gaussian noise. A distribution is drawn once for each picture.")
        .min(0)
        .optional();
    type.parameter(photons_, "photons",
                   "Shot noise: the mean count at the value 1, drawn likewise. Negative values count none.")
        .above(0)
        .max(1e12)
        .optional();
  }
  void prepare() override {
    if (!sd_ && !photons_) throw InputError("give sd, photons or both");
  }

  void add_shot_noise(Key stream, double photons, const Tile& tile, int channels) const {
    const std::vector<int64_t> columns = pixel_columns(tile.grid, frame());
    float* pixel = tile.floats;
    for (const int64_t row : pixel_rows(tile.grid, frame())) {
      const Key of_row = mix(stream, row);
      for (const int64_t column : columns) {
        for (int c = 0; c < channels; ++c, ++pixel) {
          Random random(mix(of_row, 3 * column + c));
          *pixel = static_cast<float>(photon_count(random, std::max(0.0F, *pixel) * photons) / photons);
        }
      }
    }
  }

  void render(const Call& call, const Tile& tile) const override {
    source_.render(call, tile);
    const int channels = source_.traits().channels;
    if (photons_) add_shot_noise(key(call), draw_for_picture(call, photons_)[0], tile, channels);
    const double sd = sd_ ? draw_for_picture(call, sd_)[0] : 0;
    for (int c = 0; c < channels && sd > 0; ++c) {
      const std::vector<float> noise = pixel_noise(mix(key(call), "gaussian", c), tile.grid, frame());
      float* const pixels = tile.floats + c;
      for (size_t i = 0; i < noise.size(); ++i) pixels[i * channels] += static_cast<float>(sd * noise[i]);
    }
  }

  double exact(std::string_view quantity, Arguments at) const override {
    const double added = photons_ ? unknown : sd_.moment(2);
    const bool apart = at.size() == 1 && at[0] >= frame().pixel_size;
    if (quantity == "mean" || (quantity == "autocovariance" && apart))
      return photons_ ? unknown : source_.exact(quantity, at);
    if (quantity == "variance") return source_.exact(quantity, at) + added;
    if (quantity == "variogram" && apart) return source_.exact(quantity, at) + 2 * added;
    return SourceFilter::exact(quantity, at);
  }
};
GERMGRAIN_TYPE(Noise);

}  // namespace germgrain::core
