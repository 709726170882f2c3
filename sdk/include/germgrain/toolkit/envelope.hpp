// The Monte Carlo test of a model against data, with its results laid out for the report.
#pragma once

#include <germgrain/toolkit/rank_test.hpp>
#include <germgrain/toolkit/statistics.hpp>

namespace germgrain {

/// The data's statistics, then those of `count` simulations. Samples that cannot be measured are replaced, which is
/// fair because the data could be; InputError if nearly all are such.
Matrix observed_and_simulated(const Call& call, const Statistics& statistics, const Simulator& model, Key key,
                              size_t count);

/// The labels of the statistics whose observed values leave the envelope.
std::vector<std::string> outside_envelope(const Statistics& statistics, const GlobalEnvelope& envelope);

/// Adds the group `envelopes`: for each statistic its observed value, the simulations' mean and the bounds.
void add_envelopes(Results& results, const Statistics& statistics, const Matrix& rows, const GlobalEnvelope& envelope);

}  // namespace germgrain
