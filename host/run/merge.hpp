// Joins the shards of a run.
#pragma once

#include <atomic>
#include <filesystem>
#include <vector>

#include "host/run/collector.hpp"

namespace germgrain::host {

/// Writes to `out` the results, tables and report of a run from the journals of all its shards, which lie in the given
/// folders or are the given files.
RunOutcome merge_shards(const Catalog& catalog, const std::vector<std::filesystem::path>& places,
                        const Executor& executor, const std::filesystem::path& out, const std::atomic<bool>* stop);

}  // namespace germgrain::host
