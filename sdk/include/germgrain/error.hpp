// Exceptions on either side of the boundary, and their passage through it as a status and a message.
#pragma once

#include <germgrain/abi.h>

#include <cstdio>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>

namespace germgrain {

/// A fault in what the user gave. If it names one of the node's parameters, the host points at that line.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}
  InputError(std::string parameter, const std::string& message)
      : std::runtime_error(message), parameter_(std::move(parameter)) {}
  const std::string& parameter() const { return parameter_; }

 private:
  std::string parameter_;
};

/// The user has asked the run to stop. Let it pass.
struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("cancelled") {}
};

/// A number for a message: six significant digits at most.
inline std::string brief(double number) {
  char text[32];
  std::snprintf(text, sizeof text, "%.6g", number);
  for (char& c : text) {
    if (c == '\0') break;
    if (c == ',') c = '.';  // whatever the locale
  }
  return text;
}

namespace detail {

template <size_t capacity>
void copy_text(std::string_view text, char (&out)[capacity]) {
  size_t length = text.size() < capacity ? text.size() : capacity - 1;
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;  // whole characters only
  out[text.copy(out, length)] = '\0';
}

/// Turns the exception being handled into a status.
inline gg_status report_exception(gg_error* error) noexcept {
  const auto report = [&](gg_status status, std::string_view message, std::string_view parameter = {}) {
    copy_text(message, error->message);
    copy_text(parameter, error->parameter);
    return status;
  };
  try {
    throw;
  } catch (const InputError& fault) {
    return report(GG_BAD_INPUT, fault.what(), fault.parameter());
  } catch (const Cancelled& fault) {
    return report(GG_CANCELLED, fault.what());
  } catch (const std::bad_alloc&) {
    return report(GG_FAILED, "out of memory");
  } catch (const std::exception& fault) {
    return report(GG_FAILED, fault.what());
  } catch (...) {
    return report(GG_FAILED, "an unknown exception");
  }
}

template <class Work>
gg_status guarded(gg_error* error, const Work& work) noexcept {
  try {
    work();
    return GG_OK;
  } catch (...) {
    return report_exception(error);
  }
}

/// Room for the error of one outgoing call.
struct Fault : gg_error {
  Fault() { parameter[0] = message[0] = '\0'; }
  void check(gg_status status) {
    if (status != GG_OK) raise(status);
  }
  [[noreturn, gnu::noinline]] void raise(gg_status status) {
    parameter[sizeof parameter - 1] = message[sizeof message - 1] = '\0';
    if (status == GG_BAD_INPUT) throw InputError(parameter, message);
    if (status == GG_CANCELLED) throw Cancelled();
    throw std::runtime_error(message);
  }
};

}  // namespace detail
}  // namespace germgrain
