// What the host's distributions share: the bounds of the parameter that they fill, colours, and size classes.
#pragma once

#include <array>
#include <germgrain/declaration.hpp>
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/colour.hpp>
#include <germgrain/variate.hpp>
#include <string>
#include <vector>

namespace germgrain::host::laws {

/// The values that a parameter accepts.
struct Bounds {
  double min = -infinity, max = infinity;
  bool strict = false;  ///< `min` itself is excluded
  bool size = false;
  bool colour = false;

  static Bounds of(const Value& slot);
  bool hold(double x) const { return (strict ? x > min : x >= min) && x <= max; }
  /// "above 0", "from 0 to 1" and the like.
  std::string text() const;
};

/// One number, or three in linear light.
struct Shade {
  int channels = 1;
  std::array<double, 3> values{};

  /// From a number, a list of three, or "#rrggbb" in sRGB. Anything else is a fault of that parameter.
  static Shade from(const Value& given, const char* parameter);
};

/// x to any power; a negative x needs a whole one.
double to_power(double x, double order);

/// The k for which 2^(k-1) < x <= 2^k: the id of the size class that holds x.
int octave(double x);
/// A law whose largest size is this many times its mean is split into classes, whatever its family.
inline constexpr double wide_spread = 16;
/// Octaves that hold less than this share of the smallest sizes join the class above them.
inline constexpr double least_class_share = 0.01;

std::vector<TypeFactory> continuous_types();
std::vector<TypeFactory> discrete_types();
std::vector<TypeFactory> derived_types();

}  // namespace germgrain::host::laws
