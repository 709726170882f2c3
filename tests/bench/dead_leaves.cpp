// The speed of dead leaves beside a painter that uses OpenCV, and how far leaves_fit can be trusted.
#include <algorithm>
#include <cstdio>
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

void study_leaves_fit(const LeafSetting& setting, int pictures, int trials) {
  const testing::Built<EstimatorRef> fit("{type: leaves_fit}");
  const Call call = testing::sample_call(0);
  const char* const names[] = {"exponent", "min_radius", "max_radius"};
  const double truth[] = {setting.exponent, setting.min, setting.max};
  std::vector<double> estimates[3];
  int covered[3] = {}, open[3] = {};
  for (int trial = 0; trial < trials; ++trial) {
    Value tally;
    for (int i = 0; i < pictures; ++i) {
      const Sample sample = testing::picture(setting.model("{type: uniform}"), setting.side, setting.side,
                                             trial * pictures + i, setting.supersample);
      const Value own = fit.observe(call, sample.data());
      tally = i == 0 ? own : fit.merge(call, tally, own);
    }
    const Results found = fit.conclude(call, tally, true);
    for (int k = 0; k < 3; ++k) {
      const std::vector<double>& bounds = found["intervals"][names[k]].numbers();
      estimates[k].push_back(found[names[k]].number());
      covered[k] += bounds[0] <= truth[k] && truth[k] <= bounds[1] ? 1 : 0;
      open[k] += static_cast<int>(std::ranges::count(found["undetermined"].items(), Value(names[k])));
    }
  }
  for (int k = 0; k < 3; ++k) {
    std::ranges::sort(estimates[k]);
    std::printf(
        "%2d x %d² at %d  %-10s %5g  median %-7.3g 10%% to 90%%: %-7.3g %-7.3g covered %d, undetermined %d of %d\n",
        pictures, setting.side, setting.supersample, names[k], truth[k], estimates[k][trials / 2],
        estimates[k][trials / 10], estimates[k][trials - 1 - trials / 10], covered[k], open[k], trials);
  }
}

const Job leaves_fit_study("study.leaves_fit", "Errors of leaves_fit, and how often its intervals hold the truth.", [] {
  study_leaves_fit({2.5, 2, 20, 512, 1}, 1, 30);
  study_leaves_fit({3, 2, 512, 512, 1}, 1, 30);
  study_leaves_fit({3, 1, 64, 256, 4}, 20, 30);
});

}  // namespace
}  // namespace germgrain::bench
