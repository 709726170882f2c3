// square: a square grain.
#include <germgrain/grain.hpp>
#include <germgrain/plugin.hpp>

#include "covariogram.hpp"
#include "rectangle_shape.hpp"

namespace germgrain::core {

class Square : public Grain {
  Variate side_, angle_;

  void declare(Declaration& type) override {
    type.name("square", "A square centred on its germ.").example("{type: square, side: 12}");
    type.parameter(side_, "side", "Its side.").size();
    type.parameter(angle_, "angle", "From the x axis towards the y axis.").angle();
  }

  GrainTraits traits() const override {
    return {.mean_area = side_.moment(2),
            .mean_perimeter = 4 * side_.mean(),
            .convex = true,
            .isotropic = turns_evenly(angle_, 90)};
  }

  double reach(const Largest& largest) const override { return largest(side_) / std::numbers::sqrt2; }

  void shapes(Grains& grains) const override {
    const auto side = grains.draw(side_), angle = grains.draw(angle_);
    for (size_t i = 0; i < grains.size(); ++i) grains[i] = rectangle_shape(grains, side[i], side[i], angle[i]);
  }

  double exact(std::string_view quantity, Arguments at) const override {
    if (quantity != "covariogram" || at.size() != 1) return unknown;
    return side_.mean_of([&](double side) { return rectangle_covariogram(side, side, at[0]); });
  }
};
GERMGRAIN_TYPE(Square);

}  // namespace germgrain::core
