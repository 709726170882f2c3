#include "host/engine/input.hpp"

#include <germgrain/estimator.hpp>

#include <algorithm>
#include <set>

#include "host/engine/conversion.hpp"
#include "host/engine/memory_input.hpp"
#include "host/engine/point_input.hpp"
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

/// By way of the npy file that would hold it, so that an array and its file cannot come to mean different things.
ImageFile decode_array(const PixelArray& array) {
  constexpr const char* types[] = {"|u1", "<u2", "<f4"};
  const std::string header = std::string("{'descr': '") + types[array.samples.index()] +
                             "', 'fortran_order': False, 'shape': (" + std::to_string(array.height) + ", " +
                             std::to_string(array.width) + ", " + std::to_string(array.channels) + ")}";
  std::string bytes = std::string("\x93NUMPY\1") + '\0' + static_cast<char>(header.size()) + '\0' + header;
  std::visit(
      [&](const auto* first) { bytes.append(reinterpret_cast<const char*>(first), array.count() * sizeof *first); },
      array.samples);
  return decode_image(bytes, array.name);
}

std::string source_name(const InputSource& source) {
  if (const auto* table = std::get_if<CsvTable>(&source)) return table->file;
  const auto* array = std::get_if<PixelArray>(&source);
  return array ? array->name : std::get<std::string>(source);
}

ImageFile decode_source(const InputSource& source) {
  const auto* array = std::get_if<PixelArray>(&source);
  return array ? decode_array(*array) : read_image(std::get<std::string>(source));
}

/// 1 or 255 if every byte is that or 0; else 0.
uint8_t foreground_byte(std::span<const uint8_t> bytes) {
  uint8_t any = 0, between = 0;
  for (const uint8_t byte : bytes) any |= byte, between |= static_cast<uint8_t>(byte + 1) & 0xFE;
  return any <= 1 ? 1 : between == 0 ? 255 : 0;
}

class ImageInput {
 public:
  ImageInput(const InputSettings& settings, Input& input) : settings_(settings), input_(input) {}

  void read(const InputSource& source, const InputSource& mask, double pixel_size) {
    const std::string name = source_name(source);
    const auto* array = std::get_if<PixelArray>(&source);
    const uint8_t foreground = array ? plain_foreground(*array) : 0;
    const bool as_it_is = foreground != 0 || (array && holds_plain_values(*array));
    const ImageFile image =
        as_it_is ? ImageFile{static_cast<int>(array->width), static_cast<int>(array->height)} : decode_source(source);
    input_.notes = image.notes;
    if (settings_.pixel_size == "file") {
      if (!(image.pixel_size > 0)) throw InputError(name + ": it has no resolution tags; give pixel_size as a number");
      pixel_size = image.pixel_size, input_.unit = image.unit;
    }
    const Grid grid{0, 0, image.width, image.height, pixel_size};
    observed_.assign(image.alpha.size(), 0);
    std::transform(image.alpha.begin(), image.alpha.end(), observed_.begin(),
                   [](float alpha) { return alpha >= 0.5F; });
    if (!std::holds_alternative<std::monostate>(mask)) apply_mask(mask, image);
    if (!observed_.empty() && std::find(observed_.begin(), observed_.end(), 1) == observed_.end())
      throw InputError(name + ": every pixel is masked or transparent");
    input_.sample = Sample(Data{.frame = {pixel_size, grid.rect()},
                                .width = image.width,
                                .height = image.height,
                                .mask = observed_.empty() ? nullptr : observed_.data()});
    if (foreground != 0) {
      take_phases(std::get<const uint8_t*>(array->samples), foreground);
    } else {
      as_it_is ? take_values(*array) : scale_levels(image);
      try {
        interpret(image.lossy);
      } catch (const InputError& fault) {
        throw InputError(name + ": " + fault.what());
      }
    }
    if (!observed_.empty()) std::copy(observed_.begin(), observed_.end(), input_.sample.make_mask());
    input_.description["size"] = Value::list({image.width, image.height});
  }

 private:
  const Data& data() const { return input_.sample.data(); }
  /// To point the sample at memory that it does not own.
  Data& borrowing() { return const_cast<Data&>(data()); }

  static bool has_readable_size(const PixelArray& array) {
    return array.count() > 0 && array.width * array.height <= static_cast<size_t>(max_input_pixels);
  }

  /// The foreground's value in an array that is two phases as it stands; else 0.
  uint8_t plain_foreground(const PixelArray& array) const {
    const auto* bytes = std::get_if<const uint8_t*>(&array.samples);
    const bool plain = settings_.range == std::vector<double>{0, 1} && !settings_.threshold &&
                       !settings_.log_contrast && (settings_.phase.is_null() || settings_.phase == "white");
    if (!bytes || !plain || array.channels != 1 || !has_readable_size(array)) return 0;
    return foreground_byte({*bytes, array.count()});
  }

  void take_phases(const uint8_t* bytes, uint8_t foreground) {
    if (foreground == 1) {
      borrowing().bytes = bytes;
    } else {
      std::transform(bytes, bytes + data().count(), input_.sample.make_bytes(), [](uint8_t byte) { return byte & 1; });
    }
    input_.kind = DataKind::binary;
    input_.description["phase"] = "white", input_.description["threshold"] = 0.5;
  }

  /// Whether decoding and scaling would give back the array's own floats.
  bool holds_plain_values(const PixelArray& array) const {
    const auto* first = std::get_if<const float*>(&array.samples);
    if (!first || !has_readable_size(array)) return false;
    const std::span values(*first, array.count());
    if (!std::all_of(values.begin(), values.end(), [](float value) { return std::isfinite(value); })) return false;
    if (array.channels != 3 || settings_.channel != "all") return array.channels == 1;
    for (size_t i = 0; i < values.size(); i += 3)
      if (values[i] != values[i + 1] || values[i] != values[i + 2]) return true;
    return false;
  }

  void take_values(const PixelArray& array) {
    borrowing().floats = std::get<const float*>(array.samples);
    borrowing().channels = static_cast<int>(array.channels);
  }

  void apply_mask(const InputSource& source, const ImageFile& image) {
    const ImageFile mask = decode_source(source);
    if (mask.width != image.width || mask.height != image.height)
      throw InputError(source_name(source) + ": the mask is " + std::to_string(mask.width) + " x " +
                       std::to_string(mask.height) + ", and the image is " + std::to_string(image.width) + " x " +
                       std::to_string(image.height));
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

bool holds_image(const InputSource& source) {
  const auto* file = std::get_if<std::string>(&source);
  if (!file) return std::holds_alternative<PixelArray>(source);
  const std::string extension = lower_case(std::filesystem::path(*file).extension().string());
  return std::set<std::string>{".png", ".tif", ".tiff", ".npy", ".jpg", ".jpeg", ".bmp", ".pgm"}.contains(extension) ||
         is_image_file(*file);
}

}  // namespace

const char* kind_name(DataKind kind) {
  constexpr const char* names[] = {"two phases", "several phases", "grey", "colour", "points"};
  return names[static_cast<int>(kind)];
}

bool suits(uint32_t reads, DataKind kind) {
  constexpr uint32_t made_for[] = {reads::binary, reads::grey, reads::grey, reads::grey | reads::colour, reads::points};
  return (reads & made_for[static_cast<int>(kind)]) != 0;
}

Input take_input(const InputSettings& settings, const InputSource& source, const InputSource& mask, double pixel_size) {
  Input input;
  input.description["kind"] = "";
  if (holds_image(source)) {
    ImageInput(settings, input).read(source, mask, pixel_size);
  } else if (!std::holds_alternative<std::monostate>(mask)) {
    throw InputError(source_name(source) + ": a mask applies to images; give points a `window`");
  } else if (const auto* table = std::get_if<CsvTable>(&source)) {
    take_points(*table, settings, pixel_size, input);
  } else {
    take_points(read_csv(source_name(source)), settings, pixel_size, input);
  }
  input.description["kind"] = kind_name(input.kind);
  return input;
}

Input read_input(const InputSettings& settings, size_t index, double pixel_size) {
  const std::vector<std::string>& masks = settings.masks;
  return take_input(settings, settings.files[index], masks.empty() ? InputSource() : masks[index % masks.size()],
                    pixel_size);
}

}  // namespace germgrain::host
