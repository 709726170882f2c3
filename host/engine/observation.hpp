// Estimators at work on one sample: on all of it at once, or on a large image in bands.
#pragma once

#include <germgrain/estimator.hpp>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/engine/bands.hpp"
#include "host/engine/executor.hpp"

namespace germgrain::host {

/// An image larger than this is measured in bands, if all its estimators can be fed so.
inline constexpr size_t max_unbanded_pixels = 1 << 24;

struct Observation {
  std::optional<Value> tally;  ///< none if the estimator was left out, or failed
  std::string fault;           ///< the message of its InputError

  /// Throws the fault if there was one. Null if the estimator was left out.
  Value* tally_or_fault() {
    if (!fault.empty()) throw InputError(fault);
    return tally ? &*tally : nullptr;
  }
};

/// In these, an empty reference stands for an estimator that is left out.
bool is_measured_in_bands(const Data& like, std::span<const EstimatorRef> estimators);
std::vector<Observation> observe_whole(const Data& data, std::span<const EstimatorRef> estimators, const Call& call);
/// One pass serves all the estimators. A fault in reading or making the image is thrown.
std::vector<Observation> observe_in_bands(const Bands& image, std::span<const EstimatorRef> estimators,
                                          const Call& call, const Executor& executor);

}  // namespace germgrain::host
