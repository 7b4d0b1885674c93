#pragma once

#include <array>
#include <csignal>

namespace leantwin::fuzz {

// While it lives, a signal that asks the program to end is only noted.
class Interruption {
 public:
  Interruption();
  ~Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;

  [[nodiscard]] static bool requested();

 private:
  static constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP};
  std::array<struct sigaction, kSignals.size()> usual_{};
};

}  // namespace leantwin::fuzz
