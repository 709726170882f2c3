// Finds what is really wrong with text that the YAML parser refused, often many lines after the fault.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "host/text/tree.hpp"

namespace germgrain::host {

Place place_in_text(std::string_view text, std::size_t offset, const std::string& file);

/// Where the quote at `opening` is closed, or npos.
std::size_t closing_quote(std::string_view text, std::size_t opening);

/// Throws the InputError that best explains the parser's complaint at `offset`.
[[noreturn]] void explain_yaml_fault(std::string_view text, const std::string& file, std::size_t offset,
                                     const std::string& complaint);

inline constexpr const char* tab_message = "this line is indented with a tab; YAML needs spaces";
inline constexpr const char* no_break_message = "a no-break space stands here; type an ordinary one";
inline constexpr const char* open_quote_message = "this quote is never closed";

}  // namespace germgrain::host
