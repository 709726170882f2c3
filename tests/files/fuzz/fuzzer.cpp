// libFuzzer's entry to the readers; `run` beside it builds and starts it.
#include <cstdint>
#include <cstdlib>
#include <map>

#include "tests/files/fuzz/readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace germgrain::host::test;
  static const std::map<std::string, void (*)(std::string_view)> probes{
      {"scene", probe_scene}, {"set", probe_set}, {"csv", probe_csv}, {"npy", probe_image}, {"image", probe_image}};
  static const char* const chosen = std::getenv("READER");
  static const auto probe = probes.at(chosen != nullptr ? chosen : "scene");
  survives(probe, {reinterpret_cast<const char*>(data), size});
  return 0;
}
