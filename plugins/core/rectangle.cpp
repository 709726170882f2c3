// rectangle, and segment, which is a rectangle one pixel wide unless told otherwise.
#include <germgrain/grain.hpp>
#include <germgrain/plugin.hpp>

#include "covariogram.hpp"
#include "rectangle_shape.hpp"

namespace germgrain::core {

class Rectangle : public Grain {
 protected:
  Variate length_, width_, aspect_, angle_;

 private:
  void declare(Declaration& type) override {
    type.name("rectangle", "A rectangle centred on its germ.").example("{type: rectangle, length: 30, width: 14}");
    type.parameter(length_, "length", "Its side along the angle.").size();
    type.parameter(width_, "width", "Its other side.").size().optional();
    type.parameter(aspect_, "aspect", "Width over length, in place of the width.").above(0).optional();
    type.parameter(angle_, "angle", "From the x axis towards the y axis.").angle();
  }
  void prepare() override {
    if (static_cast<bool>(width_) == static_cast<bool>(aspect_))
      throw InputError("aspect", "give one of width and aspect");
  }

  /// The mean of f(width) for a grain of this length.
  template <class Function>
  double over_widths(double length, const Function& f) const {
    if (aspect_) return aspect_.mean_of([&](double aspect) { return f(aspect * length); });
    return width_ ? width_.mean_of(f) : f(frame().pixel_size);
  }

  GrainTraits traits() const override {
    const double width = aspect_ ? aspect_.mean() * length_.mean() : width_ ? width_.mean() : frame().pixel_size;
    return {.mean_area = aspect_ ? aspect_.mean() * length_.moment(2) : length_.mean() * width,
            .mean_perimeter = 2 * (length_.mean() + width),
            .convex = true,
            .isotropic = turns_evenly(angle_, 180)};
  }

  double reach(const Largest& largest) const override {
    const double length = largest(length_);
    return portable::hypot(length, aspect_  ? aspect_.max() * length
                                   : width_ ? largest(width_)
                                            : frame().pixel_size) /
           2;
  }

  void shapes(Grains& grains) const override {
    const auto length = grains.draw(length_);
    const auto across = width_ ? grains.draw(width_) : aspect_ ? grains.draw(aspect_) : std::span<const double>();
    const auto angle = grains.draw(angle_);
    for (size_t i = 0; i < grains.size(); ++i) {
      const double width = width_ ? across[i] : aspect_ ? across[i] * length[i] : frame().pixel_size;
      grains[i] = rectangle_shape(grains, length[i], width, angle[i]);
    }
  }

  double exact(std::string_view quantity, Arguments at) const override {
    if (quantity != "covariogram" || at.size() != 1) return unknown;
    return length_.mean_of([&](double length) {
      return over_widths(length, [&](double width) { return rectangle_covariogram(length, width, at[0]); });
    });
  }
};
GERMGRAIN_TYPE(Rectangle);

class Segment : public Rectangle {
  void declare(Declaration& type) override {
    type.name("segment", "A piece of a straight line, centred on its germ.").example("{type: segment, length: 30}");
    type.parameter(length_, "length", "From end to end.").size();
    type.parameter(width_, "width", "By default one pixel.").size().optional();
    type.parameter(angle_, "angle", "From the x axis towards the y axis.").angle();
  }
  void prepare() override {}
};
GERMGRAIN_TYPE(Segment);

}  // namespace germgrain::core
