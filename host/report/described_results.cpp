#include "host/report/described_results.hpp"

#include <algorithm>

#include <germgrain/results.hpp>

#include "host/report/html.hpp"

namespace germgrain::host {
namespace {

/// The `count` places along an axis: its numbers, or the lengths of its rows.
std::vector<double> places_in(const Value& list, std::size_t count) {
  std::vector<double> numbers = numbers_in(list);
  if (count == 0 || numbers.size() <= count || numbers.size() % count != 0) return numbers;
  std::vector<double> lengths(count);
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    double& length = lengths[k / (numbers.size() / count)];
    length = std::hypot(length, numbers[k]);
  }
  return lengths;
}

}  // namespace

Descriptions descriptions_of(const EstimatorReport& estimator) {
  Descriptions all;
  for (std::size_t k = 0; k <= std::min(estimator.samples.size(), report_samples); ++k) {
    for (const Value& about : (k == 0 ? estimator.pooled : estimator.samples[k - 1].results)["about"].items()) {
      if (about_result(all, about["name"].text()).is_null()) all.push_back(&about);
    }
  }
  return all;
}

const Value& about_result(const Descriptions& descriptions, std::string_view name) {
  static const Value absent;
  for (const Value* about : descriptions) {
    if ((*about)["name"].text() == name) return *about;
  }
  return absent;
}

std::string result_label(const Value& about) {
  std::string words = about[about["label"].text().empty() ? "name" : "label"].text();
  if (words.find('.') != std::string::npos) return words;
  if (about["label"].text().empty()) std::replace(words.begin(), words.end(), '_', ' ');
  // A word is capitalised, and a symbol such as r or p is not.
  const auto small = [](char c) { return c >= 'a' && c <= 'z'; };
  if (words.size() > 2 && small(words[0]) && small(words[1])) words[0] += 'A' - 'a';
  return words;
}

std::string distinct_label(const Value& about, const Descriptions& beside) {
  std::vector<std::string> labels;
  for (const Value* other : beside) {
    if ((*other)["kind"] == about["kind"]) labels.push_back(result_label(*other));
  }
  std::sort(labels.begin(), labels.end());
  const bool repeats = std::adjacent_find(labels.begin(), labels.end()) != labels.end();
  const std::string& name = about["name"].text();
  const std::size_t dot = name.rfind('.');
  const bool prefixed = repeats && dot != std::string::npos && !about["label"].text().empty();
  return (prefixed ? name.substr(0, dot) + ": " : "") + result_label(about);
}

std::string with_unit(const std::string& label, const Value& about, const std::string& length_unit) {
  const std::string unit = html::unit(about["unit"].text(), length_unit);
  return unit.empty() ? label : label + " (" + unit + ")";
}

AxisStyle axis_style(const Descriptions& descriptions, const std::string& name, const std::string& length_unit) {
  const Value& about = about_result(descriptions, name);
  return {about.is_null() ? name : with_unit(result_label(about), about, length_unit), about["log"].boolean()};
}

const Value& result_in(const Value& results, std::string_view name) { return Results::lookup(results["values"], name); }

std::vector<double> numbers_in(const Value& value) {
  if (!value.is_list()) return value.flattened();
  std::vector<double> numbers;
  for (const Value& item : value.items()) {
    for (const double number : item.is_null() ? std::vector<double>{NAN} : numbers_in(item)) numbers.push_back(number);
  }
  return numbers;
}

PlotSeries series_of(const Value& results, const Value& about, const std::string& name) {
  PlotSeries series{.y = numbers_in(result_in(results, name))};
  series.x = places_in(result_in(results, about["x"].text()), series.y.size());
  // Lags in several directions repeat their lengths, and a line through them would mean nothing.
  series.joined = std::adjacent_find(series.x.begin(), series.x.end(), std::greater_equal<>()) == series.x.end() ||
                  std::adjacent_find(series.x.begin(), series.x.end(), std::less_equal<>()) == series.x.end();
  return series;
}

}  // namespace germgrain::host
