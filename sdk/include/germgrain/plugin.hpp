// GERMGRAIN_TYPE(Class), once after a type's class, adds it to the plugin that its file is built into.
#pragma once

#include <germgrain/node.hpp>

#include <memory>
#include <vector>

namespace germgrain {

struct TypeFactory {
  const char* interface;
  std::unique_ptr<Node> (*make)();
};

template <class Type>
TypeFactory factory_of() {
  return {Type::interface, []() -> std::unique_ptr<Node> { return std::make_unique<Type>(); }};
}

/// Hidden, so each plugin has its own.
[[gnu::visibility("hidden")]] inline std::vector<TypeFactory>& registered_types() {
  static std::vector<TypeFactory> types;
  return types;
}

}  // namespace germgrain

#define GERMGRAIN_TYPE(Class) \
  static const bool registered_##Class = (germgrain::registered_types().push_back(germgrain::factory_of<Class>()), true)
