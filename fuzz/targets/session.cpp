#include "fuzz/targets/session.h"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include "fuzz/support/descriptor.h"

namespace leantwin::fuzz {
namespace {

// The processes or threads that a folder of /proc lists.
std::vector<pid_t> ids_in(const std::string& path) {
  const auto close = [](DIR* folder) { ::closedir(folder); };
  const std::unique_ptr<DIR, decltype(close)> folder(::opendir(path.c_str()), close);
  std::vector<pid_t> ids;
  while (const dirent* entry = folder ? ::readdir(folder.get()) : nullptr) {
    if (const pid_t id = std::atoi(entry->d_name); id > 0) ids.push_back(id);
  }
  return ids;
}

// The fields after the process's name, if the file has one. It is empty if the process has gone.
std::string process_fields(const std::string& path) {
  std::string text;
  Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC)).read_into(text);
  return text.substr(text.rfind(')') + 1);
}

}  // namespace

// Groups go at once, so that a member cannot fork its way out.
ShellSession::~ShellSession() {
  ::kill(-leader_, SIGKILL);
  for (const pid_t member : members()) {
    ::kill(-member, SIGKILL);
    ::kill(member, SIGKILL);
  }
}

std::vector<pid_t> ShellSession::members() const {
  std::vector<pid_t> found = ids_in("/proc");
  std::erase_if(found, [this](pid_t process) { return ::getsid(process) != leader_; });
  return found;
}

std::size_t ShellSession::resident_bytes() const {
  std::size_t pages = 0;
  for (const pid_t member : members()) {
    const std::string sizes = process_fields(fmt::format("/proc/{}/statm", member));
    std::size_t resident = 0;
    if (std::sscanf(sizes.c_str(), "%*u %zu", &resident) == 1) pages += resident;
  }
  return pages * static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
}

std::chrono::milliseconds ShellSession::processor_time() const {
  long ticks = 0;
  for (const pid_t member : members()) {
    const std::string fields = process_fields(fmt::format("/proc/{}/stat", member));
    long user = 0;
    long system = 0;
    long children_user = 0;
    long children_system = 0;
    if (std::sscanf(fields.c_str(), "%*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %ld %ld %ld %ld",
                    &user, &system, &children_user, &children_system) == 4) {
      ticks += user + system + children_user + children_system;
    }
  }
  return std::chrono::milliseconds(1000 * ticks / ::sysconf(_SC_CLK_TCK));
}

bool ShellSession::is_busy() const {
  for (const pid_t member : members()) {
    for (const pid_t thread : ids_in(fmt::format("/proc/{}/task", member))) {
      const std::string fields =
          process_fields(fmt::format("/proc/{}/task/{}/stat", member, thread));
      if (fields.starts_with(" R") || fields.starts_with(" D")) return true;
    }
  }
  return false;
}

std::optional<Reply> LimitWatch::exceeded() {
  constexpr int kMostSlowdown = 20;
  const Clock::time_point now = Clock::now();
  if (now - looked_ < kBetweenLooks) return std::nullopt;
  looked_ = now;
  pulse();
  if (!used_before_) used_before_ = session_.processor_time();
  if (limits_.memory_bytes && session_.resident_bytes() > *limits_.memory_bytes) {
    return Reply::out_of_memory;
  }
  const auto passed = std::chrono::floor<std::chrono::milliseconds>(now - start_);
  const bool has_had_its_time =
      passed >= limits_.time &&
      (passed / kMostSlowdown >= limits_.time || !session_.is_busy() ||
       session_.processor_time() - *used_before_ + kBetweenLooks >= limits_.time);
  return has_had_its_time ? std::optional(Reply::time_out) : std::nullopt;
}

}  // namespace leantwin::fuzz
