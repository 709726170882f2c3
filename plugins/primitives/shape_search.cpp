// Exhaustive search with pruning, and beam search. Both rest on one step: keeping the best few of a list of shapes.
#include "shape_search.hpp"

#include <algorithm>
#include <iterator>
#include <mutex>

namespace germgrain::primitives {
namespace {

/// Enough pixels to tell promising shapes from the rest.
constexpr std::int64_t scouting_area = 32768;

struct Scored {
  Residue residue;
  int spread;
  ConvexShape shape;
  auto operator<=>(const Scored&) const = default;
};

/// The best shapes so far, in order. Only shapes proved strictly worse than all of them are cut short, so neither
/// the ranking nor the count of ties depends on the order in which threads finish.
class Ranking {
 public:
  Ranking(const Texture& texture, std::size_t places, const ParallelFor& parallel_for)
      : texture_(texture), places_(places), parallel_for_(parallel_for) {}

  /// Scores those of the shapes that it has not met. False if there were none.
  bool consider(std::vector<ConvexShape> shapes) {
    make_distinct(shapes);
    std::erase_if(shapes,
                  [&](const ConvexShape& shape) { return std::binary_search(met_.begin(), met_.end(), shape); });
    constexpr std::size_t batch = 16;
    parallel_for_((shapes.size() + batch - 1) / batch, [&](std::size_t index) {
      for (std::size_t k = index * batch; k < std::min(shapes.size(), (index + 1) * batch); ++k) score(shapes[k]);
    });
    const auto added = met_.insert(met_.end(), shapes.begin(), shapes.end());
    std::inplace_merge(met_.begin(), added, met_.end());
    return !shapes.empty();
  }

  std::vector<ConvexShape> leaders() const {
    std::vector<ConvexShape> shapes;
    shapes.reserve(best_.size());
    for (const Scored& scored : best_) shapes.push_back(scored.shape);
    return shapes;
  }

  Optimum optimum() const { return {best_[0].shape, best_[0].residue, ties_, met_.size()}; }

 private:
  void score(const ConvexShape& shape) {
    std::unique_lock lock(mutex_);
    const Residue limit = best_.size() == places_ ? best_.back().residue : no_limit;
    lock.unlock();
    const Residue residue = texture_.residue(shape, {}, limit);
    if (residue > limit) return;
    const Scored scored{residue, shape.spread(), shape};
    lock.lock();
    if (!best_.empty() && residue <= best_[0].residue) ties_ = residue == best_[0].residue ? ties_ + 1 : 0;
    best_.insert(std::upper_bound(best_.begin(), best_.end(), scored), scored);
    if (best_.size() > places_) best_.pop_back();
  }

  const Texture& texture_;
  std::size_t places_;
  const ParallelFor& parallel_for_;
  std::mutex mutex_;
  std::vector<Scored> best_;
  std::vector<ConvexShape> met_;
  int ties_ = 0;
};

std::vector<ConvexShape> grown(const std::vector<ConvexShape>& shapes, int extent) {
  std::vector<ConvexShape> larger;
  for (const ConvexShape& shape : shapes) std::ranges::copy(shape.grown(extent), std::back_inserter(larger));
  return larger;
}

/// The shapes made by moving one pixel.
std::vector<ConvexShape> moved(const std::vector<ConvexShape>& shapes, int extent) {
  std::vector<ConvexShape> smaller;
  for (const ConvexShape& shape : shapes) std::ranges::copy(shape.shrunk(), std::back_inserter(smaller));
  make_distinct(smaller);
  return grown(smaller, extent);
}

/// Ends when no move of one pixel in any leader makes a new leader.
void settle(Ranking& ranking, int extent) {
  while (ranking.consider(moved(ranking.leaders(), extent))) {
  }
}

}  // namespace

Optimum beam_search(const Texture& texture, int pixels, int width, const ParallelFor& parallel_for) {
  const Texture scout = texture.sample(scouting_area);
  std::vector<ConvexShape> beam = all_shapes(1, texture.extent());
  std::size_t tried = 0;
  for (int count = 2; count <= pixels; ++count) {
    Ranking ranking(scout, width, parallel_for);
    ranking.consider(grown(beam, texture.extent()));
    if (count == pixels) settle(ranking, texture.extent());
    beam = ranking.leaders();
    tried += ranking.optimum().tried;
  }
  Ranking finalists(texture, 2, parallel_for);
  finalists.consider(beam);
  settle(finalists, texture.extent());
  Optimum optimum = finalists.optimum();
  optimum.tried += tried;
  return optimum;
}

Optimum exact_search(const Texture& texture, int pixels, const ParallelFor& parallel_for) {
  Ranking ranking(texture, 1, parallel_for);
  // A good shape met first lets the rest be given up early.
  ranking.consider({beam_search(texture, pixels, 4, parallel_for).shape});
  ranking.consider(all_shapes(pixels, texture.extent()));
  return ranking.optimum();
}

}  // namespace germgrain::primitives
