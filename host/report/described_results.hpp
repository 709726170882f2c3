// Reads results by their descriptions: labels, axes and curves.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "host/report/plots.hpp"
#include "host/report/report.hpp"

namespace germgrain::host {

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

/// For the result of that name.
AxisStyle axis_style(const Descriptions& descriptions, const std::string& name, const std::string& length_unit);

/// The value of that name in a Results::value(); null if absent.
const Value& result_in(const Value& results, std::string_view name);

/// Null stands for NaN in results that were saved as JSON, and so keeps its place.
std::vector<double> numbers_in(const Value& value);

/// The list of that name over the axis of the curve that `about` describes.
PlotSeries series_of(const Value& results, const Value& about, const std::string& name);

}  // namespace germgrain::host
