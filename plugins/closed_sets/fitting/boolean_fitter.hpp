// Fits a Boolean model to what is seen of it. All the fits of this plugin but that of hard grains come down to this.
#pragma once

#include <string>

#include "discs/recovery.hpp"
#include "fitting/densities.hpp"

namespace germgrain::closed_sets {

struct BooleanEstimate : Densities {
  Triple measured{};  // before they were moved to the nearest valid model of discs
};

struct BooleanFitter {
  std::string method;  // auto, discs, moments, contrast, tangent_euler or boundary_euler
  bool trend = false;  // the intensity is proportional to the abscissa, and the densities are those at abscissa 1
  bool round = true;   // discs are wanted, so more perimeter than they can have is a contradiction

  // A tally that adds over pictures. `left` is the abscissa of the picture's left edge, in pixels.
  Value observe(const DiscPicture& picture, double left = 0) const;
  // The contrast method can allow for Poisson lines that were left in the picture.
  BooleanEstimate conclude(const Value& tally, double line_intensity = 0) const;
};

Value boolean_node(const Value& germs, const Value& grain);
// Adds the intensity and the radius's moments, and returns the model.
Value report_boolean(Results& results, const Densities& densities, double pixel_size);

}  // namespace germgrain::closed_sets
