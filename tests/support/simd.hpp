// Runs a test of a kernel once for each instruction set that this machine has.
#pragma once

#include <germgrain/toolkit/simd.hpp>

#include <catch2/catch.hpp>

namespace germgrain::testing {

/// It reaches the code linked into the test, not that of a loaded plugin.
template <class Check>
void with_every_simd(const Check& check) {
  for (int simd = 0; simd <= static_cast<int>(widest_simd()); ++simd) {
    CAPTURE(simd);
    chosen_simd = static_cast<Simd>(simd);
    check();
  }
}

}  // namespace germgrain::testing
