#include "neighbours.hpp"

#include <numeric>

#include "close_points.hpp"

namespace germgrain::mosaics {

double square_limit(double r) {
  double limit = square(r);
  while (std::sqrt(limit) > r) limit = std::nextafter(limit, 0.0);
  while (limit < infinity && std::sqrt(std::nextafter(limit, infinity)) <= r) limit = std::nextafter(limit, infinity);
  return limit;
}

Neighbours::Neighbours(std::span<const Point> points, double reach)
    : count_(points.size()),
      reach_(reach),
      limit_(square_limit(reach)),
      band_(count_ + 1, infinity),
      x_(count_ + point_padding),
      y_(count_ + point_padding) {
  Rect box(infinity, infinity, -infinity, -infinity);
  for (const Point& p : points)
    box = {std::min(box.x0, p.x), std::min(box.y0, p.y), std::max(box.x1, p.x), std::max(box.y1, p.y)};
  const double per_height = 1 / std::max({reach * (1 + 1e-6), 1e-9 * box.height(), 1e-300});
  const auto band = [&](Point p) { return std::floor((p.y - box.y0) * per_height); };

  // The bands, laid end to end, are cut into a bucket for each point, which leaves little to sort.
  const double per_width = 1 / std::max(box.width() * (1 + 1e-6), 1e-300);
  const double per_band = static_cast<double>(count_) / (band({0, box.y1}) + 1);
  const auto bucket = [&](Point p) { return static_cast<uint32_t>((band(p) + (p.x - box.x0) * per_width) * per_band); };
  std::vector<uint32_t> starts(count_ + 2);
  for (const Point& p : points) ++starts[bucket(p)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Point> sorted(count_);
  for (const Point& p : points) sorted[--starts[bucket(p)]] = p;
  const auto before = [&](Point a, Point b) { return band(a) != band(b) ? band(a) < band(b) : a.x < b.x; };
  for (size_t i = 0; i <= count_; ++i)
    if (starts[i + 1] - starts[i] > 1) std::sort(sorted.begin() + starts[i], sorted.begin() + starts[i + 1], before);
  for (size_t i = 0; i < count_; ++i) band_[i] = band(sorted[i]), x_[i] = sorted[i].x, y_[i] = sorted[i].y;
}

void Neighbours::advance(Run& run, double band, double x) const {
  auto [begin, end] = run;
  while (band_[begin] < band || (band_[begin] == band && x - x_[begin] > reach_)) ++begin;
  while (band_[end] < band || (band_[end] == band && x_[end] - x <= reach_)) ++end;
  run = {begin, end};
}

void Neighbours::gather(size_t point, Run others, Offsets& found) const {
  const size_t count = others.end - others.begin, room = found.count + count + point_padding;
  if (found.dx.size() < room) found.dx.resize(2 * room), found.dy.resize(2 * room);
  found.count += close_offsets(&x_[others.begin], &y_[others.begin], count, {x_[point], y_[point]}, limit_,
                               &found.dx[found.count], &found.dy[found.count]);
}

void Neighbours::pairs(const Call& call, const std::function<void(const Offsets&)>& visit) const {
  constexpr size_t batch = 400;  // with what is made of it, it stays in the first cache
  Offsets found;
  Run own, below;
  for (size_t i = 0; i < count_; ++i) {
    if (i % 256 == 0) call.check_cancelled();
    own.begin = i, advance(own, band_[i], x_[i]), advance(below, band_[i] + 1, x_[i]);
    gather(i, {i + 1, own.end}, found), gather(i, below, found);
    if (found.count >= batch || i + 1 == count_) visit(found), found.count = 0;
  }
}

void Neighbours::around(const Call& call, const std::function<bool(Point)>& wanted,
                        const std::function<void(Point, const Offsets&)>& visit) const {
  Offsets found;
  Run above, own, below;
  for (size_t i = 0; i < count_; ++i) {
    if (i % 256 == 0) call.check_cancelled();
    const Point point{x_[i], y_[i]};
    if (!wanted(point)) continue;
    advance(above, band_[i] - 1, point.x), advance(own, band_[i], point.x), advance(below, band_[i] + 1, point.x);
    found.count = 0;
    for (const Run others : {above, {own.begin, i}, {i + 1, own.end}, below}) gather(i, others, found);
    visit(point, found);
  }
}

}  // namespace germgrain::mosaics
