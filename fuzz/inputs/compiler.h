// Compiles Lean sources with a toolchain, and so runs whatever code they hold.
#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "fuzz/inputs/toolchain.h"
#include "fuzz/targets/shell.h"

namespace leantwin::fuzz {

// The modules lie in a temporary folder, which goes with this.
class Compiler {
 public:
  using Path = std::filesystem::path;

  struct Setting {
    Toolchain toolchain;
    std::vector<Path> libraries;       // of modules, in the order of search
    std::vector<Path> source_folders;  // a source below one is named by its path from there
    std::chrono::milliseconds time;    // for one source
  };

  explicit Compiler(Setting setting);
  ~Compiler();
  Compiler(const Compiler&) = delete;
  Compiler& operator=(const Compiler&) = delete;

  // Returns the module's file. An import that is in no library is first compiled from its source,
  // if that is near. Each `example` becomes a definition, named as `example@12` by its line. Throws
  // InputError: a source that does not compile is malformed.
  Path compile(const Path& source);

  // The modules that the sources' own code has written into its working directory. An exploit that
  // needs another prelude builds its environment by hand, and hands it over so.
  [[nodiscard]] std::vector<Path> written_modules() const;

  // Where Lean has looked for imports.
  [[nodiscard]] std::vector<Path> search_path() const;
  // The sources that compile only with their examples dropped, as Lean drops them.
  [[nodiscard]] const std::vector<Path>& without_examples() const { return without_examples_; }

 private:
  enum class Examples : bool { dropped, kept };

  Path compile(const Path& source, const Path& module, Examples examples);
  void compile_import(const Path& module, const Path& importer);
  [[nodiscard]] ShellResult run_lean(const std::vector<std::string>& arguments) const;

  Setting setting_;
  Path folder_;
  Path modules_ = folder_ / "modules";
  Path working_directory_ = folder_ / "work";
  Shell keeper_;                  // it runs nothing, and removes the folder if we die
  std::vector<Path> beside_;      // the folders of the sources
  std::map<Path, Path> sources_;  // by module
  std::vector<Path> without_examples_;
};

}  // namespace leantwin::fuzz
