// One sample of a study: simulated or read, written, and measured.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/engine/services.hpp"
#include "host/report/report.hpp"
#include "host/scene/file_names.hpp"
#include "host/scene/study.hpp"

namespace germgrain::host {

/// The limit "pixels to measure at once", for estimators that cannot be fed in bands.
inline constexpr int64_t max_whole_pixels = 1 << 30;

struct SampleRecord {
  Study::Job job{};
  std::string source;          ///< empty if simulated
  std::string unit;            ///< if the file gave it
  Value input;                 ///< how the file was understood
  std::vector<Value> results;  ///< for each estimator; null where it gave none
  std::vector<Value> tallies;  ///< likewise, of those that pool
  std::vector<std::string> warnings;
  std::vector<std::string> failures;  ///< why the file, or an estimator, could not be used
  std::optional<ReportPicture> picture;

  /// Its file, or "sample 3".
  std::string label() const { return source.empty() ? "sample " + std::to_string(job.index) : source; }
};

/// A fault of the model or of an output is thrown. One of an input file or an estimate is recorded, so that it does not
/// cost the other samples.
SampleRecord make_sample(const Study& study, Study::Job job, const Services& services, const OutputFolder& folder);

}  // namespace germgrain::host
