// A two-way fit of grains and pixels: Tukey's median polish, then his biweight.
#include "relief.hpp"

#include <algorithm>
#include <cmath>

namespace germgrain::primitives {
namespace {

struct Sighting {
  const Surface* image;
  Pixel corner;
  int size;
  double salience;  ///< how much lower the element stands when moved by one pixel
};

/// One pixel of one sighted grain, and the pixel of the primitive that gives it its height.
struct Reading {
  std::size_t grain, source;
  double value;
};

void add_peaks(const Surface& image, const Surface& erosion, int size, std::vector<Sighting>& sightings) {
  for (int y = 1; y + 1 < erosion.height; ++y) {
    for (int x = 1; x + 1 < erosion.width; ++x) {
      double salience = erosion(x, y) == nothing ? 0 : -nothing;
      for (int k = 0; k < 9 && salience > 0; ++k) {
        const double beside = erosion(x + k % 3 - 1, y + k / 3 - 1);
        if (k != 4) salience = beside == nothing ? 0 : std::min(salience, erosion(x, y) - beside);
      }
      if (salience > 0) sightings.push_back({&image, {x, y}, size, salience});
    }
  }
}

/// The sharpest peaks. Noise, and bumps on larger grains, make many blunter ones.
std::vector<Sighting> sight_grains(std::span<const Surface> levels, const Element& element, int max_size) {
  constexpr std::size_t enough = 2000;
  std::vector<Sighting> sightings;
  for (const Surface& image : levels) {
    for (Granulometry sizes(image, element, square_growth()); sizes.size() <= max_size; sizes.grow()) {
      add_peaks(image, sizes.erosion(), sizes.size(), sightings);
    }
  }
  if (sightings.empty()) return sightings;
  std::ranges::stable_sort(sightings, [](const Sighting& a, const Sighting& b) { return a.salience > b.salience; });
  const double least = sightings[std::min<std::size_t>(2, sightings.size() - 1)].salience / 4;
  std::erase_if(sightings, [&](const Sighting& sighting) { return sighting.salience < least; });
  sightings.resize(std::min(sightings.size(), enough));
  return sightings;
}

/// The height of a pixel of nB is the greatest among the pixels of B whose squares cover it. Pixels for which that
/// one is in doubt are left out.
std::vector<Reading> read_grains(std::span<const Sighting> sightings, const ConvexShape& shape,
                                 std::span<const double> heights) {
  constexpr double clear_lead = 2;
  const std::vector<Pixel> pixels = shape.pixels();
  std::vector<Reading> readings;
  for (std::size_t grain = 0; grain < sightings.size(); ++grain) {
    const auto& [image, corner, size, salience] = sightings[grain];
    for (int y = 0; y < shape.height() + size - 1; ++y) {
      for (int x = 0; x < shape.width() + size - 1; ++x) {
        double first = nothing, second = nothing;
        std::size_t source = 0;
        for (std::size_t k = 0; k < pixels.size(); ++k) {
          const int dx = x - pixels[k].x, dy = y - pixels[k].y;
          if (dx < 0 || dx >= size || dy < 0 || dy >= size) continue;
          second = std::max(second, std::min(first, heights[k]));
          if (heights[k] > first) source = k;
          first = std::max(first, heights[k]);
        }
        if (first > second + clear_lead) readings.push_back({grain, source, (*image)(corner.x + x, corner.y + y)});
      }
    }
  }
  return readings;
}

double median_of(std::vector<double>& values) {
  if (values.empty()) return 0;
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

/// One step towards the biweight's centre, for residuals with this standard deviation.
double biweight_step(std::span<const double> residuals, double deviation) {
  double sum = 0, weights = 0;
  for (const double residual : residuals) {
    const double u = residual / (4.685 * deviation), root = std::max(0.0, 1 - u * u);
    sum += root * root * residual;
    weights += root * root;
  }
  return weights > 0 ? sum / weights : 0;
}

/// Improves the heights, and returns the robust standard deviation of what is left.
double polish(std::span<const Reading> readings, std::size_t grains, std::vector<double>& heights) {
  constexpr int median_rounds = 8, biweight_rounds = 8;
  std::vector<double> levels(grains);
  double deviation = 0;
  const auto residual = [&](const Reading& r) { return r.value - levels[r.grain] - heights[r.source]; };
  const auto sweep = [&](std::vector<double>& effects, std::size_t Reading::*index, bool by_median) {
    std::vector<std::vector<double>> groups(effects.size());
    for (const Reading& reading : readings) groups[reading.*index].push_back(residual(reading));
    for (std::size_t i = 0; i < effects.size(); ++i) {
      effects[i] += by_median ? median_of(groups[i]) : biweight_step(groups[i], std::max(deviation, 0.5));
    }
  };
  for (int round = 0; round < median_rounds + biweight_rounds; ++round) {
    sweep(levels, &Reading::grain, round < median_rounds);
    sweep(heights, &Reading::source, round < median_rounds);
    std::vector<double> sizes;
    sizes.reserve(readings.size());
    for (const Reading& reading : readings) sizes.push_back(std::abs(residual(reading)));
    deviation = 1.4826 * median_of(sizes);
  }
  return deviation;
}

/// A constant added to all heights changes nothing, so the one that rounds them best is taken.
Heights whole_levels(std::span<const double> heights) {
  const auto error = [&](double shift) {
    double sum = 0;
    for (const double height : heights) sum += std::abs(height + shift - std::round(height + shift));
    return sum;
  };
  double shift = 0;
  for (const double height : heights) shift = error(-height) < error(shift) ? -height : shift;
  const double lowest = std::round(std::ranges::min(heights) + shift);
  Heights whole;
  for (const double height : heights) whole.push_back(static_cast<int>(std::round(height + shift) - lowest));
  return whole;
}

}  // namespace

Element element_of(const ConvexShape& shape, const Heights& heights, double step) {
  Element element(shape.width(), shape.height(), nothing);
  std::size_t k = 0;
  for (const Pixel p : shape.pixels()) element(p.x, p.y) = heights.empty() ? 0 : heights[k++] * step;
  return element;
}

Relief measure_relief(std::span<const Surface> levels, const ConvexShape& shape, int max_size) {
  std::vector<double> heights(shape.pixels().size());
  Relief relief{Heights(heights.size())};
  // Better heights find the grains better, and settle more of their pixels.
  for (int pass = 0; pass < 3; ++pass) {
    const std::vector<Sighting> sightings = sight_grains(levels, element_of(shape, relief.heights), max_size);
    relief.roughness = polish(read_grains(sightings, shape, heights), sightings.size(), heights);
    relief.heights = whole_levels(heights);
  }
  return relief;
}

}  // namespace germgrain::primitives
