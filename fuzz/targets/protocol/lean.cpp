#include "fuzz/targets/protocol/lean.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <vector>

#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "fuzz/targets/protocol/server.h"
#include "fuzz/targets/shell.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kDriverSource =
#include "driver_text.inc"
    ;

// A Lean that was built without an allocator of its own otherwise spends a third of its time there.
constexpr const char* kMallocSetting =
    "export GLIBC_TUNABLES=glibc.malloc.tcache_count=20000:glibc.malloc.trim_threshold=67108864"
    "\"${GLIBC_TUNABLES:+:$GLIBC_TUNABLES}\"; ";

constexpr std::chrono::minutes kCompilePatience(10);
constexpr std::chrono::minutes kStartPatience(1);

ShellResult run_tool(const std::string& command) {
  return Shell().run(command, "/dev/null", {kCompilePatience});
}

bool succeeded(const ShellResult& result) {
  return !result.limit && result.status == 0;
}

std::string words_of(const ShellResult& result) {
  std::string words = failure_of(result, {kCompilePatience}).ending;
  for (const std::string_view line : split(result.output, '\n')) {
    if (!line.empty()) words += "\n  " + printable(line);
  }
  return words;
}

class Toolchain {
 public:
  explicit Toolchain(const std::string& prefix) : root_(prefix) {
    if (prefix.empty() || ::access(lean().c_str(), X_OK) != 0) {
      throw CannotRun(
          fmt::format("{} is no Lean toolchain: it has no bin/lean. `lean --print-prefix` names "
                      "the one on the path",
                      shell_quoted(prefix)));
    }
    root_ = fs::canonical(root_);
    if (fs::exists(libraries())) return;
    // It may be a proxy, such as elan's.
    const ShellResult asked = run_tool(shell_quoted(lean().native()) + " --print-prefix");
    const fs::path named = asked.output.substr(0, asked.output.find('\n'));
    if (succeeded(asked) && named.is_absolute() && fs::exists(named / "lib/lean")) root_ = named;
  }

  [[nodiscard]] fs::path lean() const { return root_ / "bin/lean"; }
  [[nodiscard]] fs::path libraries() const { return root_ / "lib/lean"; }

  // Shell commands that put this toolchain before any other, such as that of `lake env`.
  [[nodiscard]] std::string setting() const {
    return fmt::format(
        "unset LEAN_PATH LEAN_SYSROOT; export PATH={}:\"$PATH\" "
        "LD_LIBRARY_PATH={}\"${{LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}}\"; ",
        shell_quoted((root_ / "bin").native()), shell_quoted(libraries().native()));
  }

  // It changes when the toolchain is built again.
  [[nodiscard]] std::string stamp() const {
    std::string text = root_;
    for (const fs::path& file :
         {lean(), libraries() / "libleanshared.so", libraries() / "libleancpp.a",
          libraries() / "Lean/AddDecl.olean"}) {
      struct stat status{};
      if (::stat(file.c_str(), &status) != 0) continue;
      text +=
          fmt::format(" {} {}.{}", status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    }
    return text;
  }

  [[nodiscard]] std::string shared_library_flags() const {
    std::string flags = "-leanshared";
    for (const std::string name : {"Init_shared", "leanshared_2", "leanshared_1", "leanshared"}) {
      if (fs::exists(libraries() / ("lib" + name + ".so"))) flags += " -l" + name;
    }
    return flags;
  }

 private:
  fs::path root_;
};

// We run what lies there, so a folder in a shared place must be ours alone.
fs::path cache_root() {
  std::vector<fs::path> choices;
  if (const char* cache = std::getenv("XDG_CACHE_HOME")) choices.emplace_back(cache);
  if (const char* home = std::getenv("HOME")) choices.push_back(fs::path(home) / ".cache");
  for (const fs::path& choice : choices) {
    if (!choice.is_absolute()) continue;
    std::error_code error;
    fs::create_directories(choice / "leantwin", error);
    if (::access((choice / "leantwin").c_str(), W_OK) == 0) return choice / "leantwin";
  }
  fs::path folder = fs::temp_directory_path() / fmt::format("leantwin-cache-{}", ::getuid());
  ::mkdir(folder.c_str(), S_IRWXU);
  struct stat status{};
  if (::lstat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) ||
      status.st_uid != ::getuid() || (status.st_mode & (S_IWGRP | S_IWOTH)) != 0) {
    throw CannotRun("there is no folder to compile Lean's driver in: set XDG_CACHE_HOME to one");
  }
  return folder;
}

// One toolchain's folder of the cache, which is locked during a build. A product gets its name
// only once it is whole, so an interrupted build leaves nothing that a later one would believe.
class DriverBuild {
 public:
  explicit DriverBuild(const Toolchain& toolchain)
      : toolchain_(toolchain),
        folder_(cache_root() / fmt::format("driver-{:016x}",
                                           std::hash<std::string>()(toolchain.stamp() +
                                                                    std::string(kDriverSource)))) {}

  // The shell command that runs the driver.
  std::string command() {
    std::string native = toolchain_.setting() + kMallocSetting + "exec " + quoted("driver");
    if (fs::exists(folder_ / "driver")) return native;
    lock();
    if (!fs::exists(folder_ / "Run.lean")) compile();
    if (fs::exists(folder_ / "driver") || link()) return native;
    return fmt::format("{}LEAN_PATH={} exec {} --run {}", toolchain_.setting(), quoted(""),
                       shell_quoted(toolchain_.lean().native()), quoted("Run.lean"));
  }

 private:
  [[nodiscard]] std::string quoted(const char* file) const {
    return shell_quoted((folder_ / file).native());
  }

  [[nodiscard]] ShellResult run(const std::string& command) const {
    return run_tool(toolchain_.setting() + "cd " + quoted("") + " && " + command);
  }

  void lock() {
    make_folder(folder_);
    lock_ = Descriptor(::open(folder_.c_str(), O_RDONLY | O_CLOEXEC));
    while (::flock(lock_.number(), LOCK_EX) != 0) {
      if (errno != EINTR) throw_errno("cannot lock " + folder_.native());
    }
  }

  void compile() const {
    write_file(folder_ / "Driver.lean", kDriverSource);
    const std::string lean = shell_quoted(toolchain_.lean().native());
    const ShellResult result = run(lean + " Driver.lean -o Driver.olean -c Driver.c");
    if (!succeeded(result) || !fs::exists(folder_ / "Driver.olean")) {
      throw CannotRun(
          fmt::format("{} cannot compile {}: {}", lean, quoted("Driver.lean"), words_of(result)));
    }
    write_file(folder_ / "Run.lean", "import Driver\n");
  }

  // Against the shared libraries if it can, which is quick; `lean` runs on the same ones.
  [[nodiscard]] bool link() const {
    const std::string leanc = shell_quoted(toolchain_.lean().native() + "c");
    const auto attempt = [&](const std::string& flags) {
      return fmt::format("{{ {} Driver.o -o driver.new {} && ./driver.new >/dev/null; }}", leanc,
                         flags);
    };
    const ShellResult result =
        run(fmt::format("{{ [ -e Driver.o ] || {{ {} -O1 -DNDEBUG -c Driver.c -o new.o && mv new.o "
                        "Driver.o; }}; }} && "
                        "{{ {} || {}; }} && mv driver.new driver",
                        leanc, attempt(toolchain_.shared_library_flags()), attempt("")));
    if (!succeeded(result)) {
      fmt::print(stderr,
                 "leantwin: Lean's driver is interpreted, which is much slower, because {} cannot "
                 "link it: {}\n",
                 leanc, words_of(result));
    }
    return succeeded(result);
  }

  const Toolchain& toolchain_;
  fs::path folder_;
  Descriptor lock_;
};

}  // namespace

std::shared_ptr<Target> lean_target(const std::string& prefix, TargetLimits limits) {
  const Toolchain toolchain(prefix);
  return server_target({"Lean at " + prefix, DriverBuild(toolchain).command(), kStartPatience},
                       limits);
}

}  // namespace leantwin::fuzz
