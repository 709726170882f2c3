// The only file that sees nlohmann/json.
#include <nlohmann/json.hpp>

#include <germgrain/error.hpp>
#include <germgrain/value.hpp>

#include "host/text/decode.hpp"
#include "host/text/json.hpp"

namespace germgrain::host {
namespace {

constexpr std::size_t max_json_depth = 256;

/// Takes the parser's events, under the names that the parser expects.
class ValueBuilder {
 public:
  explicit ValueBuilder(const std::string& name) : name_(name) {}
  Value take() { return std::move(root_); }

  bool null() { return add({}); }
  bool boolean(bool truth) { return add(truth); }
  bool number_integer(std::int64_t integer) { return add(integer); }
  bool number_unsigned(std::uint64_t integer) {
    return integer <= INT64_MAX ? add(integer) : add(std::to_string(integer));
  }
  bool number_float(double number, const std::string& /*text*/) { return add(number); }
  bool string(const std::string& text) { return add(text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool key(const std::string& text) {
    key_ = text;
    return true;
  }
  bool start_object(std::size_t /*size*/) { return open(Value::map()); }
  bool start_array(std::size_t /*size*/) { return open(Value::list()); }
  bool end_object() { return end_array(); }
  bool end_array() {
    open_.pop_back();
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const std::exception& fault) const {
    const std::string_view message = fault.what();
    throw InputError(valid_utf8(name_ + ": " + std::string(message.substr(message.find(']') + 2, 200))));
  }

 private:
  Value& next() {
    if (open_.empty()) return root_;
    return open_.back()->is_map() ? (*open_.back())[key_] : open_.back()->push_back({});
  }
  bool add(Value value) {
    next() = std::move(value);
    return true;
  }
  bool open(Value empty) {
    if (open_.size() == max_json_depth) {
      throw InputError(name_ + ": nesting is over the limit of " + std::to_string(max_json_depth) + " levels");
    }
    open_.push_back(&(next() = std::move(empty)));
    return true;
  }

  const std::string& name_;
  Value root_;
  std::vector<Value*> open_;
  std::string key_;
};

}  // namespace

Value parse_json(std::string_view text, const std::string& name) {
  ValueBuilder builder(name);
  nlohmann::json::sax_parse(text.begin(), text.end(), &builder);
  return builder.take();
}

}  // namespace germgrain::host
