// Values to and from JSON.
#pragma once

#include <string>
#include <string_view>

namespace germgrain {
class Value;
}

namespace germgrain::host {

enum class JsonStyle { compact, indented };

/// Always valid UTF-8, without a final line end. Non-finite numbers are null, and typed arrays nested lists.
std::string to_json(const Value& value, JsonStyle style = JsonStyle::compact);

/// Appends the compact form, for callers that reuse one buffer.
void append_json(std::string& text, const Value& value);

/// Appends a quoted string, which YAML reads as well.
void append_json_string(std::string& text, std::string_view string);

/// Keeps the order of keys. Throws an InputError that starts with `name`.
Value parse_json(std::string_view text, const std::string& name = "JSON");

}  // namespace germgrain::host
