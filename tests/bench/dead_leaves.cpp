// The speed of dead leaves beside a painter that uses OpenCV.
#include <algorithm>

#include <opencv2/imgproc.hpp>

#include "tests/bench/bench.hpp"
#include "tests/support/scenes.hpp"

namespace germgrain::bench {
namespace {

struct LeafSetting {
  double exponent, min, max;
  int side, supersample;

  std::string model(const std::string& paint) const {
    return "{type: dead_leaves, grain: {type: disc, radius: {type: power_law, exponent: " + brief(exponent) +
           ", min: " + brief(min) + ", max: " + brief(max) + "}}, paint: " + paint + "}";
  }
};

/// Paints cubic-law discs from back to front, one octave of radii at a time in each thin layer, with centres as far
/// outside as can matter. It goes down to the depth at which one sample is expected to be bare.
void paint_leaves_with_opencv(const LeafSetting& setting, int channels) {
  const int side = setting.side * setting.supersample;
  const double least = setting.min * setting.supersample, most = setting.max * setting.supersample;
  cv::Mat canvas(side, side, CV_32FC(channels)), averaged;
  cv::RNG random(1);
  Random counts(1);
  constexpr double thickness = 0.05;
  for (int layer = 0; layer * thickness < 2 * std::log(side); ++layer) {
    for (int octave = 0; std::ldexp(least, octave) < most; ++octave) {
      const double from = std::ldexp(least, octave), to = std::min(2 * from, most),
                   span = 1 / square(from) - 1 / square(to);
      const double intensity = thickness * span / (2 * pi * std::log(most / least));
      for (int64_t left = counts.poisson(intensity * square(side + 2 * to)); left > 0; --left) {
        const cv::Point centre(cvRound(random.uniform(-to, side + to)), cvRound(random.uniform(-to, side + to)));
        const double radius = 1 / std::sqrt(1 / square(from) - span * random.uniform(0.0, 1.0));
        const double grey = random.uniform(0.0, 1.0);
        cv::circle(canvas, centre, cvRound(radius), {grey, 1 - grey, grey * grey}, cv::FILLED);
      }
    }
  }
  cv::resize(canvas, averaged, {setting.side, setting.side}, 0, 0, cv::INTER_AREA);
}

void time_leaves(const std::string& job, const LeafSetting& setting, const std::string& paint, int count) {
  cv::setNumThreads(1);
  const testing::Built<CompositorRef> model(setting.model(paint));
  const double ours = cpu_seconds([&] {
    for (int i = 0; i < count; ++i)
      model.floats(testing::sample_call(i), {0, 0, setting.side, setting.side}, setting.supersample);
  });
  const double peer = cpu_seconds([&] { paint_leaves_with_opencv(setting, model.traits().channels); });
  print_ratio(job, "OpenCV painter", peer, ours / count);
}

const Job leaves_speed("speed.leaves", "Dead leaves in the paper's setting, and in colour for training.", [] {
  time_leaves("dead leaves, 256² at 16 x 16 samples", {3, 0.125, 2048, 256, 16}, "{type: laplace}", 40);
  time_leaves("dead leaves, 512² in colour", {3, 2, 512, 512, 1}, "{type: rgb}", 100);
});

}  // namespace
}  // namespace germgrain::bench
