// The Gaussian filter's vector kernel against a plain version.
#include <germgrain/random.hpp>

#include "gaussian_filter.hpp"
#include "tests/support/simd.hpp"

namespace germgrain::testing {

TEST_CASE("lines are mixed as a plain loop mixes them, with every instruction set") {
  const size_t count = GENERATE(3, 77), last = GENERATE(5, 6), gap = 3;
  const std::vector<float> weights{0.05F, 0.1F, 0.2F};
  Random random(2);
  std::vector<float> in(count + last * gap), plain(count);
  for (float& value : in) value = static_cast<float>(random.normal());
  for (size_t i = 0; i < count; ++i) {
    const float centre = in[i + last / 2 * gap];
    for (size_t k = 0; k < weights.size(); ++k)
      plain[i] += weights[k] * ((in[i + k * gap] - centre) + (in[i + (last - k) * gap] - centre));
    plain[i] += centre;
  }
  with_every_simd([&] {
    std::vector<float> found(count);
    core::mix_lines(weights, last, in.data(), gap, count, found.data());
    CHECK((found == plain));
  });
}

}  // namespace germgrain::testing
