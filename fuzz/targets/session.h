// The processes that one shell command has started, and the limits on them.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <optional>
#include <vector>

#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

inline constexpr std::chrono::milliseconds kBetweenLooks(20);

// The processes of a session, which end with this.
class ShellSession {
 public:
  explicit ShellSession(pid_t leader) : leader_(leader) {}
  ~ShellSession();
  ShellSession(const ShellSession&) = delete;
  ShellSession& operator=(const ShellSession&) = delete;

  // Limits on address space would refuse the large stacks that checkers reserve and never touch.
  [[nodiscard]] std::size_t resident_bytes() const;
  [[nodiscard]] std::chrono::milliseconds processor_time() const;
  // Whether one of its threads is running, or waits for a core or a disk.
  [[nodiscard]] bool is_busy() const;

 private:
  [[nodiscard]] std::vector<pid_t> members() const;

  pid_t leader_;
};

// Tells when a session has run into a limit. Waiting for a core on a busy machine is no hang.
class LimitWatch {
 public:
  LimitWatch(const ShellSession& session, const TargetLimits& limits)
      : session_(session), limits_(limits) {}

  std::optional<Reply> exceeded();

 private:
  using Clock = std::chrono::steady_clock;

  const ShellSession& session_;
  const TargetLimits& limits_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point looked_ = start_;
  std::optional<std::chrono::milliseconds> used_before_;  // taken at the first look
};

}  // namespace leantwin::fuzz
