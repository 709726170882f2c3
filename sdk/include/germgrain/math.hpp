// Elementary functions that give the same bits on every machine, to within a few units in the last place of the truth.
// The C library's differ between processors, so anything that decides a pixel uses these. sqrt is exact everywhere.
#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>

namespace germgrain {

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

constexpr double square(double x) { return x * x; }

/// The least power of two that is at least x > 0.
inline double power_of_two_above(double x) {
  int exponent = 0;
  return std::frexp(x, &exponent) == 0.5 ? x : std::ldexp(1.0, exponent);
}

/// Division that rounds towards minus infinity, for b > 0.
constexpr int64_t floor_divide(int64_t a, int64_t b) { return a / b - (a % b < 0 ? 1 : 0); }

namespace portable {

/// Coefficients from the constant term up.
template <size_t count>
constexpr double polynomial(double x, const double (&coefficients)[count]) {
  double sum = coefficients[count - 1];
#pragma GCC unroll 16
  for (size_t i = 2; i <= count; ++i) sum = sum * x + coefficients[count - i];
  return sum;
}

// ln 2 in two parts; the first has trailing zeros, so its product with an exponent is exact.
inline constexpr double ln2_high = 0x1.62e42feep-1, ln2_low = 0x1.a39ef35793c76p-33;

// log and exp have no branch and convert no integer, so loops that call them vectorise.

inline double log(double x) {
  const bool subnormal = x < std::numeric_limits<double>::min();
  // x = 2^exponent m with m in [sqrt(1/2), sqrt 2), and log m = 2 atanh s with s = (m - 1)/(m + 1).
  constexpr uint64_t root_half = 0x3fe6a09e667f3bcd, one = 0x3ff0000000000000;
  const uint64_t bits = std::bit_cast<uint64_t>(x * (subnormal ? 0x1p54 : 1)) + (one - root_half);
  const double exponent =
      std::bit_cast<double>(bits >> 52 | std::bit_cast<uint64_t>(0x1p52)) - (subnormal ? 0x1p52 + 1077 : 0x1p52 + 1023);
  const double m = std::bit_cast<double>((bits & 0x000fffffffffffff) + root_half);
  const double s = (m - 1) / (m + 1), z = s * s, w = z * z;
  const double series = polynomial(w, {2. / 3, 2. / 7, 2. / 11, 2. / 15, 2. / 19}) +
                        z * polynomial(w, {2. / 5, 2. / 9, 2. / 13, 2. / 17, 2. / 21});
  // What is added here is 0 for a positive number, and otherwise the answer.
  const double beyond = x < infinity ? 0 : x, below = x == 0 ? -infinity : unknown;
  return exponent * ln2_high + (2 * s + (s * z * series + exponent * ln2_low)) + (x > 0 ? beyond : below);
}

inline double exp(double x) {
  x = x < -746 ? -746 : x;
  x = x > 746 ? 746 : x;
  const double k = std::floor(x * std::numbers::log2e + 0.5), r = (x - k * ln2_high) - k * ln2_low;
  const double tail = polynomial(r, {1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880,
                                     1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800});
  const auto power = [](double n) { return std::bit_cast<double>(std::bit_cast<uint64_t>(n + (0x1p52 + 1023)) << 52); };
  const double half = std::floor(k / 2);  // in two steps, since 2^k itself may overflow
  return (1 + (r + r * r * tail)) * power(half) * power(k - half);
}

/// log(1 + x) and exp(x) - 1 without cancellation, by Kahan's correction of the rounded argument.
inline double log1p(double x) {
  const double u = 1 + x;
  return u == 1 || u == infinity ? x : log(u) * (x / (u - 1));
}
inline double expm1(double x) {
  const double u = exp(x);
  if (u == 1) return x;
  return std::abs(x) > 1 ? u - 1 : (u - 1) * x / log(u);
}

/// For x >= 0. The relative error grows with |y log x|.
inline double pow(double x, double y) { return y == 0 ? 1 : exp(y * log(x)); }

struct Direction {
  double cos, sin;
};

/// The unit vector at an angle given in whole turns; exact at quarter turns.
inline Direction direction(double turns) {
  const double quarters = std::floor(4 * turns + 0.5), t = (4 * turns - quarters) * (pi / 2), z = t * t;
  const double s = t + t * z *
                           polynomial(z, {-1. / 6, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800, 1. / 6227020800,
                                          -1. / 1307674368000, 1. / 355687428096000});
  const double c = 1 + z * polynomial(z, {-1. / 2, 1. / 24, -1. / 720, 1. / 40320, -1. / 3628800, 1. / 479001600,
                                          -1. / 87178291200, 1. / 20922789888000});
  const double quadrant = quarters - 4 * std::floor(quarters / 4);
  if (quadrant == 0) return {c, s};
  if (quadrant == 1) return {-s, c};
  return quadrant == 2 ? Direction{-c, -s} : Direction{s, -c};
}
inline Direction direction_degrees(double degrees) { return direction(degrees / 360); }
inline double cos(double radians) { return direction(radians / (2 * pi)).cos; }
inline double sin(double radians) { return direction(radians / (2 * pi)).sin; }
inline double hypot(double x, double y) { return std::sqrt(x * x + y * y); }

inline double atan2(double y, double x) {
  if (x == 0 && y == 0) return 0;
  const bool steep = std::abs(y) > std::abs(x);
  double t = steep ? std::abs(x / y) : std::abs(y / x);
  for (int i = 0; i < 2; ++i) t /= 1 + std::sqrt(1 + t * t);  // each step halves the angle
  double angle = 4 * t *
                 polynomial(-t * t, {1., 1. / 3, 1. / 5, 1. / 7, 1. / 9, 1. / 11, 1. / 13, 1. / 15, 1. / 17, 1. / 19,
                                     1. / 21, 1. / 23});
  if (steep) angle = pi / 2 - angle;
  return std::copysign(x < 0 ? pi - angle : angle, y);
}

/// The standard normal law's distribution function, to a relative 1e-12 far into the lower tail.
inline double normal_cdf(double x) {
  const double density = exp(-x * x / 2) / std::sqrt(2 * pi), a = std::abs(x);
  if (a < 2.5) {
    double term = x, sum = x;
    for (int n = 3; n < 72; n += 2) sum += term *= x * x / n;
    return 0.5 + density * sum;
  }
  double fraction = a;  // Laplace's continued fraction for Mills' ratio
  for (int n = 80; n > 0; --n) fraction = a + n / fraction;
  return x < 0 ? density / fraction : 1 - density / fraction;
}

/// Its inverse, by the rational approximations of Wichura (1988), Applied Statistics 37, 477-484.
inline double normal_quantile(double p) {
  const double q = p - 0.5;
  if (std::abs(q) <= 0.425) {
    const double r = 0.180625 - q * q;
    return q *
           polynomial(r, {3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
                          45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727}) /
           polynomial(r, {1., 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077, 21213.794301586595867,
                          39307.89580009271061, 28729.085735721942674, 5226.495278852545925});
  }
  const double r = std::sqrt(-log(q < 0 ? p : 1 - p));
  if (r == infinity) return std::copysign(r, q);
  const double x =
      r <= 5 ? polynomial(r - 1.6, {1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055,
                                    3.64784832476320460504, 1.27045825245236838258, 0.24178072517745061177,
                                    0.0227238449892691845833, 7.7454501427834140764e-4}) /
                   polynomial(r - 1.6, {1., 2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455,
                                        0.14810397642748007459, 0.0151986665636164571966, 5.475938084995344946e-4,
                                        1.05075007164441684324e-9})
             : polynomial(r - 5, {6.6579046435011037772, 5.4637849111641143699, 1.7848265399172913358,
                                  0.29656057182850489123, 0.026532189526576123093, 0.0012426609473880784386,
                                  2.71155556874348757815e-5, 2.01033439929228813265e-7}) /
                   polynomial(r - 5, {1., 0.59983220655588793769, 0.13692988092273580531, 0.0148753612908506148525,
                                      7.868691311456132591e-4, 1.8463183175100546818e-5, 1.4215117583164458887e-7,
                                      2.04426310338993978564e-15});
  return std::copysign(x, q);
}

}  // namespace portable
}  // namespace germgrain
