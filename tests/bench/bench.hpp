// A benchmark or a long statistical study. `./dev bench NAME` runs those with NAME as a dotted part of their name.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace germgrain::bench {

/// Define one at namespace scope: `const Job job("speed.png", "What it measures.", run);`. It prints to standard
/// output. The jobs of one file run in the order of their definitions.
struct Job {
  Job(const char* name, const char* help, void (*run)());
};

/// The least CPU time of a few tries, in seconds, child processes included.
double cpu_seconds(const std::function<void()>& work, int tries = 3);

/// What TRIALS in the environment asks for, or else the usual number.
int trials(int usual);

/// A Markdown table, printed row by row. Several jobs may add rows to one.
class Table {
 public:
  struct Column {
    std::string heading;
    size_t width = 0;  ///< what cells are padded to, if that is more than the heading's
  };
  Table(std::string title, std::vector<Column> columns) : title_(std::move(title)), columns_(std::move(columns)) {}
  void row(const std::vector<std::string>& cells) const;

 private:
  void print(const std::vector<std::string>& cells) const;

  std::string title_;
  std::vector<Column> columns_;
};

/// With that many decimals.
std::string fixed(double number, int decimals);
/// With two or three significant digits, and no exponent.
std::string figure(double number);
/// "4.9 ms" or "13.7 s".
std::string duration(double seconds);

}  // namespace germgrain::bench
