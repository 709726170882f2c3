// RunningMean: the mean of independent observations and its standard error, by Welford's updates.
#pragma once

#include <cmath>

namespace germgrain {

class RunningMean {
 public:
  void add(double x) {
    const double change = x - mean_;
    mean_ += change / ++count_;
    squares_ += change * (x - mean_);
  }
  double value() const { return mean_; }
  double count() const { return count_; }
  double variance() const { return squares_ / (count_ - 1); }
  double standard_error() const { return std::sqrt(variance() / count_); }

 private:
  double count_ = 0, mean_ = 0, squares_ = 0;
};

}  // namespace germgrain
