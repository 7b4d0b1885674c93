// A shell command and all that it starts, under limits.
#pragma once

#include <optional>
#include <string>

#include "fuzz/support/descriptor.h"
#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

struct ShellResult {
  std::optional<Reply> limit{};  // the one at which it was ended
  int status = 0;                // otherwise, as `waitpid` gives it
  std::string output{};          // the start and end of its standard output and error
};

// Runs one command, in a session of its own: a process group would not hold what runs under
// `timeout`. While this lives, a second process waits to end that session and to remove `scratch`
// if this one dies, however it dies.
class Shell {
 public:
  // The file `scratch` should be made after this, and removed before it.
  explicit Shell(const std::string& scratch = {});
  ~Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;

  // `input` is the file for $IN and standard input.
  [[nodiscard]] ShellResult run(const std::string& command, const std::string& input,
                                const TargetLimits& limits) const;

 private:
  Pipe lifeline_;  // carries the session's id to the warden, and closes when we die
  int warden_;
};

}  // namespace leantwin::fuzz
