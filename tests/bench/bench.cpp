#include "bench.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <vector>

namespace germgrain::bench {
namespace {

struct Entry {
  const char* help;
  void (*run)();
};

std::map<std::string, Entry>& jobs() {
  static std::map<std::string, Entry> all;
  return all;
}

double cpu_clock() {
  double seconds = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval& time : {usage.ru_utime, usage.ru_stime})
      seconds += static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  }
  return seconds;
}

}  // namespace

Job::Job(const char* name, const char* help, void (*run)()) { jobs()[name] = {help, run}; }

double cpu_seconds(const std::function<void()>& work, int tries) {
  double least = HUGE_VAL;
  for (int i = 0; i < tries; ++i) {
    const double start = cpu_clock();
    work();
    least = std::min(least, cpu_clock() - start);
  }
  return least;
}

void print_ratio(const std::string& job, const std::string& peer, double peer_seconds, double our_seconds) {
  std::printf("%-44s %9.2f ms   %-28s %9.2f ms %8.1fx\n", job.c_str(), 1e3 * our_seconds, peer.c_str(),
              1e3 * peer_seconds, peer_seconds / our_seconds);
}

}  // namespace germgrain::bench

int main(int count, char** words) {
  using germgrain::bench::jobs;
  std::vector<std::string> wanted(words + 1, words + count);
  if (wanted.empty()) wanted = {"speed"};
  bool ran = false;
  for (const auto& [name, job] : jobs()) {
    const std::string& title = name;
    if (std::none_of(wanted.begin(), wanted.end(), [&](const std::string& start) { return title.starts_with(start); }))
      continue;
    job.run();
    std::fflush(stdout);
    ran = true;
  }
  if (!ran || count == 1) {
    std::puts("\n./dev bench NAME runs the jobs whose names start with NAME:");
    for (const auto& [name, job] : jobs()) std::printf("  %-28s %s\n", name.c_str(), job.help);
  }
  return ran ? 0 : 2;
}
