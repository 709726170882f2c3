// A law with a density. A family gives its two tails and their inverse; conditioning on the parameter's bounds, the cut
// of an endless tail, size classes and moments are done here.
#pragma once

#include <germgrain/toolkit/simd.hpp>

#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "host/values/law.hpp"

namespace germgrain::host::laws {

template <class Formula>
void replace_each(std::span<double> values, Formula formula) {
  vectorised([=] {
    for (double& value : values) value = formula(value);
  });
}

class ContinuousLaw : public Distribution {
 public:
  DistributionTraits traits() const override { return {1, false, whole_.min, whole_.max, classes_}; }
  void draw(const Call& call, int size_class, const BatchView& rows, double* out) const override;
  double quantile(double probability) const override;
  double cdf(double value) const override;
  double moment(double order) const override;
  Quadrature quadrature() const override { return nodes(); }

 protected:
  enum class Tail { lower, upper };
  enum class Classes { never, if_wide, always };
  struct Family {
    double min = -infinity, max = infinity;  ///< its support
    bool logarithmic = false;                ///< its density is smooth in log x, and perhaps not in x
    Classes classes = Classes::if_wide;
    double kink = unknown;  ///< where its density has a corner
  };

  /// The chance of a value below, or above, x. It keeps its relative accuracy when it is small.
  virtual double tail(Tail side, double x) const = 0;
  /// Replaces each chance by the x whose tail it is.
  virtual void invert(Tail side, std::span<double> chances) const = 0;
  /// Up to a constant factor.
  virtual double density(double x) const = 0;
  /// The ends of the quadrature's panels, in any order.
  virtual std::vector<double> panel_ends() const;

  /// Offers `min` and `max`, on which the law is conditioned.
  void declare_limits(Declaration& type);
  /// A family's `prepare` ends with one of these two.
  void settle(const Family& family);
  void settle_at(double only_value);

  double least() const { return whole_.min; }
  double most() const { return whole_.max; }

 private:
  /// The law conditioned on an interval, reckoned from the nearer tail so that a far one loses no digits.
  struct Slice {
    double min = 0, max = 0;
    Tail side = Tail::lower;
    double start = 0, change = 0;  ///< the tail's chance at `min`, and its change from there to `max`
    double chance() const { return std::abs(change); }
  };
  Slice slice(double min, double max) const;
  double inverse(Tail side, double chance) const;
  /// The value with this share of the slice beyond it, on that side.
  double value_beyond(const Slice& part, Tail side, double share) const;
  double upper_cut(const Slice& part) const;
  void split();
  const Quadrature& nodes() const;

  std::optional<double> min_, max_;
  Family family_;
  Slice whole_;
  std::vector<Slice> slices_;
  std::vector<SizeClass> classes_;
  mutable std::once_flag integrated_;
  mutable Quadrature nodes_;
};

}  // namespace germgrain::host::laws
