// my_point_process: germs in pairs about the points of a Poisson process.
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/germs.hpp>

namespace germgrain::my_plugin {

class MyPointProcess : public PointProcess {
  double pairs_ = 0, distance_ = 0;

  void declare(Declaration& type) override {
    type.name("my_point_process", "Germs in pairs.").example("{type: my_point_process, pairs: 0.001, distance: 8}");
    type.parameter(pairs_, "pairs", "The mean number of pairs in unit area.").unit(units::per_area).min(0);
    type.parameter(distance_, "distance", "Between the germs of a pair.").unit(units::length).min(0);
  }

  PointProcessTraits traits() const override { return {.intensity = 2 * pairs_}; }

  void germs(const Call& call, const GermRequest& request, Batch& out) const override {
    for (const Rect& rect : request.rects) {
      const Rect near = rect.grown(distance_ / 2);  // a pair whose middle lies outside may reach in
      Batch middles;
      poisson_germs(key(call), pairs_, frame(), {.rects = {&near, 1}}, middles);
      for (size_t i = 0; i < middles.size(); ++i) {
        // All that is drawn for a pair comes from its key, so every tile sees the same pair.
        Random random(middles.key[i]);
        const portable::Direction axis = random.direction();
        for (const double offset : {-distance_ / 2, distance_ / 2}) {
          const Key own = random.key() | 1;  // a key is never 0
          const double x = middles.x[i] + offset * axis.cos, y = middles.y[i] + offset * axis.sin;
          if (rect.contains(x, y)) out.add(own, x, y);
        }
      }
    }
  }
};
GERMGRAIN_TYPE(MyPointProcess);

}  // namespace germgrain::my_plugin
