// A shell command and all that it starts, under limits.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "fuzz/support/descriptor.h"
#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

struct ShellResult {
  std::optional<Reply> limit{};  // the one at which it was ended
  int status = 0;                // otherwise, as `waitpid` gives it
  std::string output{};          // the start and end of its standard output and error
};

// For a command that ran into one of `limits`, or else ended without an answer: a crash.
Response failure_of(const ShellResult& result, const TargetLimits& limits);

// Runs one command, in a session of its own: a process group would not hold what runs under
// `timeout`. While this lives, a second process waits to end that session and to remove `scratch`
// if this one dies, however it dies.
class Shell {
 public:
  // The file or folder `scratch` should be made after this, and removed before it.
  explicit Shell(const std::string& scratch = {});
  ~Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;

  // `input` is the file for $IN and standard input.
  [[nodiscard]] ShellResult run(const std::string& command, const std::string& input,
                                const TargetLimits& limits) const;

 private:
  friend class Coprocess;

  Pipe lifeline_;  // carries the session's id to the warden, and closes when we die
  int warden_;
};

// A command that stays up and answers in lines. It ends as a command of a Shell does, and with
// this object, but not with a copy of it in a forked process.
class Coprocess {
 public:
  explicit Coprocess(const std::string& command);
  ~Coprocess();
  Coprocess(const Coprocess&) = delete;
  Coprocess& operator=(const Coprocess&) = delete;

  // Sends `text`, and returns the next line of its standard output. If none comes within the
  // limits it returns how the command ended, with its standard error, and may not be asked again.
  std::variant<std::string, ShellResult> ask(std::string_view text, const TargetLimits& limits);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace leantwin::fuzz
