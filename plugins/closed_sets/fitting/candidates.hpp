// Models for `fit` to refine by simulation.
#pragma once

#include <germgrain/results.hpp>

namespace germgrain::closed_sets {

// Each sets `candidates` from the results' `model`. Here each of its numbers is free within a factor of three.
void offer_model(Results& results, const std::string& family);
// To be tested as it stands, since a sample costs that many plain ones.
void offer_slow_model(Results& results, const std::string& family, double cost);
void offer_nothing(Results& results);

}  // namespace germgrain::closed_sets
