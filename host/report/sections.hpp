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

/// Entries of `about`, as results.hpp lays them out.
using Descriptions = std::vector<const Value*>;

/// Those of the pooled results, then any more that the samples have.
Descriptions descriptions_of(const EstimatorReport& estimator);

/// Null if no result has that name.
const Value& about_result(const Descriptions& descriptions, std::string_view name);

/// A result's label, or else its name in words.
std::string result_label(const Value& about);

/// Its label, after the name of its group if labels repeat among the results of its kind that are shown beside it.
std::string distinct_label(const Value& about, const Descriptions& beside);

std::string with_unit(const std::string& label, const Value& about, const std::string& length_unit);

}  // namespace germgrain::host
