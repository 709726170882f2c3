// The searches for a primitive's shape and heights.
#include <catch2/catch.hpp>

#include "planted.hpp"
#include "search/stable_heights.hpp"

namespace germgrain::primitives::planting {
namespace {

/// Noise summed over 5 × 5 squares: a texture with no true primitive, as a photograph has none.
Surface smooth_noise(Random& random, int side) {
  Surface noise(side + 4, side + 4), image(side, side);
  for (double& value : noise.values) value = random.normal();
  for (int i = 0; i < side * side; ++i) {
    double sum = 0;
    for (int k = 0; k < 25; ++k) sum += noise(i % side + k % 5, i / side + k / 5);
    image.values[i] = std::clamp(std::round(128 + 6 * sum), 0.0, 255.0);
  }
  return image;
}

}  // namespace

TEST_CASE("listing by rows and growing by pixels give the same convex shapes") {
  std::vector<ConvexShape> grown = all_shapes(1, 9);
  for (int pixels = 2; pixels <= 7; ++pixels) {
    std::vector<ConvexShape> larger, listed = all_shapes(pixels, 9);
    for (const ConvexShape& shape : grown) std::ranges::copy(shape.grown(9), std::back_inserter(larger));
    make_distinct(larger);
    std::ranges::sort(listed);
    CHECK((listed == larger));
    grown = larger;
  }
  CHECK(all_shapes(9, 9).size() == 26982);
  CHECK(all_shapes(9, 3).size() == 1);
  CHECK_FALSE(ConvexShape::of(std::vector<Pixel>{{0, 0}, {1, 1}, {0, 2}}));
  CHECK_FALSE(ConvexShape::of(std::vector<Pixel>{{0, 0}, {2, 1}}));
}

TEST_CASE("the starting cross is convex at every size and extent") {
  CHECK(ConvexShape::of(cross(9, 9))->width() == 5);
  for (int extent = 2; extent <= 12; ++extent) {
    for (int pixels = 2; pixels <= std::min(64, extent * extent); ++pixels) {
      REQUIRE(ConvexShape::of(cross(pixels, extent), extent));
    }
  }
}

TEST_CASE("pruning loses no optimum, in whatever order shapes are scored") {
  Random random(4);
  const auto backwards = [](std::size_t count, const std::function<void(std::size_t)>& task) {
    while (count-- > 0) task(count);
  };
  const Surface planted = plant(random, random_shape(random, 12, 9), {}, {.side = 96, .noise = 50});
  for (const Surface& image : {smooth_noise(random, 96), planted}) {
    const Texture texture = texture_of(image, 7);
    Residue least = no_limit;
    for (const ConvexShape& shape : all_shapes(7, 7)) least = std::min(least, texture.residue(shape));
    const Optimum found = exact_search(texture, 7, one_by_one), again = exact_search(texture, 7, backwards);
    CHECK(found.residue == least);
    CHECK(texture.residue(found.shape) == least);
    CHECK((again.shape == found.shape && again.ties == found.ties));
  }
}

TEST_CASE("the beam finds a planted primitive of 25 pixels, and annealing does no better") {
  Random random(5);
  for (int trial = 0; trial < 2; ++trial) {
    const ConvexShape shape = random_shape(random, 25, 15);
    const Texture texture = texture_of(plant(random, shape, {}, {.side = 112, .area_per_grain = 300, .noise = 10}), 15);
    const Optimum found = beam_search(texture, 25, 16, one_by_one);
    CHECK((found.shape == shape));
    CHECK(found.residue <= texture.residue(anneal_shape(texture, 25, 1000, [&] { return random.uniform(); })));
  }
}

TEST_CASE("annealing finds a planted primitive in some of its runs") {
  Random random(6);
  const ConvexShape shape = random_shape(random, 9, 9);
  const Texture texture = texture_of(plant(random, shape, {}, {}));
  int hits = 0;
  for (int run = 0; run < 10; ++run) hits += anneal_shape(texture, 9, 1000, [&] { return random.uniform(); }) == shape;
  CHECK(hits > 0);
}

TEST_CASE("a planted relief is measured exactly without noise, and closely with it") {
  Random random(7);
  for (const int noise : {0, 0, 0, 8, 8}) {
    const ConvexShape shape = random_shape(random, 9, 9);
    const Heights heights = random_heights(random, 9, 40);
    const Surface image = plant(random, shape, heights, {.side = 96, .noise = noise});
    const Relief relief = measure_relief({&image, 1}, shape, 5);
    CHECK(height_difference(relief.heights, heights) <= noise / 8.0);
    CHECK(stable_heights(texture_of(image), shape, relief, 100) == relief.heights);
  }
}

TEST_CASE("stable heights vary under half as much as the paper's, and keep most of their gain") {
  Random random(8);
  const ConvexShape shape = *ConvexShape::of(cross(9, 3));
  std::vector<Heights> ours, papers;
  double our_gain = 0, paper_gain = 0;
  for (int crop = 0; crop < 6; ++crop) {
    const Surface image = smooth_noise(random, 64);
    const Texture texture = texture_of(image);
    ours.push_back(stable_heights(texture, shape, measure_relief({&image, 1}, shape, 5), 100));
    papers.push_back(annealed_heights(random, texture, shape, 3));
    our_gain += texture.residue(shape) - texture.residue(shape, ours.back());
    paper_gain += texture.residue(shape) - texture.residue(shape, papers.back());
  }
  CHECK(height_spread(ours) < height_spread(papers) / 2);
  CHECK(our_gain > 2 * paper_gain / 3);
}

}  // namespace germgrain::primitives::planting
