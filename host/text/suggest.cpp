#include "host/text/suggest.hpp"

#include <algorithm>

#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"

namespace germgrain::host {
namespace {

/// Insertions, deletions, substitutions and swaps of neighbours (the optimal string alignment distance).
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> distance(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t best = i + j;
      if (i > 0 && j > 0) {
        best = std::min(
            {distance[i - 1][j] + 1, distance[i][j - 1] + 1, distance[i - 1][j - 1] + (a[i - 1] != b[j - 1] ? 1 : 0)});
      }
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        best = std::min(best, distance[i - 2][j - 2] + 1);
      }
      distance[i][j] = best;
    }
  }
  return distance[a.size()][b.size()];
}

}  // namespace

std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates) {
  if (word.size() > 100) return "";
  const std::string typed = lower_case(word);
  const std::size_t allowed = (typed.size() + 1) / 3;
  const std::string* closest = nullptr;
  std::size_t least = allowed + 2;
  for (const std::string& candidate : candidates) {
    const std::string known = lower_case(candidate);
    std::size_t distance = edit_distance(typed, known);
    if (distance > allowed) {
      // A part of a name, such as 'leaves' for 'dead_leaves', ranks after every slip of the hand.
      const bool part = std::min(typed.size(), known.size()) >= 3 &&
                        (known.find(typed) != std::string::npos || typed.starts_with(known));
      distance = allowed + (part ? 1 : 2);
    }
    if (distance < least) {
      least = distance;
      closest = &candidate;
    }
  }
  return closest != nullptr ? "; did you mean '" + *closest + "'?" : "";
}

std::string hint_for_number(std::string_view text) {
  std::string pointed(text);
  std::replace(pointed.begin(), pointed.end(), ',', '.');
  if (pointed != text && parse_number(pointed)) return "; write " + pointed + ", with a point for the decimal comma";
  const std::size_t digits = text.find_first_not_of("0123456789+-.");
  if (digits == 0 || digits == std::string_view::npos || !parse_number(text.substr(0, digits))) return "";
  if (text[digits] == '/' || text[digits] == '*' || text[digits] == '^') return "; write the value, not a formula";
  return "; write the number alone, without a unit or separators";
}

}  // namespace germgrain::host
