#include <algorithm>

#include "host/report/described_results.hpp"
#include "host/report/html.hpp"
#include "host/report/plots.hpp"
#include "host/report/sections.hpp"
#include "host/text/yaml_writer.hpp"

namespace germgrain::host {
namespace {

constexpr std::size_t most_compared_numbers = 16;  // of one estimator
constexpr std::size_t most_compared_series = PlotSeries::colours;

/// One result of one estimator, in every case; a case may lack it.
struct ComparedNumber {
  std::string name;
  std::string label;
  std::vector<NumberSummary> by_case;
};

using Cases = std::span<const CaseReport>;

std::vector<ComparedNumber> compared_numbers(Cases cases, const std::string& name, const std::string& length_unit) {
  std::vector<ComparedNumber> numbers;
  for (std::size_t k = 0; k < cases.size(); ++k) {
    for (const EstimatorReport& estimator : cases[k].estimators) {
      if (estimator.name != name) continue;
      for (const NumberSummary& summary : estimator.summary) {
        auto number = std::find_if(numbers.begin(), numbers.end(),
                                   [&](const ComparedNumber& known) { return known.name == summary.name; });
        if (number == numbers.end()) {
          const Descriptions descriptions = descriptions_of(estimator);
          const Value& about = about_result(descriptions, summary.name);
          const std::string label =
              about.is_null() ? summary.name : with_unit(distinct_label(about, descriptions), about, length_unit);
          number = numbers.insert(number, {summary.name, label, std::vector<NumberSummary>(cases.size())});
        }
        number->by_case[k] = summary;
      }
    }
  }
  return numbers;
}

/// "intensity: 0.001, radius: 8"
std::string swept_label(const Value& swept, const std::string& except = "") {
  std::string label;
  for (std::size_t k = 0; k < swept.keys().size(); ++k) {
    const std::string& path = swept.keys()[k];
    if (path == except) continue;
    label += (label.empty() ? "" : ", ") + path.substr(path.rfind('.') + 1) + ": " + to_flow_yaml(swept.items()[k]);
  }
  return label;
}

/// Each measured curve of an estimator, pooled, with a line for each case. More cases than colours cannot be read.
std::string overlaid_curves(Cases cases, const std::string& name, const std::string& length_unit) {
  if (cases.size() > most_compared_series) return "";
  std::vector<std::string> names;
  std::vector<LinePlot> plots;
  for (std::size_t k = 0; k < cases.size(); ++k) {
    for (const EstimatorReport& estimator : cases[k].estimators) {
      if (estimator.name != name) continue;
      const Descriptions descriptions = descriptions_of(estimator);
      for (const Value* about : descriptions) {
        const std::string& curve = (*about)["name"].text();
        if ((*about)["kind"] != "curve" || (*about)["dashed"].boolean() || result_in(estimator.pooled, curve).is_null())
          continue;
        const std::size_t at = std::find(names.begin(), names.end(), curve) - names.begin();
        if (at == names.size()) {
          const std::string& title = (*about)["plot"].text();
          names.push_back(curve);
          plots.push_back({(title.empty() ? "" : title + ": ") + result_label(*about),
                           axis_style(descriptions, (*about)["x"].text(), length_unit),
                           axis_style(descriptions, curve, length_unit)});
        }
        PlotSeries& series = plots[at].series.emplace_back(series_of(estimator.pooled, *about, curve));
        series.label = swept_label(cases[k].swept);
        series.colour = static_cast<int>(k);
      }
    }
  }
  std::string figures;
  for (const LinePlot& plot : plots) figures += plot.series.size() > 1 ? plot_figure(plot) : "";
  return figures;
}

/// How cases lie in a plot: along one swept number, with a series for each setting of the other paths.
struct CaseLayout {
  AxisStyle axis{.label = "Case", .whole = true};
  std::vector<double> places;
  std::vector<std::size_t> series;
  std::vector<std::string> labels{"Mean"};
};

CaseLayout layout_along(Cases cases, const std::string& path) {
  CaseLayout layout{.axis = {path}, .labels = {}};
  for (const CaseReport& one : cases) {
    if (!one.swept[path].is_number()) return {};
    layout.places.push_back(one.swept[path].number());
    std::string label = swept_label(one.swept, path);
    if (label.empty()) label = "Mean";
    layout.series.push_back(std::find(layout.labels.begin(), layout.labels.end(), label) - layout.labels.begin());
    if (layout.series.back() == layout.labels.size()) layout.labels.push_back(label);
  }
  const auto [least, most] = std::minmax_element(layout.places.begin(), layout.places.end());
  if (*least == *most || layout.labels.size() > most_compared_series) return {};
  layout.axis.log = *least > 0 && *most >= 15 * *least;
  return layout;
}

/// Along the swept number that needs the fewest series; failing any, by the cases' numbers.
CaseLayout layout_of_cases(Cases cases) {
  CaseLayout best;
  for (const std::string& path : cases[0].swept.keys()) {
    CaseLayout layout = layout_along(cases, path);
    if (!layout.places.empty() && (best.places.empty() || layout.labels.size() < best.labels.size()))
      best = std::move(layout);
  }
  best.series.resize(cases.size());
  while (best.places.size() < cases.size()) best.places.push_back(static_cast<double>(best.places.size()));
  return best;
}

std::string comparison_plot(const ComparedNumber& number, const CaseLayout& layout) {
  LinePlot plot{number.label, layout.axis};
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t k = 0; k < layout.places.size(); ++k) order.emplace_back(layout.places[k], k);
  std::sort(order.begin(), order.end());
  const bool joined = !layout.axis.whole;
  bool spread = false;
  bool known = false;
  for (std::size_t series = 0; series < layout.labels.size(); ++series) {
    const int colour = static_cast<int>(series);
    PlotSeries means{.label = layout.labels[series], .colour = colour, .joined = joined};
    PlotSeries bars{.style = PlotSeries::Style::band, .colour = colour, .joined = false};
    PlotSeries truths{.style = PlotSeries::Style::dashed,
                      .colour = layout.labels.size() > 1 ? colour : PlotSeries::ink,
                      .joined = joined};
    for (const auto& [place, k] : order) {
      if (layout.series[k] != series) continue;
      const NumberSummary& summary = number.by_case[k];
      means.x.push_back(place);
      means.y.push_back(summary.mean);
      bars.y.push_back(summary.mean - summary.sd);
      bars.upper.push_back(summary.mean + summary.sd);
      truths.y.push_back(summary.truth);
      spread = spread || summary.sd > 0;
      known = known || std::isfinite(summary.truth);
    }
    bars.x = truths.x = means.x;
    plot.series.insert(plot.series.end(), {means, bars, truths});
  }
  if (spread) plot.series.push_back({"± SD", PlotSeries::Style::band, PlotSeries::ink, {}, {}, {}, false});
  if (known) plot.series.push_back({"Exact", PlotSeries::Style::dashed, PlotSeries::ink});
  return plot_figure(plot);
}

/// A row for each case: its number, its swept values, and what `cell` makes of each result.
std::string case_table(Cases cases, const std::vector<ComparedNumber>& numbers,
                       std::string (*cell)(const NumberSummary&)) {
  std::vector<std::string> header{"Case"};
  for (const std::string& path : cases[0].swept.keys()) header.push_back(html::element("code", html::escaped(path)));
  for (const ComparedNumber& number : numbers) header.push_back(html::escaped(number.label));
  std::vector<std::vector<std::string>> rows;
  for (std::size_t k = 0; k < cases.size(); ++k) {
    std::vector<std::string>& row = rows.emplace_back(1, std::to_string(k));
    for (const std::string& path : cases[0].swept.keys()) row.push_back(html::value(cases[k].swept[path]));
    for (const ComparedNumber& number : numbers) row.push_back(cell(number.by_case[k]));
  }
  return html::table(header, rows);
}

std::string mean_cell(const NumberSummary& summary) {
  return html::number(summary.mean) + (std::isnan(summary.sd) ? "" : " ± " + html::number(summary.sd, 2));
}

std::string error_cell(const NumberSummary& summary) {
  return std::isnan(summary.bias) ? "" : html::number(summary.bias, 2) + " (" + html::number(summary.rmse, 2) + ")";
}

std::string estimator_comparison(Cases cases, const std::string& name, const std::string& length_unit) {
  std::vector<ComparedNumber> numbers = compared_numbers(cases, name, length_unit);
  const std::string curves = overlaid_curves(cases, name, length_unit);
  if (numbers.empty() && curves.empty()) return "";
  std::string section = html::element("h3", html::escaped(name));
  if (numbers.size() > most_compared_numbers) {
    numbers.resize(most_compared_numbers);
    section += html::remark("Its first " + std::to_string(most_compared_numbers) + " numbers are shown.");
  }
  if (!numbers.empty())
    section += html::element("h4", "Mean ± standard deviation") + case_table(cases, numbers, mean_cell);
  const CaseLayout layout = layout_of_cases(cases);
  std::string plots;
  bool known = false;
  for (const ComparedNumber& number : numbers) {
    plots += comparison_plot(number, layout);
    for (const NumberSummary& summary : number.by_case) known = known || !std::isnan(summary.bias);
  }
  if (known) section += html::element("h4", "Bias (root mean square error)") + case_table(cases, numbers, error_cell);
  return html::element("section", section + html::element("div", plots + curves, "class=\"plots\""),
                       numbers.empty() && curves.rfind("<figure") == 0 ? "class=\"narrow\"" : "");
}

}  // namespace

std::string comparison_section(const Report& report) {
  const Cases cases(report.cases.data(), std::min(report.cases.size(), report_compared_cases));
  std::vector<std::string> names;
  std::string sections;
  for (const CaseReport& one : cases) {
    for (const EstimatorReport& estimator : one.estimators) {
      if (std::find(names.begin(), names.end(), estimator.name) != names.end()) continue;
      names.push_back(estimator.name);
      sections += estimator_comparison(cases, estimator.name, report.length_unit);
    }
  }
  if (sections.empty()) return "";
  const std::string part =
      cases.size() < report.cases.size() ? "The first " + std::to_string(cases.size()) + " cases are shown." : "";
  return "<h2>Cases compared</h2>" + html::remark(part) + sections;
}

}  // namespace germgrain::host
