// ellipse: an elliptical grain, given by the whole lengths of its axes.
#include <germgrain/grain.hpp>
#include <germgrain/plugin.hpp>

#include "covariogram.hpp"
#include "rectangle_shape.hpp"

namespace germgrain::core {
namespace {

/// The elliptic integral, by Gauss's arithmetic-geometric mean.
double ellipse_perimeter(double a, double b) {
  double sum = (a * a + b * b) / 2;
  for (double weight = 1; std::abs(a - b) > 1e-9 * a && b > 0; weight *= 2) {
    sum -= weight * square((a - b) / 2);
    b = std::sqrt(std::exchange(a, (a + b) / 2) * b);
  }
  return b > 0 ? 4 * pi * sum / (a + b) : 4 * a;
}

}  // namespace

class Ellipse : public Grain {
  Variate major_, minor_, aspect_, angle_;

  void declare(Declaration& type) override {
    type.name("ellipse", "An ellipse centred on its germ.").example("{type: ellipse, major: 30, aspect: 0.4}");
    type.parameter(major_, "major", "The whole length of its axis along the angle.").size();
    type.parameter(minor_, "minor", "The whole length of its other axis.").size().optional();
    type.parameter(aspect_, "aspect", "Minor over major, in place of the minor.").above(0).optional();
    type.parameter(angle_, "angle", "From the x axis towards the y axis.").angle();
  }
  void prepare() override {
    if (static_cast<bool>(minor_) == static_cast<bool>(aspect_))
      throw InputError("aspect", "give one of minor and aspect");
  }

  /// The mean of f(a, b) over the semi-axes.
  template <class Function>
  double over_axes(const Function& f) const {
    return major_.mean_of([&](double major) {
      return (aspect_ ? aspect_ : minor_).mean_of([&](double value) {
        return f(major / 2, (aspect_ ? value * major : value) / 2);
      });
    });
  }

  GrainTraits traits() const override {
    return {.mean_area = pi / 4 * (aspect_ ? aspect_.mean() * major_.moment(2) : major_.mean() * minor_.mean()),
            .mean_perimeter = aspect_ ? major_.mean() / 2 *
                                            aspect_.mean_of([](double aspect) { return ellipse_perimeter(1, aspect); })
                                      : over_axes(ellipse_perimeter),
            .convex = true,
            .isotropic = turns_evenly(angle_, 180)};
  }

  double reach(const Largest& largest) const override {
    const double major = largest(major_);
    return std::max(major, aspect_ ? aspect_.max() * major : largest(minor_)) / 2;
  }

  void shapes(Grains& grains) const override {
    const auto major = grains.draw(major_), across = grains.draw(aspect_ ? aspect_ : minor_),
               angle = grains.draw(angle_);
    for (size_t i = 0; i < grains.size(); ++i)
      grains[i] = ellipse_shape(major[i] / 2, (aspect_ ? across[i] * major[i] : across[i]) / 2,
                                portable::direction_degrees(angle[i]));
  }

  double exact(std::string_view quantity, Arguments at) const override {
    if (quantity != "covariogram" || at.size() != 1) return unknown;
    return over_axes([&](double a, double b) { return ellipse_covariogram(a, b, at[0]); });
  }
};
GERMGRAIN_TYPE(Ellipse);

}  // namespace germgrain::core
