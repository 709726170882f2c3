#include "pairs.hpp"

#include <germgrain/toolkit/simd.hpp>

#include <numeric>

namespace germgrain::mosaics {
namespace {

constexpr double heaviest_pair = 100;

/// Counts pairs at the first radius that holds them, found from a table of even steps in the squared distance.
class RadiusBins {
 public:
  explicit RadiusBins(std::span<const double> radii) : limits_(radii.size()), first_(8 * radii.size() + 64) {
    std::ranges::transform(radii, limits_.begin(), square_limit);
    scale_ = std::min(static_cast<double>(first_.size() - 1) / limits_.back(), 1e300);
    for (uint32_t i = 0, k = 0; i < first_.size(); first_[i++] = k)
      while (k + 1 < limits_.size() && limits_[k] * scale_ < i) ++k;
  }

  /// No square may exceed that of the last radius.
  template <class Count>
  void count(std::span<const double> squares, const Count& count) const {
    const double scale = scale_, *limits = limits_.data();
    for (size_t i = 0; i < squares.size(); ++i) {
      const double squared = squares[i];
      size_t k = first_[static_cast<int64_t>(squared * scale)];
      k += squared > limits[k] ? 1 : 0;
      while (squared > limits[k]) [[unlikely]]
        ++k;
      count(k, i);
    }
  }

 private:
  std::vector<double> limits_;
  std::vector<uint32_t> first_;
  double scale_;
};

/// Memory that only grows, so that using it again costs nothing.
double* room_for(std::vector<double>& memory, size_t count) {
  if (memory.size() < count) memory.resize(2 * count);
  return memory.data();
}

std::span<const double> squares_of(const Offsets& offsets, std::vector<double>& memory) {
  double* out = room_for(memory, offsets.count);
  vectorised([&offsets, out] {
    for (size_t i = 0; i < offsets.count; ++i) out[i] = offsets.squared(i);
  });
  return {out, offsets.count};
}

/// acos(side / distance) for a side that is nearer, else 0. It is the series of the arctangent at a quarter of that
/// angle, since the C library's functions take no vectors.
inline double half_arc(double side, double distance) {
  const double beyond = std::max(0.0, distance - side), sum = distance + side + 1e-300;
  const double tangent = std::sqrt(beyond) / (std::sqrt(sum) + std::sqrt(sum + beyond)), z = square(tangent);
  double even = 0, odd = 0;
#pragma GCC unroll 9
  for (int k = 33; k > 0; k -= 4) even = even * (z * z) + 1.0 / k, odd = odd * (z * z) + 1.0 / (k + 2);
  return 4 * tangent * (even - z * odd);
}

/// By how much the isotropic weights of a point's pairs exceed 1.
const double* excess_weights(const Rect& window, Point from, double reach, std::span<const double> squares,
                             std::vector<double>& memory) {
  // Each side cuts off an arc, and the arcs of two sides overlap if the circle holds their corner.
  const size_t count = squares.size();
  double *out = room_for(memory, 5 * count), *arcs = out;
  for (const double side : {from.x - window.x0, from.y - window.y0, window.x1 - from.x, window.y1 - from.y}) {
    arcs += count;
    if (side >= reach) {
      std::fill_n(arcs, count, 0);
      continue;
    }
    vectorised([=] {
      for (size_t i = 0; i < count; ++i) arcs[i] = half_arc(side, std::sqrt(squares[i]));
    });
  }
  vectorised([=] {
    const double *left = out + count, *top = left + count, *right = top + count, *bottom = right + count;
    const auto quarter = [](double first, double second) { return std::min(first + second, pi / 2); };
    for (size_t i = 0; i < count; ++i) {
      const double outside = quarter(left[i], top[i]) + quarter(top[i], right[i]) + quarter(right[i], bottom[i]) +
                             quarter(bottom[i], left[i]);
      out[i] = std::min(outside / std::max(2 * pi - outside, 0.0), heaviest_pair - 1);
    }
  });
  return out;
}

/// Each pair counts both ways, and is then taken back at the radii where one end is too near the edge.
RipleySums border_changes(const Call& call, const PointPattern& pattern, std::span<const double> radii) {
  const RadiusBins bins(radii);
  const Neighbours neighbours(pattern.points, radii.back());
  std::vector<int64_t> pairs(radii.size());
  std::vector<double> squares, centres(radii.size());
  centres[0] = pattern.count();
  neighbours.pairs(call, [&](const Offsets& offsets) {
    bins.count(squares_of(offsets, squares), [at = pairs.data()](size_t k, size_t /*i*/) { at[k] += 2; });
  });
  const auto near_edge = [&](Point p) { return pattern.edge_distance(p) < radii.back(); };
  neighbours.around(call, near_edge, [&](Point p, const Offsets& offsets) {
    const size_t stop = std::ranges::upper_bound(radii, pattern.edge_distance(p)) - radii.begin();
    --centres[stop];
    bins.count(squares_of(offsets, squares),
               [stop, at = pairs.data()](size_t k, size_t /*i*/) { --at[std::max(k, stop)]; });
  });
  return {{pairs.begin(), pairs.end()}, centres};
}

RipleySums weighted_changes(const Call& call, const PointPattern& pattern, std::span<const double> radii,
                            Correction correction) {
  const RadiusBins bins(radii);
  RipleySums changes{std::vector<double>(radii.size()), std::vector<double>(radii.size())};
  changes.scale[0] = pattern.count() - 1;
  weigh_pairs(call, pattern, radii.back(), correction, [&](std::span<const double> squares, const double* weights) {
    bins.count(squares, [weights, at = changes.pairs.data()](size_t k, size_t i) { at[k] += weights[i]; });
  });
  return changes;
}

}  // namespace

Correction correction_named(const std::string& name) {
  return name == "isotropic" ? Correction::isotropic : name == "border" ? Correction::border : Correction::translation;
}

void weigh_pairs(const Call& call, const PointPattern& pattern, double reach, Correction correction,
                 const PairVisit& visit) {
  const Neighbours neighbours(pattern.points, reach);
  std::vector<double> squares, weights;
  if (correction == Correction::translation) {
    neighbours.pairs(call, [&](const Offsets& offsets) {
      vectorised([&offsets, out = room_for(weights, offsets.count), width = pattern.window.width(),
                  height = pattern.window.height()] {
        for (size_t i = 0; i < offsets.count; ++i) {
          const double overlap = (width - std::abs(offsets.dx[i])) * (height - std::abs(offsets.dy[i]));
          out[i] = 2 * std::min(width * height / overlap, heaviest_pair);
        }
      });
      visit(squares_of(offsets, squares), weights.data());
    });
    return;
  }
  // An isotropic weight is 1 unless the circle leaves the window, so only points near the edge need a second look.
  neighbours.pairs(call, [&](const Offsets& offsets) {
    if (weights.size() < offsets.count) weights.resize(offsets.count, 2);
    visit(squares_of(offsets, squares), weights.data());
  });
  const auto near_edge = [&](Point p) { return pattern.edge_distance(p) < reach; };
  neighbours.around(call, near_edge, [&](Point p, const Offsets& offsets) {
    const std::span<const double> own = squares_of(offsets, squares);
    visit(own, excess_weights(pattern.window, p, reach, own, weights));
  });
}

std::vector<double> RipleySums::k() const {
  std::vector<double> values(pairs.size());
  for (size_t i = 0; i < values.size(); ++i) values[i] = scale[i] > 0 ? pairs[i] / scale[i] : unknown;
  return values;
}

RipleySums ripley_sums(const Call& call, const PointPattern& pattern, std::span<const double> radii,
                       Correction correction) {
  // Both lists first hold the changes from one radius to the next.
  RipleySums sums = correction == Correction::border ? border_changes(call, pattern, radii)
                                                     : weighted_changes(call, pattern, radii, correction);
  for (std::vector<double>* list : {&sums.pairs, &sums.scale})
    std::partial_sum(list->begin(), list->end(), list->begin());
  for (double& scale : sums.scale) scale *= pattern.intensity();
  return sums;
}

}  // namespace germgrain::mosaics
