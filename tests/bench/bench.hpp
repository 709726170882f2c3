// A benchmark or a long statistical study. `./dev bench NAME` runs those whose names start with NAME.
#pragma once

#include <functional>
#include <string>

namespace germgrain::bench {

/// Define one at namespace scope: `const Job job("leaves", "What it measures.", run);`. It prints to standard output.
struct Job {
  Job(const char* name, const char* help, void (*run)());
};

/// The least CPU time of a few tries, in seconds, child processes included.
double cpu_seconds(const std::function<void()>& work, int tries = 3);

/// Prints one row: the two times and their ratio.
void print_ratio(const std::string& job, const std::string& peer, double peer_seconds, double our_seconds);

}  // namespace germgrain::bench
