// The convex test sets of the exact quantities contact_SHAPE(r) and capacity_SHAPE(r).
#pragma once

#include <germgrain/node.hpp>

#include <optional>

namespace germgrain::closed_sets {

struct ProbeQuantity {
  bool contact;  // else the capacity functional
  bool round;
  double area, perimeter;
};

// Empty for any other quantity.
inline std::optional<ProbeQuantity> probe_quantity(std::string_view quantity, Arguments at) {
  const bool contact = quantity.starts_with("contact_");
  if (at.size() != 1 || !(contact || quantity.starts_with("capacity_"))) return {};
  const std::string_view shape = quantity.substr(quantity.find('_') + 1);
  const double r = at[0];
  if (shape == "disc") return ProbeQuantity{contact, true, pi * r * r, 2 * pi * r};
  if (shape == "square") return ProbeQuantity{contact, false, 4 * r * r, 8 * r};
  if (shape == "segment") return ProbeQuantity{contact, false, 0, 2 * r};
  return {};
}

}  // namespace germgrain::closed_sets
