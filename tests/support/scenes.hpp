// Short ways for tests to use the product: nodes and scenes are YAML text, wired through the built plugins.
#pragma once

#include <germgrain/estimator.hpp>
#include <germgrain/grain.hpp>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace germgrain::host {
class Catalog;
}

namespace germgrain::testing {

/// The built plugins.
const host::Catalog& catalog();

/// YAML text as a value.
Value yaml(const std::string& text);

/// The frame of a window of that many pixels at the origin.
Frame frame_of(int width, int height, double pixel_size = 1, bool periodic = false);

/// A call for one sample, with serial loops and no warnings. Sample k of seed 1 is that of a scene with `seed: 1`.
Call sample_call(int index, uint64_t seed = 1);

/// The host of the built plugins, for Wired and Simulator.
const gg_host* host();

/// A node of any kind, held for a test: Built<GrainRef>("{type: disc, radius: 3}"). Faults throw InputError.
template <class Ref>
class Built : private Wired, public Ref {
 public:
  explicit Built(const std::string& node, const Frame& frame = frame_of(256, 256))
      : Wired(host(), ("germgrain." + std::string(Ref::kind)).c_str(), yaml(node), frame), Ref(object()) {}
};

/// A picture of a compositor: bytes if it is binary and not supersampled, else floats. With labels if asked.
Sample picture(const std::string& model, int width, int height, int index = 0, int supersample = 1,
               bool labels = false);

/// Runs an estimator on any data; `model` is the scene's model, for those that need one.
Results estimate(const std::string& estimator, const Data& data, const std::string& model = "");

/// An empty folder that is removed afterwards.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  ~Scratch();
  const std::filesystem::path& path() const { return path_; }
  /// Writes a file in it and returns its path.
  std::filesystem::path write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

/// Runs a whole scene, as if it lay in the folder, with its outputs there too. Returns what results.json would hold.
Value run(const std::string& scene, const Scratch& folder);
Value run(const std::string& scene);

/// The message of the InputError that running the scene throws; empty if it runs.
std::string refusal(const std::string& scene);

/// Runs the built program in the folder.
struct Outcome {
  int status;
  std::string out, errors;
};
Outcome program(const std::vector<std::string>& arguments, const Scratch& folder);
/// Runs any other program there, found by PATH.
Outcome command(std::vector<std::string> words, const Scratch& folder);

}  // namespace germgrain::testing
