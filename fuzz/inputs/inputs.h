// What the operands of a command stand for: files, modules, a Lake project, or Lean sources.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/inputs/toolchain.h"
#include "fuzz/support/document.h"
#include "kernel/io/options.h"

namespace leantwin::fuzz {

struct InputOptions : io::ReadOptions {
  bool compile = false;  // an operand may be a `.lean` file, whose code then runs
  std::chrono::milliseconds compile_time = std::chrono::minutes(10);
  std::string lean_prefix{};  // the toolchain, where the user has named one
};

// How the modules that are read may differ from the sources that the user has in mind.
struct SourceGaps {
  std::vector<std::string> changed{};           // since the project was built
  std::vector<std::string> unbuilt{};           // though the whole project was asked for
  std::vector<std::string> deleted{};           // though their modules are part of the project
  std::vector<std::string> without_examples{};  // see Compiler

  // One sentence for each kind that there is.
  [[nodiscard]] std::vector<std::string> sentences() const;
};

class Compiler;
class LakeProject;

// The constructor finds and compiles; it and `open` throw InputError.
class Inputs {
 public:
  // Without an operand, it is the Lake project around the working directory. Several operands must
  // all be modules or sources.
  Inputs(std::vector<std::string> operands, InputOptions options);
  ~Inputs();
  Inputs(const Inputs&) = delete;
  Inputs& operator=(const Inputs&) = delete;

  // The source must not be read once this is gone.
  [[nodiscard]] std::unique_ptr<DeclarationSource> open(TermStore& terms) const;
  [[nodiscard]] Document read(TermStore& terms) const;

  // Nothing if none was needed or found.
  [[nodiscard]] const std::optional<Toolchain>& toolchain() const { return toolchain_; }
  [[nodiscard]] const SourceGaps& gaps() const { return gaps_; }
  // Whether they are modules that somebody else has compiled, and so have no examples.
  [[nodiscard]] bool is_precompiled() const { return !release_.empty(); }

 private:
  void take_project(const std::optional<LakeProject>& project);
  void find_libraries(const std::optional<LakeProject>& project,
                      const std::filesystem::path& folder);
  [[nodiscard]] std::string release_of_modules() const;
  void compile_sources(const std::optional<LakeProject>& project);

  std::vector<std::string> operands_;
  InputOptions options_;
  std::optional<Toolchain> toolchain_;
  std::string release_;  // of the modules, if they tell it
  SourceGaps gaps_;
  std::unique_ptr<Compiler> compiler_;
};

// How a report names them: the operands, or the project's folder.
std::string name_of_inputs(const std::vector<std::string>& operands);

}  // namespace leantwin::fuzz
