#include "host/run/run.hpp"

#include <algorithm>
#include <memory>

#include "host/input/input.hpp"
#include "host/run/pictures.hpp"

namespace germgrain::host {

namespace {

void check_run_size(const Study& study) {
  double pixels = 0;
  for (const Scene& scene : study.cases())
    if (scene.picture() && !scene.settings.input)
      pixels += static_cast<double>(scene.sample_count()) * static_cast<double>(scene.window.count()) *
                square(scene.settings.window.supersample);
  if (pixels > max_run_pixels)
    study.place().fail("the run has " + brief(pixels) +
                       " pixels, counting supersampling, and the limit on run size is " + brief(max_run_pixels));
}

/// Goes on from `earlier`, unless that is null.
RunOutcome run_samples(const Study& study, const Executor& executor, const RunOptions& options,
                       const OutputFolder& folder, JournalReader* earlier) {
  const JournalHead head(study, options.shard);
  if (earlier) earlier->head().require_run_of(study, head);
  if (earlier && earlier->head().value()["finished"].boolean()) return {};

  const Services own_services(executor, options.stop);
  const bool whole = options.shard.count == 1;
  Collector collector(study, own_services, folder, whole);
  const int64_t first = options.shard.first(study), total = options.shard.end(study) - first;
  const int64_t resumed = earlier ? earlier->replay(study, collector) : 0;
  const bool journaled = !whole || total > 1;
  JournalWriter journal(study, folder.file(options.shard.journal_name()), head,
                        resumed > 0 ? earlier->sound_length() : 0);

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
    const Study::Job job = study.job(first + resumed + number);
    const auto record = std::make_shared<SampleRecord>(make_sample(study, job, services, folder));
    const bool digested = journaled && (k == 0 || (job.index == 0 && job.case_index < digested_cases));
    const Value digest = digested ? corner_digest(study, job, own_services) : Value();
    return [&, record, digest, last = resumed + number + 1 == total] {
      collector.add(*record);
      if (journaled) journal.add(*record, digest, collector, last);
      if (options.on_sample) options.on_sample(*record);
      report(static_cast<double>(++done));
    };
  });
  RunOutcome outcome = collector.finish();
  journal.finish(whole);
  return outcome;
}

}  // namespace

RunOutcome run_study(const Study& study, const Executor& executor, const RunOptions& options) {
  check_run_size(study);
  const OutputFolder folder(options.out, study.files_read());
  const std::filesystem::path journal = folder.file(options.shard.journal_name());
  if (!options.resume || !std::filesystem::exists(journal))
    return run_samples(study, executor, options, folder, nullptr);
  JournalReader earlier(journal);
  if (const Shard shard = earlier.head().shard();
      shard.index != options.shard.index || shard.count != options.shard.count)
    throw InputError(journal.string() + ": this is the journal of another shard");
  const std::unique_ptr<Study> former = earlier.head().with_former_defaults(study);
  return run_samples(former ? *former : study, executor, options, folder, &earlier);
}

void probe_study(const Study& study, const Executor& executor) {
  check_run_size(study);
  const Services services(executor, nullptr);
  for (const Scene& scene : study.cases()) {
    const Call call = services.call(sample_key(scene.settings.seed, 0));
    if (scene.settings.input) {
      for (size_t i = 0; i < scene.sources.size(); ++i) check_input(*scene.settings.input, i, scene.frame.pixel_size);
    } else if (scene.points()) {
      scene.points().germs(call, scene.window.rect());
    } else {
      render_part(scene, scene.picture(), call, scene.corner(512 / scene.settings.window.supersample));
    }
  }
}

}  // namespace germgrain::host
