#include "canvas.hpp"

#include <germgrain/toolkit/paint.hpp>
#include <germgrain/toolkit/simd.hpp>
#include <germgrain/toolkit/whole_paint.hpp>

#include <algorithm>
#include <bit>

namespace germgrain::dead_leaves {
namespace {

/// For pixels of `side` samples within a block, or of one or more whole blocks when `side` is 8.
template <int side, int channels>
void add_claims(const Cuts& cuts, const double* values, int shift, size_t width, double* sums) {
  constexpr int across = 8 / side;
  constexpr uint64_t corner = (every_row >> (64 - 8 * side)) * ((1U << side) - 1);
  vectorised([=, claims = cuts.claims.get(), samples = cuts.samples.get(), count = cuts.count] {
    for (size_t k = 0; k < count; ++k) {
      const Claim& claim = claims[k];
      double value[channels];
      for (int c = 0; c < channels; ++c) value[c] = values[size_t{claim.leaf} * channels + c];
      double* first = sums + ((size_t{claim.y} >> shift) * width + (size_t{claim.x} >> shift)) * across * channels;
      for (int i = 0; i < across; ++i) {
        for (int j = 0; j < across; ++j) {
          const double taken = std::popcount(samples[k] & corner << (8 * i + j) * side);
          for (int c = 0; c < channels; ++c) first[(i * width + j) * channels + c] += value[c] * taken;
        }
      }
    }
  });
}

/// Gives each grey three equal channels.
void spread_to_colour(std::vector<double>& values) {
  values.resize(3 * values.size());
  for (size_t i = values.size(); i-- > 0;) values[i] = values[i / 3];
}

}  // namespace

Canvas::Canvas(const Call& call, const Tile& tile, const Paint& paint, int channels)
    : call_(call),
      tile_(tile),
      paint_(paint),
      channels_(channels),
      keeps_marks_(tile.table || tile.depth || paint.texture || paint.flat.dependent()),
      sums_width_(tile.grid.width + 3) {
  if (tile.supersample == 1 || tile.labels || tile.depth || tile.table)
    regions_.assign(tile.grid.count() + 8 * static_cast<size_t>(tile.grid.width + 1), no_region);
  if (tile.supersample > 1) sums_.resize(sums_width_ * (tile.grid.height + 3) * channels);
}

void Canvas::add(const Batch& rows, const Cuts& cuts) {
  if (cuts.rows.empty()) return;
  if (regions_.empty()) shown_.clear();
  const size_t first = shown_.size();
  const auto view = rows.view();
  BatchView wanted = view;
  if (!keeps_marks_) wanted.mark_count = 0;
  shown_.append(wanted, cuts.rows);
  if (!regions_.empty()) add_regions(cuts, static_cast<uint32_t>(first));
  if (sums_.empty()) return;

  std::vector<gg_mark> marks;
  marks.reserve(shown_.marks.size());
  for (const Batch::Mark& mark : shown_.marks) marks.push_back({mark.name.c_str(), &mark.values[first]});
  const gg_batch latest{sizeof latest,    static_cast<uint32_t>(marks.size()),
                        cuts.rows.size(), &shown_.key[first],
                        &shown_.x[first], &shown_.y[first],
                        marks.data()};
  values_.resize(latest.count * paint_.channels());
  paint_.flat.draw(call_, latest, values_.data());
  if (paint_.channels() < channels_) spread_to_colour(values_);
  add_values(cuts);
}

void Canvas::add_values(const Cuts& cuts) {
  for (double& value : values_) value = static_cast<float>(value);  // a pixel within one leaf is then exactly its paint
  const int s = tile_.supersample;
  const auto grey = s == 2 ? add_claims<2, 1> : s == 4 ? add_claims<4, 1> : add_claims<8, 1>;
  const auto colour = s == 2 ? add_claims<2, 3> : s == 4 ? add_claims<4, 3> : add_claims<8, 3>;
  const int shift = std::max(std::countr_zero(static_cast<unsigned>(s)) - 3, 0);
  (channels_ == 1 ? grey : colour)(cuts, values_.data(), shift, sums_width_, sums_.data());
}

void Canvas::add_regions(const Cuts& cuts, uint32_t first) {
  const int s = tile_.supersample, shift = std::countr_zero(static_cast<unsigned>(s));
  const size_t width = tile_.grid.width;
  if (s == 1) return put_regions(cuts, first, width, regions_.data());
  uint64_t central = 0;
  for (int bit = 0; bit < 64; ++bit)
    if (bit % 8 % s == s / 2 % 8 && bit / 8 % s == s / 2 % 8) central |= uint64_t{1} << bit;
  const int blocks = std::max(s / 8, 1) - 1, central_block = s / 16;
  size_t offsets[64];
  for (int bit = 0; bit < 64; ++bit) offsets[bit] = (bit / 8 >> shift) * width + (bit % 8 >> shift);
  for (size_t k = 0; k < cuts.count; ++k) {
    const Claim claim = cuts.claims[k];
    if ((claim.x & blocks) != central_block || (claim.y & blocks) != central_block) continue;
    uint32_t* corner = &regions_[(8 * claim.y >> shift) * width + (8 * claim.x >> shift)];
    for (uint64_t bits = cuts.samples[k] & central; bits != 0; bits &= bits - 1)
      corner[offsets[std::countr_zero(bits)]] = first + claim.leaf;
  }
}

void Canvas::finish(Stencil& stencil, const Paint& background) {
  const Grid& grid = tile_.grid;
  const size_t length = static_cast<size_t>(grid.width) * channels_;
  if (!regions_.empty()) regions_.resize(grid.count());
  if (sums_.empty()) {
    if (!stencil.closed()) paint_whole(call_, background, grid, 1, channels_, tile_.floats);
    paint_regions(call_, paint_, shown_.view(), regions_, grid, channels_, tile_.floats);
  } else {
    if (!stencil.closed() && background) {
      Cuts rest;
      stencil.cut_rest(rest);
      const std::array<double, 3> value = draw_for_picture(call_, background.flat);
      values_.assign(value.begin(), value.end());
      add_values(rest);
    }
    const double share = 1 / square(tile_.supersample);
    for (int row = 0; row < grid.height; ++row)
      for (size_t i = 0; i < length; ++i)
        tile_.floats[row * length + i] = static_cast<float>(sums_[row * sums_width_ * channels_ + i] * share);
  }
  if (tile_.labels) label_regions(shown_.view(), regions_, tile_.labels);
  if (tile_.depth) {
    const std::vector<double>& depth = shown_.mark("depth");
    for (size_t i = 0; i < regions_.size(); ++i)
      tile_.depth[i] = static_cast<float>(regions_[i] == no_region ? infinity : depth[regions_[i]]);
  }
  if (tile_.table) {
    mark_paint(call_, paint_, shown_);
    tile_.table.put(shown_);
  }
}

}  // namespace germgrain::dead_leaves
