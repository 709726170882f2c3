// germgrain list, germgrain describe, germgrain schema
#include <cstdio>

#include "host/cli/commands.hpp"
#include "host/manual/manual.hpp"
#include "host/scene/settings.hpp"
#include "host/text/json.hpp"

namespace germgrain::cli {
namespace {

int print_text(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  return 0;
}

}  // namespace

Command list_command() {
  return {"list", "", 0, 0, "List the types that scenes can name", {plugin_path_flag}, [](const Arguments& arguments) {
            return print_text(host::list_types(arguments.catalog()));
          }};
}

Command describe_command() {
  return {"describe",
          "TYPE",
          1,
          1,
          "Show a type's parameters and an example",
          {plugin_path_flag},
          [](const Arguments& arguments) {
            return print_text(host::describe_type(arguments.catalog(), arguments.operands()[0]));
          }};
}

Command schema_command() {
  return {"schema",
          "",
          0,
          0,
          "Print a JSON Schema of scenes, for completion in editors",
          {plugin_path_flag},
          [](const Arguments& arguments) {
            return print_text(host::to_json(host::scene_schema(arguments.catalog(), host::scene_parameters()),
                                            host::JsonStyle::indented) +
                              "\n");
          }};
}

}  // namespace germgrain::cli
