// Ellipses on a torus that do not overlap.
#pragma once

#include <germgrain/random.hpp>
#include <germgrain/shape.hpp>

#include <vector>

namespace germgrain::closed_sets {

struct Body {
  Key key;
  double x, y;
  double a, b, cos, sin;  // the semi-axes, and the direction of the first

  double reach() const { return std::max(a, b); }
};

// Whether two ellipses overlap when the second's centre lies at (dx, dy) from the first's.
bool bodies_overlap(const Body& first, const Body& second, double dx, double dy);

class Packing {
 public:
  // The cells of its index are about `spacing` wide.
  Packing(const Rect& domain, double spacing);

  // Adds the body, whose centre is in the domain, unless it would overlap another or could reach its own copy.
  bool insert(const Body& body);
  void remove(const Body& body);

 private:
  // Visits the cells under the body's box until `visit` returns false, and says whether it never did.
  template <class Visit>
  bool each_cell(const Body& body, const Visit& visit);
  bool clear_of(const Body& body, const std::vector<Body>& others) const;

  Rect domain_;
  int columns_, rows_;
  double columns_a_unit_, rows_a_unit_;
  std::vector<std::vector<Body>> cells_;  // each body is in every cell that its box meets
};

}  // namespace germgrain::closed_sets
