// The parts of a report that draw results.
#pragma once

#include <string>
#include <string_view>

#include "host/report/report.hpp"

namespace germgrain::host {

/// One estimator's warnings, tables, plots and fitted model, for a case of `count` samples.
std::string estimator_section(const EstimatorReport& estimator, std::int64_t count, const std::string& length_unit);

/// A sweep's cases side by side: tables and plots of each number's summary.
std::string comparison_section(const Report& report);

/// The description of the result of that name, from the pooled results or else a sample's; null if there is none.
const Value& about_result(const EstimatorReport& estimator, std::string_view name);

/// A result's label, or its name in words. A result in a group starts with the group's name.
std::string result_label(const Value& about, const std::string& name);

/// As result_label, with the unit in brackets.
std::string label_with_unit(const Value& about, const std::string& name, const std::string& length_unit);

}  // namespace germgrain::host
