// Files as the input of a scene: what they are taken to mean, whole or in bands.
#include <catch2/catch.hpp>

#include "host/engine/bands.hpp"
#include "host/files/image.hpp"
#include "host/files/image_writer.hpp"
#include "host/text/json.hpp"
#include "tests/files/support.hpp"

namespace germgrain::host::test {
namespace {

using Catch::Contains;

Value sample_of(const std::string& input, const std::string& estimator, const Folder& folder) {
  return testing::run("{input: " + input + ", estimators: {it: " + estimator + "}}", folder)["samples"].items()[0];
}

TEST_CASE("A large file is measured in bands as its picture is whole") {
  // Each band has two tiles, the last has one row, and the mask hides all of the second.
  constexpr int columns = 4099, rows = 3 * 512 + 1;
  static_assert(columns * rows > band_pixels);
  Sample picture = testing::picture(
      "{type: boolean, germs: {type: poisson, intensity: 0.002}, grain: {type: disc, radius: 9}}", columns, rows);
  uint8_t* const observed = picture.make_mask();
  for (int k = 0; k < columns * rows; ++k) observed[k] = k / columns < 480 || k / columns > 1060 + k % columns / 10;
  const Folder folder;
  const ImageLayout layout{columns, rows, 1, SampleType::uint8};
  write_image(folder / "mask.png", observed, layout);
  write_image(folder / "a.npy", picture.data().bytes, layout);
  write_image(folder / "a.tif", picture.data().bytes, layout, {.tiled = true});
  write_image(folder / "greys.png", picture.data().bytes, layout, {.depth = 16, .low = -1, .high = 2});

  const std::string contact = "{type: contact, radii: [1, 4, 9]}";
  const Value results = testing::run(
      "input: {file: [a.npy, a.tif, greys.png], mask: mask.png}\n"
      "estimators: {m: minkowski, c: " +
          contact + "}",
      folder);
  REQUIRE(results["samples"].size() == 3);
  for (const auto& [name, estimator] : {std::pair<const char*, std::string>{"m", "minkowski"}, {"c", contact}}) {
    const std::vector<double> whole = testing::estimate(estimator, picture.data()).value()["values"].flattened();
    for (const Value& sample : results["samples"].items())
      CHECK_THAT(sample["estimates"][name].flattened(), Catch::Approx(whole).epsilon(1e-9));
  }

  testing::run("{input: greys.png, estimators: {m: minkowski}, outputs: {image: copy.npy, report: a.html}}", folder);
  CHECK(read_image(folder / "copy.npy").samples.back() == Approx((picture.data().bytes[columns * rows - 1] + 1) / 3.0));
  CHECK_THAT(folder.read("a.html"), Contains("one pixel in 3"));
}

TEST_CASE("What an input leaves open is said, with what to set") {
  const Folder folder;
  folder.write("grey.pgm", "P2 4 3 255\n0 10 20 30\n40 50 200 210\n220 230 240 250\n");
  folder.write("points.csv", "x,y\n1,2\n5,1\n3,7\n8,8\n");
  const auto warnings = [&](const std::string& scene) { return to_json(testing::run(scene, folder)["warnings"]); };
  CHECK_THAT(warnings("{input: grey.pgm, estimators: {it: minkowski}}"), Contains("Otsu") && Contains("set threshold"));
  CHECK_THAT(warnings("{input: points.csv, estimators: {it: ripley_k}}"),
             Contains("no window") && Contains("set window"));
  CHECK_THAT(warnings("{input: {file: points.csv, window: [0, 0, 7, 7]}, estimators: {it: ripley_k}}"),
             Contains("1 of 4 points lie outside"));
}

TEST_CASE("Points far from the origin, on a corner or on each other all count") {
  const Folder folder;
  folder.write("near.csv", "x,y\n0,0\n8,4\n3,1\n3,1\n5,2.5\n");
  folder.write("far.csv",
               "x,y\n500000,-7000004\n500008,-7000000\n500003,-7000003\n500003,-7000003\n500005,-7000001.5\n");
  const std::string k = "{type: ripley_k, radii: [0.5, 3.5]}";
  const Value near = sample_of("{file: near.csv, window: [0, 0, 8, 4]}", k, folder);
  const Value far = sample_of("{file: far.csv, window: [500000, -7000004, 500008, -7000000]}", k, folder);
  CHECK(far["input"]["count"].integer() == 5);
  CHECK(near["estimates"]["it"]["k"].flattened().at(0) == Approx(32.0 * 2 / (5 * 4)));
  CHECK_THAT(far["estimates"]["it"]["k"].flattened(), Catch::Approx(near["estimates"]["it"]["k"].flattened()));
}

}  // namespace
}  // namespace germgrain::host::test
