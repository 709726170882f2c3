// A plot's axis: its range, its ticks, and where a value lies on it.
#pragma once

#include <string>
#include <vector>

namespace germgrain::host {

struct AxisStyle {
  std::string label;
  bool log = false;
  bool whole = false;  ///< ticks only at integers
};

class PlotAxis {
 public:
  struct Tick {
    double share;
    std::string label;
  };

  /// Spans the values that it can show, and `margin` of that span more at each end. With `seek_zero`, a linear axis
  /// that starts near zero starts there. A logarithmic axis without a positive value becomes linear.
  PlotAxis(const AxisStyle& style, const std::vector<double>& values, double margin, bool seek_zero);

  bool is_log() const { return log_; }
  /// From 0 to 1 along the axis; NaN for a value that it cannot show.
  double share(double value) const;
  std::vector<Tick> ticks() const;

 private:
  double stretched(double value) const;
  std::vector<double> linear_ticks(double low, double high) const;
  std::vector<double> log_ticks() const;

  bool log_;
  bool whole_;
  double low_;  ///< stretched
  double high_;
};

}  // namespace germgrain::host
