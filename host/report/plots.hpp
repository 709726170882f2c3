// Labelled SVG plots, each as a <figure>. Titles and labels are plain text.
#pragma once

#include <string>
#include <vector>

#include "host/report/axis.hpp"

namespace germgrain::host {

struct PlotSeries {
  enum class Style { line, dashed, faint, band };
  static constexpr int ink = -1;
  static constexpr int colours = 8;

  std::string label;  ///< for the legend; empty to stay out of it
  Style style = Style::line;
  int colour = 0;  ///< its place in the palette, or ink
  std::vector<double> x;
  std::vector<double> y;      ///< a band's lower edge
  std::vector<double> upper;  ///< a band's upper edge
  bool joined = true;         ///< false for separate points, or bars in place of a band
};

struct LinePlot {
  std::string title;
  AxisStyle x;
  AxisStyle y;
  std::vector<PlotSeries> series;
};

struct HeatMap {
  std::string title;
  AxisStyle x;
  AxisStyle y;
  AxisStyle colour;
  std::vector<double> columns;  ///< the centres of the bins
  std::vector<double> rows;
  std::vector<double> values;  ///< rows first
};

/// Values that an axis cannot show leave a gap. The size is bounded however long the series are.
std::string plot_figure(const LinePlot& plot);
std::string plot_figure(const HeatMap& map);

}  // namespace germgrain::host
