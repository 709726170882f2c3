// matern: Poisson proposals thinned to a hard core. Matern (1960); see Schachter and Ahuja (1979), section 2 (3).
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/germs.hpp>

#include <numeric>

#include "points/point_laws.hpp"

namespace germgrain::mosaics {

class Matern : public PointProcess {
  HardCoreLaw law_{2, 0, 0};

  void declare(Declaration& type) override {
    type.name("matern", "Germs that keep a distance, made by deleting Poisson proposals that come too close.")
        .citation("Matérn (1960), Spatial Variation")
        .example("{type: matern, kind: 2, intensity: 0.004, distance: 9}")
        .periodic();
    type.parameter(law_.kind, "kind", "1 deletes both of a close pair; 2 deletes only the younger.")
        .range(1, 2)
        .fallback(2);
    type.parameter(law_.proposals, "intensity", "Of the proposals; fewer germs survive.").unit(units::per_area).min(0);
    type.parameter(law_.distance, "distance", "No two germs are closer.").unit(units::length).min(0);
  }

  void prepare() override {
    if (frame().periodic && law_.distance > std::min(frame().domain.width(), frame().domain.height()))
      throw InputError("distance", "the distance exceeds the period, so each germ would be too close to its own copy");
  }

  PointProcessTraits traits() const override { return {.intensity = law_.intensity()}; }

  void thin(Key stream, const Rect& rect, Batch& out) const {
    const Rect near = rect.grown(law_.distance);
    Batch proposals;
    poisson_germs(stream, law_.proposals, frame(), {.rects = {&near, 1}}, proposals);
    if (proposals.empty()) return;

    // Proposals are sorted into squares, so that each one's rivals lie in three stretches of the list.
    const auto count = static_cast<double>(proposals.size());
    const double side =
        std::max({law_.distance, std::sqrt(near.area() / count), (near.width() + near.height()) / count});
    const auto step = [&](double offset) { return static_cast<size_t>(offset / side) + 1; };
    const size_t columns = step(near.width()) + 2;
    const auto square_of = [&](double x, double y) { return step(y - near.y0) * columns + step(x - near.x0); };
    std::vector<uint32_t> starts(columns * (step(near.height()) + 2) + 1);
    for (size_t i = 0; i < proposals.size(); ++i) ++starts[square_of(proposals.x[i], proposals.y[i])];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    struct Proposal {
      double x, y;
      Key key, age;
    };
    std::vector<Proposal> sorted(proposals.size());
    for (size_t i = 0; i < proposals.size(); ++i)
      sorted[--starts[square_of(proposals.x[i], proposals.y[i])]] = {proposals.x[i], proposals.y[i], proposals.key[i],
                                                                     law_.kind == 2 ? mix(proposals.key[i], "age") : 0};

    const double limit = square(law_.distance);
    for (const Proposal& own : sorted) {
      if (!rect.contains(own.x, own.y)) continue;
      const auto beaten = [&](size_t middle) {
        for (uint32_t j = starts[middle - 1]; j < starts[middle + 2]; ++j) {
          const Proposal& other = sorted[j];
          if (square(other.x - own.x) + square(other.y - own.y) < limit && other.age >= own.age && &other != &own)
            return true;
        }
        return false;
      };
      const size_t home = square_of(own.x, own.y);
      if (!beaten(home) && !beaten(home - columns) && !beaten(home + columns)) out.add(own.key, own.x, own.y);
    }
  }

  void germs(const Call& call, const GermRequest& request, Batch& out) const override {
    for (const Rect& rect : request.rects) {
      check_germ_count(law_.proposals * rect.area() / 8);
      // Blocks that fit the cache are faster, but must be wide beside their margins.
      const double block = std::max(128 / std::sqrt(law_.proposals), 16 * law_.distance);
      double y = rect.y0;
      while (y < rect.y1) {
        call.check_cancelled();
        if (y + block == y || rect.x0 + block == rect.x0)
          throw InputError("the window is too far from the origin for germs this dense");
        double x = rect.x0;
        while (x < rect.x1) thin(key(call), rect.clipped({x, y, x + block, y + block}), out), x += block;
        y += block;
        check_germ_count(static_cast<double>(out.size()));
      }
    }
  }

  double exact(std::string_view quantity, Arguments at) const override {
    if (quantity == "intensity") return law_.intensity();
    if (quantity == "hard_core") return law_.distance;
    if (at.size() != 1) return unknown;
    if (quantity == "ripley_k") return law_.ripley_k(at[0]);
    return quantity == "pair_correlation" ? law_.pair_correlation(at[0]) : unknown;
  }
};
GERMGRAIN_TYPE(Matern);

}  // namespace germgrain::mosaics
