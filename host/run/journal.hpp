// A run's journal: what has been done so far, so that the run can be resumed, or merged with other shards. Every later
// release reads it, so its maps may gain keys, and nothing else may change without a new `format`.
//
// The file is the line "germgrain run", then frames: a length and a CRC-32 (eight bytes each), a letter, and a packed
// value. A frame that a kill cut short is ignored. The first is the head (journal_head.hpp), in every format. Each
// later one is a sample, with these keys:
//   source, unit, input, results, warnings, failures, picture
//                      as in SampleRecord. Results leave out an `about` that is the same as that estimator's last.
//   digest             on the first sample of a sitting, and of some cases: see provenance.hpp
//   versions           on the first sample after resuming; they hold from there on
//   tallies, unpooled  on a checkpoint, whose letter is c: for each estimator the case's merged tally, and why it has
//                      none. Tallies can be large, so a checkpoint comes about once a second, and only the samples up
//                      to the last one count.
#pragma once

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>

#include "host/run/collector.hpp"
#include "host/run/journal_head.hpp"

namespace germgrain::host {

class JournalReader {
 public:
  /// Throws InputError if the file is no journal, or one of a later format.
  explicit JournalReader(std::filesystem::path path);
  const JournalHead& head() const { return *head_; }

  /// Gives the collector the samples up to the last checkpoint, and returns how many those are.
  int64_t replay(const Study& study, Collector& collector);
  /// The bytes that those and the head take.
  int64_t sound_length() const { return sound_length_; }

 private:
  bool next_frame(std::string& frame);

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::optional<JournalHead> head_;
  int64_t size_ = 0, sound_length_ = 0;
};

class JournalWriter {
 public:
  /// Goes on after the first `keep` bytes. With 0, any older journal goes, and the file appears with the first sample.
  JournalWriter(const Study& study, std::filesystem::path path, const JournalHead& head, int64_t keep);
  /// Call it after the collector has had the sample. `digest` may be null; `last` ends the shard.
  void add(const SampleRecord& record, const Value& digest, const Collector& collector, bool last);
  /// A whole run needs its samples no more: only a head that says "finished" stays. A shard keeps them for the merge.
  void finish(bool whole);

 private:
  void begin();
  void open();

  const Study& study_;
  std::filesystem::path path_;
  Value head_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  bool resuming_;                 ///< until the first sample is added
  std::vector<Value> described_;  ///< each estimator's last `about`
  std::chrono::steady_clock::time_point checkpoint_ = std::chrono::steady_clock::now();
};

}  // namespace germgrain::host
