#include "host/scene/overrides.hpp"

#include <germgrain/error.hpp>
#include <germgrain/value.hpp>

#include <algorithm>
#include <vector>

#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"
#include "host/text/yaml_reader.hpp"

namespace germgrain::host {
namespace {

std::vector<std::string> path_steps(std::string_view path) {
  std::vector<std::string> steps(1);
  for (const char c : path) c == '.' ? void(steps.emplace_back()) : steps.back().push_back(c);
  return steps;
}

std::optional<size_t> index_below(const std::string& step, size_t count) {
  const auto index = parse_unsigned(step);
  return index && *index < count ? index : std::nullopt;
}

void move_to_place(Tree& tree, const Place& place) {
  tree.place = tree.key_place = place;
  for (Tree& item : tree.items) move_to_place(item, place);
}

}  // namespace

void set_path(Tree& scene, std::string_view path, const Tree& value) {
  const std::vector<std::string> steps = path_steps(path);
  if (steps.size() > max_scene_depth || std::find(steps.begin(), steps.end(), "") != steps.end())
    value.fail_at_key(in_quotes(path) + " is not a path such as model.grain.radius");
  Tree* at = &scene;
  std::string reached;
  for (const std::string& step : steps) {
    // These two may be written as a bare file name, or a list of names.
    if ((reached == "input" && !at->is_map() && !at->is_null()) || (reached == "outputs.image" && at->is_scalar())) {
      Tree named{.place = at->place, .key_place = at->key_place};
      named.set("file", *at);
      *at = std::move(named);
    }
    if (at->is_scalar())
      value.fail_at_key(reached + " is " + in_quotes(at->text) + ", which has no part " + in_quotes(step) +
                        "; replace it whole");
    if (at->is_list()) {
      const auto index = index_below(step, at->items.size());
      if (!index)
        value.fail_at_key(reached + " is a list of " + std::to_string(at->items.size()) +
                          ", counted from 0, and has no item " + in_quotes(step));
      at = &at->items[*index];
    } else {
      at = at->find(step) ? at->find(step) : &at->set(step, {.place = value.key_place, .key_place = value.key_place});
    }
    reached += (reached.empty() ? "" : ".") + step;
  }
  *at = value;
}

void apply_assignment(Tree& scene, const std::string& bytes) {
  const std::string assignment = valid_utf8(bytes);
  const size_t equals = assignment.find('=');
  const Place place{"--set " + assignment.substr(0, equals)};
  if (equals == std::string::npos) place.fail("write PATH=VALUE, as in --set model.grain.radius=5");
  const std::string text = assignment.substr(equals + 1);
  const bool file_pattern = text.starts_with('{') && text.find(':') == std::string::npos && text != "{}";
  Tree value = file_pattern ? to_tree(text, place) : parse_yaml(text, place.file);
  move_to_place(value, place);
  set_path(scene, assignment.substr(0, equals), value);
}

}  // namespace germgrain::host
