// Values made from files, from a row, and from other values.
#include <germgrain/testing.hpp>

#include "tests/support/scenes.hpp"

using Catch::Contains;

namespace germgrain::testing {
namespace {

/// The pixel of a disc of radius 2 at (3, 4) with this paint.
std::vector<float> paint_at_germ(const std::string& paint) {
  const Scratch folder;
  const std::string file = folder.write("germ.csv", "x,y\n3,4\n");
  const Built<CompositorRef> model("{type: dead_leaves, germs: {type: points, file: " + file +
                                       "}, grain: {type: disc, radius: 2}, paint: " + paint + "}",
                                   frame_of(4, 6));
  return model.floats(sample_call(0), {3, 4, 1, 1});
}

}  // namespace

TEST_CASE("values follow a row's place and marks") {
  CHECK(paint_at_germ("{type: column, name: radius}")[0] == 2);
  CHECK(paint_at_germ("{type: distance, from: [0, 0]}")[0] == 5);
  CHECK(paint_at_germ("{type: bearing, from: [4, 3]}")[0] == Approx(135));
  CHECK(paint_at_germ("{type: sum, of: [[1, 2, 3], {type: product, of: [10, {type: column, name: y}]}]}") ==
        std::vector{41.F, 42.F, 43.F});
  const std::string ramp = "{type: ramp, of: {type: column, name: radius}, values: [10, 20], ";
  CHECK(paint_at_germ(ramp + "at: [1, 5]}")[0] == 12.5);
  CHECK(paint_at_germ(ramp + "at: [1, 4], log: true}")[0] == Approx(15));
  CHECK(paint_at_germ(ramp + "at: [3, 4]}")[0] == 10);
  CHECK(paint_at_germ(ramp + "at: [2, 2]}")[0] == 20);
  CHECK_THROWS_WITH(paint_at_germ("{type: column, name: raduis}"), Contains("radius"));
}

TEST_CASE("hsv and rgb give the colours that a picker would") {
  for (const auto& [node, code] : {std::pair("{type: hsv, hue: 210, saturation: 0.5, value: 0.8}", "'#6699cc'"),
                                   {"{type: hsv, hue: -300, saturation: 1, value: 1}", "'#ffff00'"},
                                   {"{type: rgb, red: 0.2, green: 0.4, blue: 1, encoding: srgb}", "'#3366ff'"}})
    CHECK_THAT(paint_at_germ(node), Catch::Approx(paint_at_germ(code)).margin(1e-6));
}

TEST_CASE("files give their values") {
  const Scratch folder;
  const std::string table = folder.write("sizes.csv", "id,radius\n1,2\n2,4\n3,12\n");
  CHECK(Built<GrainRef>("{type: disc, radius: {type: empirical, file: " + table + "}}").exact("mean_radius") ==
        Approx(6));
  CHECK_THROWS_WITH(Built<GrainRef>("{type: square, side: {type: empirical, file: " + table + "}}"),
                    Contains("set `column`"));

  const std::string greys = folder.write("greys.pgm", std::string("P5 3 1 255\n\x00\x10\x40", 14));
  const Built<Variate> contrast("{type: empirical, log_contrast: true, file: " + greys + "}");
  CHECK(contrast.max() == Approx(std::log(2)));
  CHECK(contrast.min() == Approx(-std::log(2)));
  CHECK(paint_at_germ("{type: pixel, file: " + greys + "}")[0] == Approx(64. / 255));

  // A PNG of two pixels: an opaque #6699cc, and a red one that is transparent and so no colour.
  const std::string two = folder.write(
      "two.png",
      std::string("\x89\x50\x4e\x47\x0d\x0a\x1a\x0a\x00\x00\x00\x0d\x49\x48\x44\x52\x00\x00\x00\x02\x00\x00\x00\x01"
                  "\x08\x06\x00\x00\x00\xf4\x22\x7f\x8a\x00\x00\x00\x11\x49\x44\x41\x54\x78\x9c\x63\x48\x9b\x79\xe6"
                  "\xff\x7f\x06\x06\x06\x00\x15\x27\x03\xca\xfd\x6e\xfc\x3b\x00\x00\x00\x00\x49\x45\x4e\x44\xae\x42"
                  "\x60\x82",
                  74));
  const Sample leaves =
      picture("{type: dead_leaves, grain: {type: disc, radius: 1}, paint: {type: empirical, file: " + two + "}}", 8, 8);
  const std::vector<float> blue = paint_at_germ("'#6699cc'");
  for (int i = 0; i < 8 * 8 * 3; ++i) REQUIRE(leaves.data().floats[i] == Approx(blue[i % 3]));
}

}  // namespace germgrain::testing
