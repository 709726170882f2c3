// Encodings, numbers, YAML and JSON, with each known fault of yaml-cpp 0.7.
#include <catch2/catch.hpp>

#include <bit>
#include <locale>
#include <random>

#include <germgrain/value.hpp>

#include "host/text/decode.hpp"
#include "host/text/json.hpp"
#include "host/text/numbers.hpp"
#include "host/text/suggest.hpp"
#include "host/text/yaml_reader.hpp"
#include "host/text/yaml_writer.hpp"
#include "tests/files/support.hpp"

namespace germgrain::host::test {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string yaml_as_json(const std::string& text) { return to_json(to_value(parse_yaml(text, "s.yaml"))); }

std::string alias_bomb() {
  std::string text = "k0: &k0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n";
  for (int level = 1; level < 12; ++level) {
    text += "k" + std::to_string(level) + ": &k" + std::to_string(level) + " [";
    for (int k = 0; k < 9; ++k) text += "*k" + std::to_string(level - 1) + ", ";
    text += "]\n";
  }
  return text;
}

double any_number(std::mt19937_64& random) {
  const auto number = std::bit_cast<double>(random());
  return std::isfinite(number) && random() % 2 == 0 ? number : static_cast<double>(random() % 100000) / 1000;
}

Value any_value(std::mt19937_64& random, int depth) {
  static const std::vector<std::string> words{"disc",
                                              "010",
                                              "true",
                                              "no",
                                              "1e3",
                                              "",
                                              " a ",
                                              "null",
                                              "~",
                                              "a: b",
                                              "{index}.png",
                                              "<<",
                                              "#x",
                                              "Größe",
                                              "😀",
                                              "a\nb",
                                              "\"'\\",
                                              "\t",
                                              "\x7F",
                                              "-",
                                              "*a",
                                              "nan",
                                              "a long name",
                                              ".inf",
                                              "18446744073709551615",
                                              "\u0085\u2028"};
  Value value;
  switch (random() % (depth > 0 ? 8 : 5)) {
    case 0:
      return value;
    case 1:
      return random() % 2 == 0;
    case 2:
      return static_cast<std::int64_t>(random());
    case 3:
      return any_number(random);
    case 4:
      return words[random() % words.size()];
    case 5:
      value = Value::list();
      for (auto count = random() % 5; count > 0; --count) value.push_back(any_value(random, depth - 1));
      return value;
    default:
      value = Value::map();
      for (auto count = random() % 5; count > 0; --count)
        value[words[random() % words.size()]] = any_value(random, depth - 1);
      return value;
  }
}

TEST_CASE("Every encoding of a text gives the same UTF-8") {
  const std::string plain = "x,y\n1,2\n";
  for (const std::string& bytes :
       {plain, "\xEF\xBB\xBF" + plain, std::string("x,y\r\n1,2\r\n"), std::string("x,y\r1,2\r"), plain + "\x1A",
        "\xFF\xFE" + utf16(plain, false), "\xFE\xFF" + utf16(plain, true), utf16(plain, false), utf16(plain, true),
        utf16(utf16(plain, false), false), utf16(utf16(plain, true), true)}) {
    CHECK(decode_text(bytes) == plain);
  }
  CHECK(decode_text("Gr\xF6\xDF"
                    "e \x80\x9F") == "Größe €Ÿ");
  CHECK(decode_text("\xFF\xFE\x3D\xD8\x01\xDE") == "😁");
  CHECK(valid_utf8("Größe 😁") == "Größe 😁");
  CHECK(valid_utf8("\xC0\xAF \xED\xA0\x80 \xE2\x82") == "À¯ í\u00A0€ â‚");  // overlong, surrogate, cut short
}

TEST_CASE("Numbers are decimal, finite and exact") {
  CHECK(parse_integer("010") == 10);
  CHECK(parse_integer("1e3") == 1000);
  CHECK(parse_integer("-2.50E+1") == -25);
  CHECK(parse_integer("9007199254740993.0") == 9007199254740993);
  CHECK(parse_unsigned("18446744073709551615") == UINT64_MAX);
  CHECK(parse_number("+.5") == 0.5);
  for (const char* text : {"", ".inf", ".nan", "nan", "inf", "1e999", "0x10", "1,5", "1 ", "+-1", "n"}) {
    CHECK(!parse_number(text));
  }
  for (const char* text : {"1.5", "1e-1", "1e30", "9223372036854775808"}) CHECK(!parse_integer(text));
  CHECK(!parse_unsigned("-1"));
}

TEST_CASE("Numbers are written short and read back the same") {
  CHECK(format_number(0.1) == "0.1");
  CHECK(format_number(0.0005) == "0.0005");
  CHECK(format_number(1e6) == "1000000");
  CHECK(format_rounded(0.29134567) == "0.2913");
  CHECK(format_rounded(262144.4) == "262144");
  CHECK(format_rounded(-1.23456e-7) == "-1.235e-7");
  std::mt19937_64 random(1);
  int misread = 0;
  for (int k = 0; k < 10000; ++k) {
    const double number = any_number(random);
    misread += parse_number(format_number(number)) != number;
  }
  CHECK(misread == 0);
}

TEST_CASE("A locale with a decimal comma changes nothing") {
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global({std::locale::classic(), new Comma});
  const std::string json = yaml_as_json(R"([1.500, 1500, "\ud83d\ude00"])");
  std::locale::global(before);
  CHECK(json == "[1.5,1500,\"😀\"]");
}

TEST_CASE("A mistyped name gets the likely fix") {
  const std::vector<std::string> names{"radius", "angle", "dead_leaves", "sd"};
  CHECK(did_you_mean("raduis", names) == "; did you mean 'radius'?");
  CHECK_THAT(did_you_mean("SD", names), Contains("'sd'"));
  CHECK_THAT(did_you_mean("leaves", names), Contains("'dead_leaves'"));
  CHECK(did_you_mean("colour", names).empty());
  CHECK_THAT(hint_for_number("0,004"), Contains("0.004") && Contains("comma"));
  CHECK_THAT(hint_for_number("5px"), Contains("unit"));
}

TEST_CASE("A tree knows where each key and value stands") {
  const Tree tree = parse_yaml("model:\n  grain: {radius: 5}\n  germs:\n\nseed: '7'\n", "s.yaml");
  const Tree& radius = *tree.find("model")->find("grain")->find("radius");
  CHECK(refusal([&] { radius.fail("bad"); }) == "s.yaml:2:19: bad");
  CHECK(radius.key_place.text() == "s.yaml:2:11");
  CHECK(tree.find("model")->find("germs")->place.text() == "s.yaml:3:3");
  CHECK(tree.find("seed")->quoted);
}

TEST_CASE("YAML is read as people mean it") {
  const Pairs readings{
      {"", "null"},
      {"---\na: 1\n...\n", R"({"a":1})"},
      {"a: 1\n---\n", R"({"a":1})"},
      {"[010, 1e3, n, no, true, '010', .inf, ~, !!str 5]", R"([10,1000,"n","no",true,"010",".inf",null,"5"])"},
      {"a: &g {type: disc, r: 1}\nb: {<<: *g, r: 2}", R"({"a":{"type":"disc","r":1},"b":{"r":2,"type":"disc"}})"},
      {"<<: [{a: 1}, {a: 2, b: 3}]", R"({"a":1,"b":3})"},
      {"{\n\t\"a\": [1,2],\n\t\"b\": {\"c\":null}\n}", R"({"a":[1,2],"b":{"c":null}})"},
      {"window: [0,0, 10,10]", R"({"window":[0,0,10,10]})"},
      {"name: Gr\xF6\xDF"
       "e # it's\n",
       R"({"name":"Größe"})"},
      {R"(a: "\_")", "{\"a\":\"\u00A0\"}"},
      {"\xFF\xFE" + utf16("a: 1\r\nb: 2\r\n", false), R"({"a":1,"b":2})"},
  };
  for (const auto& [text, json] : readings) CHECK(yaml_as_json(text) == json);
}

TEST_CASE("A fault in YAML is named where it is") {
  const Pairs faults{
      {",", "1:1: a second document or stray text"},
      {"a: 1\n---\nb: 2\n", "2:1: a second document"},
      {"{a: 1} junk", "1:8: a second document or stray text"},
      {"a: 1\nb: 2\na: 3\n", "3:1: 'a' is given twice, here and on line 1"},
      {"model: &m {source: *m}", "1:20: this alias stands inside"},
      {"a:\n  b: 1\n\tc: 2\n", "3:1: this line is indented with a tab"},
      {"a: \"open\nb: 2\n", "1:4: this quote is never closed"},
      {"a: 'open\nb: 'x'\nc: 1\n", "1:4: this quote is never closed"},
      {"a: [1, 2\nb: 2\n", "1:4: this '[' is never closed"},
      {"a: {r: 0,5}", "1:8: a comma splits '0,5'"},
      {"a: {r:5}", "1:5: a space is missing after the colon; write 'r: 5'"},
      {"image: {index}.png", "1:8: a name that holds braces needs quotes"},
      {"a:\n  b:\u00A0x\n  c: 1\n", "2:5: a no-break space"},
      {"a:\n\u00A0 b: 1\n", "2:1: a no-break space"},
      {"```yaml\na: 1\n```\n", "1:1: this line is Markdown's"},
      {"a: *.png", "1:4: '*' starts an alias"},
      {"a: {<<: 5}", "1:9: '<<' merges a map"},
      {"a: !!python/tuple [1]", "1:4: the tag"},
      {"a: \4 b", "1:4: a control character"},
  };
  for (const auto& fault : faults) {
    CHECK_THAT(refusal([&] { parse_yaml(fault.first, "s.yaml"); }), StartsWith("s.yaml:" + fault.second));
  }
  CHECK_THAT(refusal([] { parse_yaml("a:\n\tb: 1\n", "s"); }), StartsWith("s:2:") && Contains("tab"));
  CHECK_THAT(refusal([] { parse_yaml(R"(a: "C:\Users")", "s"); }), Contains("backslash"));
}

TEST_CASE("Limits on YAML are refused by name") {
  CHECK_THAT(refusal([] { parse_yaml(alias_bomb(), "s"); }), Contains("aliases") && Contains("limit"));
  CHECK_THAT(refusal([] { parse_yaml(std::string(5000, '['), "s"); }), Contains("nesting") && Contains("limit"));
  CHECK_THAT(refusal([] { parse_yaml(std::string(max_scene_bytes + 1, ' '), "s"); }), Contains("size limit"));
  CHECK_THAT(refusal([] { parse_json(std::string(5000, '[')); }), Contains("nesting"));
}

TEST_CASE("Any value reads back from YAML and JSON") {
  std::mt19937_64 random(2);
  for (int k = 0; k < 1000; ++k) {
    const Value value = any_value(random, 4);
    INFO(to_yaml(value));
    REQUIRE(to_value(parse_yaml(to_yaml(value), "s")) == value);
    REQUIRE(to_value(parse_yaml(to_flow_yaml(value), "s")) == value);
    REQUIRE(parse_json(to_json(value)) == value);
    REQUIRE(parse_json(to_json(value, JsonStyle::indented)) == value);
  }
}

TEST_CASE("Written YAML and JSON look as people write them") {
  const std::string scene =
      "window: {size: [512, 512]}\nmodel:\n  type: boolean\n  germs: {type: poisson, intensity: 1.0e-07}\n"
      "  grain: {type: disc, radius: {type: normal, mean: 0.1, sd: 3}}\nnames: [\"010\", \"true\", a.png]\n";
  CHECK(to_yaml(to_value(parse_yaml(scene, "s"))) == scene);
  const Value value = Value::map({{"a", Value::array({1, NAN, 0.5, INFINITY}, {2, 2})}, {"b", "\xE4"}});
  CHECK(to_json(value) == R"({"a":[[1,null],[0.5,null]],"b":"ä"})");
  CHECK_THAT(refusal([] { parse_json("{\"a\": }", "r.json"); }), StartsWith("r.json: ") && Contains("line 1"));
}

}  // namespace
}  // namespace germgrain::host::test
