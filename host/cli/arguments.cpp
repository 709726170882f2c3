#include "host/cli/arguments.hpp"

#include <germgrain/error.hpp>

#include <boost/program_options.hpp>
#include <cstdio>

#include "host/engine/executor.hpp"
#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"
#include "host/text/suggest.hpp"

namespace germgrain::cli {

Arguments::Arguments(const std::vector<std::string>& words, const std::vector<Flag>& flags) {
  namespace po = boost::program_options;
  po::options_description known;
  std::vector<std::string> names;
  for (const Flag& flag : flags) {
    known.add_options()(flag.name, new po::untyped_value(flag.value == nullptr));
    names.push_back(std::string("--") + flag.name);
  }
  std::vector<po::option> options;
  try {
    // Without guessing, a flag added later cannot break a script that abbreviated another.
    const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    options = po::command_line_parser(words).options(known).style(style).run().options;
  } catch (const po::unknown_option& fault) {
    throw InputError("there is no flag " + host::in_quotes(fault.get_option_name()) +
                     host::did_you_mean(fault.get_option_name(), names));
  } catch (const po::error& fault) {
    throw InputError(fault.what());
  }
  for (const po::option& option : options) {
    const std::string value = option.value.empty() ? "" : option.value[0];
    if (option.position_key >= 0) {
      operands_.push_back(value);
      continue;
    }
    const Flag& flag =
        *std::find_if(flags.begin(), flags.end(), [&](const Flag& own) { return option.string_key == own.name; });
    if (flag.value && (value.empty() || (value.starts_with("--") && option.original_tokens.size() > 1)))
      throw InputError("--" + option.string_key + " needs a value");
    if (has(flag.name) && !flag.repeats) throw InputError("--" + option.string_key + " is given twice");
    values_[flag.name].push_back(value);
  }
}

std::vector<std::string> Arguments::all(const std::string& flag) const {
  return has(flag) ? values_.at(flag) : std::vector<std::string>();
}

std::string Arguments::text(const std::string& flag, const std::string& fallback) const {
  return has(flag) ? values_.at(flag)[0] : fallback;
}

int64_t Arguments::integer(const std::string& flag, int64_t least, int64_t most, int64_t fallback) const {
  if (!has(flag)) return fallback;
  const auto value = host::parse_integer(text(flag));
  if (!value || *value < least || *value > most)
    throw InputError("--" + flag + " must be a whole number from " + std::to_string(least) + " to " +
                     std::to_string(most) + ", not " + host::in_quotes(text(flag)));
  return *value;
}

int Arguments::threads() const { return static_cast<int>(integer(threads_flag.name, 1, host::max_threads, 0)); }

host::Catalog Arguments::catalog() const {
  std::vector<std::filesystem::path> paths;
  for (const std::string& path : all(plugin_path_flag.name)) {
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored))
      throw InputError("--plugin-path " + path + ": there is no such folder");
    paths.emplace_back(path);
  }
  host::Catalog found = host::find_plugins(paths);
  for (const std::string& problem : found.problems()) std::fprintf(stderr, "warning: %s\n", problem.c_str());
  return found;
}

}  // namespace germgrain::cli
