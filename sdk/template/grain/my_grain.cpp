// my_grain: a star.
#include <germgrain/grain.hpp>
#include <germgrain/plugin.hpp>

namespace germgrain::my_plugin {

class MyGrain : public Grain {
  static constexpr double waist = 0.5;  // the distance to a notch, as a share of that to a tip
  Variate radius_, angle_;
  int tips_ = 0;

  void declare(Declaration& type) override {
    type.name("my_grain", "A star about its germ.").example("{type: my_grain, radius: 12}");
    type.parameter(radius_, "radius", "From the germ to a tip.").size();
    type.parameter(angle_, "angle", "The direction of the first tip.").angle();
    type.parameter(tips_, "tips", "Their number.").range(3, 100).fallback(5);
  }

  GrainTraits traits() const override {
    return {.mean_area = tips_ * waist * radius_.moment(2) * portable::sin(pi / tips_)};
  }

  double reach(const Largest& largest) const override { return largest(radius_); }

  void shapes(Grains& grains) const override {
    const auto radius = grains.draw(radius_), angle = grains.draw(angle_);
    for (size_t i = 0; i < grains.size(); ++i) {
      const auto corners = grains.allocate<Point>(2 * tips_);
      for (int k = 0; k < 2 * tips_; ++k) {
        const double distance = k % 2 == 0 ? radius[i] : waist * radius[i];
        corners[k] = turned({distance, 0}, portable::direction_degrees(angle[i] + 180.0 * k / tips_));
      }
      grains[i] = polygon_shape(corners);
    }
  }
};
GERMGRAIN_TYPE(MyGrain);

}  // namespace germgrain::my_plugin
