// germgrain run, germgrain check
#include <cstdio>

#include "host/cli/commands.hpp"
#include "host/cli/scene_flags.hpp"
#include "host/cli/summary_text.hpp"
#include "host/cli/terminal.hpp"
#include "host/run/run.hpp"
#include "host/text/yaml_reader.hpp"

namespace germgrain::cli {
namespace {

constexpr Flag count_flag{"count", "N", "the number of samples"};
constexpr Flag input_flag{"input", "FILE",
                          "measure this file, in place of the scene's input or of samples of its model", true};

host::Study study_from(const host::Catalog& catalog, const Arguments& arguments) {
  const std::filesystem::path file = arguments.operands()[0];
  host::Tree scene = host::read_yaml(file);
  apply_flags(scene, arguments);
  return {catalog, scene, file.parent_path(), file};
}

std::string samples_in_words(int64_t count) { return std::to_string(count) + (count == 1 ? " sample" : " samples"); }

int run_scene(const Arguments& arguments) {
  const host::Executor executor(arguments.threads());
  const host::Catalog catalog = arguments.catalog();
  const host::Study study = study_from(catalog, arguments);
  const bool quiet = arguments.has(quiet_flag.name);
  ProgressBar bar(!quiet);
  const host::RunOptions options{.out = arguments.text("out", "out"),
                                 .stop = stop_on_signal(),
                                 .progress = [&](double part) { bar.update(part); }};
  const host::RunOutcome outcome = host::run_study(study, executor, options);
  bar.clear();
  if (!quiet) print_summary(outcome.report);
  const int status = print_problems(outcome, study.cases()[0].settings.input.has_value(), quiet);
  if (!quiet)
    std::fprintf(stderr, "%s; the outputs are in %s\n", samples_in_words(study.job_count()).c_str(),
                 options.out.c_str());
  return status;
}

int check_scene(const Arguments& arguments) {
  const host::Catalog catalog = arguments.catalog();
  const host::Study study = study_from(catalog, arguments);
  host::probe_study(study, host::Executor());
  const std::string cases = study.sweeps() ? " in " + std::to_string(study.cases().size()) + " cases" : "";
  print_columns({{arguments.operands()[0] + " is sound: " + samples_in_words(study.job_count()) + cases}});
  return 0;
}

}  // namespace

Command run_command() {
  return {"run",
          "SCENE",
          1,
          1,
          "Simulate, measure and fit as a YAML scene says",
          {{"out", "DIR", "the folder for the outputs (default: out)"},
           set_flag,
           seed_flag,
           count_flag,
           input_flag,
           threads_flag,
           plugin_path_flag,
           quiet_flag},
          run_scene};
}

Command check_command() {
  return {"check",
          "SCENE",
          1,
          1,
          "Find the faults in a scene and its inputs, and write nothing",
          {set_flag, input_flag, plugin_path_flag},
          check_scene};
}

}  // namespace germgrain::cli
