// Histogram: counts of values or of pairs, in bins that need not be chosen beforehand. A bin's width is the least power
// of two with which the data fit, so any two histograms can be merged exactly, in any order, in constant memory.
#pragma once

#include <germgrain/value.hpp>

#include <span>
#include <vector>

namespace germgrain::dead_leaves {

class Histogram {
 public:
  /// Of the values x, or of the pairs (x, y). Both axes have the same bins.
  explicit Histogram(std::span<const float> x);
  Histogram(std::span<const float> x, std::span<const float> y);
  explicit Histogram(const Value& tally);
  Value tally() const;
  /// Merges two tallies.
  static void merge(Value& tally, const Value& later);

  int bins() const { return bins_; }
  double width() const { return std::ldexp(1.0, exponent_); }
  double total() const;
  /// For pairs, rows go with y.
  const std::vector<double>& counts() const { return counts_; }
  std::vector<double> centres() const;
  /// NaN in an empty bin, which a logarithmic plot leaves out.
  std::vector<double> densities() const;
  /// For values, taking them as spread evenly over each bin.
  double quantile(double probability) const;

  /// With each count also entered at minus its values.
  Histogram mirrored() const;
  /// Without the outer bins that hold this share of the counts at most, and in no more than so many bins.
  /// Its densities remain those of the whole.
  Histogram cropped(double share, int most_bins) const;

 private:
  Histogram(int dimensions, int exponent, int64_t first, int64_t last, int most_bins);
  static Histogram holding(int dimensions, std::span<const float> x, std::span<const float> y);
  int capacity() const { return dimensions_ == 1 ? 1024 : 256; }
  int64_t last() const { return first_ + bins_ - 1; }
  /// Adds the counts of one with bins as fine or finer; those that fall outside go to `outside_`.
  void add(const Histogram& finer, bool negated = false);

  int dimensions_, exponent_;
  int64_t first_;  ///< bin k holds k <= x / width < k + 1
  int bins_;
  std::vector<double> counts_;
  double outside_ = 0;
};

/// A difference of exactly 0 lies on the edge between two bins. This sends it left or right as `side` is odd or even.
inline float off_edge(float difference, int64_t side) {
  return difference != 0 ? difference : side % 2 != 0 ? -0x1p-100F : 0;
}

}  // namespace germgrain::dead_leaves
