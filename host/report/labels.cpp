#include <algorithm>

#include "host/report/html.hpp"
#include "host/report/sections.hpp"

namespace germgrain::host {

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
  if (!about["label"].text().empty()) return about["label"].text();
  std::string words = about["name"].text();
  if (words.find('.') != std::string::npos) return words;
  std::replace(words.begin(), words.end(), '_', ' ');
  if (words.size() > 2 && words[0] >= 'a' && words[0] <= 'z' && words[1] != ' ') words[0] += 'A' - 'a';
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

}  // namespace germgrain::host
