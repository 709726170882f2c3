// Between Python's objects and the host's. All of it needs the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <germgrain/batch.hpp>
#include <germgrain/value.hpp>

#include <memory>
#include <string>
#include <vector>

#include "host/input/source.hpp"
#include "host/text/tree.hpp"

namespace germgrain::python {

namespace nb = nanobind;

inline std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

/// From dicts, lists, text, numbers and None. Each node's place is its path, such as model.grain.radius.
host::Tree tree_from(nb::handle node, const std::string& path = {}, int depth = 0);

/// From None, a path, a NumPy array of rows, columns and channels, or a dict of packed columns of doubles. An array
/// is borrowed, whatever its type and strides.
host::InputSource source_from(nb::handle data, const std::string& name);

/// Typed arrays become NumPy arrays that take over the value's memory.
nb::object to_python(Value value);
/// A list of messages, which may hold file names that are not UTF-8.
nb::object lines_of(const std::vector<std::string>& lines);
/// A dict of columns: x, y, the marks and key.
nb::dict columns_of(Batch rows);

/// An array that owns the vector's memory.
template <class Element>
nb::object to_array(std::vector<Element> elements, const std::vector<size_t>& shape) {
  auto held = std::make_unique<std::vector<Element>>(std::move(elements));
  held->reserve(1);  // even an empty array needs an address
  const nb::capsule owner(held.get(), [](void* vector) noexcept { delete static_cast<std::vector<Element>*>(vector); });
  return nb::cast(nb::ndarray<nb::numpy, Element>(held.release()->data(), shape.size(), shape.data(), owner));
}

}  // namespace germgrain::python
