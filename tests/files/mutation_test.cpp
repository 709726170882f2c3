// A short, seeded stand-in for the fuzzer in fuzz/: damaged files are refused or read, and nothing else happens.
#include <catch2/catch.hpp>
#include <random>

#include "tests/files/fuzz/readers.hpp"

namespace germgrain::host::test {
namespace {

TEST_CASE("Readers survive damaged files", "[sanitize]") {
  const std::string npy_header = "{'descr': '<u2', 'fortran_order': False, 'shape': (2, 3),}\n";
  const std::vector<std::pair<void (*)(std::string_view), std::string>> files{
      {probe_scene,
       "title: \"d\\u00e4\"\nmodel: # c\n  <<: &p {type: poisson, intensity: 1e-3}\n  name: |\n    x\n"
       "sweep:\n  model:\n  - *p\n  title: [!!str 5, 'x']\n"},
      {probe_set, "model.grain.radius={type: normal, mean: 4, sd: 1}\nwindow.size.0=9\ntitle={index} and more words"},
      {probe_csv, "Plot 7\n\"x\";y (mm);key\n1,5;2.000,5;\"a\"\"\"\n\n-3;4e1;b\nMean;1;2\n"},
      {probe_image, std::string("\x93NUMPY\1\0\x3B\0", 10) + npy_header + "123456789012"},
      {probe_image, "P2\n# c\n3 2\n15\n1 2 3\n4 5 6\n"}};
  std::mt19937 random(5);
  for (const auto& [probe, whole] : files) {
    REQUIRE(survives(probe, whole));
    int accepted = 0;
    constexpr int tries = 2000;
    for (int k = 0; k < tries; ++k) {
      std::string file = whole;
      for (auto edits = 1 + random() % 3; edits > 0; --edits) {
        const std::size_t at = random() % file.size();
        const std::size_t removed = random() % 3;
        const std::size_t from = random() % whole.size();
        const bool copies = random() % 2 == 0;
        file.replace(at, removed,
                     copies ? whole.substr(from, random() % 6) : std::string(1, static_cast<char>(random())));
      }
      INFO(file);
      accepted += survives(probe, file);
    }
    CHECK(accepted > tries / 50);
    CHECK(accepted < tries);
  }
}

TEST_CASE("--set reads bytes that are not UTF-8 as a scene's are read") {
  Tree scene = parse_yaml("seed: 1", "f");
  apply_assignment(scene, "outputs.image={index}_\xE4.png");
  apply_assignment(scene, "estimators.\xFC=contact");
  CHECK(to_value(scene)["outputs"]["image"] == "{index}_ä.png");
  CHECK(to_value(scene)["estimators"]["ü"] == "contact");
  CHECK_FALSE(survives(probe_set, "model.grain.radius={typ\x9B\xC8 normal}.png"));
}

}  // namespace
}  // namespace germgrain::host::test
