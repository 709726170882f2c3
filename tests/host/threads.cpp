// Both pools keep the executor's promises, and threads change no result.
#include <numeric>
#include <set>

#include "host/engine/thread_pool.hpp"
#include "tests/host/support.hpp"

namespace germgrain::testing {

TEST_CASE("a pool runs each task once, finishes in order, and throws the first fault", "[sanitize]") {
  std::vector<std::unique_ptr<host::ThreadPool>> pools;
  pools.push_back(host::make_plain_pool(3));
#ifndef GERMGRAIN_PLAIN_THREADS
  pools.push_back(host::make_tbb_pool(3));
#endif
  for (const auto& pool : pools) {
    std::vector<size_t> finished, expected(20);
    std::iota(expected.begin(), expected.end(), 0);
    const auto make = [&](size_t i) -> host::Executor::Finish {
      if (i >= 20) throw std::runtime_error(std::to_string(i));
      std::vector<size_t> visits(i);
      pool->parallel(i, [&](size_t k) { ++visits[k]; });
      return [&, visits] { finished.push_back(std::count(visits.begin(), visits.end(), 1)); };
    };
    CHECK_THROWS_WITH(pool->ordered(50, make), "20");
    CHECK(finished == expected);
  }
}

TEST_CASE("one thread or four write the same files, and no sample twice", "[sanitize]") {
  const Scratch folder;
  folder.write("scene.yaml", disc_model() +
                                 "count: 4\nwindow: {size: [530, 140]}\nestimators: {it: minkowski}\n"
                                 "outputs: {image: [a.png, a.tif], labels: l.npy, grains: g.csv, table: t.csv, "
                                 "results: r.json, report: r.html}");
  for (const char* threads : {"1", "4"}) {
    const Outcome outcome = program({"run", "scene.yaml", "--threads", threads, "--out", threads}, folder);
    INFO(outcome.errors);
    REQUIRE(outcome.status == 0);
  }
  std::set<std::string> contents;
  for (const auto& entry : std::filesystem::directory_iterator(folder.path() / "1")) {
    const std::string name = entry.path().filename();
    INFO(name);
    CHECK((folder.read("1/" + name) == folder.read("4/" + name)));
    contents.insert(folder.read("1/" + name));
  }
  CHECK(contents.size() == 4 * 4 + 3 + 1);  // with the journal
}

}  // namespace germgrain::testing
