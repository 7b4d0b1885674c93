#include "fuzz/inputs/compiler.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "fuzz/inputs/header.h"
#include "fuzz/inputs/keep_examples.h"
#include "fuzz/inputs/lookup.h"
#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "kernel/io/input.h"
#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

namespace fs = std::filesystem;

bool succeeded(const ShellResult& result) {
  return !result.limit && result.status == 0;
}

[[noreturn]] void fail_to_compile(const fs::path& source, const ShellResult& result) {
  if (result.limit) {
    io::fail_at(source.native(), InputError::Kind::unsupported,
                "Lean did not compile it in time; --compile-time raises the limit");
  }
  std::string cause =
      succeeded(result) ? "Lean wrote no module for it" : "Lean does not compile it";
  for (const std::string_view line : split(result.output, '\n')) {
    if (!line.empty()) cause += "\n  " + printable(line);
  }
  io::fail_at(source.native(), InputError::Kind::malformed, cause);
}

}  // namespace

Compiler::Compiler(Setting setting)
    : setting_(std::move(setting)), folder_(fs::absolute(temporary_path(""))), keeper_(folder_) {
  make_folder(working_directory_);
  for (Path& library : setting_.libraries) library = fs::absolute(library);
}

Compiler::~Compiler() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::vector<fs::path> Compiler::written_modules() const {
  return files_below(working_directory_, ".olean");
}

std::vector<fs::path> Compiler::search_path() const {
  std::vector<Path> folders = setting_.libraries;
  folders.push_back(modules_);
  folders.insert(folders.end(), beside_.begin(), beside_.end());
  return folders;
}

fs::path Compiler::compile(const Path& source) {
  const Path real = real_path(source);
  beside_.push_back(real.parent_path());
  const auto& folders = setting_.source_folders;
  const auto root = std::find_if(folders.begin(), folders.end(),
                                 [&](const Path& folder) { return is_within(real, folder); });
  Path module = root == folders.end() ? real.filename() : real.lexically_relative(*root);
  return compile(source, module.replace_extension(), Examples::kept);
}

fs::path Compiler::compile(const Path& source, const Path& module, Examples examples) {
  Path output = (modules_ / module) += ".olean";
  const Path real = real_path(source);
  const auto [known, is_new] = sources_.try_emplace(module, real);
  if (known->second != real) {
    io::fail_at(
        source.native(), InputError::Kind::unreadable,
        fmt::format("it would be the same module as {}", printable(known->second.native())));
  }
  if (!is_new && examples == Examples::dropped) return output;

  const std::string text = io::read_text(source);
  for (const Path& import : imports_in(text)) compile_import(import, real);
  make_folder(output.parent_path());
  const bool has_examples = examples == Examples::kept && text.find("example") != std::string::npos;
  if (has_examples) {
    const Path driver = folder_ / "KeepExamples.lean";
    write_file(driver, kKeepExamples);
    std::vector<std::string> arguments{"--run", driver, real, output};
    arguments.insert(arguments.end(), module.begin(), module.end());
    const ShellResult result = run_lean(arguments);
    if (succeeded(result) && is_file(output)) return output;
    if (result.limit) fail_to_compile(source, result);
  }
  Path root = real;
  for (auto left = std::distance(module.begin(), module.end()); left > 0; --left) {
    root = root.parent_path();
  }
  const ShellResult result = run_lean({"--root", root, "-o", output, real});
  if (!succeeded(result) || !is_file(output)) fail_to_compile(source, result);
  if (has_examples) without_examples_.push_back(source);
  return output;
}

void Compiler::compile_import(const Path& module, const Path& importer) {
  // Lean takes a module from the first folder that has the first component of its name.
  if (std::ranges::any_of(setting_.libraries, [&](const Path& library) {
        return has_package(library / *module.begin(), ".olean");
      })) {
    return;
  }
  std::vector<Path> roots = setting_.source_folders;
  roots.push_back(importer.parent_path());
  for (Path folder = importer.parent_path(); folder.has_filename(); folder = folder.parent_path()) {
    if (folder.filename() == *module.begin()) roots.push_back(folder.parent_path());
  }
  roots.insert(roots.end(), beside_.begin(), beside_.end());
  for (const Path& root : roots) {
    if (const Path source = (root / module) += ".lean"; is_file(source)) {
      compile(source, module, Examples::dropped);
      return;
    }
  }
}

ShellResult Compiler::run_lean(const std::vector<std::string>& arguments) const {
  const std::vector<Path> folders = search_path();
  std::string command = fmt::format(
      "cd {} && LEAN_PATH={} LEAN_SYSROOT={} exec {}", shell_quoted(working_directory_.native()),
      shell_quoted(joined(std::vector<std::string>(folders.begin(), folders.end()), ":")),
      shell_quoted(setting_.toolchain.prefix.native()),
      shell_quoted(setting_.toolchain.program().native()));
  for (const std::string& argument : arguments) command += " " + shell_quoted(argument);
  return Shell().run(command, "/dev/null", {setting_.time});
}

}  // namespace leantwin::fuzz
