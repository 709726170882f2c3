// What one estimator found over the samples of one case.
#pragma once

#include <germgrain/estimator.hpp>
#include <germgrain/toolkit/running_mean.hpp>

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "host/report/report.hpp"
#include "host/scene/scene.hpp"

namespace germgrain::host {

/// The model's exact value for each described result that it knows, by the result's name. A quantity that starts with
/// "model." is the number at that path of the scene.
Value exact_values(const Scene& scene, const Value& results);

class EstimatorSummary {
 public:
  /// Keeps the first `shown` samples' results for the report.
  EstimatorSummary(const Scene& scene, const SceneEstimator& estimator, size_t shown)
      : scene_(scene), estimator_(estimator), shown_(shown) {}

  /// Both come in sample order.
  void add_results(const std::string& label, const Value& results);
  void add_tally(const Call& call, const Value& tally);
  /// Some tallies come from another version of the plugin. If it fails on them, the samples' own results still stand.
  void expect_foreign_tallies() { foreign_ = true; }
  /// The pooled results will be plain means. The first reason is kept.
  void stop_pooling(const std::string& reason);

  /// The merged tally; null if there is none.
  const Value& tally() const { return tally_; }
  /// Why its samples could not be pooled; empty if they could.
  const std::string& pooling_fault() const { return pooling_fault_; }
  EstimatorReport finish(const Call& call);

 private:
  void try_pooling(const std::function<void()>& step);
  Value mean_results() const;

  const Scene& scene_;
  const SceneEstimator& estimator_;
  size_t shown_;
  int64_t count_ = 0;
  bool foreign_ = false;
  Value first_, tally_;
  std::string pooling_fault_;
  std::vector<SampleReport> samples_;
  std::vector<std::pair<std::string, RunningMean>> numbers_;
  std::map<std::string, std::vector<double>> curve_sums_;  ///< of curves that all samples have, over the same x
};

}  // namespace germgrain::host
