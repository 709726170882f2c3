// The parts of a report that draw results.
#pragma once

#include <string>

#include "host/report/report.hpp"

namespace germgrain::host {

/// One estimator's warnings, tables, plots and fitted model, for a case of `count` samples.
std::string estimator_section(const EstimatorReport& estimator, std::int64_t count, const std::string& length_unit);

/// A sweep's cases side by side: tables and plots of each number's summary, and its curves overlaid.
std::string comparison_section(const Report& report);

}  // namespace germgrain::host
