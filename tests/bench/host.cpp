// Whole runs of the program: start-up, what a user waits for, two threads against one, and Boolean discs.
#include <chrono>
#include <cstdio>
#include <opencv2/imgproc.hpp>

#include "bench.hpp"
#include "tests/support/scenes.hpp"

namespace germgrain::bench {
namespace {

constexpr const char* sparse_discs =
    "{type: boolean, germs: {type: poisson, intensity: 0.001}, grain: {type: disc, radius: {type: normal, mean: 10, "
    "sd: 3}}}";

std::string leaves_painted(const char* paint, const char* radii) {
  return std::string("{type: dead_leaves, paint: ") + paint +
         ", grain: {type: disc, radius: {type: power_law, exponent: 3, " + radii + "}}}";
}

struct RunTime {
  double cpu = infinity, wall = infinity;
};

RunTime time_scene(const std::string& scene, int threads, int tries = 3) {
  RunTime least;
  for (int i = 0; i < tries; ++i) {
    const testing::Scratch folder;
    folder.write("scene.yaml", scene);
    const auto start = std::chrono::steady_clock::now();
    const auto run = [&] {
      const testing::Outcome outcome =
          testing::program({"run", "scene.yaml", "--quiet", "--threads", std::to_string(threads)}, folder);
      if (outcome.status != 0) throw std::runtime_error(outcome.errors);
    };
    least.cpu = std::min(least.cpu, cpu_seconds(run, 1));
    least.wall = std::min(least.wall, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

void time_whole_runs() {
  std::printf("%-44s %9.2f ms\n", "Start-up and a picture of 8 x 8",
              1e3 * time_scene(std::string("window: {size: [8, 8]}\nmodel: ") + sparse_discs, 1, 10).wall);
  const std::pair<const char*, std::string> jobs[] = {
      {"1,000 colour PNGs of 512 x 512", "count: 1000\nmodel: " + leaves_painted("{type: rgb}", "min: 2, max: 512")},
      {"One grey PNG of 16384 x 16384", "window: {size: [16384, 16384]}\nmodel: " +
                                            leaves_painted("{type: uniform, min: 0, max: 1}", "min: 8, max: 2000")},
      {"10,000 Boolean samples of 256 x 256, measured",
       std::string("count: 10000\nwindow: {size: [256, 256]}\nestimators: {it: minkowski}\nmodel: ") + sparse_discs}};
  for (const auto& [name, scene] : jobs) {
    const double one = time_scene(scene, 1, 1).wall, two = time_scene(scene, 2, 1).wall;
    std::printf("%-44s %9.2f s on one thread, %.2f s on two %8.2fx\n", name, one, two, one / two);
  }
}

/// The peer rounds to a sixteenth of a pixel and draws a rim of its own, so it is not exact.
void time_boolean_discs() {
  constexpr int side = 2048, margin = 25, repeats = 20;
  const testing::Built<CompositorRef> model(sparse_discs);
  cv::Mat picture(side, side, CV_8U);
  const double ours = cpu_seconds([&] {
    for (int i = 0; i < repeats; ++i)
      model.render(testing::sample_call(i), {.grid = {0, 0, side, side}, .bytes = picture.data});
  });
  cv::RNG random;
  const double theirs = cpu_seconds([&] {
    for (int i = 0; i < repeats; ++i) {
      picture = 0;
      for (int k = 0; k < (side + 2 * margin) * (side + 2 * margin) / 1000; ++k) {
        const cv::Point centre(random.uniform(-16 * margin, 16 * (side + margin)),
                               random.uniform(-16 * margin, 16 * (side + margin)));
        cv::circle(picture, centre, std::max(0, cvRound(16 * (10 + random.gaussian(3)))), 1, cv::FILLED, cv::LINE_8, 4);
      }
    }
  });
  print_ratio("Boolean discs, 2048 x 2048", "cv::circle", theirs / repeats, ours / repeats);
}

const Job whole_runs("speed.runs", "Start-up, datasets, a large picture, and two threads against one.",
                     time_whole_runs);
const Job boolean_discs("speed.boolean", "Boolean discs beside cv::circle.", time_boolean_discs);

}  // namespace
}  // namespace germgrain::bench
