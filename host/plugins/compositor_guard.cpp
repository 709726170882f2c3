// A compositor's guard also lets callers ask for anything: it cuts a large request into tiles for the host's threads,
// averages samples, and turns bytes into floats.
#include <germgrain/compositor.hpp>
#include <germgrain/toolkit/simd.hpp>

#include <algorithm>
#include <cstring>
#include <memory>
#include <utility>

#include "host/plugins/guard.hpp"

namespace germgrain::host {
namespace {

constexpr int default_tile_side = 512;

/// Memory that is only there if wanted, and is not cleared.
template <class Element>
std::unique_ptr<Element[]> scratch_if(bool wanted, size_t count) {
  return wanted ? std::make_unique_for_overwrite<Element[]>(count) : nullptr;
}

/// Each pixel is the mean of its s x s samples. They are summed in doubles, so equal samples give their own value.
template <class Element>
void average_samples(const Element* samples, const Grid& grid, size_t s, size_t channels, float* pixels) {
  const size_t width = grid.width, stride = width * s * channels;
  std::vector<double> sums(stride);
  for (int row = 0; row < grid.height; ++row) {
    std::copy_n(samples, stride, sums.begin());
    samples += stride;
    for (size_t k = 1; k < s; ++k, samples += stride)
      for (size_t i = 0; i < stride; ++i) sums[i] += samples[i];
    for (size_t column = 0; column < width; ++column) {
      for (size_t c = 0; c < channels; ++c) {
        double sum = 0;
        for (size_t k = 0; k < s; ++k) sum += sums[(column * s + k) * channels + c];
        *pixels++ = static_cast<float>(sum / static_cast<double>(s * s));
      }
    }
  }
}

template <class Element>
void pick_middle_samples(const Element* samples, const Grid& grid, size_t s, Element* pixels) {
  if (!samples) return;
  for (size_t row = 0; row < static_cast<size_t>(grid.height); ++row)
    for (size_t column = 0; column < static_cast<size_t>(grid.width); ++column)
      *pixels++ = samples[((row * s + s / 2) * grid.width + column) * s + s / 2];
}

template <class Element>
void paste_part(const Element* from, const Grid& part, Element* to, const Grid& whole, size_t channels = 1) {
  if (!from) return;
  for (int64_t row = 0; row < part.height; ++row)
    std::memcpy(to + ((part.y - whole.y + row) * whole.width + (part.x - whole.x)) * channels,
                from + row * part.width * channels, part.width * channels * sizeof(Element));
}

bool all_binary(std::span<const uint8_t> pixels) {
  return vectorised([=] {
    uint8_t seen = 0;
#pragma GCC unroll 4
    for (const uint8_t value : pixels) seen |= value;
    return seen <= 1;
  });
}

/// Only the exponent of an infinity or NaN carries into the sign bit.
bool all_finite(std::span<const float> pixels) {
  return vectorised([=] {
    uint32_t seen = 0;
#pragma GCC unroll 4
    for (const float value : pixels) seen |= (std::bit_cast<uint32_t>(value) & 0x7f800000) + 0x00800000;
    return seen >> 31 == 0;
  });
}

/// Cuts at multiples of `side` in the plane, unless one piece will do.
std::vector<int> cuts_along(int64_t start, int length, int side) {
  std::vector<int> cuts{0};
  if (length > side)
    for (int64_t at = (floor_divide(start, side) + 1) * side - start; at < length; at += side)
      cuts.push_back(static_cast<int>(at));
  cuts.push_back(length);
  return cuts;
}

class CompositorGuard : public Guard {
 public:
  CompositorGuard(gg_object node, Origin origin)
      : Guard(node, std::move(origin), &functions), own_(inner_table<gg_compositor>()) {
    require(own_.traits && own_.render, "lacks a function");
    traits_ = padded(own_.traits(inner()));
    require((traits_.pixel_type == GG_BINARY && traits_.channels == 1) ||
                (traits_.pixel_type == GG_REAL && (traits_.channels == 1 || traits_.channels == 3)),
            "states an impossible pixel type");
    if (binary()) traits_.supersamples = 0;
    traits_.tile_side = traits_.tile_side == 0 ? default_tile_side : std::min<uint32_t>(traits_.tile_side, 1 << 14);
    // A wide tile of colours would leave the cache, and be too large for malloc to keep.
    if (traits_.channels == 3 && traits_.tile_side > 1024) traits_.tile_side /= 2;
  }

 private:
  bool binary() const { return traits_.pixel_type == GG_BINARY; }

  static const gg_compositor_traits* traits(void* self) { return &of<CompositorGuard>(self).traits_; }
  static gg_status render(void* self, const gg_call* call, const gg_tile* view) {
    const auto& guard = of<CompositorGuard>(self);
    return guard.attributed(call->error, [&] { guard.render_any(Call(*call), Tile::from(padded(view))); });
  }

  void render_any(const Call& call, Tile tile) const {
    const Grid& grid = tile.grid;
    if (grid.width <= 0 || grid.height <= 0) return;
    require(tile.supersample >= 1 && tile.supersample <= 64 && grid.step > 0 && (tile.bytes || tile.floats),
            "was asked for an impossible tile");
    if (tile.bytes && !(binary() && tile.supersample == 1))
      throw InputError("its picture is not binary, as it must be here");
    if (tile.labels && traits_.labels == 0) std::fill_n(std::exchange(tile.labels, nullptr), grid.count(), 0);
    if (tile.depth && traits_.depth == 0) std::fill_n(std::exchange(tile.depth, nullptr), grid.count(), 0.F);
    if (traits_.labels == 0) tile.table = {};

    const int side = std::max(1, static_cast<int>(traits_.tile_side) / tile.supersample);
    if (grid.width <= side && grid.height <= side) return render_piece(call, tile);
    const std::vector<int> columns = cuts_along(grid.x, grid.width, side), rows = cuts_along(grid.y, grid.height, side);
    const size_t across = columns.size() - 1, count = across * (rows.size() - 1);
    std::vector<Batch> tables(tile.table ? count : 0);
    call.parallel(count, [&](size_t k) {
      const size_t i = k / across, j = k % across;
      const Grid part = grid.part(columns[j], rows[i], columns[j + 1] - columns[j], rows[i + 1] - rows[i]);
      if (!tile.table) return render_part(call, tile, part, {});
      detail::BatchReceiver receiver(tables[k]);
      render_part(call, tile, part, receiver.sink());
      receiver.finish();
    });
    for (const Batch& table : tables) tile.table.put(table);
  }

  void render_part(const Call& call, const Tile& whole, const Grid& part, BatchSink table) const {
    const size_t channels = traits_.channels;
    if (part.width == whole.grid.width) {
      const auto at = [&](auto* buffer, size_t n) {
        return buffer ? buffer + (part.y - whole.grid.y) * part.width * n : nullptr;
      };
      return render_piece(call, {part, whole.supersample, at(whole.bytes, 1), at(whole.floats, channels),
                                 at(whole.labels, 1), at(whole.depth, 1), table});
    }
    const auto bytes = scratch_if<uint8_t>(whole.bytes, part.count());
    const auto floats = scratch_if<float>(whole.floats, part.count() * channels);
    const auto labels = scratch_if<Key>(whole.labels, part.count());
    const auto depth = scratch_if<float>(whole.depth, part.count());
    render_piece(call, {part, whole.supersample, bytes.get(), floats.get(), labels.get(), depth.get(), table});
    paste_part(bytes.get(), part, whole.bytes, whole.grid);
    paste_part(floats.get(), part, whole.floats, whole.grid, channels);
    paste_part(labels.get(), part, whole.labels, whole.grid);
    paste_part(depth.get(), part, whole.depth, whole.grid);
  }

  void render_piece(const Call& call, const Tile& tile) const {
    const int s = tile.supersample;
    const bool averages = s == 1 || (traits_.supersamples & supersample_bit(s)) != 0;
    if (averages && binary() == (tile.bytes != nullptr)) return render_checked(call, tile);
    const Grid fine = tile.grid.refined(s);
    const auto bytes = scratch_if<uint8_t>(binary(), fine.count());
    const auto floats = scratch_if<float>(!binary(), fine.count() * traits_.channels);
    const auto labels = scratch_if<Key>(tile.labels, fine.count());
    const auto depth = scratch_if<float>(tile.depth, fine.count());
    render_checked(call, {fine, 1, bytes.get(), floats.get(), labels.get(), depth.get(), tile.table});
    if (s == 1) {
      std::copy_n(bytes.get(), fine.count(), tile.floats);
    } else if (bytes) {
      average_samples(bytes.get(), tile.grid, s, 1, tile.floats);
    } else {
      average_samples(floats.get(), tile.grid, s, traits_.channels, tile.floats);
    }
    pick_middle_samples(labels.get(), tile.grid, s, tile.labels);
    pick_middle_samples(depth.get(), tile.grid, s, tile.depth);
  }

  void render_checked(const Call& call, const Tile& tile) const {
    call.check_cancelled();
    const gg_tile view = tile.view();
    call.across([&](const gg_call* c) { return own_.render(inner(), c, &view); });
    const size_t count = tile.grid.count() * traits_.channels;
    if (tile.bytes) require(all_binary({tile.bytes, count}), "gave a binary pixel that is neither 0 nor 1");
    if (!tile.bytes) require(all_finite({tile.floats, count}), "gave a pixel that is not a finite number");
  }

  static const gg_compositor functions;
  gg_compositor own_;
  gg_compositor_traits traits_{};
};
const gg_compositor CompositorGuard::functions{sizeof(gg_compositor), traits, render};

}  // namespace

std::unique_ptr<Guard> guard_compositor(gg_object node, Origin origin) {
  return std::make_unique<CompositorGuard>(node, std::move(origin));
}

}  // namespace germgrain::host
