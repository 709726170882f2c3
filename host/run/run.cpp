#include "host/run/run.hpp"

#include <algorithm>
#include <map>
#include <memory>

#include "host/input/input.hpp"
#include "host/run/pictures.hpp"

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
  const Value first = JournalReader(files[0]).head();
  std::map<int64_t, std::filesystem::path> by_shard;
  for (const std::filesystem::path& file : files) {
    const JournalReader journal(file);
    journal.require_same_run(first);
    if (journal.head()["shards"] != first["shards"])
      throw InputError(file.string() + ": this run was cut into another number of shards than " + files[0].string());
    by_shard[journal.head()["shard"].integer()] = file;
  }
  files.clear();
  for (int64_t k = 0; k < first["shards"].integer(); ++k) {
    if (!by_shard.contains(k))
      throw InputError("shard " + std::to_string(k) + " of " + std::to_string(first["shards"].integer()) +
                       " is missing");
    files.push_back(by_shard[k]);
  }
  return files;
}

}  // namespace

RunOutcome run_study(const Study& study, const Executor& executor, const RunOptions& options) {
  const OutputFolder folder(options.out, study.files_read());
  const Services own_services(executor, options.stop);
  const bool whole = options.shard.count == 1;
  Collector collector(study, own_services, folder, whole);
  const int64_t first = options.shard.first(study), total = options.shard.end(study) - first;

  const std::filesystem::path journal_path = folder.file(options.shard.journal_name());
  const Value head = journal_head(study, options.shard);
  int64_t resumed = 0, kept_bytes = 0;
  if (options.resume && std::filesystem::exists(journal_path)) {
    JournalReader earlier(journal_path);
    earlier.require_same_run(head);
    if (earlier.head()["finished"].boolean()) return {};
    resumed = earlier.replay(study, collector), kept_bytes = earlier.sound_length();
  }
  JournalWriter journal(study, journal_path, head, kept_bytes);

  std::atomic<int64_t> done = 0;
  const auto report = [&](double samples) {
    if (options.progress) options.progress(samples / static_cast<double>(total - resumed));
  };
  executor.ordered(total - resumed, [&](size_t k) {
    const auto number = static_cast<int64_t>(k);
    const Services services(executor, options.stop, [&](double part) {
      if (number == done) report(static_cast<double>(number) + std::clamp(part, 0.0, 1.0));
    });
    services.call(0).check_cancelled();
    const auto record =
        std::make_shared<SampleRecord>(make_sample(study, study.job(first + resumed + number), services, folder));
    return [&, record, last = resumed + number + 1 == total] {
      collector.add(*record);
      if (!whole || total > 1) journal.add(*record, collector, last);
      if (options.on_sample) options.on_sample(*record);
      report(static_cast<double>(++done));
    };
  });
  RunOutcome outcome = collector.finish();
  journal.finish(whole);
  return outcome;
}

RunOutcome merge_shards(const Catalog& catalog, const std::vector<std::filesystem::path>& places,
                        const Executor& executor, const std::filesystem::path& out) {
  const std::vector<std::filesystem::path> files = find_shard_journals(places);
  const Study study(catalog, to_tree(JournalReader(files[0]).head()["scene"], {files[0]}), ".");
  const OutputFolder folder(out, study.files_read());
  const Services services(executor, nullptr);
  Collector collector(study, services, folder);
  Shard shard{0, static_cast<int64_t>(files.size())};
  for (const std::filesystem::path& file : files) {
    JournalReader journal(file);
    if (journal.replay(study, collector) < shard.end(study) - shard.first(study))
      throw InputError(file.string() + ": this shard is not finished; run it again with --resume");
    ++shard.index;
  }
  return collector.finish();
}

void probe_study(const Study& study, const Executor& executor) {
  const Services services(executor, nullptr);
  for (const Scene& scene : study.cases()) {
    const Call call = services.call(sample_key(scene.settings.seed, 0));
    if (scene.settings.input) {
      for (size_t i = 0; i < scene.sources.size(); ++i) check_input(*scene.settings.input, i, scene.frame.pixel_size);
    } else if (scene.points()) {
      scene.points().germs(call, scene.window.rect());
    } else {
      const int side = std::max(1, 512 / scene.settings.window.supersample);
      render_part(scene, scene.picture(), call,
                  scene.window.part(0, 0, std::min(side, scene.window.width), std::min(side, scene.window.height)));
    }
  }
}

}  // namespace germgrain::host
