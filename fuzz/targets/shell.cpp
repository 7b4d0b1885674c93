#include "fuzz/targets/shell.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <memory>
#include <tuple>
#include <vector>

#include "fuzz/targets/session.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kOutputKept = 4096;

// The command's shell starts with the lifeline for its input, so it cannot run unknown to the
// warden.
constexpr std::string_view kPreamble = R"(echo $$ >&0; exec <"$IN"; )";

constexpr std::string_view kCoprocessPreamble = "echo $$ >&0; exec <&3 3<&-; ";

// What the destructors do, for when they cannot run. The last line names the session that is
// running, if any. A process's session is the fourth field after its name.
constexpr const char* kWardenScript = R"sh(
session=
while read -r line; do session=$line; done
[ -z "$IN" ] || rm -rf -- "$IN"
[ -n "$session" ] || exit
kill -s KILL -- "-$session"
for folder in /proc/[0-9]*; do
  read -r line <"$folder/stat" || continue
  set -f -- ${line##*) }
  [ "$4" != "$session" ] || kill -s KILL -- "-${folder#/proc/}" "${folder#/proc/}"
done)sh";

struct Streams {
  int input;
  int output;
  int error = output;
  std::optional<int> fourth{};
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
  ::posix_spawn_file_actions_adddup2(&actions, streams.error, STDERR_FILENO);
  if (streams.fourth) ::posix_spawn_file_actions_adddup2(&actions, *streams.fourth, 3);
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

// Tells the warden when a session is over, since its id may go to a stranger.
class Errand {
 public:
  explicit Errand(int lifeline) : lifeline_(lifeline) {}
  ~Errand() { std::ignore = write_fully(lifeline_, "\n"); }
  Errand(const Errand&) = delete;
  Errand& operator=(const Errand&) = delete;

 private:
  int lifeline_;
};

}  // namespace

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
  void forget() { text_.clear(); }
  [[nodiscard]] int descriptor() const { return pipe_.number(); }

 private:
  Descriptor pipe_;
  std::string text_;
};

Response failure_of(const ShellResult& result, const TargetLimits& limits) {
  Response response{result.limit.value_or(Reply::crash), describe_status(result.status),
                    result.output};
  if (response.reply == Reply::time_out) response.ending = describe_time_out(limits.time);
  if (response.reply == Reply::out_of_memory) {
    response.ending =
        fmt::format("over the memory limit of {} MiB", limits.memory_bytes.value_or(0) >> 20U);
  }
  return response;
}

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
  constexpr std::chrono::microseconds kShortestWait(50);
  constexpr std::chrono::microseconds kLongestWait = kBetweenLooks;

  opened(input, O_RDONLY);  // or the shell's failure would pass for the command's answer
  Pipe pipe;
  const pid_t shell = spawn_shell(std::string(kPreamble) + command, input,
                                  {lifeline_.write_end.number(), pipe.write_end.number()});
  const Errand errand(lifeline_.write_end.number());
  const ShellSession session(shell);
  pipe.write_end = Descriptor();
  OutputEnds output(std::move(pipe.read_end));

  ShellResult result;
  LimitWatch watch(session, limits);
  // The pipe closes as a rule when the shell ends, but what it has started may keep it open.
  for (auto wait = kLongestWait; ::waitpid(shell, &result.status, WNOHANG) != shell;) {
    result.limit = watch.exceeded();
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

struct Coprocess::State {
  State(const std::string& command, Pipe answer_pipe, Pipe error_pipe)
      : process(spawn_shell(std::string(kCoprocessPreamble) + command, {},
                            {shell.lifeline_.write_end.number(), answer_pipe.write_end.number(),
                             error_pipe.write_end.number(), requests.read_end.number()})),
        answers(std::move(answer_pipe.read_end)),
        errors(std::move(error_pipe.read_end)) {
    ::fcntl(requests.write_end.number(), F_SETFL, O_NONBLOCK);
  }

  // Moves what can be moved within a moment.
  void exchange() {
    if (sent < unsent.size()) {
      const ssize_t written =
          ::write(requests.write_end.number(), &unsent[sent], unsent.size() - sent);
      if (written > 0) sent += static_cast<std::size_t>(written);
    }
    if (sent == unsent.size()) {
      unsent.clear();
      sent = 0;
    }
    std::array<pollfd, 3> watched{
        {{answers.number(), POLLIN, 0},
         {errors.descriptor(), POLLIN, 0},
         {unsent.empty() ? -1 : requests.write_end.number(), POLLOUT, 0}}};
    ::poll(watched.data(), watched.size(), static_cast<int>(kBetweenLooks.count()));
    if (watched[1].revents != 0) errors.read({});
    if (watched[0].revents != 0 && !answers.read_into(unread)) answers = Descriptor();
  }

  pid_t owner = ::getpid();
  Shell shell;
  Pipe requests;  // the end to read stays open here too, so that writing raises no SIGPIPE
  pid_t process;
  ShellSession session{process};
  bool is_reaped = false;
  std::string unsent;  // from `sent` on; an answer may come before all of a request has gone
  std::size_t sent = 0;
  Descriptor answers;
  OutputEnds errors;
  std::string unread;
};

Coprocess::Coprocess(const std::string& command)
    : state_(std::make_unique<State>(command, Pipe(), Pipe())) {}

Coprocess::~Coprocess() {
  if (state_->owner != ::getpid()) {
    std::ignore = state_.release();
  } else if (!state_->is_reaped) {
    ::kill(state_->process, SIGKILL);
    while (::waitpid(state_->process, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
}

std::variant<std::string, ShellResult> Coprocess::ask(std::string_view text,
                                                      const TargetLimits& limits) {
  constexpr std::size_t kLongestLine = std::size_t{256} << 20U;
  State& state = *state_;
  state.errors.forget();
  state.unsent += text;
  LimitWatch watch(state.session, limits);
  ShellResult result;
  for (std::size_t searched = 0; !result.limit && !state.is_reaped;) {
    const std::size_t end = std::min(state.unread.find('\n', searched), kLongestLine);
    if (end < state.unread.size()) {
      std::string line = state.unread.substr(0, end);
      state.unread.erase(0, end + 1);
      return line;
    }
    searched = state.unread.size();
    state.exchange();
    if (state.unread.find('\n', searched) != std::string::npos) continue;
    if (state.unread.size() == searched) {
      state.is_reaped = ::waitpid(state.process, &result.status, WNOHANG) == state.process;
    }
    if (!state.is_reaped) result.limit = watch.exceeded();
  }
  state.errors.read({});
  result.output = state.errors.text();
  return result;
}

}  // namespace leantwin::fuzz
