// The searches for a primitive: their speed, and how they compare with the paper's annealing.
//
// TEXTURES may name 8-bit grey photographs of 512 × 512 or more, separated by colons.
#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "bench.hpp"
#include "host/files/image.hpp"
#include "search/stable_heights.hpp"
#include "tests/primitives/planted.hpp"

namespace germgrain::primitives::planting {
namespace {

/// Gives crops of one texture.
struct Source {
  std::string name;
  std::function<Surface(int index, int side)> crop;
  std::optional<ConvexShape> planted;
};

std::vector<Source> photographs() {
  std::vector<Source> sources;
  const char* names = std::getenv("TEXTURES");
  std::istringstream list(names ? names : "");
  for (std::string name; std::getline(list, name, ':');) {
    const host::ImageFile file = host::read_image(name);
    if (file.channels != 1 || file.full_scale != 255 || std::min(file.width, file.height) < 512) {
      throw std::runtime_error(name + " is not an 8-bit grey image of 512 by 512 or more");
    }
    Surface image(file.width, file.height);
    std::ranges::copy(file.samples, image.values.begin());
    const auto cut = [image](int index, int side) {
      return crop(image, index % 4 * (512 - side) / 3, index / 4 % 4 * (512 - side) / 3, side, side);
    };
    sources.push_back({std::filesystem::path(name).stem().string(), cut});
  }
  return sources;
}

Source planted_source(const std::string& name, Key key, int pixels, int extent, int relief, Planting how) {
  Random random(key);
  const ConvexShape shape = random_shape(random, pixels, extent);
  const Heights heights = random_heights(random, pixels, relief);
  const auto make = [=](int index, int side) {
    Random own(mix(key, index));
    Planting sized = how;
    sized.side = side;
    return plant(own, shape, heights, sized);
  };
  return {name, make, shape};
}

void time_exact_search() {
  std::vector<Source> sources = photographs();
  sources.push_back(planted_source("planted", 1, 9, 9, 40, {.lowest = 60, .noise = 6}));
  const std::vector<ConvexShape> shapes = all_shapes(9, 9);
  const bench::Table table("The best primitive of nine pixels",
                           {{"Texture", 8}, {"64²", 7}, {"512²", 7}, {"512² without pruning"}});
  for (const Source& source : sources) {
    const Texture small = texture_of(source.crop(0, 64)), large = texture_of(source.crop(0, 512));
    // Every shape costs the same in full, so a part of them gives the time for all.
    constexpr std::size_t skip = 50;
    const auto score_a_part = [&] {
      for (std::size_t i = 0; i < shapes.size(); i += skip) large.residue(shapes[i]);
    };
    table.row({source.name, bench::duration(bench::cpu_seconds([&] { exact_search(small, 9, one_by_one); })),
               bench::duration(bench::cpu_seconds([&] { exact_search(large, 9, one_by_one); }, 1)),
               bench::duration(skip * bench::cpu_seconds(score_a_part))});
  }
}

void compare_searches(int pixels, int runs, const std::string& name, const std::function<Surface(int)>& image) {
  constexpr int trials = 12;
  const int extent = std::min(pixels, static_cast<int>(std::ceil(3 * std::sqrt(pixels))));
  int wins = 0, losses = 0, runs_as_good = 0;
  double excess = 0, beam_seconds = 0, annealing_seconds = 0;
  Random random(pixels);
  for (int trial = 0; trial < trials; ++trial) {
    const Texture texture = texture_of(image(trial), extent);
    Residue beam = 0, annealed = no_limit;
    beam_seconds += bench::cpu_seconds([&] { beam = beam_search(texture, pixels, 16, one_by_one).residue; }, 1);
    const auto anneal = [&] {
      const Residue end = texture.residue(anneal_shape(texture, pixels, 1000, [&] { return random.uniform(); }));
      annealed = std::min(annealed, end);
      runs_as_good += end <= beam;
    };
    for (int run = 0; run < runs; ++run) annealing_seconds += bench::cpu_seconds(anneal, 1);
    wins += beam < annealed;
    losses += beam > annealed;
    excess += 100.0 * (annealed - beam) / beam;
  }
  std::printf("| %d | %s | %d | %d | %d | %.1f%% | %d%% | %.2f s | %.2f s |\n", pixels, name.c_str(), wins,
              trials - wins - losses, losses, excess / trials, 100 * runs_as_good / (trials * runs),
              beam_seconds / trials, annealing_seconds / trials);
}

void study_search() {
  std::puts(
      "| Pixels | Texture | Beam better | Equal | Worse | Annealing's excess | Its runs as good | Beam | Annealing |");
  for (const int pixels : {25, 40, 64}) {
    compare_searches(pixels, 8, "planted", [&](int trial) {
      const Planting how{.area_per_grain = 12 * pixels, .lowest = 80, .highest = 220, .noise = 10};
      return planted_source("", mix(pixels, trial), pixels, 15, 0, how).crop(0, 128);
    });
  }
  for (const Source& source : photographs()) {
    compare_searches(25, 5, source.name, [&](int trial) { return source.crop(trial, 96); });
  }
}

/// One row: the means over some textures, each in 16 crops with one shape.
void compare_heights(const std::vector<Source>& sources) {
  constexpr int crops = 16;
  Random random(1);
  double our_spread = 0, paper_spread = 0, our_gain = 0, paper_gain = 0;
  int halved = 0;
  for (const Source& source : sources) {
    const ConvexShape shape =
        source.planted ? *source.planted : beam_search(texture_of(source.crop(0, 512)), 9, 16, one_by_one).shape;
    std::vector<Heights> ours, papers;
    for (int index = 0; index < crops; ++index) {
      const Surface image = source.crop(index, 64);
      const Texture texture = texture_of(image);
      ours.push_back(stable_heights(texture, shape, measure_relief({&image, 1}, shape, 5), 100));
      papers.push_back(annealed_heights(random, texture, shape, 5));
      const double flat = texture.residue(shape);
      our_gain += 100 * (1 - texture.residue(shape, ours.back()) / flat) / crops;
      paper_gain += 100 * (1 - texture.residue(shape, papers.back()) / flat) / crops;
    }
    our_spread += height_spread(ours);
    paper_spread += height_spread(papers);
    halved += height_spread(ours) < height_spread(papers) / 2;
  }
  const int count = static_cast<int>(sources.size());
  std::printf("| %s | %.1f | %.1f | %d of %d | %.0f%% | %.0f%% |\n", sources[0].name.c_str(), paper_spread / count,
              our_spread / count, halved, count, paper_gain / count, our_gain / count);
}

void study_heights() {
  std::puts("| Texture | Difference: paper | Ours | Under half | Gain: paper | Ours |");
  for (const Source& source : photographs()) compare_heights({source});
  for (const int noise : {0, 6, 20}) {
    const std::string name = "planted, noise up to " + std::to_string(noise);
    std::vector<Source> sources;
    for (Key key = 1; key <= 6; ++key) {
      sources.push_back(
          planted_source(name, mix(key, noise), 9, 9, 40, {.lowest = 60, .highest = 190, .noise = noise}));
    }
    compare_heights(sources);
  }
}

const bench::Job exact_job("study.primitive_speed", "The best of all nine-pixel primitives.", time_exact_search);
const bench::Job search_job("study.primitive_search", "Beam search against annealing, for large primitives.",
                            study_search);
const bench::Job heights_job("study.primitive_heights", "How grey heights differ between crops.", study_heights);

}  // namespace
}  // namespace germgrain::primitives::planting
