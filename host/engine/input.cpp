#include "host/engine/input.hpp"

#include <germgrain/estimator.hpp>

#include <algorithm>
#include <set>

#include "host/engine/conversion.hpp"
#include "host/files/csv_reader.hpp"
#include "host/scene/parameter_files.hpp"
#include "host/text/decode.hpp"

namespace germgrain::host {
namespace {

constexpr size_t most_phases = 8;

double linear_from_srgb(double level) {
  return level <= 0.04045 ? level / 12.92 : portable::pow((level + 0.055) / 1.055, 2.4);
}

/// The image's values, up to one more than most_phases of them.
std::vector<float> distinct_values(const Data& grey) {
  std::vector<float> values;
  float last = NAN;
  for (size_t i = 0; i < grey.count() && values.size() <= most_phases; ++i) {
    if (grey.floats[i] == last || !grey.observed(i)) continue;
    last = grey.floats[i];
    if (std::find(values.begin(), values.end(), last) == values.end()) values.push_back(last);
  }
  return values;
}

class ImageInput {
 public:
  ImageInput(const InputSettings& settings, Input& input) : settings_(settings), input_(input) {}

  void read(const std::string& file, const std::string& mask, double pixel_size) {
    const ImageFile image = read_image(file);
    input_.notes = image.notes;
    if (settings_.pixel_size == "file") {
      if (!(image.pixel_size > 0)) throw InputError(file + ": it has no resolution tags; give pixel_size as a number");
      pixel_size = image.pixel_size, input_.unit = image.unit;
    }
    const Grid grid{0, 0, image.width, image.height, pixel_size};
    observed_.assign(image.alpha.size(), 0);
    std::transform(image.alpha.begin(), image.alpha.end(), observed_.begin(),
                   [](float alpha) { return alpha >= 0.5F; });
    if (!mask.empty()) apply_mask(mask, image);
    if (!observed_.empty() && std::find(observed_.begin(), observed_.end(), 1) == observed_.end())
      throw InputError(file + ": every pixel is masked or transparent");
    input_.sample = Sample(Data{.frame = {pixel_size, grid.rect()},
                                .width = image.width,
                                .height = image.height,
                                .mask = observed_.empty() ? nullptr : observed_.data()});
    scale_levels(image);
    try {
      interpret(image.lossy);
    } catch (const InputError& fault) {
      throw InputError(file + ": " + fault.what());
    }
    if (!observed_.empty()) std::copy(observed_.begin(), observed_.end(), input_.sample.make_mask());
    input_.description["size"] = Value::list({image.width, image.height});
  }

 private:
  const Data& data() const { return input_.sample.data(); }

  void apply_mask(const std::string& file, const ImageFile& image) {
    const ImageFile mask = read_image(file);
    if (mask.width != image.width || mask.height != image.height)
      throw InputError(file + ": the mask is " + std::to_string(mask.width) + " x " + std::to_string(mask.height) +
                       ", and the image is " + std::to_string(image.width) + " x " + std::to_string(image.height));
    observed_.resize(static_cast<size_t>(image.width) * image.height, 1);
    const double black = mask.lossy ? mask.full_scale / 2 : 0;
    for (size_t i = 0; i < observed_.size(); ++i) {
      const float* pixel = &mask.samples[i * mask.channels];
      if (*std::max_element(pixel, pixel + mask.channels) <= black || (!mask.alpha.empty() && mask.alpha[i] < 0.5F))
        observed_[i] = 0;
    }
  }

  void scale_levels(const ImageFile& image) {
    const std::string& channel = settings_.channel;
    const bool one = image.channels == 3 && channel != "all" && channel != "luminance";
    const size_t first = !one || channel == "red" ? 0 : channel == "green" ? 1 : 2, stride = one ? 3 : 1;
    const bool srgb = is_srgb(settings_.encoding, image.channels);
    std::vector<float> values(
        image.full_scale > 0 && image.full_scale <= 65535 ? static_cast<size_t>(image.full_scale) + 1 : 0);
    const auto value_of = [&](double level) {
      const double part = level / image.full_scale;
      return static_cast<float>(settings_.range[0] +
                                (settings_.range[1] - settings_.range[0]) * (srgb ? linear_from_srgb(part) : part));
    };
    for (size_t level = 0; level < values.size(); ++level) values[level] = value_of(static_cast<double>(level));
    float* out = input_.sample.make_floats(one ? 1 : image.channels);
    for (size_t i = first; i < image.samples.size(); i += stride) {
      const float level = image.samples[i];
      const bool listed = level >= 0 && level < static_cast<float>(values.size()) && level == std::floor(level);
      *out++ = listed ? values[static_cast<size_t>(level)] : image.full_scale > 0 ? value_of(level) : level;
    }
  }

  void interpret(bool lossy) {
    const bool two_phases = settings_.threshold || !settings_.phase.is_null();
    if (data().channels == 3) {
      Sample grey = to_grey(data());
      // A mask drawn in two colours is still a mask.
      if (!two_phases && !settings_.log_contrast && settings_.channel == "all" &&
          distinct_values(grey.data()).size() > 2) {
        input_.kind = DataKind::colour;
        return;
      }
      input_.sample = std::move(grey);
    }
    if (settings_.log_contrast) return take_log_contrast();
    const std::vector<float> values = distinct_values(data());
    if (settings_.phase.is_number()) return pick_phase(values);
    const bool noisy_mask = lossy && values.size() > 2 && is_nearly_two_valued();
    if (noisy_mask && !two_phases) input_.notes.emplace_back("taken as two phases with compression noise");
    if (two_phases || noisy_mask || std::all_of(values.begin(), values.end(), [](float v) { return v == 0 || v == 1; }))
      return split();
    input_.kind = values.size() <= 2             ? DataKind::binary
                  : values.size() <= most_phases ? DataKind::phases
                                                 : DataKind::grey;
    if (input_.kind == DataKind::binary) input_.description["phase"] = "white";
  }

  bool is_nearly_two_valued() const {
    const double low = settings_.range[0], high = settings_.range[1], margin = (high - low) / 4;
    size_t dark = 0, bright = 0;
    for (const float value : std::span(data().floats, data().count()))
      dark += value < low + margin ? 1 : 0, bright += value > high - margin ? 1 : 0;
    const size_t between = data().count() - dark - bright;
    return between * 20 < std::min(dark, bright);
  }

  void split() {
    double threshold = settings_.threshold.value_or(0);
    if (!settings_.threshold) {
      const PhaseSplit found = split_phases(data());
      threshold = found.threshold;
      if (found.guessed && !settings_.phase.is_null())
        input_.notes.push_back("split at " + brief(threshold) + " by Otsu's method; set threshold to choose");
    } else if (const auto [least, most] = std::minmax_element(data().floats, data().floats + data().count());
               threshold > std::max<double>(*most, settings_.range[1])) {
      throw InputError("the threshold " + brief(threshold) + " is above every value, which run from " + brief(*least) +
                       " to " + brief(*most) + "; to give it in grey levels, set range: [0, 255]");
    }
    const bool black = settings_.phase == "black";
    keep_where([&](float value) { return (value >= threshold) != black; });
    input_.description["phase"] = black ? "black" : "white";
    input_.description["threshold"] = threshold;
  }

  void pick_phase(const std::vector<float>& values) {
    if (values.size() > most_phases)
      throw InputError("it has too many greys for a phase to be picked by its value; set a threshold");
    const double wanted = settings_.phase.number();
    const float nearest = *std::min_element(
        values.begin(), values.end(), [&](float a, float b) { return std::abs(a - wanted) < std::abs(b - wanted); });
    if (std::abs(nearest - wanted) > 0.01 * (settings_.range[1] - settings_.range[0])) {
      std::string listed;
      for (const float value : std::set(values.begin(), values.end())) listed += " " + brief(value);
      throw InputError("it has no phase " + brief(wanted) + "; its values are" + listed);
    }
    keep_where([&](float value) { return value == nearest; });
    input_.description["phase"] = static_cast<double>(nearest);
  }

  template <class Test>
  void keep_where(const Test& is_foreground) {
    Sample binary(data());
    std::transform(data().floats, data().floats + data().count(), binary.make_bytes(), is_foreground);
    input_.sample = std::move(binary), input_.kind = DataKind::binary;
  }

  /// Eq. 22 of Lee, Mumford and Huang (2001).
  void take_log_contrast() {
    const Data& light = data();
    float least = INFINITY;
    size_t dark = 0, count = 0;
    for (size_t i = 0; i < light.count(); ++i) {
      if (!light.observed(i)) continue;
      ++count;
      light.floats[i] > 0 ? void(least = std::min(least, light.floats[i])) : void(++dark);
    }
    if (dark == count) throw InputError("log_contrast needs some positive values");
    if (dark > 0)
      input_.notes.push_back(std::to_string(dark) +
                             " pixels are not positive, and were taken as half the least positive value");
    Sample contrast(light);
    float* out = contrast.make_floats();
    double sum = 0;
    for (size_t i = 0; i < light.count(); ++i) {
      out[i] = static_cast<float>(portable::log(std::max<double>(light.floats[i], least / 2.0)));
      if (light.observed(i)) sum += out[i];
    }
    for (float& value : std::span(out, light.count()))
      value = static_cast<float>(value - sum / static_cast<double>(count));
    input_.sample = std::move(contrast);
  }

  const InputSettings& settings_;
  Input& input_;
  std::vector<uint8_t> observed_;
};

/// The bounding box of n uniform points falls short of their window by 1/(n - 1) of its own side at each end.
Rect guessed_window(const Batch& rows) {
  if (rows.size() < 2) return {};
  const auto [left, right] = std::minmax_element(rows.x.begin(), rows.x.end());
  const auto [top, bottom] = std::minmax_element(rows.y.begin(), rows.y.end());
  const double dx = (*right - *left) / static_cast<double>(rows.size() - 1),
               dy = (*bottom - *top) / static_cast<double>(rows.size() - 1);
  return {*left - dx, *top - dy, *right + dx, *bottom + dy};
}

void read_points(const std::string& file, const InputSettings& settings, double pixel_size, Input& input) {
  if (!settings.masks.empty()) throw InputError(file + ": a mask applies to images; give points a `window`");
  if (settings.pixel_size == "file")
    throw InputError(file + ": a table has no resolution tags; give pixel_size as a number");
  const CsvTable table = read_csv(file);
  input.notes = table.notes;
  table.numbers("x"), table.numbers("y");
  const Batch all = rows_of(table);
  for (size_t i = 0; i < all.size(); ++i)
    if (std::isnan(all.x[i] + all.y[i]))
      throw InputError(file + ": point " + std::to_string(i + 1) + " lacks its x or y");
  const std::vector<double>& given = settings.window;
  const Rect window = given.empty() ? guessed_window(all) : Rect(given[0], given[1], given[2], given[3]);
  if (window.empty()) throw InputError(file + ": its points span no area; give the input a `window`");
  if (given.empty())
    input.notes.push_back("no window was given, so it was estimated from the points as [" + brief(window.x0) + ", " +
                          brief(window.y0) + ", " + brief(window.x1) + ", " + brief(window.y1) + "]");
  std::vector<uint32_t> inside;
  for (uint32_t i = 0; i < all.size(); ++i)
    if (all.x[i] >= window.x0 && all.x[i] <= window.x1 && all.y[i] >= window.y0 && all.y[i] <= window.y1)
      inside.push_back(i);
  if (inside.size() < all.size())
    input.notes.push_back(std::to_string(all.size() - inside.size()) + " of " + std::to_string(all.size()) +
                          " points lie outside the window, and were left out");
  Batch rows;
  rows.append(all.view(), inside);
  for (size_t i = 0; i < rows.size(); ++i) rows.x[i] *= pixel_size, rows.y[i] *= pixel_size;
  input.kind = DataKind::points;
  input.description["count"] = rows.size();
  input.sample = Sample(Data{.frame = {pixel_size, Rect(window.x0 * pixel_size, window.y0 * pixel_size,
                                                        window.x1 * pixel_size, window.y1 * pixel_size)}});
  input.sample.set_points(std::move(rows));
}

}  // namespace

const char* kind_name(DataKind kind) {
  constexpr const char* names[] = {"two phases", "several phases", "grey", "colour", "points"};
  return names[static_cast<int>(kind)];
}

bool suits(uint32_t accepted, DataKind kind) {
  constexpr uint32_t made_for[] = {reads::binary, reads::grey, reads::grey, reads::grey | reads::colour, reads::points};
  return (accepted & made_for[static_cast<int>(kind)]) != 0;
}

Input read_input(const InputSettings& settings, size_t index, double pixel_size) {
  const std::string& file = settings.files[index];
  Input input;
  input.description["kind"] = "";
  const std::string extension = lower_case(std::filesystem::path(file).extension().string());
  const bool named_as_image =
      std::set<std::string>{".png", ".tif", ".tiff", ".npy", ".jpg", ".jpeg", ".bmp", ".pgm"}.contains(extension);
  if (named_as_image || is_image_file(file)) {
    ImageInput(settings, input)
        .read(file, settings.masks.empty() ? "" : settings.masks[index % settings.masks.size()], pixel_size);
  } else {
    read_points(file, settings, pixel_size, input);
  }
  input.description["kind"] = kind_name(input.kind);
  return input;
}

}  // namespace germgrain::host
