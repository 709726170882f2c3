// From grey levels and pixels to the scene's values and unit.
#include "fitted_model.hpp"

#include <germgrain/toolkit/rounding.hpp>

#include <algorithm>

#include "arrangement.hpp"
#include "parameters.hpp"
#include "search/relief.hpp"

namespace germgrain::primitives {
namespace {

Value discrete_law(std::vector<double> values, std::vector<double> weights, int digits) {
  for (double& value : values) value = rounded(value, digits);
  for (double& weight : weights) weight = rounded(weight, 3);
  if (values.size() == 1) return values[0];
  return Value::map({{"type", "discrete"}, {"values", values}, {"weights", weights}});
}

}  // namespace

Element written_element(const ConvexShape& shape, const Heights& heights, double step) {
  Element element = element_of(shape, heights, step);
  for (double& height : element.values) height = height == nothing ? nothing : rounded(height, 6);
  return element;
}

Value fitted_model(const Levels& levels, const ConvexShape& shape, const Heights& relief, bool dark,
                   double pixel_size) {
  Arrangement fitted = fit_arrangement(levels.images, element_of(shape, relief));
  const auto value_of = [&](double level) { return (dark ? -1 : 1) * (levels.zero + levels.step * level); };
  std::ranges::transform(fitted.levels, fitted.levels.begin(), value_of);
  // Enough digits to tell the levels apart, however far from zero they lie.
  const int digits =
      std::min(17, 4 + std::max(0, static_cast<int>(std::log10(1 + std::abs(levels.zero) / levels.step) - 2)));

  const Element primitive = written_element(shape, relief, levels.step);
  Value grain = Value::map({{"type", "primitive"}, {"shape", shape_rows(primitive)}});
  if (value_range(primitive).second > 0) grain["heights"] = height_rows(primitive);
  grain["size"] = discrete_law(fitted.sizes, fitted.size_weights, 4);
  const double intensity = rounded(fitted.intensity / (pixel_size * pixel_size), 4);
  return Value::map({{"type", "ppc"},
                     {"germs", Value::map({{"type", "poisson"}, {"intensity", intensity}})},
                     {"grain", grain},
                     {"level", discrete_law(fitted.levels, fitted.level_weights, digits)},
                     {"background", rounded(value_of(fitted.background), digits)},
                     {"polarity", dark ? "dark" : "bright"}});
}

Value as_candidate(const Value& model, double pixel_size) {
  const double intensity = model["germs"]["intensity"].number();
  // Measured: a stamp on every pixel takes about fifty times as long as a plain Boolean model.
  const double cost = 1 + 50 * intensity * pixel_size * pixel_size;
  return Value::map({{"cost", cost},
                     {"family", model["polarity"].text() + " primitives"},
                     {"model", model},
                     {"free", Value::map({{"model.germs.intensity", Value::list({intensity / 2, intensity * 2})}})}});
}

}  // namespace germgrain::primitives
