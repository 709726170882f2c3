// Catch2 assertions about laws. Each allows 4.5 standard errors, or the like in probability: a correct, seeded test
// fails for about one seed in 150,000.
#pragma once

#include <germgrain/toolkit/running_mean.hpp>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <string>
#include <vector>

namespace germgrain::testing {

inline constexpr double allowed_errors = 4.5;

using Mean = RunningMean;

/// `slack` is a relative allowance for a known approximation, such as pixels in place of a continuous set.
inline bool agrees(const Mean& mean, double expected, double slack = 0) {
  return std::abs(mean.value() - expected) <= allowed_errors * mean.standard_error() + slack * std::abs(expected);
}

inline void check_mean(const std::string& what, const Mean& mean, double expected, double slack = 0) {
  INFO(what << ": " << mean.value() << " +- " << mean.standard_error() << " from " << mean.count() << ", expected "
            << expected);
  CHECK(agrees(mean, expected, slack));
}

/// observe(i) for i below count are independent, with this expectation.
template <class Observe>
void check_mean(const std::string& what, int count, const Observe& observe, double expected, double slack = 0) {
  Mean mean;
  for (int i = 0; i < count; ++i) mean.add(observe(i));
  check_mean(what, mean, expected, slack);
}

/// Kolmogorov's test that independent values have this continuous distribution function, by the bound of Dvoretzky,
/// Kiefer and Wolfowitz.
template <class Cdf>
bool follows(std::vector<double> values, const Cdf& cdf) {
  std::sort(values.begin(), values.end());
  const auto n = static_cast<double>(values.size());
  double distance = 0, below = 0;
  for (const double value : values) {
    const double p = cdf(value);
    if (std::isnan(p)) return false;
    distance = std::max({distance, p - below / n, (below + 1) / n - p});
    ++below;
  }
  return n > 0 && distance <= std::sqrt(std::log(2 * 150000.0) / (2 * n));
}

template <class Cdf>
void check_law(const std::string& what, const std::vector<double>& values, const Cdf& cdf) {
  INFO(what << ": " << values.size() << " values against their distribution function");
  CHECK(follows(values, cdf));
}

}  // namespace germgrain::testing
