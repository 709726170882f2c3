#include "measures/void_counts.hpp"

#include <germgrain/toolkit/distance.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace germgrain::closed_sets {
namespace {

// A radius that is a whole number of pixels, but for the rounding of its unit, holds the pixel at that distance.
constexpr double rounding = 1e-9;

// Turns squared distances between pixel centres into the number of radii that they pass.
class Ladder {
 public:
  explicit Ladder(std::vector<uint32_t> rungs) : rungs_(std::move(rungs)) {
    if (rungs_.back() >= 1 << 16) return;
    table_.resize(rungs_.back() + 1);
    for (const uint32_t rung : rungs_) ++table_[rung];
    std::partial_sum(table_.begin(), table_.end(), table_.begin());
  }
  // The least squared distance that passes so many radii.
  uint32_t rung(size_t passed) const { return passed > 0 ? rungs_[passed - 1] : 0; }
  uint32_t top() const { return rungs_.back(); }
  bool tabulated() const { return !table_.empty(); }
  size_t passed(uint32_t square) const {
    if (tabulated()) return table_[std::min(square, top())];
    return std::upper_bound(rungs_.begin(), rungs_.end(), square) - rungs_.begin();
  }

 private:
  std::vector<uint32_t> rungs_, table_;
};

template <class Rung>
Ladder ladder(std::span<const double> radii, Rung rung) {
  std::vector<uint32_t> rungs;
  rungs.reserve(radii.size());
  for (const double radius : radii) rungs.push_back(uint32_t(std::min(rung(radius), 4e9)));
  return Ladder(std::move(rungs));
}

// Counts pixels by how many radii they are clear of the foreground, and of anything unseen.
class DiscCounter {
 public:
  DiscCounter(const Ladder& clear, size_t radii)
      : clear_(clear), counts_(radii + 1), squares_(clear.tabulated() ? lanes * (clear.top() + 1) : 0) {}

  void add(uint32_t square, size_t in_view) {
    counts_.places[in_view] += 1, counts_.starts[in_view] += square > 0;
    counts_.voids[std::min(in_view, clear_.passed(square))] += 1;
  }

  // The same for many pixels. Their distances are tallied as they are, and ranked at the end.
  void add(std::span<const uint32_t> squares, size_t in_view) {
    size_t x = 0;
    if (clear_.tabulated()) {
      const uint32_t most = clear_.rung(in_view);
      uint64_t* tally = squares_.data();
      const size_t end = squares.size() / lanes * lanes;
      for (; x < end; x += lanes) {
#pragma GCC unroll 4
        for (size_t lane = 0; lane < lanes; ++lane) ++tally[size_t(std::min(squares[x + lane], most)) * lanes + lane];
      }
      uint32_t starts = 0;
      for (size_t k = 0; k < end; ++k) starts += squares[k] > 0;
      counts_.places[in_view] += end, counts_.starts[in_view] += starts;
    }
    for (; x < squares.size(); ++x) add(squares[x], in_view);
  }

  VoidCounts finish() {
    for (size_t k = 0; k < squares_.size(); ++k) counts_.voids[clear_.passed(k / lanes)] += double(squares_[k]);
    for (std::vector<double>* counts : {&counts_.places, &counts_.starts, &counts_.voids}) {
      std::partial_sum(counts->rbegin(), counts->rend(), counts->rbegin());
      counts->erase(counts->begin());
    }
    return std::move(counts_);
  }

 private:
  static constexpr size_t lanes = 4;  // so that equal neighbours do not wait for one counter
  const Ladder& clear_;
  VoidCounts counts_;
  std::vector<uint64_t> squares_;
};

std::vector<VoidCounts> count_disc_voids(const uint8_t* pixels, const uint8_t* mask, int width, int height,
                                         std::span<const double> radii, std::span<const Box> boxes) {
  // A pixel is r from the frame when it is r + 1/2 from the first centre beyond it.
  const Ladder clear = ladder(radii, [](double r) { return std::floor(r * r * (1 + rounding)) + 1; });
  const Ladder view = ladder(radii, [](double r) { return std::ceil((r + 0.5) * (r + 0.5) * (1 - rounding)); });
  const int limit = int(std::min(radii.back() + 2, std::min(width, height) / 2.0 + 2));
  const DistanceMap to_foreground(pixels, width, height, DistanceMap::Target::nonzero, limit);
  std::optional<DistanceMap> to_unseen;
  if (mask) to_unseen.emplace(mask, width, height, DistanceMap::Target::zero, limit);

  std::vector<DiscCounter> counters(boxes.size(), DiscCounter(clear, radii.size()));
  std::vector<uint32_t> squares(width), unseen(width);
  for (int y = 0; y < height; ++y) {
    if (std::none_of(boxes.begin(), boxes.end(), [&](const Box& box) { return y >= box.y0 && y < box.y1; })) continue;
    to_foreground.squared_row(y, squares.data());
    if (mask) to_unseen->squared_row(y, unseen.data());
    const int depth = std::min({y + 1, height - y, limit});
    for (size_t k = 0; k < boxes.size(); ++k) {
      const Box& box = boxes[k];
      if (y < box.y0 || y >= box.y1) continue;
      const auto add_singly = [&](int first, int end) {
        for (int x = first; x < end; ++x) {
          const uint32_t frame = std::min({x + 1, width - x, depth});
          counters[k].add(squares[x], view.passed(mask ? std::min(frame * frame, unseen[x]) : frame * frame));
        }
      };
      // Between these columns the top or bottom of the frame is the nearest thing unseen.
      const int first = std::clamp(depth - 1, box.x0, box.x1);
      const int end = mask ? first : std::clamp(width - depth + 1, first, box.x1);
      add_singly(box.x0, first), add_singly(end, box.x1);
      counters[k].add(std::span(squares).subspan(first, end - first), view.passed(uint32_t(depth) * depth));
    }
  }
  std::vector<VoidCounts> counts;
  counts.reserve(counters.size());
  for (DiscCounter& counter : counters) counts.push_back(counter.finish());
  return counts;
}

// A set eroded by a probe that grows a pixel at a time.
class Erosion {
 public:
  Erosion(BitImage set, Probe probe) : set_(std::move(set)), before_(0, 0), probe_(probe) {}

  const BitImage& to(double radius) {
    for (; radius_ < std::min<double>(radius, std::max(set_.width(), set_.height())); ++radius_) {
      if (probe_ != Probe::downwards) step(1, 0);
      if (probe_ != Probe::rightwards) step(0, 1);
    }
    return set_;
  }

 private:
  void step(int dx, int dy) {
    before_ = set_;
    set_.intersect(before_, dx, dy);
    if (probe_ == Probe::square) set_.intersect(before_, -dx, -dy);
  }

  BitImage set_, before_;
  Probe probe_;
  int radius_ = 0;
};

}  // namespace

std::vector<VoidCounts> count_voids(const uint8_t* pixels, const uint8_t* mask, int width, int height, Probe probe,
                                    std::span<const double> radii, std::span<const Box> boxes) {
  if (probe == Probe::disc) return count_disc_voids(pixels, mask, width, height, radii, boxes);
  const BitPhases phases(pixels, mask, width, height);
  Erosion in_view(phases.seen, probe), clear(phases.background, probe);
  std::vector<VoidCounts> counts(boxes.size(), VoidCounts(radii.size()));
  for (size_t r = 0; r < radii.size(); ++r) {
    const BitImage& places = in_view.to(std::ceil(radii[r] * (1 - rounding) - 0.5));
    BitImage starts = places, voids = places;
    starts.intersect(phases.background);
    voids.intersect(clear.to(std::floor(radii[r] * (1 + rounding))));
    for (size_t k = 0; k < boxes.size(); ++k) {
      counts[k].places[r] = places.count(boxes[k]);
      counts[k].starts[r] = starts.count(boxes[k]);
      counts[k].voids[r] = voids.count(boxes[k]);
    }
  }
  return counts;
}

BitImage eroded(const BitImage& set, std::span<const std::array<int, 2>> offsets) {
  BitImage result = BitImage::full(set.width(), set.height());
  for (const auto& [dx, dy] : offsets) result.intersect(set, dx, dy);
  return result;
}

}  // namespace germgrain::closed_sets
