// boolean: the union of grains placed at germs. With Poisson germs it is the Boolean model of Matheron; see Gallego and
// Simó (2003), Image Analysis and Stereology 22, Definition 1.
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/germs.hpp>
#include <germgrain/toolkit/grains.hpp>

#include "models/grain_union.hpp"
#include "models/probes.hpp"

namespace germgrain::closed_sets {

class Boolean : public Compositor {
  PointProcessRef germs_;
  GrainRef grain_;
  std::optional<double> area_fraction_;
  double intensity_ = unknown;  // of the germs, if they are stationary and Poisson

  void declare(Declaration& type) override {
    type.name("boolean", "The union of grains placed at germs: 1 inside, 0 outside.").periodic();
    type.citation("Gallego and Simó (2003), Image Analysis and Stereology 22, 133-145");
    type.example("{type: boolean, germs: {type: poisson, intensity: 0.001}, grain: {type: disc, radius: 10}}");
    type.parameter(germs_, "germs", "Where the grains lie.").optional();
    type.parameter(grain_, "grain", "Their shape.");
    type.parameter(area_fraction_, "area_fraction",
                   "In place of germs: Poisson germs, as many as cover this share of the plane.")
        .range(0, 1);
  }

  void prepare() override {
    if (germs_ && area_fraction_) throw InputError("area_fraction", "give germs or area_fraction, not both");
    if (!germs_ && !area_fraction_)
      throw InputError("boolean needs `germs`, or an `area_fraction` to reach with Poisson germs");
    if (germs_ && germs_.splittable()) intensity_ = germs_.intensity();
    if (!area_fraction_) return;
    if (*area_fraction_ == 1)
      throw InputError("area_fraction", "no intensity covers everything; give an area fraction below 1");
    if (!(grain_.traits().mean_area > 0))
      throw InputError("area_fraction", "this grain does not state a mean area, so give germs in its place");
    intensity_ = -portable::log1p(-*area_fraction_) / grain_.traits().mean_area;
  }

  CompositorTraits traits() const override {
    // Sparse grains are drawn so fast that it pays to spare the tiles' margins and copies.
    const bool sparse = intensity_ * square(frame().pixel_size) < 0.004;
    return {.pixel_type = PixelType::binary, .labels = true, .tile_side = sparse ? 2048 : 0};
  }

  void render(const Call& call, const Tile& tile) const override {
    if (germs_) return render_union(gather_grains(call, germs_, grain_, tile.grid.rect()), tile);
    const auto own_germs = [&](const GermRequest& request, Batch& out) {
      poisson_germs(key(call), intensity_, frame(), request, out);
    };
    render_union(gather_by_class(call, grain_, tile.grid.rect(), own_germs), tile);
  }

  double exact(std::string_view quantity, Arguments at) const override {
    const GrainTraits grain = grain_.traits();
    if (quantity == "mean_area") return grain.mean_area;
    if (quantity == "mean_perimeter") return grain.mean_perimeter;
    if (quantity == "intensity" && area_fraction_) return intensity_;
    for (const double value : {of_boolean_model(quantity, at), grain_.exact(quantity, at), germs_.exact(quantity, at)})
      if (!std::isnan(value)) return value;
    return unknown;
  }

  // The paper's "Properties", all from Steiner's formula. Each is unknown unless the germs are Poisson.
  double of_boolean_model(std::string_view quantity, Arguments at) const {
    const GrainTraits grain = grain_.traits();
    const double background = std::exp(-intensity_ * grain.mean_area), cover = 1 - background;
    const double perimeters = intensity_ * grain.mean_perimeter;
    if (quantity == "area_fraction" || quantity == "mean") return cover;
    if (quantity == "variance") return cover * background;
    if (quantity == "boundary_length") return background * perimeters;
    if (quantity == "convexity_number" && grain.convex) return background * intensity_;
    if (quantity == "euler_density" && grain.convex && grain.isotropic)
      return background * (intensity_ - square(perimeters) / (4 * pi));
    if (const auto probe = probe_quantity(quantity, at); probe && grain.convex && (grain.isotropic || probe->round)) {
      const double clear = std::exp(-intensity_ * probe->area - perimeters * probe->perimeter / (2 * pi));
      return 1 - clear * (probe->contact ? 1 : background);
    }
    if (!grain.isotropic || (quantity != "covariance" && quantity != "autocovariance" && quantity != "variogram"))
      return unknown;
    const double excess = square(background) * std::expm1(intensity_ * grain_.exact("covariogram", at));
    if (quantity == "variogram") return 2 * (cover * background - excess);
    return quantity == "covariance" ? square(cover) + excess : excess;
  }
};
GERMGRAIN_TYPE(Boolean);

}  // namespace germgrain::closed_sets
