// overlay: rectangles of paint or of other pictures at fixed places, such as the marks and patches of a test chart.
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/whole_paint.hpp>

namespace germgrain::core {

class Overlay : public Compositor {
  struct Patch {
    std::vector<double> corner, size;
    Paint paint;

    void declare(Declaration& fields) {
      fields.parameter(corner, "corner", "Its top left corner, as [x, y].").unit(units::length).items(2);
      fields.parameter(size, "size", "Its width and height.").unit(units::length).items(2).above(0);
      fields.parameter(paint, "paint", "A grey, a colour, or a picture whose origin is then the corner.");
    }
  };
  Paint background_;
  std::vector<Patch> patches_;

  void declare(Declaration& type) override {
    type.name("overlay", "Rectangles of paint or of other pictures, at fixed places over a background.")
        .example("{type: overlay, background: 0.18, patches: [{corner: [16, 16], size: [64, 32], paint: 1}]}");
    type.parameter(background_, "background", "A grey, a colour or a picture.").fallback(0);
    type.parameter(patches_, "patches", "Each covers those before it. Edges fall on the nearest edges of pixels.");
  }
  CompositorTraits traits() const override {
    int channels = background_.channels();
    for (const Patch& patch : patches_) channels = std::max(channels, patch.paint.channels());
    return {.channels = channels, .supersamples = every_supersample};
  }

  void render(const Call& call, const Tile& tile) const override {
    const Grid& grid = tile.grid;
    const int channels = traits().channels;
    paint_whole(call, background_, grid, tile.supersample, channels, tile.floats);
    const auto edge = [&](double place) { return std::llround(std::clamp(place / grid.step, -1e18, 1e18)); };
    for (const Patch& patch : patches_) {
      const int64_t left = edge(patch.corner[0]), top = edge(patch.corner[1]);
      const int64_t x0 = std::max(left, grid.x),
                    x1 = std::min<int64_t>(edge(patch.corner[0] + patch.size[0]), grid.x + grid.width);
      const int64_t y0 = std::max(top, grid.y),
                    y1 = std::min<int64_t>(edge(patch.corner[1] + patch.size[1]), grid.y + grid.height);
      if (x0 >= x1 || y0 >= y1) continue;
      const Grid part{x0 - left, y0 - top, static_cast<int>(x1 - x0), static_cast<int>(y1 - y0), grid.step};
      std::vector<float> pixels(part.count() * channels);
      paint_whole(call, patch.paint, part, tile.supersample, channels, pixels.data());
      const size_t length = static_cast<size_t>(part.width) * channels;
      for (int64_t y = y0; y < y1; ++y)
        std::copy_n(&pixels[(y - y0) * length], length,
                    tile.floats + ((y - grid.y) * grid.width + x0 - grid.x) * channels);
    }
  }
};
GERMGRAIN_TYPE(Overlay);

}  // namespace germgrain::core
