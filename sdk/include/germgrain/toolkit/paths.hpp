// Dotted paths into a value, such as model.grain.radius. A number indexes a list.
#pragma once

#include <germgrain/value.hpp>

#include <string_view>

namespace germgrain {

/// Null if there is nothing at that path.
const Value* find_path(const Value& root, std::string_view path);
Value* find_path(Value& root, std::string_view path);

}  // namespace germgrain
