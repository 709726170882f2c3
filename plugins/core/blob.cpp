// blob: a smooth grain with bays and lobes. Its distance from the germ is a random Fourier series in the angle.
#include <germgrain/grain.hpp>
#include <germgrain/plugin.hpp>

namespace germgrain::core {

class Blob : public Grain {
  static constexpr int most_vertices = 1024;
  Variate radius_, roughness_;
  int lobes_ = 5;

  void declare(Declaration& type) override {
    type.name("blob", "A smooth, concave grain of random outline.").example("{type: blob, radius: 12, roughness: 0.5}");
    type.parameter(radius_, "radius", "That of a disc with the same area.").size();
    type.parameter(roughness_, "roughness",
                   "How far the outline strays from a circle, at most, as a share of its radius.")
        .range(0, 0.95)
        .fallback(0.5);
    type.parameter(lobes_, "lobes", "The most waves around the outline.").range(2, 32).fallback(5);
  }
  GrainTraits traits() const override { return {.mean_area = pi * radius_.moment(2), .isotropic = true}; }

  // Waves only add area, so scaling to the disc's area shrinks the outline, but for the 5% that chords can cost.
  double reach(const Largest& largest) const override { return 1.05 * (1 + roughness_.max()) * largest(radius_); }

  void shapes(Grains& grains) const override {
    const auto radius = grains.draw(radius_), roughness = grains.draw(roughness_);
    for (size_t i = 0; i < grains.size(); ++i) {
      const std::span<Point> outline = grains.allocate<Point>(vertex_count(radius[i], roughness[i]));
      trace(random(grains, i), radius[i], roughness[i], outline);
      grains[i] = polygon_shape(outline);
    }
  }

  /// Chords then stay within about a tenth of a pixel of the curve.
  size_t vertex_count(double radius, double roughness) const {
    const double bend = radius / frame().pixel_size * (1 + roughness * square(lobes_) / 2);
    return static_cast<size_t>(
        std::min<double>(power_of_two_above(std::max(6.0 * lobes_, 5 * std::sqrt(bend))), most_vertices));
  }

  void trace(Random random, double radius, double roughness, std::span<Point> outline) const {
    static const std::vector<Direction> circle = [] {
      std::vector<Direction> all(most_vertices);
      for (int k = 0; k < most_vertices; ++k) all[k] = portable::direction(1.0 * k / most_vertices);
      return all;
    }();
    const size_t count = outline.size(), stride = most_vertices / count;
    const Direction turn = random.direction();
    double wave[most_vertices], largest = 1e-100;
    std::fill_n(wave, count, 0);
    for (int k = 2; k <= lobes_; ++k) {  // the first harmonic would only move the grain
      const double a = random.normal() / k, b = random.normal() / k;
      for (size_t j = 0; j < count; ++j) {
        const Direction& phase = circle[j * k * stride % most_vertices];
        wave[j] += a * phase.cos + b * phase.sin;
      }
    }
    for (size_t j = 0; j < count; ++j) largest = std::max(largest, std::abs(wave[j]));
    for (size_t j = 0; j < count; ++j) wave[j] = 1 + roughness / largest * wave[j];
    double area = 0;
    for (size_t j = 0; j < count; ++j) area += wave[j] * wave[(j + 1) & (count - 1)] * circle[stride].sin / 2;
    const double scale = radius * std::sqrt(pi / area);
    for (size_t j = 0; j < count; ++j)
      outline[j] = turned({scale * wave[j] * circle[j * stride].cos, scale * wave[j] * circle[j * stride].sin}, turn);
  }
};
GERMGRAIN_TYPE(Blob);

}  // namespace germgrain::core
