#include "host/text/decode.hpp"

#include <algorithm>
#include <array>

namespace germgrain::host {
namespace {

constexpr char32_t replacement = 0xFFFD;

void append_code_point(std::string& text, char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = replacement;
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
  for (int k = trailing - 1; k >= 0; --k) text += static_cast<char>(0x80 | ((code >> (6 * k)) & 0x3F));
}

/// Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9F.
char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view upper = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(upper.size() == 32);
  return byte >= 0x80 && byte < 0xA0 ? upper[byte - 0x80] : byte;
}

/// The length of the well-formed UTF-8 sequence that starts `bytes`, or 0 (Unicode Standard, table 3-7).
std::size_t sequence_length(std::string_view bytes) {
  const auto at = [&](std::size_t k) { return static_cast<unsigned char>(bytes[k]); };
  const unsigned lead = at(0);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (bytes.size() < length) return 0;
  const unsigned lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const unsigned highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (at(1) < lowest || at(1) > highest) return 0;
  for (std::size_t k = 2; k < length; ++k) {
    if ((at(k) & 0xC0) != 0x80) return 0;
  }
  return length;
}

std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto unit = [&](std::size_t at) {
    char32_t code = 0;
    for (std::size_t k = 0; k < width; ++k) {
      code = code << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? k : width - 1 - k)]);
    }
    return code;
  };
  std::string text;
  for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
    char32_t code = unit(at);
    if ((code & ~0x3FFU) == 0xD800 && at + 2 * width <= bytes.size() && (unit(at + width) & ~0x3FFU) == 0xDC00) {
      at += width;
      code = 0x10000 + ((code & 0x3FF) << 10) + (unit(at) & 0x3FF);
    }
    append_code_point(text, code);
  }
  return text;
}

std::string to_utf8(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide(bytes, 4, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide(bytes, 4, true);
  if (bytes.starts_with("\xFF\xFE")) return from_wide(bytes, 2, false);
  if (bytes.starts_with("\xFE\xFF")) return from_wide(bytes, 2, true);
  // Scenes and tables are mostly ASCII, so in a wide encoding the high bytes are mostly zero.
  const std::size_t groups = std::min<std::size_t>(bytes.size(), 4096) / 4;
  std::array<std::size_t, 4> zeros{};
  for (std::size_t k = 0; k < 4 * groups; ++k) zeros[k % 4] += bytes[k] == 0;
  const auto zero = [&](int k) { return 2 * zeros[k] > groups; };
  if (zero(1) && zero(2) && zero(0) != zero(3)) return from_wide(bytes, 4, zero(0));
  if (zero(0) == zero(2) && zero(1) == zero(3) && zero(0) != zero(1)) return from_wide(bytes, 2, zero(0));
  return valid_utf8(bytes);
}

}  // namespace

std::string valid_utf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto ascii = std::find_if(bytes.begin(), bytes.end(), [](char c) { return (c & 0x80) != 0; }) - bytes.begin();
    const std::size_t length = ascii > 0 ? ascii : sequence_length(bytes);
    if (length > 0) {
      text += bytes.substr(0, length);
    } else {
      append_code_point(text, from_windows_1252(static_cast<unsigned char>(bytes[0])));
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

std::string decode_text(std::string_view bytes) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::string text = to_utf8(bytes);
  std::size_t from = 0;
  while (text.compare(from, mark.size(), mark) == 0) from += mark.size();
  std::size_t kept = 0;
  for (; from < text.size(); ++from) {
    if (text[from] == '\r' && text[from + 1] == '\n') continue;
    text[kept++] = text[from] == '\r' ? '\n' : text[from];
  }
  text.resize(kept);
  // DOS programs end a file with Ctrl-Z, and some loggers pad it with zeros.
  while (!text.empty() && (text.back() == '\x1A' || text.back() == '\0')) text.pop_back();
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; };
  while (!text.empty() && (blank(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(blank(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (blank(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(blank(text.back()) ? 1 : 2);
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown = valid_utf8(text.substr(0, 2 * longest));
  if (shown.size() > longest) {
    std::size_t end = longest;
    while ((shown[end] & 0xC0) == 0x80) --end;
    shown = shown.substr(0, end) + "...";
  }
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return static_cast<unsigned char>(c) < 0x20; }, ' ');
  return "'" + shown + "'";
}

}  // namespace germgrain::host
