// Numbers as text, the same in every locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace germgrain::host {

/// The whole text as a finite decimal number, such as "-1.5", "+2", ".5" or "4E-3".
std::optional<double> parse_number(std::string_view text);

/// The whole text as an exact integer: "010" is ten, and "1e3" and "2.0" are fine.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// As parse_integer, from 0 to 2^64 - 1.
std::optional<std::uint64_t> parse_unsigned(std::string_view text);

/// The shortest text that reads back as the same number; "nan", "inf" or "-inf" if it is not finite.
std::string format_number(double number);
void append_number(std::string& text, double number);
void append_number(std::string& text, float number);

/// Rounded to significant digits, for people to read.
std::string format_rounded(double number, int digits = 4);

}  // namespace germgrain::host
