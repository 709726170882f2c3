// The distributions that the host offers to every parameter that takes a number or a law.
#pragma once

#include <germgrain/plugin.hpp>

#include <vector>

namespace germgrain::host {

/// A scene's plain number, list or word stands for `{type: constant, value: ...}`.
std::vector<TypeFactory> distribution_types();

}  // namespace germgrain::host
