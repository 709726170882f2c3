#include "host/report/plots.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>

#include "host/files/image_writer.hpp"
#include "host/report/html.hpp"
#include "host/text/numbers.hpp"

namespace germgrain::host {
namespace {

using SeriesStyle = PlotSeries::Style;

constexpr double figure_width = 420;
constexpr double figure_height = 290;
constexpr double letter_width = 7;
constexpr std::size_t most_vertices = 600;
constexpr std::size_t most_marked = 25;

std::string coordinate(double value) { return format_number(std::round(10 * value) / 10); }

/// Fills each "%" of a pattern with the next number.
std::string filled(std::string_view pattern, std::initializer_list<double> numbers) {
  std::string text;
  const double* next = numbers.begin();
  for (const char c : pattern) text += c == '%' ? coordinate(*next++) : std::string(1, c);
  return text;
}

std::string svg_text(double x, double y, const char* anchor, std::string_view text) {
  return html::element("text", html::escaped(text), filled(R"(x="%" y="%" text-anchor=")", {x, y}) + anchor + '"');
}

std::string upright_text(double x, double y, std::string_view text) {
  return html::element("g", svg_text(0, 0, "middle", text), filled("transform=\"translate(% %) rotate(-90)\"", {x, y}));
}

double widest_label(const PlotAxis& axis) {
  std::ptrdiff_t letters = 1;
  for (const auto& [share, label] : axis.ticks()) {
    letters = std::max(letters, std::count_if(label.begin(), label.end(), [](char c) { return (c & 0xC0) != 0x80; }));
  }
  return letter_width * static_cast<double>(letters);
}

/// The rectangle that holds the data, inside the labels.
struct PlotArea {
  PlotAxis x;
  PlotAxis y;
  double right = figure_width - 16;
  double left = 30 + widest_label(y);
  double top = 8;
  double bottom = figure_height - 44;

  double across(double share) const { return left + share * (right - left); }
  double up(double share) const { return bottom - share * (bottom - top); }

  std::string axes(const AxisStyle& x_style, const AxisStyle& y_style) const {
    std::string grid;
    std::string marks = filled("M% %V%H%", {left, top, bottom, right});
    std::string labels =
        svg_text(across(0.5), figure_height - 6, "middle", x_style.label) + upright_text(13, up(0.5), y_style.label);
    const double room = widest_label(x) + 6;
    double labelled = -room;
    for (const auto& [share, label] : x.ticks()) {
      grid += filled("M% %V%", {across(share), top, bottom});
      marks += filled("M% %v4", {across(share), bottom});
      if (across(share) < labelled + room || across(share) + room / 2 > figure_width + 3) continue;
      labels += svg_text(labelled = across(share), bottom + 18, "middle", label);
    }
    for (const auto& [share, label] : y.ticks()) {
      grid += filled("M% %H%", {left, up(share), right});
      marks += filled("M% %h-4", {left, up(share)});
      labels += svg_text(left - 7, up(share) + 4, "end", label);
    }
    return R"(<path class="grid" d=")" + grid + R"("/><path class="frame" d=")" + marks + "\"/>" + labels;
  }
};

std::string svg_figure(const std::string& title, const std::string& drawing, const std::string& below) {
  const std::string attributes = filled(R"(viewBox="0 0 % %" role="img" aria-label=")", {figure_width, figure_height}) +
                                 html::escaped(title) + '"';
  return html::element(
      "figure", html::element("figcaption", html::escaped(title)) + html::element("svg", drawing, attributes) + below,
      "class=\"plot\"");
}

/// All of a short series; of a long one, the lowest and highest of each stretch, so that no peak is lost.
std::vector<std::size_t> drawn_indices(const PlotSeries& series, const PlotArea& area) {
  const std::size_t count = std::min(series.x.size(), series.y.size());
  const double stretch = 2 * static_cast<double>(count) / most_vertices;
  std::vector<std::size_t> indices;
  for (std::size_t start = 0, end = 0; start < count; start = end) {
    std::size_t lowest = start;
    std::size_t highest = start;
    for (end = start + 1; end < count && count > most_vertices; ++end) {
      // A logarithmic axis spreads the first values out, so a stretch is also kept narrow.
      const bool wide = area.x.share(series.x[end]) - area.x.share(series.x[start]) > 0.01;
      if (static_cast<double>(end - start) >= stretch || (wide && series.joined)) break;
      if (series.y[end] < series.y[lowest]) lowest = end;
      if (series.y[end] > series.y[highest]) highest = end;
    }
    indices.push_back(std::min(lowest, highest));
    if (lowest != highest) indices.push_back(std::max(lowest, highest));
  }
  return indices;
}

std::string series_class(const PlotSeries& series) {
  constexpr std::array styles{"line", "dashed", "faint", "band"};
  const std::string colour =
      series.colour == PlotSeries::ink ? "ink" : "c" + std::to_string(series.colour % PlotSeries::colours);
  const bool bars = series.style == SeriesStyle::band && !series.joined;
  return "class=\"" + colour + " " + (bars ? "bars" : styles[static_cast<int>(series.style)]) + '"';
}

std::string band_path(const PlotSeries& series, const PlotArea& area) {
  std::string path;
  std::string back;
  const auto close = [&] {
    if (!back.empty()) path += back + "Z";
    back.clear();
  };
  for (const std::size_t k : drawn_indices(series, area)) {
    const double x = area.across(area.x.share(series.x[k]));
    // A band that reaches zero runs off the bottom of a logarithmic axis.
    const double lower = area.up(area.y.is_log() && series.y[k] <= 0 ? 0 : area.y.share(series.y[k]));
    const double upper = k < series.upper.size() ? area.up(area.y.share(series.upper[k])) : NAN;
    if (std::isnan(x + lower + upper)) {
      close();
    } else if (series.joined) {
      path += filled(back.empty() ? "M% %" : "L% %", {x, lower});
      back.insert(0, filled("L% %", {x, upper}));
    } else {
      path += filled("M% %V%", {x, lower, upper});
    }
  }
  close();
  return "<path d=\"" + path + "\"/>";
}

std::string line_path(const PlotSeries& series, const PlotArea& area) {
  const bool marked = !series.joined || (series.style == SeriesStyle::line && series.x.size() <= most_marked);
  std::string path;
  std::string marks;
  bool drawing = false;
  for (const std::size_t k : drawn_indices(series, area)) {
    const double x = area.across(area.x.share(series.x[k]));
    const double y = area.up(area.y.share(series.y[k]));
    const bool shown = !std::isnan(x + y);
    // With round caps, a stroke of no length is a dot; it keeps a lone point between gaps in sight.
    if (shown && series.joined) path += filled(drawing ? "L% %" : "M% %h0", {x, y});
    if (shown && marked)
      marks += series.style == SeriesStyle::dashed ? filled("M% %h14", {x - 7, y}) : filled("M% %h0", {x, y});
    drawing = shown;
  }
  const std::string mark_class = series.style == SeriesStyle::dashed ? "ticks" : "dots";
  return (path.empty() ? "" : "<path d=\"" + path + "\"/>") +
         (marks.empty() ? "" : "<path class=\"" + mark_class + "\" d=\"" + marks + "\"/>");
}

/// From pale to dark, so that it also reads in grey, and for readers who confuse red and green.
void append_colour(std::vector<float>& pixels, double share) {
  constexpr std::array<std::array<float, 3>, 5> stops{{{0.99F, 0.95F, 0.75F},
                                                       {0.55F, 0.80F, 0.62F},
                                                       {0.16F, 0.58F, 0.66F},
                                                       {0.15F, 0.31F, 0.60F},
                                                       {0.08F, 0.07F, 0.25F}}};
  const double place = std::isnan(share) ? 0 : std::clamp(share, 0.0, 1.0) * (stops.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  const auto weight = static_cast<float>(place - static_cast<double>(stop));
  for (int c = 0; c < 3; ++c)
    pixels.push_back(std::isnan(share) ? 1 : std::lerp(stops[stop][c], stops[stop + 1][c], weight));
}

std::string svg_image(const std::vector<float>& pixels, int columns, double x, double y, double width, double height) {
  const auto rows = static_cast<std::int64_t>(pixels.size()) / 3 / columns;
  return filled(R"(<image x="%" y="%" width="%" height="%" preserveAspectRatio="none" href=")", {x, y, width, height}) +
         html::data_address(encode_png(pixels.data(), {columns, rows, 3})) + "\"/>";
}

/// Half a bin at each end, if the bins are even.
PlotAxis axis_of_bins(const AxisStyle& style, const std::vector<double>& centres) {
  const double margin = centres.size() > 1 ? 0.5 / static_cast<double>(centres.size() - 1) : 0;
  return {style, centres, margin, false};
}

/// For each of `count` even steps along an axis, the nearest bin: bins need not be even, nor in order.
std::vector<std::size_t> nearest_bins(const PlotAxis& axis, const std::vector<double>& centres, int count) {
  std::vector<std::size_t> bins(count);
  std::vector<double> distances(count, INFINITY);
  for (std::size_t bin = 0; bin < centres.size(); ++bin) {
    const double share = axis.share(centres[bin]);
    for (int k = 0; k < count; ++k) {
      const double distance = std::abs(share - (k + 0.5) / count);
      if (!(distance < distances[k])) continue;
      distances[k] = distance;
      bins[k] = bin;
    }
  }
  return bins;
}

}  // namespace

std::string plot_figure(const LinePlot& plot) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const PlotSeries& series : plot.series) {
    xs.insert(xs.end(), series.x.begin(), series.x.end());
    ys.insert(ys.end(), series.y.begin(), series.y.end());
    ys.insert(ys.end(), series.upper.begin(), series.upper.end());
  }
  if (std::none_of(ys.begin(), ys.end(), [](double y) { return std::isfinite(y); })) {
    return html::remark(plot.title + ": no value could be estimated.");
  }
  const PlotArea area{{plot.x, xs, 0.03, true}, {plot.y, ys, 0.04, true}};
  std::string drawing = area.axes(plot.x, plot.y);
  for (const SeriesStyle layer : {SeriesStyle::band, SeriesStyle::faint, SeriesStyle::line, SeriesStyle::dashed}) {
    for (const PlotSeries& series : plot.series) {
      if (series.style != layer) continue;
      const std::string path = layer == SeriesStyle::band ? band_path(series, area) : line_path(series, area);
      drawing += html::element("g", path, series_class(series));
    }
  }
  std::string legend;
  int entries = 0;
  for (const PlotSeries& series : plot.series) {
    if (series.label.empty()) continue;
    legend += html::element("li", "<i " + series_class(series) + "></i>" + html::escaped(series.label));
    ++entries;
  }
  return svg_figure(plot.title, drawing, entries > 1 ? html::element("ul", legend, "class=\"legend\"") : "");
}

std::string plot_figure(const HeatMap& map) {
  if (map.values.empty() || map.values.size() != map.rows.size() * map.columns.size()) {
    return html::remark(map.title + ": its values do not match its axes.");
  }
  const PlotAxis scale(map.colour, map.values, 0, false);
  const PlotArea area{axis_of_bins(map.x, map.columns), axis_of_bins(map.y, map.rows),
                      figure_width - 34 - widest_label(scale)};
  // A whole number of pixels a bin keeps even bins even.
  const auto steps = [](std::size_t bins) { return static_cast<int>(bins > 256 ? 256 : 256 / bins * bins); };
  const std::vector<std::size_t> columns = nearest_bins(area.x, map.columns, steps(map.columns.size()));
  std::vector<std::size_t> rows = nearest_bins(area.y, map.rows, steps(map.rows.size()));
  std::reverse(rows.begin(), rows.end());  // y runs up
  std::vector<float> pixels;
  for (const std::size_t row : rows) {
    for (const std::size_t column : columns)
      append_colour(pixels, scale.share(map.values[row * map.columns.size() + column]));
  }
  std::vector<float> bar;
  for (int k = 63; k >= 0; --k) append_colour(bar, k / 63.0);

  const double height = area.bottom - area.top;
  std::string drawing =
      area.axes(map.x, map.y) +
      svg_image(pixels, static_cast<int>(columns.size()), area.left, area.top, area.right - area.left, height) +
      svg_image(bar, 1, area.right + 12, area.top, 12, height);
  for (const auto& [share, label] : scale.ticks())
    drawing += svg_text(area.right + 28, area.up(share) + 4, "start", label);
  return svg_figure(map.title, drawing, "");
}

}  // namespace germgrain::host
