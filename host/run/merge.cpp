#include "host/run/merge.hpp"

#include <algorithm>
#include <map>

#include "host/run/journal.hpp"

namespace germgrain::host {
namespace {

/// One journal for each shard, in order.
std::vector<std::filesystem::path> find_shard_journals(const std::vector<std::filesystem::path>& places) {
  std::vector<std::filesystem::path> files;
  for (const std::filesystem::path& place : places) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(place, ignored)) files.push_back(place);
    for (const auto& entry : std::filesystem::directory_iterator(place, ignored))
      if (entry.path().extension() == ".run") files.push_back(entry.path());
  }
  if (files.empty())
    throw InputError("there is no shard's journal, such as shard-0-of-3.run, in " + places.at(0).string());
  std::sort(files.begin(), files.end());
  const int64_t count = JournalReader(files[0]).head().shard().count;
  std::map<int64_t, std::filesystem::path> by_shard;
  for (const std::filesystem::path& file : files) {
    const Shard shard = JournalReader(file).head().shard();
    if (shard.count != count)
      throw InputError(file.string() + ": this run was cut into another number of shards than " + files[0].string());
    if (const auto [other, added] = by_shard.emplace(shard.index, file);
        !added && JournalReader(file).head().value() != JournalReader(other->second).head().value())
      throw InputError(file.string() + " and " + other->second.string() + " are the same shard of different runs");
  }
  files.clear();
  for (int64_t k = 0; k < count; ++k) {
    if (!by_shard.contains(k))
      throw InputError("shard " + std::to_string(k) + " of " + std::to_string(count) + " is missing");
    files.push_back(by_shard[k]);
  }
  return files;
}

}  // namespace

RunOutcome merge_shards(const Catalog& catalog, const std::vector<std::filesystem::path>& places,
                        const Executor& executor, const std::filesystem::path& out, const std::atomic<bool>* stop) {
  const std::vector<std::filesystem::path> files = find_shard_journals(places);
  const Study study(catalog, to_tree(JournalReader(files[0]).head().value()["scene"], {files[0]}), ".");
  const JournalHead own(study, {});
  std::vector<std::filesystem::path> read = study.files_read();
  read.insert(read.end(), files.begin(), files.end());
  const OutputFolder folder(out, read);
  const Services services(executor, stop);
  Collector collector(study, services, folder);
  Shard shard{0, static_cast<int64_t>(files.size())};
  for (const std::filesystem::path& file : files) {
    JournalReader journal(file);
    journal.head().require_run_of(study, own);
    if (journal.replay(study, collector) < shard.end(study) - shard.first(study))
      throw InputError(file.string() + ": this shard is not finished; run it again with --resume");
    ++shard.index;
  }
  return collector.finish();
}

}  // namespace germgrain::host
