#include "host/files/run_deflate.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <vector>

namespace germgrain::host {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr int end_of_block = 256;
constexpr int symbols = 286;
constexpr int longest_code = 14;  // four of them and a partial byte fit in 64 bits
constexpr std::uint32_t longest_match = 258;

using Counts = std::array<std::uint32_t, symbols>;

struct Code {
  std::uint16_t bits = 0;
  std::uint16_t length = 0;
};
using Codes = std::array<Code, symbols>;

/// Huffman's lengths by the two-queue method, for at least two used symbols. Flattening the counts until the limit
/// holds is not optimal, but it touches only symbols that are very rare.
Codes code_lengths(const Counts& counts, int limit) {
  std::array<std::uint64_t, symbols> order;  // count, then symbol
  int leaves = 0;
  for (int symbol = 0; symbol < symbols; ++symbol) {
    if (counts[symbol] > 0) order[leaves++] = std::uint64_t{counts[symbol]} << 16 | symbol;
  }
  std::sort(order.begin(), order.begin() + leaves);
  std::array<std::uint64_t, 2 * symbols> weight;
  std::array<int, 2 * symbols> parent;
  std::array<int, 2 * symbols> depth;
  for (std::uint64_t least = 1;; least *= 4) {
    for (int k = 0; k < leaves; ++k) weight[k] = std::max(order[k] >> 16, least);
    int leaf = 0;
    int branch = leaves;
    const int root = 2 * leaves - 2;
    for (int node = leaves; node <= root; ++node) {
      weight[node] = 0;
      for (int side = 0; side < 2; ++side) {
        const int child = leaf < leaves && (branch == node || weight[leaf] <= weight[branch]) ? leaf++ : branch++;
        weight[node] += weight[child];
        parent[child] = node;
      }
    }
    depth[root] = 0;
    for (int node = root - 1; node >= 0; --node) depth[node] = depth[parent[node]] + 1;
    if (*std::max_element(depth.begin(), depth.begin() + leaves) <= limit) break;
  }
  Codes codes{};
  for (int k = 0; k < leaves; ++k) codes[order[k] & 0xFFFF].length = depth[k];
  return codes;
}

std::uint16_t reversed(unsigned bits, int length) {
  bits = (bits & 0x5555) << 1 | (bits >> 1 & 0x5555);
  bits = (bits & 0x3333) << 2 | (bits >> 2 & 0x3333);
  bits = (bits & 0x0F0F) << 4 | (bits >> 4 & 0x0F0F);
  return ((bits & 0xFF) << 8 | bits >> 8) >> (16 - length);
}

/// The canonical code of section 3.2.2, reversed because the stream is filled from the low bit.
Codes huffman_codes(const Counts& counts, int limit) {
  Codes codes = code_lengths(counts, limit);
  std::array<unsigned, longest_code + 2> next{};
  for (const Code& code : codes) {
    if (code.length > 0) ++next[code.length + 1];
  }
  for (int length = 2; length <= limit; ++length) next[length] = (next[length - 1] + next[length]) << 1;
  for (Code& code : codes) {
    if (code.length > 0) code.bits = reversed(next[code.length]++, code.length);
  }
  return codes;
}

struct Match {
  int symbol;
  int extra_bits;
  std::uint32_t extra;
};

/// The length symbols of section 3.2.5.
inline Match match_of(std::uint32_t length) {
  if (length == longest_match) return {285, 0, 0};
  const std::uint32_t excess = length - 3;
  const int extra_bits = std::max(static_cast<int>(std::bit_width(excess)) - 3, 0);
  return {257 + 4 * extra_bits + static_cast<int>(excess >> extra_bits), extra_bits, excess & ((1U << extra_bits) - 1)};
}

/// Literal bytes, then copies of the last of them.
struct Stretch {
  std::uint32_t literals;
  std::uint32_t copies;
};

/// Looks at eight bytes at a time: a shorter run of zeros is as cheap in one-bit literals.
std::vector<Stretch> stretches_of(std::span<const std::uint8_t> data) {
  const auto word = [&](std::size_t at) {
    std::uint64_t bytes;
    std::memcpy(&bytes, &data[at], 8);
    return bytes;
  };
  std::vector<Stretch> stretches;
  std::size_t done = 0;
  for (std::size_t at = 0; at + 8 <= data.size(); at += 8) {
    if (word(at) != 0) continue;
    const std::size_t start = at - (at >= done + 8 ? std::countl_zero(word(at - 8)) / 8 : 0);
    while (at + 8 <= data.size() && word(at) == 0) at += 8;
    const std::size_t end = at + (at + 8 <= data.size() ? std::countr_zero(word(at)) / 8 : 0);
    // The first zero is a literal, and so is a remainder too short for a match.
    auto copies = static_cast<std::uint32_t>(end - start - 1);
    if (copies % longest_match < 3) copies -= copies % longest_match;
    stretches.push_back({static_cast<std::uint32_t>(end - copies - done), copies});
    done = end;
  }
  stretches.push_back({static_cast<std::uint32_t>(data.size() - done), 0});
  return stretches;
}

Counts count_symbols(const std::uint8_t* data, const std::vector<Stretch>& stretches) {
  std::array<Counts, 4> lanes{};  // apart, so that equal bytes do not wait for each other's increment
  for (const auto [literals, copies] : stretches) {
    std::uint32_t k = 0;
    for (; k + 4 <= literals; k += 4) {
#pragma GCC unroll 4
      for (int lane = 0; lane < 4; ++lane) ++lanes[lane][data[k + lane]];
    }
    for (; k < literals; ++k) ++lanes[k % 4][data[k]];
    lanes[0][match_of(longest_match).symbol] += copies / longest_match;
    if (copies % longest_match > 0) ++lanes[1][match_of(copies % longest_match).symbol];
    data += literals + copies;
  }
  Counts counts;
  for (int k = 0; k < symbols; ++k) counts[k] = lanes[0][k] + lanes[1][k] + lanes[2][k] + lanes[3][k];
  counts[end_of_block] = 1;
  return counts;
}

/// Writes up to eight bytes beyond its position.
struct BitWriter {
  char* position;
  std::uint64_t pending = 0;
  unsigned filled = 0;

  [[gnu::always_inline]] void add(std::uint64_t bits, unsigned length) {
    pending |= bits << filled;
    filled += length;
  }
  [[gnu::always_inline]] void add(Code code) { add(code.bits, code.length); }
  [[gnu::always_inline]] void flush() {
    std::memcpy(position, &pending, 8);
    position += filled / 8;
    pending >>= filled & ~7U;
    filled %= 8;
  }
  [[gnu::always_inline]] void put(std::uint64_t bits, unsigned length) {
    add(bits, length);
    flush();
  }
};

/// The header of a block with its own codes (section 3.2.7). The only distance is 1, whose code is one zero bit.
BitWriter start_block(char* position, const Codes& codes) {
  Counts counts{};
  for (const Code& code : codes) ++counts[code.length];
  ++counts[1];
  const Codes length_codes = huffman_codes(counts, 7);
  BitWriter out{position};
  out.put(0b100, 3);
  out.put(symbols - 257, 5);
  out.put(0, 5);
  out.put(19 - 4, 4);
  for (const int length : {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}) {
    out.put(length_codes[length].length, 3);
  }
  for (const Code& code : codes) out.put(length_codes[code.length].bits, length_codes[code.length].length);
  out.put(length_codes[1].bits, length_codes[1].length);
  return out;
}

}  // namespace

void append_deflated(std::string& stream, std::span<const std::uint8_t> data) {
  if (data.empty()) return;
  const std::vector<Stretch> stretches = stretches_of(data);
  const Counts counts = count_symbols(data.data(), stretches);
  const Codes codes = huffman_codes(counts, longest_code);

  constexpr std::size_t header_and_slack = 320;
  std::size_t bits = 0;
  for (int k = 0; k < symbols; ++k) bits += std::size_t{counts[k]} * (codes[k].length + (k > end_of_block ? 6 : 0));
  const std::size_t start = stream.size();
  stream.resize(start + bits / 8 + header_and_slack);

  // A copy whose address no function has seen can stay in registers while bytes are stored.
  const BitWriter started = start_block(&stream[start], codes);
  BitWriter out{started.position, started.pending, started.filled};
  const std::uint8_t* next = data.data();
  for (const auto [literals, copies] : stretches) {
    const std::uint8_t* const end = next + literals;
    for (; end - next >= 4; next += 4) {
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) out.add(codes[next[k]]);
      out.flush();
    }
    for (; next < end; ++next) out.add(codes[*next]);
    out.flush();
    for (std::uint32_t left = copies; left > 0; left -= std::min(left, longest_match)) {
      const Match match = match_of(std::min(left, longest_match));
      out.add(codes[match.symbol]);
      out.put(match.extra, match.extra_bits + 1);
    }
    next += copies;
  }
  out.add(codes[end_of_block]);
  // An empty stored block brings the stream to a whole byte.
  out.put(0, 3);
  out.put(0, (8 - out.filled) % 8);
  out.put(0xFFFF0000, 32);
  stream.resize(out.position - stream.data());
}

}  // namespace germgrain::host
