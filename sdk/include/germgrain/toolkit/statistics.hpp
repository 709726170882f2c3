// The numbers and curves of some estimators as one vector, for comparing data with simulations.
#pragma once

#include <germgrain/estimator.hpp>
#include <germgrain/toolkit/matrix.hpp>

#include <span>
#include <vector>

namespace germgrain {

/// The mean of each column's finite values; NaN if it has none.
std::vector<double> finite_means(const Matrix& rows);

class Statistics {
 public:
  /// One number or curve, and its place in the vector.
  struct Part {
    size_t estimator;
    Value about, axis;  ///< the descriptions of the result and of its x
    Value x;            ///< null for a number
    size_t offset, count;
    const std::string& label() const { return about[about.find("label") ? "label" : "name"].text(); }
  };

  /// Measures the data. Throws InputError if an estimator refuses them, or if none gives a statistic.
  Statistics(const Call& call, std::vector<EstimatorRef> estimators, const Data& data);

  /// Another sample of the same size: the observed statistics become means, and so do the simulated ones.
  void add(const Call& call, const Data& data);
  double samples() const { return samples_; }

  const std::vector<Part>& parts() const { return parts_; }
  const std::vector<double>& observed() const { return observed_; }

  /// The same statistics of other data. A curve over other x is interpolated; what is missing is NaN, and so is
  /// everything of an estimator that refuses the data.
  std::vector<double> measure(const Call& call, const Data& data) const;
  /// A row for each of `count` samples, in parallel. One key always gives the same random numbers.
  Matrix simulate(const Call& call, const Simulator& model, Key key, size_t count) const;

  /// What an estimator that uses these should declare that it reads.
  static uint32_t reads_of(std::span<const EstimatorRef> estimators);

 private:
  std::vector<EstimatorRef> estimators_;
  std::vector<Part> parts_;
  std::vector<double> observed_;
  double samples_ = 1;
};

}  // namespace germgrain
