// What is printed at the end of a run.
#pragma once

#include "host/run/collector.hpp"

namespace germgrain::cli {

void print_summary(const host::Report& report);

/// Prints the numbers in one group of an estimator's results, without the group's prefix.
void print_results(const Value& results, const std::string& prefix, const std::string& length_unit);

/// Prints warnings and errors, and returns the exit status. A simulated sample that cannot be measured is part of what
/// a study finds, and a warning; a file that cannot be is an error.
int print_problems(const host::RunOutcome& outcome, bool quiet);

}  // namespace germgrain::cli
