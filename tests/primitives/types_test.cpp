// The plugin's types, as scenes use them.
#include <germgrain/testing.hpp>

#include <numeric>
#include <sstream>

#include "planted.hpp"
#include "tests/support/scenes.hpp"

namespace germgrain::primitives::planting {
namespace {

const std::string hook = "shape: [[1, 1, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1]]";
const std::string hook_heights = "heights: [[0, 0.125, 0], [0, 0.0625, 0], [0, 0.1875, 0], [0, 0, 0.125]]";

std::string hooks(const std::string& more_grain, const std::string& more_model, double intensity = 0.012) {
  return "{type: ppc, germs: {type: poisson, intensity: " + brief(intensity) + "}, grain: {type: primitive, " + hook +
         ", size: {type: discrete, values: [1, 2, 4], weights: [2, 1, 1]}" + more_grain + "}" + more_model + "}";
}

Sample grey_sample(const Surface& levels) {
  Sample sample(
      Data{.frame = testing::frame_of(levels.width, levels.height), .width = levels.width, .height = levels.height});
  std::ranges::transform(levels.values, sample.make_floats(),
                         [](double level) { return static_cast<float>(level / 255); });
  return sample;
}

std::string written(double number) {
  std::ostringstream text;
  text.precision(17);
  text << number;
  return text.str();
}

std::string table_text(const Value& columns) {
  std::ostringstream text;
  for (std::size_t c = 0; c < columns.size(); ++c) text << columns.keys()[c] << (c + 1 < columns.size() ? ',' : '\n');
  for (std::size_t row = 0; row < columns["x"].numbers().size(); ++row) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      text << written(columns.items()[c].numbers()[row]) << (c + 1 < columns.size() ? ',' : '\n');
    }
  }
  return text.str();
}

double mean_value(const Sample& sample) {
  const Data& data = sample.data();
  double sum = 0;
  for (std::size_t i = 0; i < data.count(); ++i)
    sum += data.floats ? data.floats[i] : static_cast<float>(data.bytes[i]);
  return sum / data.count();
}

}  // namespace

TEST_CASE("a primitive covers the plane as its mean area says, in ppc and in boolean") {
  // The hook's sizes 1, 2 and 4 have 6, 14 and 36 pixels.
  const double area = (2 * 6 + 14 + 36) / 4.0;
  const std::string grain =
      "{type: primitive, " + hook + ", size: {type: discrete, values: [1, 2, 4], weights: [2, 1, 1]}";
  CHECK(testing::Built<GrainRef>(grain + "}").traits().mean_area == Approx(area));
  const std::string turned = "{type: boolean, germs: {type: poisson, intensity: 0.003}, grain: " + grain +
                             ", scale: 2, angle: {type: uniform, min: 0, max: 360}}}";
  for (const std::string& model : {hooks("", ""), turned}) {
    testing::check_mean(
        model, 200, [&](int i) { return mean_value(testing::picture(model, 48, 40, i)); }, 1 - std::exp(-0.012 * area));
  }
}

TEST_CASE("a ppc tile does not depend on the window") {
  const testing::Built<CompositorRef> model(
      hooks(", " + hook_heights, ", level: {type: uniform, min: 0.2, max: 0.8}", 0.1));
  const auto whole = model.floats(testing::sample_call(0), {-20, -10, 64, 48});
  const auto part = model.floats(testing::sample_call(0), {-3, 5, 17, 9});
  for (int i = 0; i < 17 * 9; ++i) REQUIRE(part[i] == whole[(15 + i / 17) * 64 + 17 + i % 17]);
}

TEST_CASE("upright stamps are drawn as the toolkit scans them") {
  const std::string parts =
      "germs: {type: lattice, spacing: 11.3, jitter: 2}, grain: {type: primitive, size: 2, scale: 1.37, " + hook + "}}";
  for (const int supersample : {1, 3}) {
    const Grid grid{-30, -7, 50, 41};
    CHECK(
        (testing::Built<CompositorRef>("{type: ppc, " + parts).floats(testing::sample_call(0), grid, supersample) ==
         testing::Built<CompositorRef>("{type: boolean, " + parts).floats(testing::sample_call(0), grid, supersample)));
  }
}

TEST_CASE("ppc rebuilds the opening from the skeleton, bit for bit") {
  Random random(9);
  const Surface levels = plant(random, random_shape(random, 9, 9), {}, {.lowest = 40, .noise = 30});
  const Sample sample = grey_sample(crop(levels, 0, 0, 61, 47));
  const std::string relief = hook + ", heights: [[0, 0.03, 0], [0, 0.11, 0], [0, 0.07, 0], [0, 0, 0.013]]";
  const std::string polarity = GENERATE("polarity: bright", "polarity: dark");
  const std::string primitive = GENERATE_COPY(as<std::string>(), hook, relief, relief + ", growth: [[0, 1], [1, 1]]");
  const std::string options = GENERATE("minimal: true", "minimal: false, max_size: 3");
  const Results found =
      testing::estimate("{type: skeleton, " + primitive + ", " + polarity + ", " + options + "}", sample.data());
  const testing::Scratch folder;
  const std::string file = folder.write("skeleton.csv", table_text(found["points"])).string();
  const Sample rebuilt =
      testing::picture("{type: ppc, " + polarity + ", background: " + written(found["background"].number()) +
                           ", germs: {type: points, file: '" + file +
                           "'}, level: {type: column, name: level}, grain: {type: primitive, " + primitive +
                           ", size: {type: column, name: size}}}",
                       61, 47);
  const std::vector<double>& opening = found["opening"].numbers();
  CHECK(std::equal(opening.begin(), opening.end(), rebuilt.data().floats,
                   [](double expected, float value) { return static_cast<float>(expected) == value; }));
}

TEST_CASE("with a tolerance above the noise, the skeleton is the planted germs") {
  const std::string grain = hook + ", " + hook_heights;
  const Sample sample = testing::picture(
      "{type: noise, sd: 0.005, source: {type: ppc, background: 0.1, level: 0.5, germs: {type: lattice, spacing: 16, "
      "origin: [8, 8]}, "
      "grain: {type: primitive, size: {type: uniform, min: 1, max: 5}, " +
          grain + "}}}",
      64, 48);
  CHECK(testing::estimate("{type: skeleton, " + grain + "}", sample.data())["count"].number() > 100);
  CHECK(testing::estimate("{type: skeleton, tolerance: 0.06, " + grain + "}", sample.data())["count"].number() == 12);
}

TEST_CASE("a lone grain is one point of the skeleton, and a step in the size distribution") {
  const testing::Scratch folder;
  const std::string file = folder.write("one.csv", "x,y\n20.5,17\n").string();
  const Sample sample =
      testing::picture("{type: ppc, level: 0.5, germs: {type: points, file: '" + file +
                           "'}, grain: {type: primitive, size: 3, " + hook + ", " + hook_heights + "}}",
                       48, 40);
  const Results skeleton = testing::estimate("{type: skeleton, " + hook + ", " + hook_heights + "}", sample.data());
  CHECK(skeleton["points"].flattened() == std::vector{20.5, 17.0, 3.0, 0.5});

  const Sample flat = testing::picture(
      "{type: ppc, germs: {type: points, file: '" + file + "'}, grain: {type: primitive, size: 3, " + hook + "}}", 48,
      40);
  const Results sizes = testing::estimate("{type: size_distribution, " + hook + "}", flat.data());
  CHECK(sizes["distribution"].numbers() == std::vector{0.0, 0.0, 0.0, 0.0, 1.0, 1.0});
  CHECK(sizes["integral"].number() == 2);
}

TEST_CASE("primitive_fit finds a model's primitive, bright or dark, and agrees with size_distribution") {
  const bool dark = GENERATE(false, true);
  const std::string polarity = dark ? ", polarity: dark" : "";
  const Sample sample =
      testing::picture(hooks(", " + hook_heights, ", level: {type: uniform, min: 0.4, max: 0.6}" + polarity), 128, 112);
  const Results fit = testing::estimate("{type: primitive_fit, pixels: 6" + polarity + "}", sample.data());
  const Value truth = testing::yaml("{" + hook + ", " + hook_heights + "}");
  REQUIRE(fit["shape"].flattened() == truth["shape"].flattened());
  CHECK_THAT(fit["heights"].flattened(), Catch::Approx(truth["heights"].flattened()).margin(1.5 / 255));
  CHECK(fit["fitness"].number() < fit["flat_fitness"].number());
  CHECK(fit["flat_fitness"].number() < fit["cross_fitness"].number());
  const Results sizes =
      testing::estimate("{type: size_distribution, margin: 9, " + hook + polarity + "}", sample.data());
  // The search rounds to 256 levels.
  CHECK(fit["flat_fitness"].number() == Approx(sizes["integral"].number()).epsilon(0.01));
}

TEST_CASE("the fitted model has the intensity, and makes the mean grey, of the true one") {
  const std::string heights = GENERATE(as<std::string>(), "", ", " + hook_heights);
  const std::string model = hooks(heights, ", level: {type: uniform, min: 0.3, max: 0.8}", 0.04);
  testing::Mean intensity, grey_ratio;
  for (int i = 0; i < 12; ++i) {
    const Sample sample = testing::picture(model, 128, 128, i);
    const Results fit = testing::estimate("{type: primitive_fit, " + hook + "}", sample.data());
    intensity.add(fit["model"]["germs"]["intensity"].number());
    const Simulator fitted(testing::host(), fit["model"], sample.data());
    grey_ratio.add(mean_value(fitted.sample(testing::sample_call(i, 2))) / mean_value(sample));
  }
  // Undoing a relief's blur of the histogram is approximate.
  testing::check_mean("intensity", intensity, 0.04, heights.empty() ? 0 : 0.05);
  testing::check_mean("mean grey", grey_ratio, 1);
}

TEST_CASE("samples are pooled into one fit") {
  const Value results = testing::run("{count: 3, window: {size: [64, 64]}, model: " + hooks("", "") +
                                     ", estimators: {fit: {type: primitive_fit, pixels: 6}}}");
  CHECK(results["pooled"]["fit"]["shape"].flattened() == testing::yaml("{" + hook + "}")["shape"].flattened());
  CHECK(results["pooled"]["fit"]["counted_pixels"].number() == 3 * 46 * 46);
}

TEST_CASE("what cannot be fitted is refused with the reason") {
  const auto refusal = [](const std::string& model, int side, const std::string& estimator) {
    return testing::refusal("{window: {size: [" + brief(side) + ", " + brief(side) + "]}, model: " + model +
                            ", estimators: {it: {type: " + estimator + "}}}");
  };
  const std::string texture = hooks("", "", 0.05);
  CHECK_THAT(refusal(hooks("", "", 0), 64, "primitive_fit"), Catch::Contains("flat"));
  CHECK_THAT(refusal(texture, 24, "primitive_fit"), Catch::Contains("too small") && Catch::Contains("32 by 32"));
  CHECK_THAT(refusal(texture, 64, "primitive_fit, pixels: 400"), Catch::Contains("too large to search"));
  CHECK_THAT(refusal(texture, 64, "primitive_fit, pixels: 20, method: exact"), Catch::Contains("method: beam"));
  CHECK_THAT(refusal(texture, 64, "primitive_fit, extent: 2"), Catch::Contains("do not fit"));
  CHECK_THAT(refusal(texture, 64, "primitive_fit, shape: [[1, 0, 1]]"), Catch::Contains("no gap"));
  CHECK_THAT(refusal(texture, 64, "skeleton, shape: [[1, 1], [1]]"), Catch::Contains("row 2"));
  CHECK_THAT(refusal(texture, 64, "skeleton, heights: [[1, 1]]"), Catch::Contains("3 rows of 3"));
  CHECK_THAT(refusal(texture, 2, "skeleton"), Catch::Contains("fits nowhere"));
  CHECK_THAT(refusal(texture, 64, "size_distribution, margin: 1"), Catch::Contains("at least 6"));
  CHECK_THAT(testing::refusal(
                 "{model: {type: ppc, germs: {type: poisson, intensity: 0.01}, grain: {type: primitive, size: 5000}}}"),
             Catch::Contains("scale"));
}

}  // namespace germgrain::primitives::planting
