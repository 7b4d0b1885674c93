// Work in a forked copy of this process, so that a crash or a hang there is only news here.
#pragma once

#include <chrono>
#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "fuzz/support/descriptor.h"

namespace leantwin::fuzz {

// How long a worker may stay silent.
using Patience = std::optional<std::chrono::milliseconds>;

// Fork only where no other thread runs. A worker dies with this object, and with its parent.
class Worker {
 public:
  using Send = std::function<void(std::string_view)>;

  Worker(const std::function<void(const Send&)>& body, Patience patience);
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  // Returns when one of these running workers has sent something or ended, or after a moment.
  static void wait_for_any(std::span<Worker* const> workers);

  // Its messages in order, for the caller to take.
  std::deque<std::string>& inbox() { return inbox_; }

  [[nodiscard]] bool ended() const { return process_ == 0; }
  // As "signal 11 (Segmentation fault)" or "timed out after 10 s".
  [[nodiscard]] const std::string& ending() const { return ending_; }
  [[nodiscard]] bool ran_out_of_memory() const { return out_of_memory_; }

 private:
  void receive();
  void enforce_patience();

  int process_ = 0;
  Descriptor pipe_;
  Patience patience_;
  std::chrono::steady_clock::time_point last_heard_;
  std::string partial_;
  std::deque<std::string> inbox_;
  std::string ending_;
  bool out_of_memory_ = false;
};

struct TaskResult {
  std::string answer{};
  std::optional<std::string> failure{};  // the worker's ending, if it gave no answer
};

// Runs `task(0)` to `task(count - 1)`, each in a worker of its own and `jobs` at a time, and gives
// each result to `done` as it comes.
void run_in_workers(std::size_t count, unsigned jobs, Patience patience,
                    const std::function<std::string(std::size_t)>& task,
                    const std::function<void(std::size_t, const TaskResult&)>& done);

TaskResult run_in_worker(Patience patience, const std::function<std::string()>& task);

}  // namespace leantwin::fuzz
