// Between binary, grey and colour images.
#pragma once

#include <germgrain/call.hpp>
#include <germgrain/data.hpp>

namespace germgrain::host {

/// The luminance of linear RGB, by the weights of ITU-R BT.709.
Sample to_grey(const Data& colour);

/// 1 where the value is at least the threshold.
Sample to_binary(const Data& grey, double threshold);

struct PhaseSplit {
  double threshold;
  bool guessed;  ///< the image has more than two values
};

/// Between the two values of a grey image, or else by Otsu's method. An image of one value is split at one half.
PhaseSplit split_phases(const Data& grey);

/// Data as the nearest kind among `reads`. Throws InputError if there is none, and warns of a guessed threshold.
class Readable {
 public:
  Readable(const Call& call, const Data& data, uint32_t reads);
  const Data& data() const { return data_; }

 private:
  void adopt(Sample converted);
  Data data_;
  Sample held_;
};

}  // namespace germgrain::host
