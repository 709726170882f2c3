#include "host/plugins/catalog.hpp"

#include <germgrain/export.hpp>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "host/plugins/library.hpp"
#include "host/plugins/tables.hpp"
#include "host/values/types.hpp"

namespace germgrain::host {
namespace {

bool is_plain_name(const char* name) {
  const std::string_view text = name ? name : "";
  return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '-';
  });
}

/// Empty for an interface of a later release, whose types are passed over.
std::string kind_of_interface(std::string_view id) {
  for (const std::string_view known : {GG_DISTRIBUTION, GG_POINT_PROCESS, GG_GRAIN, GG_COMPOSITOR, GG_ESTIMATOR})
    if (id == known) return std::string(id.substr(id.find('.') + 1));
  return {};
}

Value declaration_of(const gg_type& type) {
  detail::ValueReceiver receiver;
  detail::Fault fault;
  if (type.declare) fault.check(type.declare(type.self, receiver.sink(), &fault));
  Value declaration = receiver.take();
  declaration["name"] = type.name;
  if (!declaration.find("parameters")) declaration["parameters"] = Value::list();
  for (const Value& parameter : std::as_const(declaration)["parameters"].items()) {
    const std::string& name = parameter["name"].text();
    if (!is_plain_name(name.c_str()) || name == "type")
      throw std::runtime_error(std::string(type.name) + " declares a parameter with the unusable name '" + name + "'");
  }
  return declaration;
}

}  // namespace

Catalog::Catalog() {
  static const auto* const values = new ExportedPlugin("values", GERMGRAIN_VERSION, distribution_types());
  add(values->get());
}

void Catalog::load(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_directory(path, error)) return load_library(path);
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(path, error))
    if (entry.path().extension() == ".so") files.push_back(entry.path());
  std::sort(files.begin(), files.end());
  for (const auto& file : files) load_library(file);
}

void Catalog::load_library(const std::filesystem::path& file) {
  try {
    add(open_plugin(file), file);
  } catch (const std::exception& fault) {
    problems_.push_back(file.string() + " was skipped: " + fault.what());
  }
}

void Catalog::add(const gg_plugin* plugin, const std::filesystem::path& file) {
  if (!plugin) throw std::runtime_error("the plugin failed to start");
  const gg_plugin known = padded(plugin);
  if (known.abi_version > GG_ABI_VERSION)
    throw std::runtime_error("it needs ABI version " + std::to_string(known.abi_version) + ", and this germgrain has " +
                             std::to_string(GG_ABI_VERSION));
  if (known.abi_version == 0 || !is_plain_name(known.name) || (known.type_count > 0 && !known.types))
    throw std::runtime_error("its table lacks a version, a name or its types");
  if (std::any_of(plugins_.begin(), plugins_.end(), [&](const PluginEntry& seen) { return seen.name == known.name; }))
    return;

  std::vector<TypeEntry> offered;
  for (const gg_type* table : std::span(known.types, known.type_count)) {
    const gg_type type = padded(table);
    if (!is_plain_name(type.name) || !type.interface || !type.create)
      throw std::runtime_error("one of its types lacks a name, an interface or a way to be created");
    const std::string kind = kind_of_interface(type.interface);
    if (kind.empty()) continue;
    if (std::any_of(offered.begin(), offered.end(),
                    [&](const TypeEntry& seen) { return seen.name == type.name && seen.kind == kind; }))
      throw std::runtime_error(std::string("it has two types named ") + type.name);
    const auto later =
        std::find_if(offered.begin(), offered.end(), [&](const TypeEntry& seen) { return seen.name > type.name; });
    offered.insert(later, {known.name, type.name, kind, declaration_of(type), table});
  }
  plugins_.push_back({known.name, known.version ? known.version : "", file});
  types_.insert(types_.end(), std::make_move_iterator(offered.begin()), std::make_move_iterator(offered.end()));
}

Value Catalog::versions() const {
  Value all = Value::map({{"germgrain", GERMGRAIN_VERSION}});
  for (const PluginEntry& plugin : plugins_)
    if (!plugin.file.empty()) all[plugin.name] = plugin.version;
  return all;
}

std::vector<const TypeEntry*> Catalog::named(std::string_view name) const {
  const size_t dot = name.find('.');
  const bool qualified = dot != std::string_view::npos;
  std::vector<const TypeEntry*> found;
  for (const TypeEntry& type : types_)
    if (qualified ? type.plugin == name.substr(0, dot) && type.name == name.substr(dot + 1) : type.name == name)
      found.push_back(&type);
  return found;
}

std::string Catalog::scene_name(const TypeEntry& type) const {
  const auto alike = named(type.name);
  const bool shared =
      std::count_if(alike.begin(), alike.end(), [&](const TypeEntry* other) { return other->kind == type.kind; }) > 1;
  return shared ? type.qualified_name() : type.name;
}

Catalog find_plugins(const std::vector<std::filesystem::path>& paths) {
  Catalog catalog;
  for (const auto& path : paths) catalog.load(path);
  const char* listed = std::getenv("GERMGRAIN_PLUGIN_PATH");
  std::istringstream list(listed ? listed : "");
  // An empty entry does not stand for the current folder, as it would in PATH.
  for (std::string path; std::getline(list, path, ':');)
    if (!path.empty()) catalog.load(path);
  catalog.load(bundled_plugin_folder());
  return catalog;
}

std::string kind_in_words(std::string_view kind) {
  std::string words(kind);
  std::replace(words.begin(), words.end(), '_', ' ');
  return words;
}

}  // namespace germgrain::host
