// Bytes in whatever encoding an editor or spreadsheet chose, as valid UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace germgrain::host {

/// A text file's content as UTF-8 with "\n" line ends and no byte-order mark. UTF-16 and UTF-32 are known by their
/// mark or their zero bytes; anything else goes through valid_utf8.
std::string decode_text(std::string_view bytes);

/// Keeps what is UTF-8 and reads every other byte as Windows-1252, so any file name can go into JSON or HTML.
std::string valid_utf8(std::string_view bytes);

/// Lowers A to Z only, whatever the locale.
std::string lower_case(std::string_view text);

/// Without spaces, tabs, line ends and no-break spaces at either end.
std::string_view trimmed(std::string_view text);

/// 'text' in quotes for a message: valid UTF-8, on one line, and cut short if it is long.
std::string in_quotes(std::string_view text);

}  // namespace germgrain::host
