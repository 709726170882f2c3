#include "host/text/yaml_diagnosis.hpp"

#include <algorithm>
#include <vector>

#include "host/text/decode.hpp"

namespace germgrain::host {
namespace {

bool among(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// A rough reading of quotes, brackets and indentation, good enough to place a fault that is known to exist.
void blame_punctuation(std::string_view text, const std::string& file, std::size_t offset) {
  const auto fail = [&](std::size_t at, const std::string& message) { place_in_text(text, at, file).fail(message); };
  const std::size_t end_of_line = text.find('\n', offset);
  std::vector<std::size_t> open;
  char previous = '\n';  // the last character that is not a blank
  for (std::size_t at = 0; at < text.size() && (at < end_of_line || !open.empty()); ++at) {
    const char c = text[at];
    const bool starts_value = among(previous, "\n:-[{,");
    if (c == '\t' && previous == '\n' && open.empty()) {
      const std::size_t next = text.find_first_not_of(" \t", at);
      if (next == std::string_view::npos) break;
      if (!among(text[next], "\n#")) fail(at, tab_message);
      at = next - 1;
    } else if (c == '#' && (at == 0 || among(text[at - 1], " \t\n"))) {
      at = std::min(text.find('\n', at), text.size()) - 1;
      continue;
    } else if (among(c, "'\"") && starts_value) {
      const std::size_t closing = closing_quote(text, at);
      if (closing == std::string_view::npos || text.substr(at, closing - at).find('\n') != std::string_view::npos)
        fail(at, open_quote_message);
      at = closing;
    } else if (starts_value && text.substr(at).starts_with("\u00A0")) {
      fail(at, no_break_message);
    } else if (previous == '\n' && text.substr(at).starts_with("```")) {
      fail(at, "this line is Markdown's, not the scene's; remove it");
    } else if (among(c, "[{")) {
      if (c == '{' && among(previous, "/_") && !open.empty()) {
        fail(at, "a name with braces needs quotes inside a one-line map or list");
      }
      open.push_back(at);
    } else if (among(c, "]}")) {
      if (open.empty()) fail(at, std::string("this '") + c + "' closes nothing");
      if ((text[open.back()] == '[') != (c == ']')) break;
      if (text[open.back()] == '{' && at + 1 < text.size() && among(text[at + 1], "._/")) {
        fail(open.back(), "a name that holds braces needs quotes, as in \"{index}.png\"");
      }
      open.pop_back();
    }
    if (!among(c, " \t")) previous = c;
  }
  if (!open.empty()) fail(open.back(), std::string("this '") + text[open.back()] + "' is never closed");
}

std::string reworded(const std::string& complaint) {
  const auto says = [&](std::string_view words) { return complaint.find(words) != std::string_view::npos; };
  if (says("escape") || says("hex")) {
    return "a backslash between double quotes starts an escape; use single quotes or forward slashes";
  }
  if (says("illegal map value")) {
    return "unexpected ':'; check the indentation, and that the line above has a colon and a space after its key";
  }
  if (says("flow not found")) return "a comma or a closing bracket is missing here";
  if (says("end of map not found") || says("end of sequence not found") || says("illegal block entry")) {
    return "this does not fit the lines above; check its indentation";
  }
  if (says("anchor is not defined") || says("alias")) {
    return "'*' starts an alias, and no anchor has this name; put a pattern such as \"*.png\" in quotes";
  }
  return "not valid YAML: " + valid_utf8(complaint);
}

}  // namespace

Place place_in_text(std::string_view text, std::size_t offset, const std::string& file) {
  const std::string_view before = text.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  return {file, static_cast<int>(std::count(before.begin(), before.end(), '\n')) + 1,
          static_cast<int>(before.size() - line_start) + 1};
}

std::size_t closing_quote(std::string_view text, std::size_t opening) {
  const char quote = text[opening];
  for (std::size_t at = opening + 1; at < text.size(); ++at) {
    if (quote == '"' ? text[at] == '\\' : text.substr(at, 2) == "''") {
      ++at;
    } else if (text[at] == quote) {
      return at;
    }
  }
  return std::string_view::npos;
}

void explain_yaml_fault(std::string_view text, const std::string& file, std::size_t offset,
                        const std::string& complaint) {
  blame_punctuation(text, file, offset);
  place_in_text(text, offset, file).fail(reworded(complaint));
}

}  // namespace germgrain::host
