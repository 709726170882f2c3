// Written directly from a Value: building nlohmann's tree first would cost more than measuring a small sample.
#include "host/text/json.hpp"

#include <algorithm>

#include <germgrain/value.hpp>

#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"

namespace germgrain::host {
namespace {

void append_finite(std::string& text, double number) {
  if (std::isfinite(number)) {
    append_number(text, number);
  } else {
    text += "null";
  }
}

void append_array(std::string& text, const double*& next, std::span<const std::size_t> shape) {
  if (shape.empty()) return append_finite(text, *next++);
  text += '[';
  for (std::size_t k = 0; k < shape[0]; ++k) {
    if (k > 0) text += ',';
    append_array(text, next, shape.subspan(1));
  }
  text += ']';
}

constexpr int on_one_line = -1;

void append_value(std::string& text, const Value& value, int indent);

/// Indented, a list of scalars still keeps to one line.
void append_items(std::string& text, const Value& value, int indent) {
  const auto nested = [](const Value& item) { return item.size() > 0 || item.is_array(); };
  const bool lines = indent != on_one_line && value.size() > 0 &&
                     (value.is_map() || std::any_of(value.items().begin(), value.items().end(), nested));
  text += value.is_map() ? '{' : '[';
  for (std::size_t k = 0; k < value.size(); ++k) {
    if (k > 0) text += ',';
    if (lines) text.append("\n").append(indent + 2, ' ');
    if (value.is_map()) {
      append_json_string(text, value.keys()[k]);
      text += lines ? ": " : ":";
    }
    append_value(text, value.items()[k], lines ? indent + 2 : on_one_line);
  }
  if (lines) text.append("\n").append(indent, ' ');
  text += value.is_map() ? '}' : ']';
}

void append_value(std::string& text, const Value& value, int indent) {
  switch (value.kind()) {
    case Value::Kind::boolean:
      text += value.boolean() ? "true" : "false";
      return;
    case Value::Kind::integer:
      text += std::to_string(value.integer());
      return;
    case Value::Kind::number:
      return append_finite(text, value.number());
    case Value::Kind::text:
      return append_json_string(text, value.text());
    case Value::Kind::array: {
      const double* next = value.numbers().data();
      return append_array(text, next, value.shape());
    }
    case Value::Kind::list:
    case Value::Kind::map:
      return append_items(text, value, indent);
    default:
      text += "null";
  }
}

bool needs_escape(char c) { return static_cast<unsigned char>(c) < 0x20 || c == '"' || c == '\\' || c == 0x7F; }

}  // namespace

void append_json_string(std::string& text, std::string_view string) {
  text += '"';
  if (std::none_of(string.begin(), string.end(), [](char c) { return (c & 0x80) != 0 || needs_escape(c); })) {
    text.append(string) += '"';
    return;
  }
  for (const char c : valid_utf8(string)) {
    if (!needs_escape(c)) {
      text += c;
    } else if (c == '"' || c == '\\' || c == '\n') {
      text += {'\\', c == '\n' ? 'n' : c};
    } else {
      text.append("\\u00") += {static_cast<char>('0' + c / 16), "0123456789abcdef"[c % 16]};
    }
  }
  text += '"';
}

void append_json(std::string& text, const Value& value) { append_value(text, value, on_one_line); }

std::string to_json(const Value& value, JsonStyle style) {
  std::string text;
  append_value(text, value, style == JsonStyle::indented ? 0 : on_one_line);
  return text;
}

}  // namespace germgrain::host
