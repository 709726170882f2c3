#include "host/report/axis.hpp"

#include <algorithm>
#include <cmath>

#include "host/report/html.hpp"

namespace germgrain::host {

PlotAxis::PlotAxis(const AxisStyle& style, const std::vector<double>& values, double margin, bool seek_zero)
    : log_(style.log && std::any_of(values.begin(), values.end(), [](double value) { return value > 0; })),
      whole_(style.whole),
      low_(INFINITY),
      high_(-INFINITY) {
  for (const double value : values) {
    low_ = std::fmin(low_, stretched(value));
    high_ = std::fmax(high_, stretched(value));
  }
  if (low_ > high_) low_ = high_ = 0;
  // A constant, or one that varies only by rounding, lies in the middle of a range of its own size.
  if (high_ - low_ <= 1e-9 * std::abs(high_) + 1e-300) {
    const double half = log_ || std::abs(high_) < 1e-290 ? 1 : std::abs(high_) / 10;
    low_ -= half;
    high_ += half;
  }
  const double span = high_ - low_;
  if (!log_ && seek_zero && low_ > 0 && low_ < span / 5) low_ = 0;
  low_ -= margin * span;
  high_ += margin * span;
}

double PlotAxis::stretched(double value) const {
  if (!(std::abs(value) < 1e300) || (log_ && value < 1e-300)) return NAN;
  return log_ ? std::log10(value) : value;
}

double PlotAxis::share(double value) const { return (stretched(value) - low_) / (high_ - low_); }

/// Three to seven multiples of 1, 2 or 5 times a power of ten.
std::vector<double> PlotAxis::linear_ticks(double low, double high) const {
  const double rough = (high - low) / 6.5;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
  if (whole_) step = std::max(step, 1.0);
  std::vector<double> values;
  const double first = std::ceil(low / step - 1e-9);
  for (int k = 0; k < 8 && first + k <= high / step + 1e-9; ++k) values.push_back((first + k) * step);
  return values;
}

std::vector<double> PlotAxis::log_ticks() const {
  const double decades = high_ - low_;
  if (decades < 0.9) return linear_ticks(std::pow(10.0, low_), std::pow(10.0, high_));
  const int stride = static_cast<int>(std::ceil(decades / 7));
  std::vector<double> values;
  for (int power = static_cast<int>(std::floor(low_)); power <= high_ + 1e-9; ++power) {
    if (power % stride != 0) continue;
    for (const int multiple : {1, 2, 5}) {
      if (multiple == 1 || decades < 2.3) values.push_back(multiple * std::pow(10.0, power));
    }
  }
  return values;
}

std::vector<PlotAxis::Tick> PlotAxis::ticks() const {
  std::vector<Tick> ticks;
  for (const double value : log_ ? log_ticks() : linear_ticks(low_, high_)) {
    if (std::abs(share(value) - 0.5) <= 0.5 + 1e-6) ticks.push_back({share(value), html::number(value, 11)});
  }
  return ticks;
}

}  // namespace germgrain::host
