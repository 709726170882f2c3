#include "host/text/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace germgrain::host {
namespace {

template <class Number>
std::optional<Number> parse_all(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

/// Moves the decimal point in the text itself, as a double would lose the low digits of a 64-bit seed.
template <class Integer>
std::optional<Integer> parse_whole(std::string_view text) {
  if (const auto plain = parse_all<Integer>(text)) return plain;
  const auto number = parse_number(text);
  if (!number) return std::nullopt;
  if (*number == 0) return 0;
  const std::size_t e = text.find_first_of("eE");
  const auto exponent = e == std::string_view::npos ? 0 : parse_all<int>(text.substr(e + 1));
  if (!exponent) return std::nullopt;
  std::string digits(text.substr(0, e));
  std::int64_t shift = *exponent;
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    shift -= static_cast<std::int64_t>(digits.size() - point);
  }
  for (; shift < 0 && digits.ends_with('0'); ++shift) digits.pop_back();
  if (shift < 0 || shift > 20) return std::nullopt;
  return parse_all<Integer>(digits.append(shift, '0'));
}

/// "1e-07" as "1e-7" and "1e+21" as "1e21".
std::string with_short_exponent(std::string text) {
  std::size_t at = text.find('e');
  if (at == std::string::npos) return text;
  at += text[at + 1] == '-' ? 2 : 1;
  return text.erase(at, text.find_first_not_of("+0", at) - at);
}

template <class Number>
void append_shortest(std::string& text, Number number) {
  if (std::isnan(number)) {
    text += "nan";
    return;
  }
  // People write 0.0005 and 100000, though exponents would be shorter. Beyond the upper bound the fixed form would
  // spell out digits that the number does not hold.
  const Number size = std::abs(number);
  const bool fixed = size == 0 || (size >= Number(1e-5) && size < Number(sizeof(Number) == 4 ? 1e7 : 1e15));
  std::array<char, 40> buffer;
  const auto format = fixed ? std::chars_format::fixed : std::chars_format::scientific;
  text.append(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), number, format).ptr);
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  const auto number = parse_all<double>(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<std::int64_t> parse_integer(std::string_view text) { return parse_whole<std::int64_t>(text); }
std::optional<std::uint64_t> parse_unsigned(std::string_view text) { return parse_whole<std::uint64_t>(text); }

void append_number(std::string& text, double number) { append_shortest(text, number); }
void append_number(std::string& text, float number) { append_shortest(text, number); }

std::string format_number(double number) {
  std::string text;
  append_number(text, number);
  return text;
}

std::string format_rounded(double number, int digits) {
  if (!std::isfinite(number)) return format_number(number);
  if (number == 0) return "0";
  std::array<char, 40> buffer;
  const int decimals = std::clamp(digits, 1, std::numeric_limits<double>::max_digits10) - 1;
  char* const last = buffer.data() + buffer.size();
  const std::string scientific(buffer.data(),
                               std::to_chars(buffer.data(), last, number, std::chars_format::scientific, decimals).ptr);
  const double rounded = parse_number(scientific).value_or(number);
  if (std::abs(rounded) >= 1e-4 && std::abs(rounded) < 1e7) {
    // Rounding a count such as 262144 to 262100 would save no space.
    return format_number(std::abs(rounded) >= std::pow(10.0, decimals + 1) ? std::round(number) : rounded);
  }
  return with_short_exponent(
      {buffer.data(), std::to_chars(buffer.data(), last, rounded, std::chars_format::scientific).ptr});
}

}  // namespace germgrain::host
