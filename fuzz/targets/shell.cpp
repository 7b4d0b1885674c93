#include "fuzz/targets/shell.h"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <vector>

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kOutputKept = 4096;

// The command's shell starts with the lifeline for its input, so it cannot run unknown to the
// warden.
constexpr std::string_view kPreamble = R"(echo $$ >&0; exec <"$IN"; )";

// What the destructors do, for when they cannot run. A process's session is the fourth field after
// its name.
constexpr const char* kWardenScript = R"sh(
read -r session; read -r _
[ -z "$IN" ] || rm -f -- "$IN"
[ -n "$session" ] || exit
kill -s KILL -- "-$session"
for folder in /proc/[0-9]*; do
  read -r line <"$folder/stat" || continue
  set -f -- ${line##*) }
  [ "$4" != "$session" ] || kill -s KILL -- "-${folder#/proc/}" "${folder#/proc/}"
done)sh";

struct Streams {
  int input;
  int output;  // and error
};

// Starts `sh -c script` as the leader of a new session, with `path` in $IN.
pid_t spawn_shell(const std::string& script, const std::string& path, Streams streams) {
  std::vector<std::string> arguments{"sh", "-c", script};
  std::string variable = "IN=" + path;
  std::vector<char*> argv;
  for (std::string& argument : arguments) argv.push_back(argument.data());
  argv.push_back(nullptr);
  std::vector<char*> environment{variable.data()};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("IN=")) environment.push_back(*entry);
  }
  environment.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, streams.input, STDIN_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, streams.output, STDOUT_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, streams.output, STDERR_FILENO);
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  sigset_t signals;
  ::sigemptyset(&signals);
  ::posix_spawnattr_setsigmask(&attributes, &signals);
  ::sigfillset(&signals);
  ::posix_spawnattr_setsigdefault(&attributes, &signals);
  ::posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

  pid_t process = 0;
  const int error =
      ::posix_spawn(&process, "/bin/sh", &actions, &attributes, argv.data(), environment.data());
  ::posix_spawn_file_actions_destroy(&actions);
  ::posix_spawnattr_destroy(&attributes);
  errno = error;
  if (error != 0) throw_errno("cannot start /bin/sh");
  return process;
}

Descriptor opened(const std::string& path, int flags) {
  Descriptor file(::open(path.c_str(), flags | O_CLOEXEC));
  if (file.number() < 0) throw_errno("cannot read " + path);
  return file;
}

// The processes of a session, which end with this.
class ShellSession {
 public:
  explicit ShellSession(pid_t leader) : leader_(leader) {}
  // Groups go at once, so that a member cannot fork its way out.
  ~ShellSession() {
    ::kill(-leader_, SIGKILL);
    for (const pid_t member : members()) {
      ::kill(-member, SIGKILL);
      ::kill(member, SIGKILL);
    }
  }
  ShellSession(const ShellSession&) = delete;
  ShellSession& operator=(const ShellSession&) = delete;

  // Limits on address space would refuse the large stacks that checkers reserve and never touch.
  [[nodiscard]] std::size_t resident_bytes() const {
    std::size_t pages = 0;
    for (const pid_t member : members()) {
      const std::string path = "/proc/" + std::to_string(member) + "/statm";
      std::string sizes;
      Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC)).read_into(sizes);
      std::size_t resident = 0;
      if (std::sscanf(sizes.c_str(), "%*u %zu", &resident) == 1) pages += resident;
    }
    return pages * static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  }

 private:
  [[nodiscard]] std::vector<pid_t> members() const {
    const auto close = [](DIR* folder) { ::closedir(folder); };
    const std::unique_ptr<DIR, decltype(close)> processes(::opendir("/proc"), close);
    std::vector<pid_t> found;
    while (const dirent* entry = processes ? ::readdir(processes.get()) : nullptr) {
      const pid_t process = std::atoi(entry->d_name);
      if (process > 0 && ::getsid(process) == leader_) found.push_back(process);
    }
    return found;
  }

  pid_t leader_;
};

// The start and the end of what a pipe carries.
class OutputEnds {
 public:
  explicit OutputEnds(Descriptor pipe) : pipe_(std::move(pipe)) {}

  // Whether anything came within `wait`.
  bool read(std::chrono::microseconds wait) {
    pollfd watched{pipe_.number(), POLLIN, 0};
    const timespec limit{0, static_cast<long>(std::chrono::nanoseconds(wait).count())};
    if (::ppoll(&watched, 1, &limit, nullptr) <= 0) return false;
    if (!pipe_.read_into(text_)) pipe_ = Descriptor();
    if (text_.size() > kOutputKept) text_.erase(kOutputKept / 2, text_.size() - kOutputKept);
    return true;
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  Descriptor pipe_;
  std::string text_;
};

}  // namespace

Shell::Shell(const std::string& scratch)
    : warden_(spawn_shell(kWardenScript, scratch,
                          {lifeline_.read_end.number(), opened("/dev/null", O_WRONLY).number()})) {}

Shell::~Shell() {
  ::kill(warden_, SIGKILL);
  while (::waitpid(warden_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

ShellResult Shell::run(const std::string& command, const std::string& input,
                       const TargetLimits& limits) const {
  using std::chrono::steady_clock;
  constexpr std::chrono::microseconds kShortestWait(50);
  constexpr std::chrono::microseconds kLongestWait(20'000);

  opened(input, O_RDONLY);  // or the shell's failure would pass for the command's answer
  Pipe pipe;
  const pid_t shell = spawn_shell(std::string(kPreamble) + command, input,
                                  {lifeline_.write_end.number(), pipe.write_end.number()});
  const ShellSession session(shell);
  pipe.write_end = Descriptor();
  OutputEnds output(std::move(pipe.read_end));

  ShellResult result;
  const steady_clock::time_point start = steady_clock::now();
  steady_clock::time_point measured = start;
  // The pipe closes as a rule when the shell ends, but what it has started may keep it open.
  for (auto wait = kLongestWait; ::waitpid(shell, &result.status, WNOHANG) != shell;) {
    const steady_clock::time_point now = steady_clock::now();
    if (now - start >= limits.time) result.limit = Reply::time_out;
    if (limits.memory_bytes && now - measured >= kLongestWait) {
      measured = now;
      if (session.resident_bytes() > *limits.memory_bytes) result.limit = Reply::out_of_memory;
    }
    if (result.limit) {
      ::kill(shell, SIGKILL);
      reap(shell);
      break;
    }
    wait = output.read(wait) ? kShortestWait : std::min(wait * 2, kLongestWait);
  }
  output.read({});
  result.output = output.text();
  return result;
}

}  // namespace leantwin::fuzz
