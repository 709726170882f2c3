// From the hard discs that are seen to the law that offered them.
//
// Discs of radius r are seen at exp(-alpha) m0(r) p(r), where m0 is the offered law and p(r) the chance that such a
// disc finds room. Scaled-particle theory (Lebowitz, Helfand and Praestgaard, 1965) makes -log p a quadratic in r whose
// coefficients follow from the densities seen. A normal m0 is therefore seen as another normal law, and matching its
// moments maximises the likelihood under that theory.
#pragma once

#include "fitting/densities.hpp"

namespace germgrain::closed_sets {

// `seen` are the densities of the discs whose radius is over `least_radius`. The result's
// intensity is exp(-alpha).
Densities offered_discs(const Densities& seen, double least_radius);

}  // namespace germgrain::closed_sets
