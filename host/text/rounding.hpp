// Values rounded for people to read.
#pragma once

#include <germgrain/value.hpp>

#include <algorithm>

#include "host/text/numbers.hpp"

namespace germgrain::host {

/// Every number in the value, at that many significant digits. Four are finer than any fit.
inline Value rounded_numbers(Value value, int digits = 4) {
  const auto rounded = [&](double number) { return parse_number(format_rounded(number, digits)).value_or(number); };
  if (value.kind() == Value::Kind::number) return rounded(value.number());
  if (value.is_array())
    std::transform(value.numbers().begin(), value.numbers().end(), value.numbers().begin(), rounded);
  for (Value& item : value.items()) item = rounded_numbers(item, digits);
  return value;
}

}  // namespace germgrain::host
