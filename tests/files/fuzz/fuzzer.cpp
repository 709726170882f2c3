// libFuzzer's entry to the readers; `run` beside it builds and starts it.
#include <cstdint>
#include <cstdlib>

#include "tests/files/fuzz/readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace germgrain::host::test;
  static const char* const chosen = std::getenv("READER");
  const std::string_view reader = chosen != nullptr ? chosen : "yaml";
  survives(reader == "yaml"  ? probe_yaml
           : reader == "csv" ? probe_csv
                             : probe_image,
           {reinterpret_cast<const char*>(data), size});
  return 0;
}
