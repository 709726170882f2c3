#include "fitting/candidates.hpp"

#include <algorithm>

namespace germgrain::closed_sets {
namespace {

void free_numbers(const Value& node, const std::string& path, Value& free) {
  for (size_t i = 0; i < node.keys().size(); ++i) {
    const std::string &key = node.keys()[i], inner = path + "." + node.keys()[i];
    free_numbers(node.items()[i], inner, free);
    if (!node.items()[i].is_number()) continue;
    const double value = node.items()[i].number();
    if (key == "alpha") {
      free[inner] = Value::list({value - 3, value + 3});
    } else if (value > 0) {
      free[inner] = Value::list({value / 5, key == "aspect" ? 1 : value * 5});
    }
  }
}

}  // namespace

void offer_candidate(Results& results, std::string_view family, const Value& model) {
  Value free = Value::map(), candidates = results["candidates"];
  free_numbers(model, "model", free);
  candidates.push_back(Value::map({{"family", family}, {"model", model}, {"free", free}}));
  results.set("candidates", candidates);
}

}  // namespace germgrain::closed_sets
