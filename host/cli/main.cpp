// The program: picks the command, and turns faults into messages and exit statuses.
#include <germgrain/error.hpp>

#include <algorithm>
#include <csignal>
#include <cstdio>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/engine/freed_memory.hpp"
#include "host/text/decode.hpp"
#include "host/text/suggest.hpp"

namespace germgrain::cli {
namespace {

std::string usage_of(const Command& command) { return std::string(command.name) + " " + command.operands; }

void print_help(const std::vector<Command>& commands) {
  std::puts("germgrain simulates, measures and fits random image models.\n\nusage: germgrain COMMAND [FLAG]...\n");
  std::vector<std::vector<std::string>> rows;
  rows.reserve(commands.size());
  for (const Command& command : commands) rows.push_back({usage_of(command), command.help});
  print_columns(rows, "  ");
  std::puts("\n`germgrain COMMAND --help` lists a command's flags; `germgrain --version` gives the version.");
}

void print_help(const Command& command) {
  std::printf("usage: germgrain %s [FLAG]...\n\n%s.\n\n", usage_of(command).c_str(), command.help);
  std::vector<std::vector<std::string>> rows;
  rows.reserve(command.flags.size());
  for (const Flag& flag : command.flags)
    rows.push_back({std::string("--") + flag.name + " " + (flag.value ? flag.value : ""),
                    flag.help + std::string(flag.repeats ? "; may be repeated" : "")});
  print_columns(rows, "  ");
}

int dispatch(std::vector<std::string> words) {
  const std::vector<Command> commands{run_command(),        fit_command(),         measure_command(),  check_command(),
                                      merge_command(),      list_command(),        describe_command(), schema_command(),
                                      plugin_new_command(), plugin_check_command()};
  const auto asks_help = [](const std::string& word) { return word == "--help" || word == "-h"; };
  if (words.empty() || asks_help(words[0]) || words[0] == "help") return print_help(commands), words.empty() ? 2 : 0;
  if (words[0] == "--version") return std::puts("germgrain " GERMGRAIN_VERSION), 0;

  std::vector<std::string> names;
  const std::string two_words = words.size() > 1 ? words[0] + " " + words[1] : "";
  for (const Command& command : commands) {
    names.emplace_back(command.name);
    if (command.name != words[0] && command.name != two_words) continue;
    words.erase(words.begin(), words.begin() + (command.name == two_words ? 2 : 1));
    if (std::any_of(words.begin(), words.end(), asks_help)) return print_help(command), 0;
    const Arguments arguments(words, command.flags);
    const size_t count = arguments.operands().size();
    if (count > command.most_operands)
      throw InputError(host::in_quotes(arguments.operands()[command.most_operands]) +
                       " is one word too many; usage: germgrain " + usage_of(command));
    if (count < command.least_operands) throw InputError("usage: germgrain " + usage_of(command) + " [FLAG]...");
    return command.run(arguments);
  }
  const std::string hint = host::did_you_mean(words[0], names);
  throw InputError("there is no command " + host::in_quotes(words[0]) +
                   (hint.empty() ? "; `germgrain --help` lists them" : hint));
}

}  // namespace
}  // namespace germgrain::cli

int main(int count, char** words) {
  germgrain::host::keep_freed_memory();
  std::signal(SIGXFSZ, SIG_IGN);  // a file too large is then an error with its name
  const auto fail = [](const char* message, int status) { return germgrain::cli::print_fault(message), status; };
  try {
    const int status = germgrain::cli::dispatch({words + 1, words + count});
    return std::fflush(stdout) == 0 ? status : fail("standard output cannot be written", 1);
  } catch (const germgrain::InputError& fault) {
    return fail(fault.what(), 2);
  } catch (const germgrain::Cancelled&) {
    return fail("stopped; the files written so far are whole", 1);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", 1);
  } catch (const std::exception& fault) {
    return fail(fault.what(), 1);
  }
}
