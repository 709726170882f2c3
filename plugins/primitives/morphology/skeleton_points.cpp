// Images and heights are floats held as doubles, so their sums and differences are exact and can be compared for
// equality.
#include "skeleton_points.hpp"

#include <algorithm>

#include "parameters.hpp"

namespace germgrain::primitives {
namespace {

/// Calls visit(pixel) where the grain makes the opening, until that returns false. True if it never did.
template <class Visit>
bool wherever_seen(const SkeletonPoints& skeleton, const SkeletonPoint& point, double ground, double tolerance,
                   const Visit& visit) {
  const Element& grain = skeleton.grains[point.size - 1];
  for (int y = 0; y < grain.height; ++y) {
    const double* top = &skeleton.opening(point.x, point.y + y);
    for (int x = 0; x < grain.width; ++x) {
      const bool seen = point.level + grain(x, y) >= top[x] - tolerance && top[x] - tolerance > ground;
      if (seen && !visit(top + x - skeleton.opening.values.data())) return false;
    }
  }
  return true;
}

/// Whether the dilation is that high at one pixel. Few pixels ask, so it is not worth making whole.
bool reaches(const Surface& image, const Element& element, int x, int y, double level) {
  double highest = nothing;
  for (int v = 0; v <= std::min(y, element.height - 1); ++v) {
    for (int u = 0; u <= std::min(x, element.width - 1); ++u)
      highest = std::max(highest, image(x - u, y - v) + element(u, v));
  }
  return highest >= level;
}

}  // namespace

SkeletonPoints find_skeleton(const Call& call, const Surface& image, const Element& primitive, const Element& growth,
                             double ground, int max_size) {
  const double summit = value_range(primitive).second;
  Surface erosion = erode(image, primitive), next;
  SkeletonPoints skeleton{{}, {primitive}, dilate(erosion, primitive)};
  for (double& value : skeleton.opening.values) value = std::max(value, ground);
  for (int size = 1;; ++size) {
    call.check_cancelled();
    next = erode(erosion, growth, std::move(next));
    const bool last =
        size == max_size || std::ranges::none_of(next.values, [&](double level) { return level + summit > ground; });
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        const double level = erosion(x, y);
        if (level + summit > ground && (last || !reaches(next, growth, x, y, level)))
          skeleton.points.push_back({x, y, size, level});
      }
    }
    std::swap(erosion, next);
    if (last) return skeleton;
    skeleton.grains.push_back(minkowski_sum(skeleton.grains.back(), growth));
  }
}

void drop_redundant(const Call& call, SkeletonPoints& skeleton, double ground, double tolerance) {
  std::vector<int> makers(skeleton.opening.values.size());
  const auto count = [&](const SkeletonPoint& point, int change) {
    wherever_seen(skeleton, point, ground, tolerance, [&](std::ptrdiff_t pixel) {
      makers[pixel] += change;
      return true;
    });
  };
  for (const SkeletonPoint& point : skeleton.points) {
    call.check_cancelled();
    count(point, 1);
  }
  std::vector<SkeletonPoint> needed;
  for (const SkeletonPoint& point : skeleton.points) {
    call.check_cancelled();
    if (wherever_seen(skeleton, point, ground, tolerance, [&](std::ptrdiff_t pixel) { return makers[pixel] > 1; })) {
      count(point, -1);
    } else {
      needed.push_back(point);
    }
  }
  skeleton.points = std::move(needed);
}

Value skeleton_picture(const SkeletonPoints& skeleton, double sign) {
  const Surface& opening = skeleton.opening;
  const auto [low, high] = value_range(opening);
  std::vector<double> colours;
  colours.reserve(3 * opening.values.size());
  for (const double value : opening.values) {
    const double grey = high > low ? (value - low) / (high - low) : 0;
    colours.insert(colours.end(), 3, 0.6 * (sign > 0 ? grey : 1 - grey));
  }
  for (const SkeletonPoint& point : skeleton.points) {
    const Element& grain = skeleton.grains[point.size - 1];
    const std::size_t row = point.y + grain.height / 2, at = 3 * (row * opening.width + point.x + grain.width / 2);
    colours[at] = 1;
    colours[at + 1] = 3.0 / (point.size + 2);
    colours[at + 2] = 0;
  }
  return Value::array(std::move(colours), {static_cast<size_t>(opening.height), static_cast<size_t>(opening.width), 3});
}

}  // namespace germgrain::primitives
