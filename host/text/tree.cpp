#include "host/text/tree.hpp"

#include <algorithm>
#include <utility>

#include <germgrain/error.hpp>
#include <germgrain/value.hpp>

#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"

namespace germgrain::host {
namespace {

Value plain_scalar(const std::string& text) {
  if (text == "true" || text == "True" || text == "TRUE") return true;
  if (text == "false" || text == "False" || text == "FALSE") return false;
  if (text.find_first_not_of("+-0123456789") == std::string::npos) {
    if (const auto integer = parse_integer(text)) return *integer;
    if (parse_unsigned(text)) return text;  // a seed or key of 64 bits, which only text keeps exact
  }
  if (const auto number = parse_number(text)) return *number;
  return text;
}

Tree array_to_tree(const double*& next, std::span<const std::size_t> shape, const Place& place) {
  if (shape.empty()) return to_tree(*next++, place);
  Tree list{.kind = Tree::Kind::list, .place = place, .key_place = place};
  for (std::size_t k = 0; k < shape[0]; ++k) list.items.push_back(array_to_tree(next, shape.subspan(1), place));
  return list;
}

}  // namespace

std::string Place::text() const {
  return line > 0 ? file + ":" + std::to_string(line) + ":" + std::to_string(column) : file;
}

void Place::fail(const std::string& message) const {
  throw InputError(file.empty() && line == 0 ? message : text() + ": " + message);
}

const Tree* Tree::find(std::string_view key) const {
  const auto found = std::find(keys.begin(), keys.end(), key);
  return found == keys.end() ? nullptr : &items[found - keys.begin()];
}

Tree* Tree::find(std::string_view key) { return const_cast<Tree*>(std::as_const(*this).find(key)); }

Tree& Tree::set(std::string_view key, Tree value) {
  if (is_null()) kind = Kind::map;
  if (!is_map()) value.fail(in_quotes(key) + " cannot be set inside something that is not a map");
  if (Tree* old = find(key)) return *old = std::move(value);
  keys.emplace_back(key);
  return items.emplace_back(std::move(value));
}

void Tree::erase(std::string_view key) {
  const auto found = std::find(keys.begin(), keys.end(), key);
  if (found == keys.end()) return;
  items.erase(items.begin() + (found - keys.begin()));
  keys.erase(found);
}

Tree to_tree(const Value& value, const Place& place) {
  Tree tree{.kind = Tree::Kind::scalar, .place = place, .key_place = place};
  switch (value.kind()) {
    case Value::Kind::boolean:
      tree.text = value.boolean() ? "true" : "false";
      break;
    case Value::Kind::integer:
      tree.text = std::to_string(value.integer());
      break;
    case Value::Kind::number:
      tree.text = format_number(value.number());
      break;
    case Value::Kind::text:
      tree.text = value.text();
      tree.quoted = true;
      break;
    case Value::Kind::array: {
      const double* next = value.numbers().data();
      return array_to_tree(next, value.shape(), place);
    }
    case Value::Kind::list:
    case Value::Kind::map:
      tree.kind = value.is_map() ? Tree::Kind::map : Tree::Kind::list;
      tree.keys = value.keys();
      for (const Value& item : value.items()) tree.items.push_back(to_tree(item, place));
      break;
    default:
      tree.kind = Tree::Kind::null;
  }
  return tree;
}

Value to_value(const Tree& tree) {
  if (tree.is_null()) return {};
  if (tree.is_scalar()) return tree.quoted ? Value(tree.text) : plain_scalar(tree.text);
  Value value = tree.is_map() ? Value::map() : Value::list();
  for (std::size_t k = 0; k < tree.items.size(); ++k) {
    (tree.is_map() ? value[tree.keys[k]] : value.push_back({})) = to_value(tree.items[k]);
  }
  return value;
}

}  // namespace germgrain::host
