// Work in a forked copy of this process, so that a crash or a hang there is only news here.
// pool.h starts and watches the workers.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

namespace leantwin::fuzz {

// How long a worker may stay silent.
using Patience = std::optional<std::chrono::milliseconds>;

template <class Message>
using Post = std::function<void(const Message&)>;

struct Death {
  std::string how{};  // as "signal 11 (Segmentation fault)" or "timed out after 10 s"
  bool out_of_memory = false;
};

// Trouble that is no fault of a case, such as a command that is not there. Thrown in a worker, as
// a std::system_error may be too, it is thrown again in the parent.
class CannotRun : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// Says that the present job is still alive. Call it before each step that may take all its
// patience.
void pulse();

// How the worker died, if it did.
std::optional<Death> run_in_worker(Patience patience, const std::function<void()>& task);

}  // namespace leantwin::fuzz
