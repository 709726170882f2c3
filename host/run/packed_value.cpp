#include "host/run/packed_value.hpp"

#include <germgrain/error.hpp>

#include <bit>
#include <cstring>

namespace germgrain::host {
namespace {

static_assert(std::endian::native == std::endian::little && sizeof(size_t) == 8);

template <class Plain>
void pack_plain(std::string& out, const Plain& plain) {
  out.append(reinterpret_cast<const char*>(&plain), sizeof plain);
}

void pack_text(std::string& out, const std::string& text) {
  pack_plain(out, text.size());
  out += text;
}

void pack_into(std::string& out, const Value& value) {
  using Kind = Value::Kind;
  out += static_cast<char>(value.kind() == Kind::object ? Kind::null : value.kind());
  if (value.kind() == Kind::boolean) pack_plain(out, int64_t{value.boolean()});
  if (value.kind() == Kind::integer) pack_plain(out, value.integer());
  if (value.kind() == Kind::number) pack_plain(out, value.number());
  if (value.is_text()) pack_text(out, value.text());
  if (value.is_list() || value.is_map()) pack_plain(out, value.size());
  for (size_t i = 0; i < value.size(); ++i) {
    if (value.is_map()) pack_text(out, value.keys()[i]);
    pack_into(out, value.items()[i]);
  }
  if (!value.is_array()) return;
  pack_plain(out, value.shape().size());
  for (const size_t side : value.shape()) pack_plain(out, side);
  out.append(reinterpret_cast<const char*>(value.numbers().data()), value.numbers().size() * sizeof(double));
}

class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : left_(bytes) {}

  Value whole() {
    Value out = value(0);
    require(left_.empty());
    return out;
  }

 private:
  static void require(bool sound) {
    if (!sound) throw InputError("the record is damaged");
  }
  std::string_view take(size_t count) {
    require(count <= left_.size());
    return std::exchange(left_, left_.substr(count)).substr(0, count);
  }
  template <class Plain>
  Plain plain() {
    Plain out;
    std::memcpy(&out, take(sizeof out).data(), sizeof out);
    return out;
  }

  Value value(int depth) {
    require(depth < 200);
    const auto kind = plain<uint8_t>();
    if (kind == GG_NULL) return {};
    if (kind == GG_BOOLEAN) return plain<int64_t>() != 0;
    if (kind == GG_INTEGER) return plain<int64_t>();
    if (kind == GG_NUMBER) return plain<double>();
    if (kind == GG_TEXT) return take(plain<size_t>());
    if (kind == GG_ARRAY) return array();
    require(kind == GG_LIST || kind == GG_MAP);
    Value out = kind == GG_MAP ? Value::map() : Value::list();
    for (auto count = plain<size_t>(); count > 0; --count) {
      Value& item = kind == GG_MAP ? out[take(plain<size_t>())] : out.push_back({});
      item = value(depth + 1);
    }
    return out;
  }

  Value array() {
    std::vector<size_t> shape;
    size_t count = 1;
    for (auto dimensions = plain<size_t>(); dimensions > 0; --dimensions)
      require(!__builtin_mul_overflow(count, shape.emplace_back(plain<size_t>()), &count));
    require(count <= left_.size() / sizeof(double));
    std::vector<double> numbers(count);
    if (count > 0) std::memcpy(numbers.data(), take(count * sizeof(double)).data(), count * sizeof(double));
    return Value::array(std::move(numbers), std::move(shape));
  }

  std::string_view left_;
};

}  // namespace

std::string pack_value(const Value& value) {
  std::string out;
  pack_into(out, value);
  return out;
}

Value unpack_value(std::string_view bytes) { return Unpacker(bytes).whole(); }

}  // namespace germgrain::host
