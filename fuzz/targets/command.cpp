#include "fuzz/targets/command.h"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <memory>

#include "fuzz/support/descriptor.h"
#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "fuzz/targets/shell.h"
#include "kernel/io/ndjson/writer.h"

namespace leantwin::fuzz {
namespace {

constexpr int kShellCannotRun = 126;
constexpr int kShellCannotFind = 127;

[[noreturn]] void refuse_command(const std::string& command, const ShellResult& result) {
  const std::vector<std::string> lines = telling_lines(result.output);
  throw CannotRun(fmt::format("cannot run `{}`: {}", command,
                              lines.empty() ? describe_status(result.status) : lines.back()));
}

// A place for exports, and the shell that sees to it that none outlives us.
struct Workplace {
  pid_t owner = ::getpid();
  std::string path = temporary_path(".ndjson");
  Shell shell{path};
};

// A forked process must leave its parent's shell alone.
struct CloseIfOwn {
  void operator()(Workplace* place) const {
    if (place->owner == ::getpid()) std::default_delete<Workplace>()(place);
  }
};

Response run_command(const Shell& shell, const std::string& command, const std::string& input,
                     const TargetLimits& limits) {
  const ShellResult result = shell.run(command, input, limits);
  const int code = WIFEXITED(result.status) ? WEXITSTATUS(result.status) : -1;
  if (result.limit) return failure_of(result, limits);
  if (code == kShellCannotRun || code == kShellCannotFind) refuse_command(command, result);
  return {reply_of_code(code), describe_status(result.status), result.output};
}

class CommandTarget final : public Target {
 public:
  using Target::Target;

  Response check(const Request& request) override {
    TemporaryFile file = TemporaryFile::at(place().path);
    io::NdjsonWriter([&](std::string_view text) {
      file.write(text);
    }).write_all(without_unsafe(request.standalone()));
    return run_on(file.path());
  }

  Response check_text(std::string_view ndjson) override {
    TemporaryFile file = TemporaryFile::at(place().path);
    file.write(ndjson);
    return run_on(file.path());
  }

  Response check_file(const std::string& path) override {
    const std::string absolute = std::filesystem::absolute(path);
    if (shell_quoted(absolute) == absolute) return run_on(absolute);
    // Commands seldom quote $IN, so it must be one plain word.
    const TemporaryFile link = TemporaryFile::at(place().path);
    std::filesystem::remove(link.path());
    std::filesystem::create_symlink(absolute, link.path());
    return run_on(link.path());
  }

 private:
  // It lasts from request to request: a new Shell costs a good part of a fast checker's run.
  Workplace& place() {
    if (!place_ || place_->owner != ::getpid())
      place_.reset(std::make_unique<Workplace>().release());
    return *place_;
  }

  Response run_on(const std::string& input) {
    return run_command(place().shell, name(), input, limits());
  }

  std::unique_ptr<Workplace, CloseIfOwn> place_;
};

}  // namespace

std::shared_ptr<Target> command_target(std::string command, TargetLimits limits) {
  if (command.find_first_not_of(" \t\n") == std::string::npos) {
    throw CannotRun("the command of an external checker is empty");
  }
  // The shell's status for a syntax error is the protocol's for a decline.
  const ShellResult parsed = Shell().run("sh -n -c -- " + shell_quoted(command), "/dev/null", {});
  if (WIFEXITED(parsed.status) && WEXITSTATUS(parsed.status) == 2) refuse_command(command, parsed);
  return std::make_shared<CommandTarget>(std::move(command), Link::command, limits);
}

}  // namespace leantwin::fuzz
