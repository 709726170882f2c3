#include "host/engine/observation.hpp"

#include <algorithm>

#include "host/engine/conversion.hpp"

namespace germgrain::host {
namespace {

template <class Work>
Observation attempt(const Work& work) {
  try {
    return {work()};
  } catch (const InputError& fault) {
    return {std::nullopt, fault.what()};
  }
}

class BandObserver {
 public:
  BandObserver(const Bands& image, std::span<const EstimatorRef> estimators, const Call& call)
      : like_(image.like), estimators_(estimators), call_(call) {
    // A threshold that was guessed for each band would differ between them.
    if (!image.binary && std::any_of(estimators.begin(), estimators.end(), needs_phases))
      threshold_ = choose_threshold(call, like_.channels == 3 ? mapped(image, 1, to_grey) : image);
  }

  int widest_halo() const {
    int widest = 0;
    for (const EstimatorRef& estimator : estimators_)
      if (estimator) widest = std::max(widest, halo_of(estimator));
    return widest;
  }

  std::vector<Observation> observe(const Data& band, const Box& core) const {
    std::vector<Observation> parts(estimators_.size());
    HeldData phases(band);
    if (threshold_) phases.set_pixels(to_binary(band.channels == 3 ? to_grey(band).data() : band, *threshold_));
    for (size_t i = 0; i < parts.size(); ++i) {
      const EstimatorRef& estimator = estimators_[i];
      if (!estimator) continue;
      const int halo = halo_of(estimator), top = std::max(0, core.y0 - halo);
      Data data =
          part_of(needs_phases(estimator) ? phases.data() : band, top, std::min(band.height, core.y1 + halo) - top);
      data.core = {0, core.y0 - top, band.width, core.y1 - top};
      if (is_observed(data)) parts[i] = attempt([&] { return estimator.observe(call_, data); });
    }
    return parts;
  }

  void merge(std::vector<Observation>& sums, std::vector<Observation>& parts) const {
    for (size_t i = 0; i < sums.size(); ++i) {
      if (!sums[i].fault.empty()) continue;
      if (sums[i].tally && parts[i].tally) {
        sums[i] = attempt([&] { return estimators_[i].merge(call_, *sums[i].tally, *parts[i].tally); });
      } else if (parts[i].tally || !parts[i].fault.empty()) {
        sums[i] = std::move(parts[i]);
      }
    }
  }

 private:
  static bool needs_phases(const EstimatorRef& estimator) {
    return estimator && (estimator.traits().reads & (reads::binary | reads::grey | reads::colour)) == reads::binary;
  }

  int halo_of(const EstimatorRef& estimator) const {
    const EstimatorTraits traits = estimator.traits();
    return static_cast<int>(
        std::min<double>(std::ceil(traits.halo / like_.frame.pixel_size) + traits.halo_pixels, like_.height));
  }

  const Data& like_;
  std::span<const EstimatorRef> estimators_;
  const Call& call_;
  std::optional<double> threshold_;
};

}  // namespace

bool is_measured_in_bands(const Data& like, std::span<const EstimatorRef> estimators) {
  return like.count() > max_unbanded_pixels &&
         std::all_of(estimators.begin(), estimators.end(),
                     [](const EstimatorRef& estimator) { return !estimator || estimator.traits().local; });
}

std::vector<Observation> observe_whole(const Data& data, std::span<const EstimatorRef> estimators, const Call& call) {
  std::vector<Observation> observations(estimators.size());
  for (size_t i = 0; i < estimators.size(); ++i)
    if (estimators[i]) observations[i] = attempt([&] { return estimators[i].observe(call, data); });
  return observations;
}

std::vector<Observation> observe_in_bands(const Bands& image, std::span<const EstimatorRef> estimators,
                                          const Call& call, const Executor& executor) {
  const BandObserver observer(image, estimators, call);
  const int halo = observer.widest_halo();
  BandQueue queue(image, std::max(band_rows(image.like.width), 2 * halo), halo);
  std::vector<Observation> sums(estimators.size());
  executor.ordered(queue.size(), [&](size_t k) {
    call.check_cancelled();
    return [&, k, parts = observer.observe(queue.take(k)->data(), queue.core(k))]() mutable {
      observer.merge(sums, parts);
      call.progress(static_cast<double>(k) / static_cast<double>(queue.size()));
    };
  });
  return sums;
}

}  // namespace germgrain::host
