#include "fuzz/inputs/inputs.h"

#include <fmt/core.h>

#include <algorithm>

#include "fuzz/inputs/compiler.h"
#include "fuzz/inputs/lake_project.h"
#include "fuzz/inputs/lookup.h"
#include "fuzz/support/text.h"
#include "kernel/io/input.h"
#include "kernel/io/olean/reader.h"
#include "kernel/io/olean/search_path.h"
#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

namespace fs = std::filesystem;

bool is_lean_source(const std::string& operand) {
  return operand.ends_with(".lean") && is_file(operand);
}

// Exports are told apart by name here, so that reading one never waits for a search.
bool may_import(const std::string& operand) {
  return is_lean_source(operand) || io::olean::names_modules(operand) ||
         fs::path(operand).filename().native().find(".olean") != std::string::npos;
}

[[noreturn]] void refuse(const std::string& operand, std::string_view cause) {
  io::fail_at(operand, InputError::Kind::unreadable, cause);
}

void append(std::vector<std::string>& list, const std::vector<fs::path>& paths) {
  list.insert(list.end(), paths.begin(), paths.end());
}

std::vector<std::string> relative_to(const fs::path& root, const std::vector<fs::path>& paths) {
  std::vector<std::string> shown;
  for (const fs::path& path : paths) shown.push_back(path.lexically_relative(root));
  return shown;
}

}  // namespace

std::vector<std::string> SourceGaps::sentences() const {
  std::vector<std::string> sentences;
  const auto add = [&](const std::vector<std::string>& files, std::string_view pattern) {
    if (files.empty()) return;
    const std::string more = files.size() == 1 ? "" : fmt::format(" and {} more", files.size() - 1);
    sentences.push_back(fmt::format(fmt::runtime(pattern), printable(files.front()) + more));
  };
  add(changed, "This is about the last `lake build`, which is older than {}.");
  add(unbuilt, "It leaves out {}, which `lake build` has not built.");
  add(deleted, "It includes what was built from {}, now deleted; `lake clean` removes that.");
  add(without_examples, "Any `example` of {} could not be kept, and was not checked.");
  return sentences;
}

Inputs::Inputs(std::vector<std::string> operands, InputOptions options)
    : operands_(std::move(operands)), options_(std::move(options)) {
  for (const std::string& operand : operands_) {
    if (is_lean_source(operand) && !options_.compile) {
      io::fail_at(
          operand, InputError::Kind::unsupported,
          "this is Lean source, and compiling it runs whatever code it holds; --compile does "
          "that, so give it only for a file that you trust, or in a sandbox");
    }
    if (operands_.size() > 1 && !may_import(operand)) {
      refuse(operand, "several inputs must all be modules or Lean sources, and this is neither");
    }
  }
  if (!operands_.empty() && !may_import(operands_.front())) return;

  const bool is_by_path = !operands_.empty() && is_file(operands_.front());
  const fs::path folder = is_by_path ? real_path(operands_.front()).parent_path() : ".";
  std::optional<LakeProject> project = LakeProject::around(folder);
  if (!project) project = LakeProject::around(".");
  if (operands_.empty()) take_project(project);
  find_libraries(project, project ? project->root() : folder);
  if (project) {
    std::vector<fs::path> changed = project->changed_sources();
    for (const std::string& operand : operands_) std::erase(changed, real_path(operand));
    gaps_.changed = relative_to(project->root(), changed);
  }
  if (std::any_of(operands_.begin(), operands_.end(), is_lean_source)) compile_sources(project);
}

Inputs::~Inputs() = default;

void Inputs::take_project(const std::optional<LakeProject>& project) {
  if (!project) {
    throw InputError(InputError::Kind::unreadable,
                     "FILE is required, since this folder is not in a Lake project");
  }
  if (files_below(project->library(), ".olean").empty()) {
    refuse(project->root(), "this Lake project has no compiled module; run `lake build` first");
  }
  operands_.push_back(project->library());
  gaps_.unbuilt = relative_to(project->root(), project->unbuilt_sources());
  gaps_.deleted = relative_to(project->root(), project->deleted_sources());
}

void Inputs::find_libraries(const std::optional<LakeProject>& project, const fs::path& folder) {
  // In a project, the search is that of `lake env`; but a LEAN_PATH that is set comes first.
  const bool is_first = project && environment_variable("LEAN_PATH").empty();
  std::vector<std::string>& folders = is_first ? options_.search_path : options_.fallback_path;
  if (project) append(folders, project->libraries());
  release_ = release_of_modules();
  toolchain_ = toolchain_at(options_.lean_prefix);
  if (!toolchain_ || (!release_.empty() && toolchain_->release() != release_)) {
    toolchain_ = find_toolchain(folder, release_);
  }
  if (toolchain_) folders.push_back(toolchain_->library());
}

std::string Inputs::release_of_modules() const {
  const std::string& first = operands_.front();
  if (is_file(first)) return release_of(first);
  std::vector<std::string> files = io::olean::SearchPath(options_).find_covered(first);
  if (files.empty()) files = io::olean::modules_in(first);
  return files.empty() ? "" : release_of(files.front());
}

void Inputs::compile_sources(const std::optional<LakeProject>& project) {
  if (!toolchain_) {
    refuse(operands_.front(),
           "there is no Lean to compile it with: put `lean` on the path, or set LEAN_SYSROOT");
  }
  Compiler::Setting setting{*toolchain_, {}, {}, options_.compile_time};
  std::vector<std::string> lists = options_.search_path;
  lists.push_back(environment_variable("LEAN_PATH"));
  lists.insert(lists.end(), options_.fallback_path.begin(), options_.fallback_path.end());
  for (const std::string& list : lists) {
    for (const std::string_view folder : split(list, ':')) {
      if (!folder.empty()) setting.libraries.emplace_back(folder);
    }
  }
  if (project) setting.source_folders = project->source_folders();
  compiler_ = std::make_unique<Compiler>(std::move(setting));
  for (std::string& operand : operands_) {
    if (is_lean_source(operand)) operand = compiler_->compile(operand);
  }
  // They go first, since the first of two modules keeps a name that both declare.
  const std::vector<fs::path> written = compiler_->written_modules();
  operands_.insert(operands_.begin(), written.begin(), written.end());
  options_.search_path.clear();
  append(options_.search_path, compiler_->search_path());
  append(gaps_.without_examples, compiler_->without_examples());
}

std::unique_ptr<DeclarationSource> Inputs::open(TermStore& terms) const {
  try {
    return operands_.size() == 1 ? io::open_input(terms, operands_.front(), options_)
                                 : io::open_modules(terms, operands_, options_);
  } catch (const InputError& error) {
    if (error.kind() != InputError::Kind::unreadable || toolchain_ || release_.empty()) throw;
    throw InputError(error.kind(), fmt::format("{}\nnote: it was compiled by Lean {}, and no such "
                                               "toolchain was found; LEAN_SYSROOT can name one",
                                               error.what(), printable(release_)));
  }
}

Document Inputs::read(TermStore& terms) const {
  Document document;
  document.read(*open(terms));
  return document;
}

std::string name_of_inputs(const std::vector<std::string>& operands) {
  if (!operands.empty()) return joined(operands, " ");
  const std::optional<LakeProject> project = LakeProject::around(".");
  return project ? project->root().native() : ".";
}

}  // namespace leantwin::fuzz
