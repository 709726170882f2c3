#include "host/run/journal_head.hpp"

#include <zlib.h>

#include "host/files/whole_file.hpp"
#include "host/text/yaml_writer.hpp"

namespace germgrain::host {
namespace {

/// "seed is 7 there and 8 here", for the first value in which two scenes differ. Empty if none does.
std::string first_difference(const Value& there, const Value& here, const std::string& path) {
  if (there == here) return {};
  if (!there.is_map() || !here.is_map()) {
    const auto shown = [](const Value& value) { return value.is_null() ? "not set" : to_flow_yaml(value); };
    const std::string both = shown(there) + " there and " + shown(here) + " here";
    return path + (both.size() > 120 ? " differs" : " is " + both);
  }
  const std::string prefix = path.empty() ? "" : path + ".";
  for (const Value* map : {&there, &here})
    for (const std::string& key : map->keys())
      if (std::string found = first_difference(there[key], here[key], prefix + key); !found.empty()) return found;
  return "the keys of " + path + " are in another order";
}

}  // namespace

std::string Shard::journal_name() const {
  return count == 1 ? ".germgrain-run" : "shard-" + std::to_string(index) + "-of-" + std::to_string(count) + ".run";
}

JournalHead::JournalHead(const Study& study, Shard shard) {
  Value checksums = Value::list();
  for (const std::filesystem::path& file : study.parameter_files()) {
    const std::string bytes = read_bytes(file);
    checksums.push_back(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
  }
  value_ = Value::map({{"format", journal_format},
                       {"scene", study.recorded()},
                       {"written", study.written()},
                       {"checksums", checksums},
                       {"versions", study.versions()},
                       {"shard", shard.index},
                       {"shards", shard.count}});
}

JournalHead::JournalHead(Value stored, std::filesystem::path file) : value_(std::move(stored)), file_(std::move(file)) {
  const Value& head = value_;
  const auto is_whole = [&](const char* key) { return head[key].kind() == Value::Kind::integer; };
  if (is_whole("format") && head["format"].integer() > journal_format)
    throw InputError(file_.string() + ": the journal has format " + std::to_string(head["format"].integer()) +
                     ", and this germgrain reads up to " + std::to_string(journal_format) +
                     "; it needs a newer release");
  if (!is_whole("format") || !is_whole("shard") || !is_whole("shards") || shard().index < 0 ||
      shard().index >= shard().count || shard().count > max_samples)
    throw InputError(file_.string() + ": the journal is damaged");
}

std::unique_ptr<Study> JournalHead::rewired(const Study& like) const {
  try {
    return std::make_unique<Study>(like, to_tree(value_["scene"], {file_}));
  } catch (const InputError&) {
    return nullptr;
  }
}

void JournalHead::require_run_of(const Study& study, const JournalHead& own) const {
  if (value_["scene"] != study.recorded()) {
    const std::unique_ptr<Study> stored = rewired(study);
    const Value& scene = stored ? stored->recorded() : value_["scene"];
    if (scene != study.recorded())
      throw InputError(file_.string() +
                       ": this belongs to a run of another scene: " + first_difference(scene, study.recorded(), ""));
  }
  const Value &before = value_["checksums"], &now = own.value_["checksums"];
  for (size_t i = 0; i < now.size(); ++i)
    if (i >= before.size() || before.items()[i] != now.items()[i])
      throw InputError(file_.string() + ": " + study.parameter_files()[i].string() +
                       " has changed since this run began");
}

std::unique_ptr<Study> JournalHead::with_former_defaults(const Study& study) const {
  if (value_["scene"] == study.recorded() || value_["written"] != study.written()) return nullptr;
  std::unique_ptr<Study> former = rewired(study);
  // The same words may name other files: from another folder, or through a glob.
  return former && former->files_read() == study.files_read() ? std::move(former) : nullptr;
}

}  // namespace germgrain::host
