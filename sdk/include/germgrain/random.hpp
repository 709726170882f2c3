// Keyed random numbers. A key is a 64-bit hash of everything that a number may depend on, so any part of a picture can
// be made alone, in any order. The hash is SplitMix64's (Steele, Lea and Flood, 2014). Changing anything here changes
// users' pictures.
#pragma once

#include <germgrain/math.hpp>

#include <concepts>
#include <cstdint>
#include <string_view>

namespace germgrain {

using Key = uint64_t;

/// A new key from a key and some integers or words: mix(key, "paint"), mix(key, column, row).
template <std::integral Integer>
constexpr Key mix(Key key, Integer part) {
  Key z = key + 0x9e3779b97f4a7c15 * (static_cast<Key>(part) + 1);
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}
constexpr Key mix(Key key, std::string_view word) {
  for (const char c : word) key = mix(key, static_cast<unsigned char>(c));
  return mix(key, ~word.size());
}
template <class First, class Second, class... Rest>
constexpr Key mix(Key key, First first, Second second, Rest... rest) {
  return mix(mix(key, first), second, rest...);
}

/// The key as a number strictly between 0 and 1: its leading 52 bits, and half a step more.
constexpr double uniform(Key key) { return std::bit_cast<double>(key >> 12 | 0x3ff0000000000000) - (1 - 0x1p-53); }

/// A stream of numbers from one key. Each draw takes one step and inverts a distribution function.
class Random {
 public:
  explicit Random(Key key) : key_(mix(key, "stream")) {}

  Key key() { return mix(key_, step_++); }
  double uniform() { return germgrain::uniform(key()); }
  double uniform(double min, double max) { return min + (max - min) * uniform(); }
  /// One of 0, ..., count - 1.
  uint64_t below(uint64_t count) { return static_cast<uint64_t>((static_cast<__uint128_t>(key()) * count) >> 64); }
  double normal() { return portable::normal_quantile(uniform()); }
  double normal(double mean, double sd) { return mean + sd * normal(); }
  double exponential() { return -portable::log(uniform()); }
  portable::Direction direction() { return portable::direction(uniform()); }

  /// Takes a step for each 256 of the mean, so that exp(-mean) cannot underflow.
  int64_t poisson(double mean) {
    int64_t count = 0;
    for (; mean > 0; mean -= 256) {
      const double part = mean < 256 ? mean : 256, u = uniform();
      double term = portable::exp(-part), sum = term;
      for (int k = 1; u > sum && term > 0; ++k, ++count) sum += term *= part / k;
    }
    return count;
  }

 private:
  Key key_;
  uint64_t step_ = 0;
};

}  // namespace germgrain
