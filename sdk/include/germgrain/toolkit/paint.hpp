// Colours the regions of a tile: grains, leaves or cells.
#pragma once

#include <germgrain/compositor.hpp>
#include <germgrain/toolkit/scan.hpp>

#include <cstdint>
#include <span>

namespace germgrain {

/// `regions` gives each sample of the grid a row, or no_region to leave it alone. `pixels` has `channels` floats a
/// sample; a grey paint fills all of them. A texture is rendered once for each row, as an instance keyed by the row,
/// with its origin at the sample corner nearest the row's place, and with the row as the call's owner.
/// Pass only rows that show, since a value is drawn for each.
void paint_regions(const Call& call, const Paint& paint, const BatchView& rows, std::span<const uint32_t> regions,
                   const Grid& grid, int channels, float* pixels);

/// Writes each sample's key, or 0.
void label_regions(const BatchView& rows, std::span<const uint32_t> regions, Key* labels);

/// Adds the values of a flat paint as the marks `paint`, or `red`, `green` and `blue`.
void mark_paint(const Call& call, const Paint& paint, Batch& rows);

}  // namespace germgrain
