// A run's journal: what has been done so far, so that the run can be resumed, or merged with other shards.
//
// The file is the line "germgrain run", then frames: a length and a CRC-32 (eight bytes each), a letter, and a packed
// value. The first is the head: format, scene, versions, and which shard it is. Each later one is a sample. Tallies can
// be large, so a sample does not hold its own: every few seconds one holds the case's merged tallies, and only the
// samples up to such a checkpoint count. A frame that a kill cut short is ignored.
// Results leave out an `about` that is the same as that estimator's last.
#pragma once

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "host/run/collector.hpp"

namespace germgrain::host {

inline constexpr int journal_format = 1;

/// Part `index` of `count`: a stretch of consecutive samples.
struct Shard {
  int64_t index = 0, count = 1;
  int64_t first(const Study& study) const { return study.job_count() * index / count; }
  int64_t end(const Study& study) const { return study.job_count() * (index + 1) / count; }
  /// ".germgrain-run" for a whole run; "shard-0-of-3.run" for a part.
  std::string journal_name() const;
};

Value journal_head(const Study& study, Shard shard);

class JournalReader {
 public:
  /// Throws InputError if the file is no journal, or one of a later format.
  explicit JournalReader(std::filesystem::path path);
  const Value& head() const { return head_; }
  /// Throws InputError unless it was written for this scene, by these versions.
  void require_same_run(const Value& other_head) const;

  /// Gives the collector the samples up to the last checkpoint, and returns how many those are.
  int64_t replay(const Study& study, Collector& collector);
  /// The bytes that those and the head take.
  int64_t sound_length() const { return sound_length_; }

 private:
  bool next_frame(std::string& frame);

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  Value head_;
  int64_t size_ = 0, sound_length_ = 0;
};

class JournalWriter {
 public:
  /// Goes on after the first `keep` bytes. With 0, any older journal goes, and the file appears with the first sample.
  JournalWriter(const Study& study, std::filesystem::path path, Value head, int64_t keep);
  /// Call it after the collector has had the sample. `last` ends the shard.
  void add(const SampleRecord& record, const Collector& collector, bool last);
  /// A whole run needs its samples no more: only a head that says "finished" stays. A shard keeps them for the merge.
  void finish(bool whole);

 private:
  void begin();
  void open();

  const Study& study_;
  std::filesystem::path path_;
  Value head_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::vector<Value> described_;  ///< each estimator's last `about`
  std::chrono::steady_clock::time_point checkpoint_ = std::chrono::steady_clock::now();
};

}  // namespace germgrain::host
