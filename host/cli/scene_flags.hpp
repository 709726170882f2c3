// Flags that change a scene.
#pragma once

#include <string>
#include <vector>

#include "host/cli/arguments.hpp"
#include "host/text/tree.hpp"

namespace germgrain::cli {

inline constexpr Flag set_flag{"set", "PATH=VALUE", "change one value of the scene, as in model.grain.radius=5", true};
inline constexpr Flag seed_flag{"seed", "N", "the seed of the random numbers"};

/// The flags that say how to read input files, for commands without a scene.
std::vector<Flag> input_flags();

/// Applies those of --seed, --count, --input, the input flags and --set that were given, in that order.
void apply_flags(host::Tree& scene, const Arguments& arguments);

/// Makes these the scene's input files. `flag` stands for their place in messages.
void set_input_files(host::Tree& scene, const std::vector<std::string>& files, const std::string& flag);

}  // namespace germgrain::cli
