#include "host/text/yaml_writer.hpp"

#include <algorithm>

#include <germgrain/value.hpp>

#include "host/text/decode.hpp"
#include "host/text/json.hpp"
#include "host/text/tree.hpp"

namespace germgrain::host {
namespace {

constexpr std::size_t flow_width = 88;  // leaves room for a key

/// Whether every YAML reader takes it for this very text, those of YAML 1.1 too, to which `no` is false.
bool is_safe_word(const std::string& text) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '/'; };
  const auto inner = [&](char c) { return letter(c) || (c >= '0' && c <= '9') || c == '.' || c == '-'; };
  if (text.empty() || !letter(text[0]) || !std::all_of(text.begin(), text.end(), inner)) return false;
  const std::string lower = lower_case(text);
  const auto reserved = {"true", "false", "null", "yes", "no", "on", "off"};
  return std::find(reserved.begin(), reserved.end(), lower) == reserved.end();
}

std::string yaml_word(const std::string& text) {
  if (is_safe_word(text)) return text;
  std::string quoted;
  append_json_string(quoted, text);
  return quoted;
}

std::string scalar_text(const Tree& tree) {
  if (tree.quoted) return yaml_word(tree.text);
  if (tree.is_null() || tree.text == "nan" || tree.text.ends_with("inf")) return "null";
  // To YAML 1.1, and so to PyYAML, 1e-07 is text.
  std::string text = tree.text;
  if (const std::size_t e = text.find('e'); e < text.size() - 1 && text.find('.') == std::string::npos) {
    text.insert(e, ".0");
  }
  return text;
}

std::string flow_text(const Tree& tree) {
  if (!tree.is_map() && !tree.is_list()) return scalar_text(tree);
  std::string text = tree.is_map() ? "{" : "[";
  for (std::size_t k = 0; k < tree.items.size(); ++k) {
    if (k > 0) text += ", ";
    if (tree.is_map()) text.append(yaml_word(tree.keys[k])) += ": ";
    text += flow_text(tree.items[k]);
  }
  return text += tree.is_map() ? '}' : ']';
}

int depth_of_maps(const Tree& tree) {
  int depth = 0;
  for (const Tree& item : tree.items) depth = std::max(depth, depth_of_maps(item));
  return depth + (tree.is_map() ? 1 : 0);
}

bool stays_on_its_line(const Tree& tree, std::size_t column) {
  const auto is_leaf = [](const Tree& item) { return item.items.empty(); };
  if (is_leaf(tree) || (tree.is_list() && std::all_of(tree.items.begin(), tree.items.end(), is_leaf))) return true;
  // Under a key of the top level, one entry a line reads best for anything that nests.
  return depth_of_maps(tree) <= (column == 0 ? 1 : 2) && column + flow_text(tree).size() <= flow_width;
}

/// The first line continues whatever `text` ends with.
void append_block(std::string& text, const Tree& tree, std::size_t indent) {
  for (std::size_t k = 0; k < tree.items.size(); ++k) {
    const Tree& item = tree.items[k];
    if (k > 0) text.append(indent, ' ');
    text += tree.is_map() ? yaml_word(tree.keys[k]) + ":" : "-";
    if (stays_on_its_line(item, indent)) {
      text.append(" ").append(flow_text(item)) += '\n';
    } else {
      text += tree.is_map() ? "\n" + std::string(indent + 2, ' ') : " ";
      append_block(text, item, indent + 2);
    }
  }
}

}  // namespace

std::string to_flow_yaml(const Value& value) { return flow_text(to_tree(value, {})); }

std::string to_yaml(const Value& value) {
  const Tree tree = to_tree(value, {});
  if (tree.items.empty() || (tree.is_list() && stays_on_its_line(tree, 0))) return flow_text(tree) + '\n';
  std::string text;
  append_block(text, tree, 0);
  return text;
}

}  // namespace germgrain::host
