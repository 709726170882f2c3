// Pieces of HTML. Arguments named `text` are escaped here; those named `html` are already markup.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace germgrain {
class Value;
}

namespace germgrain::host::html {

std::string escaped(std::string_view text);

/// <tag attributes>html</tag>, or nothing if `html` is empty.
std::string element(std::string_view tag, std::string_view html, std::string_view attributes = "");

/// Rounded, with a true minus and powers of ten; empty for NaN. Plain text, so it serves in SVG too.
std::string number(double value, int digits = 4);

/// Any value, short: numbers rounded, long lists cut, nodes as YAML.
std::string value(const Value& value);

/// "length^-2" as "µm⁻²"; plain text.
std::string unit(std::string_view declared, std::string_view length_unit);

/// The address that embeds a PNG.
std::string data_address(std::string_view png);

std::string remark(std::string_view text);
std::string warning_list(const std::vector<std::string>& texts);

/// Leaves out the columns whose cells are all empty, and sets numbers flush right.
std::string table(const std::vector<std::string>& header_html, const std::vector<std::vector<std::string>>& rows_html,
                  int chosen_row = -1);

}  // namespace germgrain::host::html
