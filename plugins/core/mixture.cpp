// mixture: each germ takes one of several grains.
#include <germgrain/grain.hpp>
#include <germgrain/plugin.hpp>

#include <numeric>

namespace germgrain::core {

class Mixture : public Grain {
  /// A grain whose shapes go in the store that the mixture was given.
  struct Part : GrainRef {
    using GrainRef::GrainRef;
    void shapes(const Call& call, int size_class, const BatchView& germs, const gg_shape_store& store,
                Shape* out) const {
      call.across([&](const gg_call* c) { return table().shapes(self(), c, size_class, &germs, &store, out); });
    }
  };

  std::vector<Part> parts_;
  std::vector<double> weights_;
  std::vector<std::pair<size_t, int>> class_owners_;  ///< for each size class, the part and its own class

  void declare(Declaration& type) override {
    type.name("mixture",
              "One of several grains, chosen at random for each germ. The table's `part` says which, from 0.")
        .example("{type: mixture, grains: [{type: disc, radius: 6}, {type: segment, length: 40}], weights: [3, 1]}");
    type.parameter(parts_, "grains", "The grains to choose from.");
    type.parameter(weights_, "weights", "How often each is chosen, in any scale. By default equally.")
        .min(0)
        .optional();
  }

  void prepare() override {
    if (parts_.empty()) throw InputError("grains", "it needs at least one grain");
    if (weights_.empty()) weights_.assign(parts_.size(), 1);
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    if (weights_.size() != parts_.size() || !(total > 0 && total < infinity))
      throw InputError("weights", "give one weight for each grain, not all zero");
    for (size_t k = 0; k < parts_.size(); ++k) {
      weights_[k] /= total;
      for (size_t c = 0; c < parts_[k].classes().size() && weights_[k] > 0; ++c) class_owners_.emplace_back(k, c);
    }
  }

  template <class Function>
  double mean_over_parts(const Function& f) const {
    double sum = 0;
    for (size_t k = 0; k < parts_.size(); ++k) sum += weights_[k] > 0 ? weights_[k] * f(parts_[k]) : 0;
    return sum;
  }

  GrainTraits traits() const override {
    return {mean_over_parts([](const Part& part) { return part.traits().mean_area; }),
            mean_over_parts([](const Part& part) { return part.traits().mean_perimeter; }),
            std::all_of(parts_.begin(), parts_.end(), [](const Part& part) { return part.traits().convex; }),
            std::all_of(parts_.begin(), parts_.end(), [](const Part& part) { return part.traits().isotropic; })};
  }

  double reach(const Largest& /*largest*/) const override { return unknown; }  // own_classes has them
  std::vector<SizeClass> own_classes() const override {
    std::vector<SizeClass> all;
    for (const auto& [k, c] : class_owners_) {
      const SizeClass& own = parts_[k].classes()[c];
      all.push_back({static_cast<int64_t>(mix(k, own.id)), weights_[k] * own.probability, own.largest});
    }
    return all;
  }

  void shapes(Grains& grains) const override {
    const BatchView germs = grains.germs();
    if (grains.size_class() != any_class) {
      const auto [k, own_class] = class_owners_[grains.size_class()];
      parts_[k].shapes(grains.call(), own_class, germs, grains.store(), &grains[0]);
      const std::span<double> part = grains.mark("part");
      return std::fill(part.begin(), part.end(), k);
    }
    std::vector<std::vector<uint32_t>> chosen(parts_.size());
    for (uint32_t i = 0; i < grains.size(); ++i) {
      double u = random(grains, i).uniform();
      size_t k = 0;
      while (k < class_owners_.back().first && u >= weights_[k]) u -= weights_[k++];
      chosen[k].push_back(i);
    }
    for (size_t k = 0; k < parts_.size(); ++k)
      if (!chosen[k].empty()) shape_some(grains, k, chosen[k]);
  }

  /// Shapes those germs by part k, and spreads its marks over their rows.
  void shape_some(Grains& grains, size_t k, std::span<const uint32_t> chosen) const {
    struct Store {
      const gg_shape_store& outer;
      Batch drawn;
    } own{grains.store(), {}};
    Batch germs;
    germs.append(grains.germs(), chosen);
    own.drawn.key = germs.key;
    const gg_shape_store store{
        sizeof store, &own,
        [](void* self, size_t bytes) {
          const gg_shape_store& outer = static_cast<Store*>(self)->outer;
          return outer.allocate(outer.self, bytes);
        },
        [](void* self, const char* name) noexcept { return static_cast<Store*>(self)->drawn.mark(name).data(); }};
    std::vector<Shape> shapes(chosen.size());
    parts_[k].shapes(grains.call(), any_class, germs.view(), store, shapes.data());
    own.drawn.mark("part").assign(chosen.size(), static_cast<double>(k));
    for (const Batch::Mark& mark : own.drawn.marks) {
      double* column = own.outer.mark(own.outer.self, mark.name.c_str());
      if (!column) throw std::bad_alloc();
      for (size_t i = 0; i < chosen.size(); ++i) column[chosen[i]] = mark.values[i];
    }
    for (size_t i = 0; i < chosen.size(); ++i) grains[chosen[i]] = shapes[i];
  }

  double exact(std::string_view quantity, Arguments at) const override {
    return mean_over_parts([&](const Part& part) { return part.exact(quantity, at); });
  }
};
GERMGRAIN_TYPE(Mixture);

}  // namespace germgrain::core
