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
bool are_local(std::span<const EstimatorRef> estimators);
/// Local estimators take even such an image in bands if it is large, which keeps their work in the cache and shares it.
std::vector<Observation> observe_whole(const Data& data, std::span<const EstimatorRef> estimators, const Call& call,
                                       const Executor& executor);
/// One pass serves all the estimators, which must be local. A fault in reading or making the image is thrown.
std::vector<Observation> observe_in_bands(const Bands& image, std::span<const EstimatorRef> estimators,
                                          const Call& call, const Executor& executor);

}  // namespace germgrain::host
