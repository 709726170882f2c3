// Minimising a function of a few bounded variables without derivatives, with NLopt.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace germgrain {

struct Search {
  std::vector<double> start, lower, upper;
  std::vector<double> step = {};  ///< the first step in each variable; by default a tenth of its range
  double tolerance = 1e-6;        ///< it stops when steps are this small a part of the first
  int max_evaluations = 2000;
  bool smooth = true;  ///< Powell's BOBYQA; otherwise Nelder and Mead's simplex, which bears steps and infinities
};

struct Minimum {
  std::vector<double> at;
  double value = 0;
  int evaluations = 0;
};

/// The best point that was evaluated. NaN counts as the worst value, and the objective's exceptions pass through.
Minimum minimise(const std::function<double(std::span<const double>)>& objective, const Search& search);

}  // namespace germgrain
