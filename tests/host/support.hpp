// Scenes and steps that several tests of the host share.
#pragma once

#include <catch2/catch.hpp>
#include <thread>

#include "host/run/run.hpp"
#include "host/text/json.hpp"
#include "host/text/yaml_reader.hpp"
#include "tests/support/scenes.hpp"

namespace germgrain::testing {

inline std::string disc_model() {
  return "model: {type: boolean, germs: {type: poisson, intensity: 0.004}, grain: {type: disc, radius: {type: normal, "
         "mean: 6, sd: 2}}}\n";
}

/// Four cases of seven samples.
inline std::string small_study(const std::string& outputs) {
  return disc_model() +
         "count: 7\nwindow: {size: [90, 60]}\nestimators: {it: minkowski, h: contact}\n"
         "sweep: {model.germs.intensity: [0.002, 0.008], model.grain: [{type: disc, radius: 4}, {type: square, side: "
         "9}]}\n"
         "outputs: " +
         outputs + "\n";
}

/// Begins or resumes a run, and stops it after that many samples. Returns their indices. A pause before the last sample
/// can make it a checkpoint.
inline std::vector<int64_t> run_and_stop(const std::string& scene, const Scratch& folder, size_t samples,
                                         std::chrono::milliseconds pause = {}) {
  const host::Study study(catalog(), host::parse_yaml(scene, "scene.yaml"), folder.path());
  std::atomic<bool> stop = false;
  std::vector<int64_t> made;
  const auto count = [&](const host::SampleRecord& record) {
    made.push_back(record.job.index);
    if (made.size() + 1 == samples) std::this_thread::sleep_for(pause);
    stop = made.size() == samples;
  };
  REQUIRE_THROWS_AS(host::run_study(study, host::Executor(1),
                                    {.out = folder.path(), .stop = &stop, .on_sample = count, .resume = true}),
                    Cancelled);
  return made;
}

}  // namespace germgrain::testing
