#include "host/engine/conversion.hpp"

#include <germgrain/estimator.hpp>

#include <algorithm>
#include <array>

namespace germgrain::host {
namespace {

/// The split that leaves the most variance between the two classes: Otsu (1979). Where several do, as across an empty
/// stretch of the histogram, their middle.
double otsu_threshold(const Data& grey, double least, double most) {
  constexpr int bins = 1024;
  const double per_value = bins / (most - least);
  std::array<double, bins> counts{};
  for (size_t i = 0; i < grey.count(); ++i)
    if (grey.observed(i)) ++counts[std::min(bins - 1, static_cast<int>((grey.floats[i] - least) * per_value))];
  double count = 0, sum = 0;
  for (int k = 0; k < bins; ++k) count += counts[k], sum += k * counts[k];
  double below = 0, sum_below = 0, best = -1;
  int first = 0, last = 0;
  for (int k = 0; k + 1 < bins; ++k) {
    below += counts[k], sum_below += k * counts[k];
    const double between = square(sum * below - sum_below * count) / (below * (count - below));
    if (between > best) best = between, first = k;
    if (between == best) last = k;
  }
  return least + ((first + last) / 2.0 + 1) / per_value;
}

}  // namespace

Sample to_grey(const Data& colour) {
  Sample grey(colour);
  float* out = grey.make_floats();
  for (const float* rgb = colour.floats; rgb != colour.floats + 3 * colour.count(); rgb += 3)
    *out++ = static_cast<float>(0.2126 * rgb[0] + 0.7152 * rgb[1] + 0.0722 * rgb[2]);
  return grey;
}

Sample to_binary(const Data& grey, double threshold) {
  Sample binary(grey);
  std::transform(grey.floats, grey.floats + grey.count(), binary.make_bytes(),
                 [&](float value) { return value >= threshold; });
  return binary;
}

PhaseSplit split_phases(const Data& grey) {
  float least = INFINITY, most = -INFINITY;
  for (size_t i = 0; i < grey.count(); ++i)
    if (grey.observed(i)) least = std::min(least, grey.floats[i]), most = std::max(most, grey.floats[i]);
  if (!(least < most)) return {0.5, false};
  for (size_t i = 0; i < grey.count(); ++i)
    if (grey.floats[i] > least && grey.floats[i] < most && grey.observed(i))
      return {otsu_threshold(grey, least, most), true};
  return {(static_cast<double>(least) + most) / 2, false};
}

Readable::Readable(const Call& call, const Data& data, uint32_t reads) : data_(data) {
  const auto takes = [&](uint32_t kinds) { return (reads & kinds) != 0; };
  if (data.points) {
    if (!takes(reads::points)) throw InputError("it measures images, and this is a point pattern");
    return;
  }
  if (!takes(reads::binary | reads::grey | reads::colour))
    throw InputError("it measures point patterns, and this is an image");
  if (data_.bytes) {
    if (takes(reads::binary)) return;
    Sample grey(data_);
    std::copy_n(data_.bytes, data_.count(), grey.make_floats());
    adopt(std::move(grey));
  }
  if (data_.channels == 3) {
    if (takes(reads::colour)) return;
    adopt(to_grey(data_));
  }
  if (takes(reads::grey)) return;
  if (takes(reads::colour)) {
    Sample colour(data_);
    float* out = colour.make_floats(3);
    for (size_t i = 0; i < 3 * data_.count(); ++i) out[i] = data_.floats[i / 3];
    adopt(std::move(colour));
    return;
  }
  const PhaseSplit split = split_phases(data_);
  if (split.guessed)
    call.warn(
        "a measure of two phases was given more than two greys, which were split by Otsu's method, the brighter "
        "being the foreground; to choose, set threshold and phase on the input, or wrap the model in `threshold`");
  adopt(to_binary(data_, split.threshold));
}

void Readable::adopt(Sample converted) {
  const Key* labels = data_.labels;
  held_ = std::move(converted);
  data_ = held_.data();
  data_.labels = labels;
}

}  // namespace germgrain::host
