// A Value as YAML that a person would have written.
#pragma once

#include <string>

namespace germgrain {
class Value;
}

namespace germgrain::host {

/// Block style, with small maps and lists on one line; ends with a line end. parse_yaml and to_value give the value
/// back, except that typed arrays come back as lists and non-finite numbers as null.
std::string to_yaml(const Value& value);

/// All on one line, without a line end: `{type: disc, radius: 8}`.
std::string to_flow_yaml(const Value& value);

}  // namespace germgrain::host
