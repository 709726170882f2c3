// A declaration in words, for the terminal and the reference pages alike.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "host/plugins/catalog.hpp"

namespace germgrain::host {

struct KindHeading {
  const char* kind;
  const char* heading;
};

/// In the order in which a scene nests them, from the outside in.
inline constexpr std::array<KindHeading, 5> kind_headings{{{"compositor", "Compositors"},
                                                           {"point_process", "Point processes"},
                                                           {"grain", "Grains"},
                                                           {"distribution", "Distributions"},
                                                           {"estimator", "Estimators"}}};

struct ParameterInWords {
  std::string name;      ///< a record's fields follow it, as "classes.mean"
  std::string takes;     ///< "number above 0 (length^-2)"
  std::string fallback;  ///< its default as YAML; empty if it has none
  bool required = false;
  std::string help;
};

std::vector<ParameterInWords> parameters_in_words(const Value& parameters);

/// Sentences on what the type can do beyond its help: periodic, usual and so on. May be empty.
std::string abilities_in_words(const TypeEntry& type);

std::string first_sentence(const std::string& help);

/// Of one kind, from all plugins, in order of name.
std::vector<const TypeEntry*> types_of_kind(const Catalog& catalog, std::string_view kind);

}  // namespace germgrain::host
