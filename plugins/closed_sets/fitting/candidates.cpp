#include "fitting/candidates.hpp"

namespace germgrain::closed_sets {
namespace {

void free_numbers(const Value& node, const std::string& path, Value& free) {
  for (size_t i = 0; i < node.keys().size(); ++i) {
    const Value& item = node.items()[i];
    const std::string inner = path + "." + node.keys()[i];
    free_numbers(item, inner, free);
    if (item.is_number() && item.number() > 0) free[inner] = Value::list({item.number() / 3, item.number() * 3});
  }
}

void offer_with(Results& results, const std::string& family, std::string_view key, const Value& value) {
  results.set("candidates", Value::list({Value::map({{"family", family}, {"model", results["model"]}, {key, value}})}));
}

}  // namespace

void offer_model(Results& results, const std::string& family) {
  Value free = Value::map();
  free_numbers(results["model"], "model", free);
  offer_with(results, family, "free", free);
}

void offer_slow_model(Results& results, const std::string& family, double cost) {
  offer_with(results, family, "cost", cost);
}

void offer_nothing(Results& results) { results.set("candidates", Value::list()); }

}  // namespace germgrain::closed_sets
