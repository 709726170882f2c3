// noise: independent noise on each finished pixel, as a sensor adds it.
#include <germgrain/plugin.hpp>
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

  /// The finished pixel that a sample lies in, within the period if there is one.
  int64_t pixel_at(double place, double period) const {
    const auto index = static_cast<int64_t>(std::floor(place / frame().pixel_size));
    const int64_t count = std::max<int64_t>(1, std::llround(period / frame().pixel_size));
    return frame().periodic ? index - floor_divide(index, count) * count : index;
  }

  void render(const Call& call, const Tile& tile) const override {
    source_.render(call, tile);
    const double sd = sd_ ? draw_for_picture(call, sd_)[0] : 0,
                 photons = photons_ ? draw_for_picture(call, photons_)[0] : 0;
    const int channels = source_.traits().channels;
    std::vector<int64_t> columns(tile.grid.width);
    for (int j = 0; j < tile.grid.width; ++j) columns[j] = pixel_at(tile.grid.sample_x(j), frame().domain.width());
    float* pixel = tile.floats;
    for (int i = 0; i < tile.grid.height; ++i) {
      const Key row = mix(key(call), pixel_at(tile.grid.sample_y(i), frame().domain.height()));
      for (const int64_t column : columns) {
        for (int c = 0; c < channels; ++c, ++pixel) {
          const Key own = mix(row, 3 * column + c);
          double value = *pixel;
          if (photons > 0) {
            Random random(own);
            value = photon_count(random, std::max(0.0, value) * photons) / photons;
          }
          *pixel = static_cast<float>(sd > 0 ? value + sd * portable::normal_quantile(uniform(own)) : value);
        }
      }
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
