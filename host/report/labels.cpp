#include <algorithm>

#include "host/report/html.hpp"
#include "host/report/sections.hpp"

namespace germgrain::host {

const Value& about_result(const EstimatorReport& estimator, std::string_view name) {
  static const Value absent;
  for (std::size_t k = 0; k <= estimator.samples.size(); ++k) {
    for (const Value& about : (k == 0 ? estimator.pooled : estimator.samples[k - 1].results)["about"].items()) {
      if (about["name"].text() == name) return about;
    }
  }
  return absent;
}

std::string result_label(const Value& about, const std::string& name) {
  const std::size_t dot = name.rfind('.');
  const std::string& label = about["label"].text();
  if (dot != std::string::npos) {
    // A path in a scene is best shown as it is written.
    return label.empty() || name.ends_with(label) ? (label.empty() ? name : label) : name.substr(0, dot) + ": " + label;
  }
  if (!label.empty()) return label;
  std::string words = name;
  std::replace(words.begin(), words.end(), '_', ' ');
  if (words.size() > 2 && words[0] >= 'a' && words[0] <= 'z' && words[1] != ' ') words[0] += 'A' - 'a';
  return words;
}

std::string label_with_unit(const Value& about, const std::string& name, const std::string& length_unit) {
  const std::string unit = html::unit(about["unit"].text(), length_unit);
  return result_label(about, name) + (unit.empty() ? "" : " (" + unit + ")");
}

}  // namespace germgrain::host
