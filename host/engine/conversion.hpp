// Between binary, grey and colour images.
#pragma once

#include <germgrain/call.hpp>

#include "host/engine/phase_split.hpp"

namespace germgrain::host {

/// The luminance of linear RGB.
Sample to_grey(const Data& colour);

/// The least float that is at least the threshold. Floats are compared with a float much faster than with a double.
float least_float_from(double threshold);

/// 1 where the value is at least the threshold.
Sample to_binary(const Data& grey, double threshold);

/// For an estimator that needs two phases. Warns if the threshold is a guess.
double choose_threshold(const Call& call, const Bands& grey);

/// Data as the nearest kind among `reads`. Throws InputError if there is none.
HeldData as_readable(const Call& call, const Data& data, uint32_t reads);

}  // namespace germgrain::host
