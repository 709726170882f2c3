// The level law from the histogram, then the sizes' intensities by non-negative least squares.
#include "arrangement.hpp"

#include <germgrain/math.hpp>

#include <algorithm>
#include <array>
#include <numeric>

#include "convex_shape.hpp"

namespace germgrain::primitives {
namespace {

using LevelLaw = std::array<double, 256>;

/// P(X(p) ≤ t and X(p + lag) ≤ t) for each level t; all 0 if no pair is observed.
LevelLaw both_at_most(std::span<const Surface> images, Pixel lag) {
  LevelLaw law{};
  for (const Surface& image : images) {
    for (int y = 0; y + lag.y < image.height; ++y) {
      for (int x = std::max(0, -lag.x); x < std::min(image.width, image.width - lag.x); ++x) {
        const double a = image(x, y), b = image(x + lag.x, y + lag.y);
        if (a != nothing && b != nothing) law[static_cast<int>(std::max(a, b))] += 1;
      }
    }
  }
  std::partial_sum(law.begin(), law.end(), law.begin());
  const double pairs = std::max(law.back(), 1.0);
  for (double& chance : law) chance /= pairs;
  return law;
}

/// Groups the levels above the background into classes that are narrow both in value and in share of the image. Each
/// takes the number of layers of grains that the histogram implies, and stands at its pixels' mean.
void fit_levels(const LevelLaw& at_most, int background, Arrangement& fitted) {
  constexpr double widest_share = 1.0 / 40, least_share = 1e-3;
  constexpr int widest_span = 8;
  double moment = 0;
  for (int from = background, t = background + 1; t < 256; ++t) {
    moment += t * (at_most[t] - at_most[t - 1]);
    const double share = at_most[t] - at_most[from];
    const bool full = share >= widest_share || (t - from >= widest_span && share >= least_share);
    if (share == 0 || !(full || t == 255)) continue;
    fitted.levels.push_back(moment / share);
    fitted.level_weights.push_back(portable::log(at_most[t] / at_most[from]));
    from = t;
    moment = 0;
  }
}

/// How many pixels of each height the union of a grain and its shifted copy has.
LevelLaw union_heights(const Element& grain, Pixel lag) {
  const auto height = [&](int x, int y) {
    return x >= 0 && x < grain.width && y >= 0 && y < grain.height ? grain(x, y) : nothing;
  };
  LevelLaw counts{};
  for (int y = 0; y < grain.height + lag.y; ++y) {
    for (int x = std::min(0, lag.x); x < grain.width + std::max(0, lag.x); ++x) {
      const double top = std::max(height(x, y), height(x - lag.x, y - lag.y));
      if (top != nothing) counts[static_cast<int>(std::min(top, 255.0))] += 1;
    }
  }
  return counts;
}

/// The x ≥ 0 that minimises |A x − b|, from AᵀA and Aᵀb, one coordinate at a time.
std::vector<double> non_negative_solution(const Plane<double>& gram, const std::vector<double>& projection) {
  std::vector<double> x(projection.size());
  for (int round = 0; round < 20000; ++round) {
    for (int i = 0; i < gram.width; ++i) {
      const double slope = std::inner_product(x.begin(), x.end(), &gram(0, i), -projection[i]);
      if (gram(i, i) > 0) x[i] = std::max(0.0, x[i] - slope / gram(i, i));
    }
  }
  return x;
}

/// Each size's share of all the area of grains. `fitted.levels` are still values of the image, not of a grain's foot.
std::vector<double> area_shares(std::span<const Surface> images, std::span<const Element> grains,
                                const LevelLaw& single, const Arrangement& fitted, double mean_height) {
  // The thresholds, and at each the share of grains whose pixel of a given height exceeds it.
  std::vector<int> thresholds;
  std::vector<LevelLaw> exceeds;
  for (int t = static_cast<int>(fitted.background); single[t] < 1; ++t) {
    if (!thresholds.empty() && single[t] - single[thresholds.back()] < 0.05) continue;
    thresholds.push_back(t);
    LevelLaw& share = exceeds.emplace_back();
    for (int height = 0; height < 256; ++height) {
      for (size_t j = 0; j < fitted.levels.size(); ++j) {
        if (fitted.levels[j] - mean_height + height > t) share[height] += fitted.level_weights[j];
      }
    }
  }
  const auto reaching = [&](const LevelLaw& heights, size_t k) {
    return std::inner_product(heights.begin(), heights.end(), exceeds[k].begin(), 0.0);
  };
  const int count = static_cast<int>(grains.size());
  Plane<double> gram(count, count);
  std::vector<double> projection(count), row(count);
  std::vector<LevelLaw> alone, joined(count);
  for (const Element& grain : grains) alone.push_back(union_heights(grain, {}));
  const auto add_lag = [&](Pixel lag, double importance) {
    const LevelLaw both = both_at_most(images, lag);
    for (int n = 0; n < count; ++n) joined[n] = union_heights(grains[n], lag);
    for (size_t k = 0; k < thresholds.size(); ++k) {
      const double one = single[thresholds[k]], two = both[thresholds[k]];
      if (two == 0 || reaching(alone[0], k) == 0) continue;
      // Both sides are the correlation of grains: 2 − log P(pair) / log P(pixel).
      const double seen = 2 - portable::log(two) / portable::log(one), weight = importance * one * (1 - one);
      for (int n = 0; n < count; ++n) row[n] = 2 - reaching(joined[n], k) / reaching(alone[n], k);
      for (int n = 0; n < count; ++n) {
        projection[n] += weight * row[n] * seen;
        for (int m = 0; m < count; ++m) gram(m, n) += weight * row[n] * row[m];
      }
    }
  };
  // Lag 0 makes the shares add up to 1. Short lags are the best measured, and what the eye sees first.
  add_lag({}, 40);
  for (const int lag : {1, 2, 3, 4, 6, 8, 12, 16, 24, 32}) {
    for (const Pixel way : {Pixel{1, 0}, Pixel{0, 1}, Pixel{1, 1}, Pixel{-1, 1}}) {
      if (lag <= grains.back().width) add_lag({lag * way.x, lag * way.y}, 1.0 / lag);
    }
  }
  return non_negative_solution(gram, projection);
}

}  // namespace

Arrangement fit_arrangement(std::span<const Surface> images, const Element& primitive) {
  // Covering all but this share of the plane takes about five layers of grains.
  constexpr double uncovered = 0.005, negligible = 0.005;
  const LevelLaw single = both_at_most(images, {});
  int background = 0;
  while (single[background] == 0 || (single[background] < uncovered && single[background + 1] < 1)) ++background;
  Arrangement fitted{.background = static_cast<double>(background)};
  fit_levels(single, background, fitted);
  const double layers = -portable::log(single[background]);
  for (double& weight : fitted.level_weights) weight /= layers;

  std::vector<Element> grains;
  std::vector<double> sizes, areas, volumes;
  Element grain = primitive;
  int size = 1;
  for (const int wanted : {1, 2, 3, 4, 5, 6, 8, 11, 16, 23, 32}) {
    if (wanted > 1 && 4 * wanted > std::min(images[0].width, images[0].height)) break;
    for (; size < wanted; ++size) grain = minkowski_sum(grain, square_growth());
    grains.push_back(grain);
    sizes.push_back(size);
    areas.push_back(std::ranges::count_if(grain.values, [](double height) { return height != nothing; }));
    volumes.push_back(0);
    for (const double height : grain.values) volumes.back() += std::max(height, 0.0);
  }
  const size_t middle = std::min<size_t>(2, grains.size() - 1);
  std::vector<double> shares = area_shares(images, grains, single, fitted, volumes[middle] / areas[middle]);
  if (std::ranges::max(shares) < negligible) shares[0] = 1;
  for (double& share : shares) share = share < negligible ? 0 : share;

  const double all_shares = std::accumulate(shares.begin(), shares.end(), 0.0);
  double mean_height = 0;
  for (size_t n = 0; n < shares.size(); ++n) {
    if (shares[n] == 0) continue;
    fitted.sizes.push_back(sizes[n]);
    fitted.size_weights.push_back(layers * shares[n] / all_shares / areas[n]);
    fitted.intensity += fitted.size_weights.back();
    mean_height += shares[n] / all_shares * volumes[n] / areas[n];
  }
  for (double& weight : fitted.size_weights) weight /= fitted.intensity;
  for (double& level : fitted.levels) level -= mean_height;
  return fitted;
}

}  // namespace germgrain::primitives
