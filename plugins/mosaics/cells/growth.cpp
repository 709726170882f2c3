#include "growth.hpp"

#include <germgrain/data.hpp>
#include <germgrain/toolkit/scan.hpp>

#include <algorithm>
#include <numeric>

namespace germgrain::mosaics {
namespace {

/// Halves the grid again and again, dropping the nuclei that are later than some other all over a box. An arrival time
/// lies above its tangent plane, by no more than its curvature allows, which bounds what one can gain on another.
class GrowthTree {
 public:
  GrowthTree(std::span<const Nucleus> nuclei, const Grid& grid, double depth)
      : nuclei_(nuclei), grid_(grid), depth_(depth), rivals_(nuclei.size()) {
    growth_.first.resize(grid.count()), growth_.present.resize(nuclei.size());
    if (depth > 0) growth_.border.assign(grid.count(), no_region);
    std::iota(rivals_.begin(), rivals_.end(), 0);
    divide({0, 0, grid.width, grid.height}, 0);
  }
  Growth take() { return std::move(growth_); }

 private:
  static constexpr int leaf_side = 8;
  /// Where it passes the centre of a box.
  struct Front {
    double arrival;
    Point heading{0, 0};
    double curvature = 0;
  };

  /// The box's rivals are those from `start` to the end of the list.
  void divide(const Box& box, size_t start) {
    const Rect rect = grid_.part(box.x0, box.y0, box.width(), box.height()).rect();
    const double diagonal = portable::hypot(rect.width(), rect.height());
    const size_t end = rivals_.size();
    const Point centre{(rect.x0 + rect.x1) / 2, (rect.y0 + rect.y1) / 2};
    fronts_.resize(end - start);
    Front first{infinity};
    for (size_t i = start; i < end; ++i) {
      const Nucleus& own = nuclei_[rivals_[i]];
      const double dx = centre.x - own.x, dy = centre.y - own.y, radius = portable::hypot(dx, dy);
      const double curvature = 1 / (radius + 1e-9 * diagonal);
      fronts_[i - start] = {own.birth + radius, {dx * curvature, dy * curvature}, curvature};
      if (fronts_[i - start].arrival < first.arrival) first = fronts_[i - start];
    }
    const double soonest = first.arrival, bend = square(diagonal) * first.curvature / 8;
    for (size_t i = start; i < end; ++i) {
      const Front& own = fronts_[i - start];
      const double gain = (std::abs(own.heading.x - first.heading.x) * rect.width() +
                           std::abs(own.heading.y - first.heading.y) * rect.height()) /
                          2;
      if (own.arrival <= soonest + 1.001 * std::min(diagonal, gain + bend) + 2 * depth_) rivals_.push_back(rivals_[i]);
    }

    if (rivals_.size() == end + 1 || (box.width() <= leaf_side && box.height() <= leaf_side)) {
      growth_.latest = std::max(growth_.latest, soonest + diagonal / 2 + 2 * depth_);
      settle(box, rect, std::span(rivals_).subspan(end));
    } else {
      const auto half = [](int length) { return (length + 2 * leaf_side - 1) / (2 * leaf_side) * leaf_side; };
      const int x = std::min(box.x1, box.x0 + half(box.width())), y = std::min(box.y1, box.y0 + half(box.height()));
      for (const Box part :
           {Box{box.x0, box.y0, x, y}, {x, box.y0, box.x1, y}, {box.x0, y, x, box.y1}, {x, y, box.x1, box.y1}})
        if (!part.empty()) divide(part, end);
    }
    rivals_.resize(end);
  }

  void settle(const Box& box, const Rect& rect, std::span<const uint32_t> rivals) {
    for (const uint32_t i : rivals) {
      const Nucleus& own = nuclei_[i];
      const auto sooner = [&](uint32_t j) { return nuclei_[j].arrival(own.x, own.y) < own.birth; };
      if (rivals.size() == 1 || (rect.contains(own.x, own.y) && std::none_of(rivals.begin(), rivals.end(), sooner)))
        growth_.present[i] = 1;
    }
    double xs[leaf_side];
    for (int k = 0; k < leaf_side; ++k) xs[k] = grid_.sample_x(box.x0 + k);
    for (int row = box.y0; row < box.y1; ++row) {
      const size_t at = static_cast<size_t>(row) * grid_.width + box.x0;
      if (rivals.size() == 1) {
        std::fill_n(&growth_.first[at], box.width(), rivals[0]);
        continue;
      }
      const double y = grid_.sample_y(row);
      using Two [[gnu::vector_size(16)]] = double;
      Two soonest[leaf_side / 2], first[leaf_side / 2] = {};
      std::fill_n(soonest, leaf_side / 2, Two{infinity, infinity});
      for (const uint32_t i : rivals) {
        const Nucleus own = nuclei_[i];
        const Two index = Two{} + static_cast<double>(i);
#pragma GCC unroll 4
        for (int k = 0; k < leaf_side / 2; ++k) {
          const Two dx = Two{xs[2 * k], xs[2 * k + 1]} - own.x, squared = dx * dx + square(y - own.y);
          const Two arrival = own.birth + Two{std::sqrt(squared[0]), std::sqrt(squared[1])};
          first[k] = arrival < soonest[k] ? index : first[k];
          soonest[k] = arrival < soonest[k] ? arrival : soonest[k];
        }
      }
      for (int k = 0; k < box.width(); ++k) {
        const auto winner = static_cast<uint32_t>(first[k / 2][k % 2]);
        growth_.first[at + k] = winner, growth_.present[winner] = 1;
        const auto near = [&](uint32_t j) {
          return j != winner && distance_to_front(nuclei_[winner], nuclei_[j], {xs[k], y}, depth_) < depth_;
        };
        if (depth_ > 0 && std::any_of(rivals.begin(), rivals.end(), near)) growth_.border[at + k] = winner;
      }
    }
  }

  std::span<const Nucleus> nuclei_;
  Grid grid_;
  double depth_;
  std::vector<uint32_t> rivals_;
  std::vector<Front> fronts_;
  Growth growth_;
};

}  // namespace

Growth grow_cells(std::span<const Nucleus> nuclei, const Grid& grid, double border_depth) {
  if (nuclei.empty()) return {.latest = infinity};
  return GrowthTree(nuclei, grid, border_depth).take();
}

double distance_to_front(const Nucleus& own, const Nucleus& other, Point p, double limit) {
  if (other.arrival(p.x, p.y) - own.arrival(p.x, p.y) >= 2 * limit) return infinity;
  // The fronts meet on a branch of the hyperbola x = a sqrt(1 + y^2/b^2), whose foci are the nuclei.
  const double dx = other.x - own.x, dy = other.y - own.y, apart = portable::hypot(dx, dy);
  const double a = (other.birth - own.birth) / 2, b_squared = square(apart / 2) - a * a;
  if (b_squared <= 0) return infinity;
  const double x = ((p.x - own.x) * dx + (p.y - own.y) * dy) / apart - apart / 2;
  const double y = std::abs((p.y - own.y) * dx - (p.x - own.x) * dy) / apart;
  // On the point's own side of the axis, the distance has one minimum.
  double low = std::max(0.0, y - limit), high = y + limit;
  for (int step = 0; step < 20; ++step) {
    const double middle = (low + high) / 2, root = std::sqrt(1 + square(middle) / b_squared);
    ((a * root - x) * a * middle / (b_squared * root) + middle > y ? high : low) = middle;
  }
  return portable::hypot(a * std::sqrt(1 + square(low) / b_squared) - x, low - y);
}

}  // namespace germgrain::mosaics
