// Numbers that print short, for the models that fits return.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>

namespace germgrain {

/// To so many significant digits.
inline double rounded(double value, int digits = 4) {
  char text[32];
  const char* end =
      std::to_chars(text, text + sizeof text, value, std::chars_format::general, std::min(digits, 17)).ptr;
  std::from_chars(text, end, value);
  return value + 0.0;
}

/// To the fourth significant digit of `scale`, such as a mean to that of the spread about it.
inline double rounded_within(double value, double scale) {
  const double places = 3 - std::floor(std::log10(std::abs(scale)));
  if (!(std::abs(places) <= 22)) return value;  // a greater power of ten is not exact
  const double power = std::pow(10.0, std::abs(places));
  return (places >= 0 ? std::round(value * power) / power : std::round(value / power) * power) + 0.0;
}

}  // namespace germgrain
