// gradient: one grey or colour passing into another. As the paint of leaves or cells, each gets its own, about its
// germ.
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/whole_paint.hpp>

namespace germgrain::core {

class Gradient : public Compositor {
  Variate from_, to_, radius_, angle_;
  std::string kind_;
  std::vector<double> centre_;

  void declare(Declaration& type) override {
    type.name("gradient", "One grey or colour passing evenly into another, along a line or outwards from a point.")
        .example("{type: gradient, from: 0.2, to: 0.8, radius: 128, centre: [128, 128]}")
        .periodic();
    type.parameter(from_, "from", "The value where it starts.").colour().fallback(0);
    type.parameter(to_, "to", "The value where it ends.").colour().fallback(1);
    type.parameter(radius_, "radius", "How far from the centre it ends. It is level beyond.")
        .unit(units::length)
        .min(0);
    type.parameter(angle_, "angle", "The direction of a linear one.").angle();
    type.parameter(kind_, "kind", "A linear one runs through the centre; a radial one starts there.")
        .choices({"linear", "radial"});
    type.parameter(centre_, "centre", "As [x, y]; in a leaf or cell, from its germ.")
        .unit(units::length)
        .items(2)
        .fallback(Value::list({0, 0}));
  }
  CompositorTraits traits() const override { return {.channels = std::max(from_.channels(), to_.channels())}; }

  void render(const Call& call, const Tile& tile) const override {
    if (frame().periodic && call.owner().count == 0) throw InputError("a gradient can be periodic only as a paint");
    const auto from = draw_for_picture(call, from_), to = draw_for_picture(call, to_);
    const double per_radius = 1 / std::max(draw_for_picture(call, radius_)[0], 1e-100);
    const portable::Direction along = portable::direction_degrees(draw_for_picture(call, angle_)[0]);
    const int channels = traits().channels;
    const bool radial = kind_ == "radial";
    float* pixel = tile.floats;
    for (int row = 0; row < tile.grid.height; ++row) {
      const double y = (tile.grid.sample_y(row) - centre_[1]) * per_radius;
      for (int column = 0; column < tile.grid.width; ++column) {
        const double x = (tile.grid.sample_x(column) - centre_[0]) * per_radius;
        const double share =
            std::clamp(radial ? portable::hypot(x, y) : (1 + x * along.cos + y * along.sin) / 2, 0.0, 1.0);
        for (int c = 0; c < channels; ++c) *pixel++ = static_cast<float>(from[c] + share * (to[c] - from[c]));
      }
    }
  }
};
GERMGRAIN_TYPE(Gradient);

}  // namespace germgrain::core
