// Monte Carlo tests. Row 0 of each matrix is the data's statistics and the others are simulations'. Under the model the
// rows are exchangeable, so the data's rank among them gives an exact p-value.
#pragma once

#include <germgrain/toolkit/matrix.hpp>

#include <span>
#include <vector>

namespace germgrain {

struct GlobalEnvelope {
  double p_value;
  std::vector<double> lower, upper;  ///< NaN for a column that was left out
};

/// Orders rows by extreme rank length: Myllymäki, Mrkvička, Grabarnik, Seijo and Hahn (2017), Journal of the Royal
/// Statistical Society B 79, 381-404. The envelope holds the rows that would not be rejected at `level`.
/// Columns with a NaN are left out, and ties count in the model's favour.
GlobalEnvelope extreme_rank_test(const Matrix& rows, double level);

/// The same, but rows that are outermost in some column come first by how far they stand out. Ranks alone cannot
/// reject a row for one column of many, however far off it is.
GlobalEnvelope overshoot_test(const Matrix& rows, double level);

/// Orders rows by their summed squared distance from the mean of the others: Gallego and Simó (2003), after Diggle.
/// `ends` cuts the columns into curves, each of which is scaled by its own total variance.
double deviation_test(const Matrix& rows, std::span<const size_t> ends);

}  // namespace germgrain
