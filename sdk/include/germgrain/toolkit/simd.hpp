// Chooses at run time the widest vector instructions that the processor has. All choices give the same bits.
//
// A plain loop needs only `vectorised`. A kernel written with Highway lives in a file named *_simd.cpp, which includes
// this header before Highway's, and is called through GERMGRAIN_KERNEL. Only Highway's headers are needed: its library
// would spend 5 ms of every start on calibrating a timer.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <string_view>
#include <type_traits>

#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLE_PCLMUL_AES
#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_SSSE3 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#endif

namespace germgrain {

/// The baseline is what everything else is compiled for: SSE 4.2 or NEON.
enum class Simd { baseline, avx2, avx512 };

/// The widest that this processor has, unless the environment's GERMGRAIN_SIMD is `baseline` or `avx2`.
inline Simd widest_simd() {
  Simd widest = Simd::baseline;
#ifdef __x86_64__
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"))
    widest = Simd::avx2;
  if (widest == Simd::avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw"))
    widest = Simd::avx512;
#endif
  const char* const setting = std::getenv("GERMGRAIN_SIMD");
  const std::string_view limit = setting ? setting : "";
  return std::min(widest, limit == "baseline" ? Simd::baseline : limit == "avx2" ? Simd::avx2 : widest);
}

/// What this plugin or program uses. A test may lower it while no other thread runs.
inline Simd chosen_simd = widest_simd();

namespace detail {

template <class Function>
Function* chosen_kernel(Function* baseline, std::type_identity_t<Function*> avx2,
                        std::type_identity_t<Function*> avx512) {
  if (chosen_simd == Simd::avx512 && avx512) return avx512;
  return chosen_simd != Simd::baseline && avx2 ? avx2 : baseline;
}

#ifdef __x86_64__
template <class Loops>
[[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] auto with_avx2(Loops loops) {
  return loops();
}
template <class Loops>
[[gnu::target("avx2,bmi,bmi2,avx512f,avx512vl,avx512dq,avx512bw"), gnu::flatten]] auto with_avx512(Loops loops) {
  return loops();
}
#endif

}  // namespace detail

/// Calls a lambda that is compiled, with all that it calls inline, once for each instruction set. It should capture by
/// value, so that the compiler knows that its stores leave the captures alone.
template <class Loops>
auto vectorised(Loops loops) {
#ifdef __x86_64__
  if (chosen_simd == Simd::avx512) return detail::with_avx512(loops);
  if (chosen_simd == Simd::avx2) return detail::with_avx2(loops);
#endif
  return loops();
}

}  // namespace germgrain

/// The chosen version of a function in `HWY_NAMESPACE`.
#define GERMGRAIN_KERNEL(name) \
  (::germgrain::detail::chosen_kernel(&HWY_STATIC_DISPATCH(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name)))
