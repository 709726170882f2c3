// Every type that scenes can name: the host's distributions, and those of the loaded plugins.
#pragma once

#include <germgrain/abi.h>

#include <germgrain/value.hpp>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace germgrain::host {

struct TypeEntry {
  std::string plugin, name;
  std::string kind;   ///< distribution, point_process, grain, compositor or estimator
  Value declaration;  ///< as declaration.hpp lays it out
  const gg_type* type = nullptr;

  std::string qualified_name() const { return plugin + "." + name; }
};

struct PluginEntry {
  std::string name, version;
  std::filesystem::path file;  ///< empty for the host's own
};

class Catalog {
 public:
  /// Starts with the distributions.
  Catalog();

  /// Loads a library, or each one in a folder. One that cannot be used is skipped and named in problems().
  void load(const std::filesystem::path& path);
  /// Throws std::runtime_error, and adds nothing, if the plugin's tables are unsound.
  void add(const gg_plugin* plugin, const std::filesystem::path& file = {});

  /// Each plugin's are in order of name.
  const std::vector<TypeEntry>& types() const { return types_; }
  const std::vector<PluginEntry>& plugins() const { return plugins_; }
  const std::vector<std::string>& problems() const { return problems_; }
  /// A map from the program's and each plugin's name to its version.
  Value versions() const;
  /// The types of any kind that `name` or `plugin.name` stands for.
  std::vector<const TypeEntry*> named(std::string_view name) const;
  /// How a scene names the type: with its plugin only where another of its kind has its name.
  std::string scene_name(const TypeEntry& type) const;

 private:
  void load_library(const std::filesystem::path& file);

  std::vector<TypeEntry> types_;
  std::vector<PluginEntry> plugins_;
  std::vector<std::string> problems_;
};

/// Loads, in this order: `paths`, those in GERMGRAIN_PLUGIN_PATH, and the plugins installed beside the program.
/// Of two plugins with one name, the first is kept.
Catalog find_plugins(const std::vector<std::filesystem::path>& paths = {});

/// "point process" for "point_process".
std::string kind_in_words(std::string_view kind);

}  // namespace germgrain::host
