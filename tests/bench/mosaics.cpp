// The mosaics plugin: its speed, and how often its fits are right on samples of known origin.
#include <cstdio>
#include <map>
#include <opencv2/imgproc.hpp>

#include "bench.hpp"
#include "tests/support/scenes.hpp"

namespace germgrain::mosaic_studies {
namespace {

Sample scatter(const std::string& process, int side, int index) {
  Sample sample(Data{.frame = testing::frame_of(side, side)});
  const Frame& frame = sample.data().frame;
  sample.set_points(testing::Built<PointProcessRef>(process, frame).germs(testing::sample_call(index), frame.domain));
  return sample;
}

bool holds(const Results& results, const char* name, double truth) {
  const std::vector<double> bounds = results["intervals"][name].flattened();
  return bounds.size() == 2 && bounds[0] <= truth && truth <= bounds[1];
}

void time_mosaics() {
  const auto render_seconds = [](const std::string& text, int side) {
    const testing::Built<CompositorRef> model(text, testing::frame_of(side, side));
    std::vector<float> pixels(static_cast<size_t>(side) * side);
    int index = 0;
    return bench::cpu_seconds(
        [&] {
          model.render(testing::sample_call(index++), {.grid = {0, 0, side, side, 1}, .floats = pixels.data()});
        },
        5);
  };
  cv::setNumThreads(1);
  cv::Mat seeds(2048, 2048, CV_8U, cv::Scalar(1)), distances, labels;
  Random random(1);
  for (int i = 0; i < 4000; ++i) seeds.data[random.below(seeds.total())] = 0;
  const double peer = bench::cpu_seconds(
      [&] { cv::distanceTransform(seeds, distances, labels, cv::DIST_L2, 5, cv::DIST_LABEL_PIXEL); });
  bench::print_ratio("voronoi, 4,000 cells at 2048 x 2048", "OpenCV's approximate labels", peer,
                     render_seconds("{type: voronoi, germs: {type: poisson, intensity: 0.00095}}", 2048));
  for (const char* model :
       {"{type: delaunay, germs: {type: poisson, intensity: 0.00048}}", "{type: line_mosaic, intensity: 0.0174}",
        "{type: johnson_mehl, rate: 0.000036}", "{type: hexagons, side: 20}", "{type: gaussian_field, length: 10}"})
    std::printf("%-72s 2048 x 2048 %8.1f ms\n", model, 1e3 * render_seconds(model, 2048));
  for (const char* model : {"{type: gaussian_field, length: 10}", "{type: gaussian_field, length: 1000}",
                            "{type: gaussian_field, length: 10, anisotropy: 4}"})
    std::printf("%-72s  512 x 512  %8.1f ms\n", model, 1e3 * render_seconds(model, 512));
}

void time_points() {
  for (const char* process :
       {"{type: binomial, count: 1000000}", "{type: binomial, probability: 0.25}",
        "{type: matern, kind: 2, intensity: 0.5, distance: 1}", "{type: mixed_poisson, intensity: 0.25}",
        "{type: cox, intensity: 0.15, link: exponential, field: {type: gaussian_field, length: 20}}"}) {
    Sample sample;
    const double making = bench::cpu_seconds([&] { sample = scatter(process, 2000, 0); }, 1);
    const double k =
        bench::cpu_seconds([&] { testing::estimate("{type: ripley_k, radii: [1, 2, 3, 4]}", sample.data()); }, 1);
    std::printf("%-92s %8zu points %5.0f ms, K to 4 pixels %5.0f ms\n", process, sample.data().points->count,
                1e3 * making, 1e3 * k);
  }
}

void study_mosaic_fit() {
  constexpr int pictures = 8, side = 192;
  std::printf("Cells 10 pixels wide in three noisy classes; of %d pictures of %d x %d:\n", pictures, side, side);
  for (const char* family :
       {"{type: line_mosaic, intensity: 0.05", "{type: voronoi, germs: {type: poisson, intensity: 0.00617}",
        "{type: delaunay, germs: {type: poisson, intensity: 0.00214}", "{type: johnson_mehl, rate: 0.00072",
        "{type: checkerboard, side: 12.7", "{type: hexagons, side: 7.35", "{type: triangles, side: 22"}) {
    const std::string model =
        std::string(family) + ", classes: [{mean: 15, sd: 5}, {mean: 30, sd: 5}, {mean: 45, sd: 5}]}";
    const Value type = testing::yaml(model)["type"];
    const testing::Built<EstimatorRef> fit("{type: mosaic_fit}");
    std::map<std::string, int> counts;
    for (int i = 0; i < pictures; ++i) {
      const Results found = fit.estimate(testing::sample_call(i, 2), testing::picture(model, side, side, i).data());
      const std::vector<Value>& plausible = found["plausible"].items();
      counts["chosen"] += found["family"] == type ? 1 : 0;
      counts["plausible"] += static_cast<int>(std::count(plausible.begin(), plausible.end(), type));
      counts["unsure"] += plausible.size() > 1 ? 1 : 0;
      counts["three classes"] += found["model.classes"].size() == 3 ? 1 : 0;
      counts["width held"] +=
          holds(found, "cell_width", testing::Built<CompositorRef>(model).exact("cell_width")) ? 1 : 0;
      counts["lines rejected"] += found["line_test.verdict"].text() == "rejected" ? 1 : 0;
    }
    std::printf("  %-14s", type.text().c_str());
    for (const auto& [name, count] : counts) std::printf("  %s %2d", name.c_str(), count);
    std::printf("\n"), std::fflush(stdout);
  }
}

void study_other_fits() {
  constexpr int samples = 40;
  const std::string field = "{type: gaussian_field, length: 5, smoothness: 1.5}";
  for (const std::string& model : {field, "{type: threshold, level: 0.3, source: " + field + "}"}) {
    double squares = 0;
    int held = 0, plain = 0;
    for (int i = 0; i < samples; ++i) {
      const Results found = testing::estimate("{type: field_fit}", testing::picture(model, 256, 256, i).data());
      squares += square(found["length"].number() / 5 - 1), held += holds(found, "length", 5) ? 1 : 0;
      plain += found["anisotropy"].number() == 1 && found["nugget"].number() == 0 ? 1 : 0;
    }
    std::printf("%s\n  length: RMSE %.1f%%, held %d of %d; no anisotropy or nugget in %d\n", model.c_str(),
                100 * std::sqrt(squares / samples), held, samples, plain);
  }
  for (const char* process : {"{type: poisson, intensity: 0.002}", "{type: matern, intensity: 0.003, distance: 10}",
                              "{type: neyman_scott, parents: {type: poisson, intensity: 0.0004}, offspring: {type: "
                              "poisson, mean: 5}, sd: 6}"}) {
    int right = 0;
    for (int i = 0; i < samples; ++i)
      right += testing::estimate("{type: point_fit}", scatter(process, 300, i).data())["model.type"] ==
                       testing::yaml(process)["type"]
                   ? 1
                   : 0;
    std::printf("%s\n  the right type in %d of %d\n", process, right, samples);
  }
}

const bench::Job mosaics_job("speed.mosaics", "Mosaics and Gaussian fields, in memory.", time_mosaics);
const bench::Job points_job("speed.points", "A million points of each process, and their K.", time_points);
const bench::Job mosaic_fit_job("study.mosaic_fit", "How often mosaic_fit finds the family of a picture.",
                                study_mosaic_fit);
const bench::Job other_fits_job("study.field_and_point_fit", "The errors of field_fit and point_fit.",
                                study_other_fits);

}  // namespace
}  // namespace germgrain::mosaic_studies
