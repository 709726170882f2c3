// The likely fix for a mistyped name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace germgrain::host {

/// "; did you mean 'radius'?", to end a message with, or "" when no candidate is close.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates);

/// An ending for a message about text that should have been a number, such as "0,5"; "" when there is no hint.
std::string hint_for_number(std::string_view text);

}  // namespace germgrain::host
