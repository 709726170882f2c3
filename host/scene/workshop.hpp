// Wiring: from a tree of a scene to living nodes.
#pragma once

#include <germgrain/node.hpp>

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "host/plugins/catalog.hpp"
#include "host/plugins/guard.hpp"
#include "host/scene/parameter_files.hpp"
#include "host/text/tree.hpp"

namespace germgrain::host {

/// A node with those in its slots.
struct WiredNode {
  std::string name;  ///< the scene's own name for it, if any
  Value recorded;    ///< as a scene would write it, with the defaults filled in
  std::vector<std::unique_ptr<WiredNode>> children;
  std::unique_ptr<Guard> guard;  ///< last, so that the node goes before its children

  const gg_object* object() const { return guard->object(); }
  const TypeEntry& type() const { return *guard->origin().type; }
  /// Itself or the first below it with that name; null if there is none.
  const WiredNode* find(const std::string& wanted) const;
};

/// What a node is wired for.
struct Socket {
  std::vector<std::string> kinds;  ///< those that fit
  std::string path;                ///< from the scene's root: it keys the node's random numbers
  Frame frame;
  const Value* model = nullptr;  ///< the scene's model, for estimators
  const Value* slot = nullptr;   ///< the declaration of the parameter that it fills
};

Socket model_socket(const Frame& frame);

/// It must outlive the nodes that it wires. Any thread may use it.
class Workshop {
 public:
  /// Files are named relative to `folder`.
  Workshop(const Catalog& catalog, const std::filesystem::path& folder);
  Workshop(const Workshop&) = delete;

  /// A fault in the tree is an InputError with its place.
  std::unique_ptr<WiredNode> wire(const Tree& tree, const Socket& socket);

  const gg_host* host() const { return &host_; }
  const Catalog& catalog() const { return catalog_; }
  const std::filesystem::path& folder() const { return folder_; }
  std::vector<std::filesystem::path> files_read() const { return files_.paths(); }

 private:
  class Wiring;
  static gg_status wire_for_plugin(void* self, const char* interface, const gg_value* node, const gg_frame* frame,
                                   const gg_object** out, gg_error* error);
  static void release_for_plugin(void* self, const gg_object* node);

  const Catalog& catalog_;
  std::filesystem::path folder_;
  ParameterFiles files_;
  gg_host host_;
  std::mutex lending_;
  std::map<const gg_object*, std::unique_ptr<WiredNode>> lent_;
};

}  // namespace germgrain::host
