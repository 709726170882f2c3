// poisson: the homogeneous Poisson point process, whose counts in disjoint regions are independent.
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/germs.hpp>

namespace germgrain::core {

class Poisson : public PointProcess {
  double intensity_ = 0;

  void declare(Declaration& type) override {
    type.name("poisson", "Germs scattered independently and uniformly.")
        .example("{type: poisson, intensity: 0.001}")
        .periodic();
    type.parameter(intensity_, "intensity", "The mean number of germs in unit area.").unit(units::per_area).min(0);
  }

  PointProcessTraits traits() const override { return {.splittable = true, .intensity = intensity_}; }

  void germs(const Call& call, const GermRequest& request, Batch& out) const override {
    poisson_germs(key(call), intensity_, frame(), request, out);
  }

  double exact(std::string_view quantity, Arguments at) const override {
    if (quantity == "intensity") return intensity_;
    if (at.size() != 1) return unknown;
    if (quantity == "ripley_k") return pi * square(at[0]);
    return quantity == "pair_correlation" ? 1 : unknown;
  }
};
GERMGRAIN_TYPE(Poisson);

}  // namespace germgrain::core
