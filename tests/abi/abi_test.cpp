// Old and new plugins load; unusable ones are named and skipped.
#include <catch2/catch.hpp>
#include <map>
#include <sstream>

#include "host/files/whole_file.hpp"
#include "tests/authoring/support.hpp"
#include "tests/support/scenes.hpp"

namespace germgrain::testing {
namespace {

using Catch::Contains;

/// A header's declarations by how each begins, without comments or spaces. A struct's is its fields.
std::map<std::string, std::string> declarations(const std::string& file) {
  std::string text = host::read_bytes(GERMGRAIN_SOURCE_DIR "/" + file);
  for (size_t at = text.find("/*"); at != std::string::npos; at = text.find("/*"))
    text.erase(at, text.find("*/", at) + 2 - at);
  std::map<std::string, std::string> found;
  std::istringstream lines(text);
  std::string open;
  for (std::string line; std::getline(lines, line);) {
    const bool inner = line.starts_with(' ');
    std::erase(line, ' ');
    if (inner) {
      found[open] += line;
    } else if (line.starts_with("enum{")) {
      found[line.substr(0, line.find_first_of(",}"))] = line.substr(0, line.find('}')) + ",";
    } else {
      found[open = line];
    }
  }
  return found;
}

TEST_CASE("the ABI has only grown since it was frozen") {
  const auto frozen = declarations("tests/release/0.1.0/include/germgrain/abi.h"),
             now = declarations("sdk/include/germgrain/abi.h");
  REQUIRE(frozen.at("typedefstructgg_rect{") == "doublex0,y0,x1,y1;");
  for (const auto& [start, body] : frozen) {
    INFO(start);
    REQUIRE(now.contains(start));
    const bool may_grow = body.starts_with("uint32_tsize;") || body.starts_with("enum");
    CHECK((may_grow ? now.at(start).substr(0, body.size()) : now.at(start)) == body);
  }
}

TEST_CASE("plugins in C with the frozen, shorter and longer tables give the same, right results") {
  const std::string library = test_plugin(GENERATE("plain", "shorter", "longer"));
  const Scratch folder;
  const auto cover = [&](const std::string& model) {
    folder.write("scene.yaml",
                 "{window: {size: [64, 32]}, estimators: {it: cover}, outputs: {results: results.json}, "
                 "model: " +
                     model + "}");
    const Outcome run = program({"run", "scene.yaml", "--plugin-path", library}, folder);
    INFO(library << ": " << run.errors);
    REQUIRE(run.status == 0);
    return yaml(folder.read("out/results.json"))["samples"].items()[0]["estimates"]["it"]["cover"].number();
  };
  CHECK(cover("{type: stripes, size: 24}") == 40.0 / 64);
  // 4 (1 + 2 + 3 + 4) pixels have their centres within 4.5 of a corner, by the sum of the offsets.
  CHECK(cover("{type: boolean, germs: {type: sites, size: 16}, grain: {type: diamond, size: 4.5}}") == 40.0 / 256);
  const Outcome check = program({"plugin", "check", library}, folder);
  INFO(check.errors);
  CHECK(check.status == 0);
}

TEST_CASE("a library that cannot be used is named and skipped") {
  const Scratch folder;
  const std::string whole = host::read_bytes(test_plugin("plain"));
  const auto [library, reason] = GENERATE_REF(table<std::string, std::string>({
      {"cut.so", "truncated"},
      {"text.so", "not a 64-bit shared library"},
      {"foreign.so", "another kind of processor"},
      {test_plugin("entryless"), "lacks the symbol germgrain_plugin"},
      {test_plugin("unresolved"), "absent_function"},
      {test_plugin("newer"), "needs ABI version 99"},
      {test_plugin("sizeless"), "lacks"},
  }));
  folder.write("cut.so", whole.substr(0, whole.size() / 2));
  folder.write("text.so", std::string(100, 'x'));
  folder.write("foreign.so", std::string(whole).replace(18, 1, "\x15"));  // e_machine: 64-bit PowerPC
  const Outcome list = program({"list", "--plugin-path", library, "--plugin-path", test_plugin("shorter")}, folder);
  CHECK(list.status == 0);
  CHECK_THAT(list.errors, Contains(library + " was skipped") && Contains(reason));
  CHECK_THAT(list.out, Contains("diamond") && Contains("boolean"));
  CHECK(program({"plugin", "check", library}, folder).status == 1);
}

TEST_CASE("two plugins with one type name are told apart") {
  const Scratch folder;
  const auto check = [&](const std::string& type) {
    folder.write("scene.yaml", "{model: {type: " + type + ", size: 4}, outputs: {image: a.png}}");
    return program({"run", "scene.yaml", "--plugin-path", test_plugin("plain"), "--plugin-path", test_plugin("longer")},
                   folder);
  };
  CHECK_THAT(check("stripes").errors, Contains("write plain.stripes or longer.stripes"));
  CHECK(check("longer.stripes").status == 0);
}

TEST_CASE("no plugin is loaded from the current folder or because a scene says so") {
  const Scratch folder;
  folder.write("crashing.so", host::read_bytes(test_plugin("crashing")));
  const std::string germgrain = GERMGRAIN_BUILD_DIR "/bin/germgrain";
  for (const char* scene : {"model: crashing.stripes", "model: ./crashing.so", "plugins: [crashing.so]"}) {
    folder.write("scene.yaml", scene);
    CHECK(command({"env", "GERMGRAIN_PLUGIN_PATH=:", germgrain, "run", "scene.yaml"}, folder).status == 2);
  }
}

}  // namespace
}  // namespace germgrain::testing
