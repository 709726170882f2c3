// The birth and death chain of Gallego and Simó (2003), Algorithm 2, run on a torus until it has settled.
#pragma once

#include <germgrain/grain.hpp>

#include "models/packing.hpp"

namespace germgrain::closed_sets {

// The activity is exp(-alpha) times the domain's area. A round is the time in which a grain dies about once, and takes
// twice the activity in steps.
inline constexpr int first_rounds = 24;
inline constexpr double most_steps = 6e8;

struct Equilibrium {
  std::vector<Body> bodies;
  bool settled = false;
  int rounds = 0;
};

// Throws InputError if the grain makes anything but discs and ellipses.
Equilibrium run_gibbs_chain(const Call& call, Key key, const GrainRef& grain, const Rect& domain, double activity);

// So many of the grain's shapes, at uniform places.
std::vector<Body> propose_bodies(const Call& call, Random& random, const GrainRef& grain, const Rect& domain,
                                 size_t count);

}  // namespace germgrain::closed_sets
