// Distances stay exact where a float's squares no longer are.
#include <germgrain/toolkit/distance.hpp>

#include <catch2/catch.hpp>

namespace germgrain::testing {

TEST_CASE("distances are exact past column 4096") {
  constexpr uint32_t width = 6000;
  std::vector<uint8_t> pixels(2 * width);
  pixels[0] = 1;
  std::vector<uint32_t> found(width), exact(width);
  DistanceMap(pixels.data(), width, 2, DistanceMap::Target::nonzero).squared_row(1, found.data());
  for (uint32_t x = 0; x < width; ++x) exact[x] = x * x + 1;
  CHECK((found == exact));
}

}  // namespace germgrain::testing
