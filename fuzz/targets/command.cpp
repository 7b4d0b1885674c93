#include "fuzz/targets/command.h"

#include <fmt/core.h>
#include <sys/wait.h>

#include <filesystem>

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

// A temporary export, and the shell that sees to it that the file does not outlive us.
struct ScratchExport {
  std::string path = temporary_path(".ndjson");
  Shell shell{path};
  TemporaryFile file = TemporaryFile::at(path);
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
    ScratchExport scratch;
    io::NdjsonWriter([&](std::string_view text) {
      scratch.file.write(text);
    }).write_all(without_unsafe(request.standalone()));
    return run_command(scratch.shell, name(), scratch.path, limits());
  }

  Response check_text(std::string_view ndjson) override {
    ScratchExport scratch;
    scratch.file.write(ndjson);
    return run_command(scratch.shell, name(), scratch.path, limits());
  }

  Response check_file(const std::string& path) override {
    const std::string absolute = std::filesystem::absolute(path);
    if (shell_quoted(absolute) == absolute) return run_command(Shell(), name(), absolute, limits());
    // Commands seldom quote $IN, so it must be one plain word.
    const ScratchExport link;
    std::filesystem::remove(link.path);
    std::filesystem::create_symlink(absolute, link.path);
    return run_command(link.shell, name(), link.path, limits());
  }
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
