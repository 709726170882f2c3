// my_compositor: a Truchet pattern. Each square of a grid holds two quarter circles, in one of two ways at random.
#include <germgrain/compositor.hpp>
#include <germgrain/plugin.hpp>

namespace germgrain::my_plugin {

class MyCompositor : public Compositor {
  double side_ = 0, width_ = 0;

  void declare(Declaration& type) override {
    type.name("my_compositor", "Quarter circles that join into paths.").example("{type: my_compositor, side: 16}");
    type.parameter(side_, "side", "That of a square.").unit(units::length).min(1e-6);
    type.parameter(width_, "width", "That of a path, as a share of the side.").range(0, 0.4).fallback(0.25);
  }

  CompositorTraits traits() const override { return {.pixel_type = PixelType::binary}; }

  void render(const Call& call, const Tile& tile) const override {
    Random random(key(call));
    const double shift_x = random.uniform(), shift_y = random.uniform();  // the same in every tile of a sample
    uint8_t* pixel = tile.bytes;
    for (int row = 0; row < tile.grid.height; ++row)
      for (int column = 0; column < tile.grid.width; ++column)
        *pixel++ =
            on_path(call, tile.grid.sample_x(column) / side_ + shift_x, tile.grid.sample_y(row) / side_ + shift_y);
  }

  /// At a place measured in squares.
  bool on_path(const Call& call, double x, double y) const {
    const double left = std::floor(x), top = std::floor(y);
    const bool mirrored = uniform(mix(key(call), std::llround(left), std::llround(top))) < 0.5;
    const double u = mirrored ? left + 1 - x : x - left, v = y - top;
    const double to_corner = std::min(portable::hypot(u, v), portable::hypot(1 - u, 1 - v));
    return std::abs(to_corner - 0.5) < width_ / 2;
  }

  double exact(std::string_view quantity, Arguments /*at*/) const override {
    return quantity == "area_fraction" ? pi * width_ / 2 : unknown;
  }
};
GERMGRAIN_TYPE(MyCompositor);

}  // namespace germgrain::my_plugin
