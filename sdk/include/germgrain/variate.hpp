// Variate: a parameter that is a number or a distribution. The host draws it, so a plugin accepts any law.
#pragma once

#include <germgrain/node.hpp>

#include <span>
#include <string>
#include <vector>

namespace germgrain {

using SizeClass = gg_size_class;
inline constexpr int any_class = GG_ANY_CLASS;

class Variate : public InterfaceRef<gg_distribution> {
 public:
  static constexpr const char* kind = "distribution";
  explicit Variate(const gg_object* object = nullptr, std::string name = {})
      : InterfaceRef(object, GG_DISTRIBUTION), name_(std::move(name)) {}

  const std::string& name() const { return name_; }
  int channels() const { return static_cast<int>(traits().channels); }
  double min() const { return traits().min; }
  double max() const { return traits().max; }
  bool constant() const { return min() == max() && channels() == 1; }
  /// It reads a row's place or marks. Its moments, quantiles and means are then NaN.
  bool dependent() const { return traits().dependent != 0; }
  std::span<const SizeClass> classes() const { return {traits().classes, traits().class_count}; }

  /// Writes channels() values for each row. They depend on the row and on nothing else.
  void draw(const Call& call, const BatchView& rows, double* out, int size_class = any_class) const {
    call.across([&](const gg_call* c) { return table().draw(self(), c, size_class, &rows, out); });
  }
  std::vector<double> draw(const Call& call, const BatchView& rows) const {
    std::vector<double> values(rows.count * static_cast<size_t>(channels()));
    draw(call, rows, values.data());
    return values;
  }
  /// One value of a law with one channel, for a whole sample or the like.
  double draw_one(const Call& call, Key key, Point at = {0, 0}) const {
    double values[3];
    draw(call, gg_batch{sizeof(gg_batch), 0, 1, &key, &at.x, &at.y, nullptr}, values);
    return values[0];
  }

  double quantile(double probability) const { return table().quantile(self(), probability); }
  double cdf(double value) const { return table().cdf(self(), value); }
  double moment(double order) const { return table().moment(self(), order); }
  double mean() const { return moment(1); }
  /// The mean of f(X), by quadrature with at most a few hundred nodes.
  template <class Function>
  double mean_of(const Function& f) const {
    const double *values = nullptr, *weights = nullptr;
    const size_t count = table().quadrature(self(), &values, &weights);
    double sum = count > 0 ? 0 : unknown;
    for (size_t i = 0; i < count; ++i) sum += weights[i] * f(values[i]);
    return sum;
  }

 private:
  const gg_distribution_traits& traits() const { return *table().traits(self()); }
  std::string name_;
};

struct DistributionTraits {
  int channels = 1;
  bool dependent = false;
  double min = -infinity, max = infinity;
  std::vector<SizeClass> classes = {};  ///< empty for one class
};

struct Quadrature {
  std::vector<double> values, weights;
};

/// The other side of a Variate.
class Distribution : public Node {
 public:
  static constexpr const char* interface = GG_DISTRIBUTION;
  virtual DistributionTraits traits() const = 0;
  /// Row i's random number is uniform(mix(rows.key[i], setup().key)).
  virtual void draw(const Call& call, int size_class, const BatchView& rows, double* out) const = 0;
  /// These four do not throw. The quadrature is asked for once, when first needed.
  virtual double quantile(double /*probability*/) const { return unknown; }
  virtual double cdf(double /*value*/) const { return unknown; }
  virtual double moment(double /*order*/) const { return unknown; }
  virtual Quadrature quadrature() const { return {}; }
};

}  // namespace germgrain
