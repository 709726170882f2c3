// Which releases made a run's samples. A run may be resumed or merged by a later release than began it; its results
// then say so, and it warns if the two do not draw alike.
#pragma once

#include <string>
#include <vector>

#include "host/engine/services.hpp"
#include "host/scene/study.hpp"

namespace germgrain::host {

/// A digest costs a small sample, so only the first cases of a sweep get one.
inline constexpr size_t digested_cases = 16;

/// A hash of the top left corner of a simulated sample: its pixels and labels, or its points. Null for an input file.
/// Journals keep these, so the way in which it is computed is a part of their format.
Value corner_digest(const Study& study, Study::Job job, const Services& services);

class Provenance {
 public:
  Provenance(const Study& study, const Services& services)
      : study_(study), services_(services), own_versions_(study.versions()) {}

  /// Whether the program, or a plugin that is loaded now, had another version.
  bool is_foreign(const Value& versions) const;
  /// Notes that the run's sample `number` was made by these versions. Samples come in order; `digest` may be null.
  void add(int64_t number, const Value& versions, const Value& digest);

  /// For the results: a list of {first, count, versions}, one for each stretch of foreign samples. Null if none is.
  Value foreign_samples() const;
  /// One for each stretch whose pixels are seen to differ from this release's.
  std::vector<std::string> warnings() const;

 private:
  struct Stretch {
    int64_t first, count;
    Value versions;
    bool differs = false;
  };
  const Study& study_;
  const Services& services_;
  Value own_versions_;
  std::vector<Stretch> stretches_;
};

}  // namespace germgrain::host
