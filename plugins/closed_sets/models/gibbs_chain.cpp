#include "models/gibbs_chain.hpp"

#include <numeric>

namespace germgrain::closed_sets {
namespace {

class Chain {
 public:
  Chain(const Call& call, Key key, const GrainRef& grain, const Rect& domain, double activity)
      : call_(call),
        grain_(grain),
        domain_(domain),
        activity_(activity),
        steps_(mix(key, "steps")),
        births_(mix(key, "births")),
        packing_(domain, spacing()) {}

  double steps_a_round() const { return 2 * activity_ + 16; }
  const std::vector<Body>& bodies() const { return packing_.bodies(); }

  void run_round() {
    for (auto steps = int64_t(steps_a_round()); steps > 0; --steps) {
      const Key draw = steps_.key();
      const double count = bodies().size(), chance = uniform(draw);
      if (draw % 2 == 0) {
        if (chance * (count + 1) < activity_) packing_.insert(next_proposal());
      } else if (chance * activity_ < count) {
        packing_.remove(steps_.below(bodies().size()));
      }
    }
  }

 private:
  // Cells as wide as a typical grain, but no more of them than there can be grains.
  double spacing() {
    double sum = 0;
    for (const Body& body : propose_bodies(call_, births_, grain_, domain_, 64)) sum += body.reach();
    return std::max(sum / 64, std::sqrt(domain_.area() / (activity_ + 1)));
  }

  const Body& next_proposal() {
    if (used_ == proposals_.size()) {
      call_.check_cancelled();
      proposals_ = propose_bodies(call_, births_, grain_, domain_, 1024), used_ = 0;
    }
    return proposals_[used_++];
  }

  const Call& call_;
  const GrainRef& grain_;
  Rect domain_;
  double activity_;
  Random steps_, births_;
  Packing packing_;
  std::vector<Body> proposals_;
  size_t used_ = 0;
};

// Whether the last half of a trace has the level of the quarter before it, to within its own scatter. A trace that
// still creeps fails, however slowly: its scatter is then only a part of its rise.
bool levelled_off(std::span<const double> trace) {
  const auto mean = [](std::span<const double> part) {
    return std::accumulate(part.begin(), part.end(), 0.0) / part.size();
  };
  const std::span<const double> late = trace.last(trace.size() / 2);
  const double level = mean(late), before = mean(trace.subspan(trace.size() / 4, trace.size() / 4));
  double scatter = 0;
  for (const double value : late) scatter += square(value - level) / late.size();
  return square(level - before) <= scatter;
}

}  // namespace

std::vector<Body> propose_bodies(const Call& call, Random& random, const GrainRef& grain, const Rect& domain,
                                 size_t count) {
  Batch germs;
  germs.key.resize(count), germs.x.resize(count), germs.y.resize(count);
  for (size_t i = 0; i < count; ++i) {
    germs.key[i] = random.key() | 1;
    germs.x[i] = random.uniform(domain.x0, domain.x1), germs.y[i] = random.uniform(domain.y0, domain.y1);
  }
  GrainSet grains;
  grain.add_shapes(call, any_class, germs.view(), grains);
  std::vector<Body> bodies(count);
  for (size_t i = 0; i < count; ++i) {
    const Shape& shape = grains.shapes[i];
    if (shape.kind != GG_ELLIPSE) throw InputError("grain", "hard grains must be discs or ellipses");
    bodies[i] = {germs.key[i], germs.x[i], germs.y[i], shape.a, shape.b, shape.cos, shape.sin};
  }
  return bodies;
}

Equilibrium run_gibbs_chain(const Call& call, Key key, const GrainRef& grain, const Rect& domain, double activity) {
  Chain chain(call, key, grain, domain, activity);
  std::vector<double> counts, areas;
  Equilibrium result;
  for (result.rounds = first_rounds;; result.rounds *= 2) {
    while (counts.size() < size_t(result.rounds)) {
      chain.run_round();
      double area = 0;
      for (const Body& body : chain.bodies()) area += body.a * body.b;
      counts.push_back(chain.bodies().size()), areas.push_back(area);
    }
    result.settled = levelled_off(counts) && levelled_off(areas);
    if (result.settled || result.rounds >= 64 * first_rounds || 2 * result.rounds * chain.steps_a_round() > most_steps)
      break;
  }
  // The state that passed the test is not quite a fair one, so the chain goes on until it has forgotten it.
  for (int round = 0; round < first_rounds / 4; ++round) chain.run_round();
  result.bodies = chain.bodies();
  return result;
}

}  // namespace germgrain::closed_sets
