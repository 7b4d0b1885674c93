#include "fuzz/workers/interruption.h"

namespace leantwin::fuzz {
namespace {

volatile std::sig_atomic_t interruption_requested = 0;

}  // namespace

Interruption::Interruption() {
  interruption_requested = 0;
  struct sigaction noting{};
  noting.sa_handler = [](int) { interruption_requested = 1; };
  noting.sa_flags = SA_RESTART;
  for (std::size_t index = 0; index < kSignals.size(); ++index) {
    ::sigaction(kSignals[index], nullptr, &usual_[index]);
    const bool under_nohup = kSignals[index] == SIGHUP && usual_[index].sa_handler == SIG_IGN;
    if (!under_nohup) ::sigaction(kSignals[index], &noting, nullptr);
  }
}

bool Interruption::requested() {
  return interruption_requested != 0;
}

Interruption::~Interruption() {
  for (std::size_t index = 0; index < kSignals.size(); ++index) {
    ::sigaction(kSignals[index], &usual_[index], nullptr);
  }
}

}  // namespace leantwin::fuzz
