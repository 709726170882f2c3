// Models for `fit` to refine by simulation.
#pragma once

#include <germgrain/results.hpp>

namespace germgrain::closed_sets {

// Adds a model to the results' `candidates`. Each of its numbers is free, within a factor of five or, for alpha,
// within 3.
void offer_candidate(Results& results, std::string_view family, const Value& model);

}  // namespace germgrain::closed_sets
