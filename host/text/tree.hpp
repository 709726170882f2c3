// A scene as it was written: scalars, lists and maps that know their file, line and column.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace germgrain {
class Value;
}

namespace germgrain::host {

/// Lines and columns count from 1; line 0 stands for a source without lines, such as a flag.
struct Place {
  std::string file;
  int line = 0;
  int column = 0;

  /// "scene.yaml:6:24"
  std::string text() const;
  /// Throws InputError("scene.yaml:6:24: message").
  [[noreturn]] void fail(const std::string& message) const;
};

struct Tree {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  std::string text;               ///< of a scalar
  bool quoted = false;            ///< a quoted scalar is text, whatever it looks like
  std::vector<Tree> items;        ///< of a list, or the values of a map
  std::vector<std::string> keys;  ///< of a map, in the order written: keys[i] names items[i]
  Place place;                    ///< of the value; of its key if the value is empty
  Place key_place;                ///< of the key that names it in a map, else the same as place

  bool is_null() const { return kind == Kind::null; }
  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }

  /// The value under a map's key, or nullptr.
  const Tree* find(std::string_view key) const;
  Tree* find(std::string_view key);
  /// Replaces or adds a key; a null tree becomes a map.
  Tree& set(std::string_view key, Tree value);
  void erase(std::string_view key);

  [[noreturn]] void fail(const std::string& message) const { place.fail(message); }
  [[noreturn]] void fail_at_key(const std::string& message) const { key_place.fail(message); }
};

/// Every node gets the given place. Text stays text, and typed arrays become nested lists.
Tree to_tree(const Value& value, const Place& place);

/// Plain scalars become numbers, `true` or `false` where they read as such, and text otherwise. So that it stays exact,
/// an integer from 2^63 to 2^64 becomes text.
Value to_value(const Tree& tree);

}  // namespace germgrain::host
