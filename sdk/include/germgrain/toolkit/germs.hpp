// Building blocks for point processes: Poisson germs keyed by cells of the plane, and periodic repetition.
#pragma once

#include <germgrain/point_process.hpp>

#include <functional>

namespace germgrain {

/// More germs than this in one request is refused, as the limit "germs a tile".
inline constexpr double max_germs = 3e7;

/// Throws InputError if that many germs are over the limit.
void check_germ_count(double expected);

/// Appends the germs of a Poisson process, and honours the request's copy, share and cell and the frame's period.
/// Raising the intensity only adds germs.
void poisson_germs(Key key, double intensity, const Frame& frame, const GermRequest& request, Batch& out);

/// Appends the germs in `rects` of the pattern that repeats one period for ever. All copies of a germ have its key.
/// `within(rect, out)` appends the germs of a rectangle inside the period.
void repeat_germs(const Rect& period, std::span<const Rect> rects,
                  const std::function<void(const Rect&, Batch&)>& within, Batch& out);

/// A fixed pattern that finds its germs in a rectangle without visiting the others.
class GermIndex {
 public:
  GermIndex() = default;
  explicit GermIndex(const Batch& germs);
  /// Appends those in the rectangle.
  void find(const Rect& rect, Batch& out) const;
  /// Appends those in the rects; with `period`, of the pattern in it repeated.
  void find(std::span<const Rect> rects, const Rect* period, Batch& out) const;
  const Batch& germs() const { return germs_; }

 private:
  Batch germs_;                   ///< in bands of equal count by y, and by x within each band
  std::vector<double> band_top_;  ///< the least y of each band
  size_t band_size_ = 1;
};

}  // namespace germgrain
