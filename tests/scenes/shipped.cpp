// Every scene in configs/, and every scene and command that the manual shows, runs.
#include <germgrain/testing.hpp>

#include <sstream>

#include "host/files/whole_file.hpp"
#include "tests/support/scenes.hpp"

namespace germgrain::testing {
namespace {

std::vector<std::filesystem::path> shipped_files(const char* folder, const char* extension) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(std::filesystem::path(GERMGRAIN_SOURCE_DIR) / folder))
    if (entry.path().extension() == extension) files.push_back(entry.path());
  std::sort(files.begin(), files.end());
  return files;
}

/// The text of each fenced block in that language.
std::vector<std::string> code_blocks(const std::filesystem::path& page, const std::string& language) {
  std::vector<std::string> blocks;
  std::istringstream lines(host::read_bytes(page));
  bool inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      inside = line == "```" + language;
      if (inside) blocks.emplace_back();
    } else if (inside) {
      blocks.back() += line + "\n";
    }
  }
  return blocks;
}

std::vector<std::filesystem::path> manual_pages() {
  std::vector<std::filesystem::path> pages = shipped_files("docs", ".md");
  pages.emplace_back(GERMGRAIN_SOURCE_DIR "/README.md");
  return pages;
}

void check_runs(const std::filesystem::path& scene, const Scratch& folder) {
  const Outcome outcome = program({"run", scene, "--count", "1"}, folder);
  INFO(scene << ": " << outcome.errors);
  CHECK(outcome.status == 0);
}

}  // namespace

TEST_CASE("the scenes in configs run") {
  const auto scenes = shipped_files("configs", ".yaml");
  CHECK(scenes.size() > 20);
  for (const auto& scene : scenes) check_runs(scene, Scratch());
}

TEST_CASE("the manual's whole scenes run") {
  int count = 0;
  for (const auto& page : manual_pages()) {
    for (const std::string& block : code_blocks(page, "yaml")) {
      // A block that names a user's own file is an illustration, as is one that is only a part of a scene.
      const bool whole = block.starts_with("model:") || block.find("\nmodel:") != std::string::npos;
      const bool reads = block.find("input:") != std::string::npos || block.find("type: points") != std::string::npos;
      if (!whole || reads || page.parent_path().filename() == "plugins") continue;
      const Scratch folder;
      INFO(page << "\n" << block);
      check_runs(folder.write("scene.yaml", block), folder);
      ++count;
    }
  }
  CHECK(count > 3);
}

TEST_CASE("the commands of the walk from an image to a tested model run, in order") {
  const Scratch folder;
  std::filesystem::create_directory_symlink(GERMGRAIN_SOURCE_DIR "/configs", folder.path() / "configs");
  const auto blocks = code_blocks(GERMGRAIN_SOURCE_DIR "/docs/fit.md", "sh");
  CHECK(blocks.size() > 2);
  for (const std::string& block : blocks) {
    const Outcome outcome = command({"sh", "-ec", "PATH=\"$0:$PATH\"\n" + block, GERMGRAIN_BUILD_DIR "/bin"}, folder);
    INFO(block << outcome.errors);
    CHECK(outcome.status == 0);
  }
}

}  // namespace germgrain::testing
