#include "host/report/html.hpp"

#include <algorithm>
#include <array>

#include <germgrain/value.hpp>

#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"
#include "host/text/yaml_writer.hpp"

namespace germgrain::host::html {
namespace {

constexpr std::size_t most_listed = 12;
constexpr std::size_t most_warnings = 20;

std::string superscript(std::string_view integer) {
  constexpr std::array digits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string raised;
  for (const char c : integer) {
    if (c == '-') raised += "⁻";
    if (c >= '0' && c <= '9') raised += digits[c - '0'];
  }
  return raised;
}

std::string number_row(const double* numbers, std::size_t count) {
  std::string row;
  for (std::size_t k = 0; k < std::min(count, most_listed); ++k) {
    row.append(k > 0 ? ", " : "") += std::isnan(numbers[k]) ? "–" : number(numbers[k]);
  }
  return count > most_listed ? row + ", … (" + std::to_string(count) + " in all)" : row;
}

bool starts_as_number(const std::string& cell) {
  return (cell[0] >= '0' && cell[0] <= '9') || cell.starts_with("−") || cell.starts_with("∞");
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string html;
  for (const char c : valid_utf8(text)) {
    const bool control = static_cast<unsigned char>(c) < 0x20 && c != '\n' && c != '\t';
    const char* entity = c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '"' ? "&quot;" : nullptr;
    if (entity != nullptr) {
      html += entity;
    } else {
      html += control ? ' ' : c;
    }
  }
  return html;
}

std::string element(std::string_view tag, std::string_view html, std::string_view attributes) {
  if (html.empty()) return "";
  std::string whole = "<";
  whole.append(tag).append(attributes.empty() ? "" : " ").append(attributes).append(">").append(html);
  return whole.append("</").append(tag).append(">");
}

std::string number(double value, int digits) {
  if (std::isnan(value)) return "";
  std::string text = std::isinf(value) ? "∞" : format_rounded(std::abs(value), digits);
  if (const std::size_t e = text.find('e'); e != std::string::npos) {
    text = (text.starts_with("1e") ? "10" : text.substr(0, e) + "×10") + superscript(text.substr(e + 1));
  }
  return value < 0 ? "−" + text : text;
}

std::string value(const Value& value) {
  if (value.is_null()) return "";
  if (value.kind() == Value::Kind::integer) {
    return value.integer() < 0 ? "−" + std::to_string(value.integer()).substr(1) : std::to_string(value.integer());
  }
  if (value.is_number()) return number(value.number());
  if (value.is_text()) return escaped(value.text());
  if (!value.is_array()) return element("code", escaped(to_flow_yaml(value)));
  const std::vector<double>& numbers = value.numbers();
  const std::size_t columns = value.shape().size() == 2 ? value.shape()[1] : numbers.size();
  std::string rows;
  for (std::size_t at = 0; at < numbers.size(); at += columns) {
    if (at == most_listed * columns) return rows + "<br>…";
    rows.append(at > 0 ? "<br>" : "") += number_row(&numbers[at], columns);
  }
  return rows;
}

std::string unit(std::string_view declared, std::string_view length_unit) {
  std::string length(length_unit.empty() ? "px" : length_unit);
  if (declared == "length") return length;
  return declared.starts_with("length^") ? length + superscript(declared.substr(7)) : std::string(declared);
}

std::string data_address(std::string_view png) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string address = "data:image/png;base64,";
  for (std::size_t at = 0; at < png.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, png.size() - at);
    unsigned group = 0;
    for (std::size_t k = 0; k < 3; ++k) group = group << 8 | (k < count ? static_cast<unsigned char>(png[at + k]) : 0);
    for (std::size_t k = 0; k < 4; ++k) address += k <= count ? digits[group >> (18 - 6 * k) & 63] : '=';
  }
  return address;
}

std::string remark(std::string_view text) { return element("p", escaped(text), "class=\"remark\""); }

std::string warning_list(const std::vector<std::string>& texts) {
  std::string items;
  for (std::size_t k = 0; k < std::min(texts.size(), most_warnings); ++k) items += element("li", escaped(texts[k]));
  if (texts.size() > most_warnings)
    items += element("li", "and " + std::to_string(texts.size() - most_warnings) + " more");
  return element("ul", items, "class=\"warnings\"");
}

std::string table(const std::vector<std::string>& header_html, const std::vector<std::vector<std::string>>& rows_html,
                  int chosen_row) {
  std::string head;
  std::vector<std::string> lines(rows_html.size());
  for (std::size_t column = 0; column < header_html.size(); ++column) {
    const auto cell = [&](const std::vector<std::string>& row) { return column < row.size() ? row[column] : ""; };
    std::size_t filled = 0;
    std::size_t numbers = 0;
    for (const std::vector<std::string>& row : rows_html) {
      filled += cell(row).empty() ? 0 : 1;
      numbers += starts_as_number(cell(row)) ? 1 : 0;
    }
    if (filled == 0) continue;
    const char* const ending = 2 * numbers > filled ? " class=\"n\">" : ">";
    head.append("<th").append(ending).append(header_html[column]) += "</th>";
    for (std::size_t row = 0; row < lines.size(); ++row) {
      lines[row].append("<td").append(ending).append(cell(rows_html[row])) += "</td>";
    }
  }
  std::string body;
  for (std::size_t row = 0; row < lines.size(); ++row) {
    body += element("tr", lines[row], static_cast<int>(row) == chosen_row ? "class=\"chosen\"" : "");
  }
  return element("div", element("table", element("thead", element("tr", head)) + element("tbody", body)),
                 "class=\"scroll\"");
}

}  // namespace germgrain::host::html
