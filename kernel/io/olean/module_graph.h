#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "kernel/io/olean/image.h"
#include "kernel/io/olean/search_path.h"
#include "kernel/io/options.h"
#include "kernel/term/store.h"

namespace leantwin::io::olean {

// A place in dependency order: a module comes after all that it imports.
enum class ModuleId : std::size_t {};

// The modules that were asked for, and all that they import. Methods throw InputError.
class ModuleGraph {
 public:
  ModuleGraph(TermStore& terms, SearchPath search, const InputLimits& limits)
      : terms_(terms), search_(std::move(search)), limits_(limits) {}

  // With `bytes`, the file at `path` is not read.
  void request(const std::string& path, std::optional<std::string> bytes = std::nullopt);

  [[nodiscard]] std::size_t size() const { return modules_.size(); }
  [[nodiscard]] const std::string& path(ModuleId module) const { return at(module).path; }
  [[nodiscard]] bool is_requested(ModuleId module) const { return at(module).is_requested; }

  // Whether `user` is `used`, or imports it, directly or not.
  [[nodiscard]] bool sees(ModuleId user, ModuleId used) const;
  // Whether any module sees both.
  [[nodiscard]] bool meet(ModuleId left, ModuleId right) const;

  // With the private part, if it has one.
  [[nodiscard]] Image load(ModuleId module) const;

 private:
  struct Module {
    std::string path;
    std::optional<std::string> bytes;
    std::vector<bool> seen{};  // by earlier module
    bool is_requested = false;
  };

  [[nodiscard]] const Module& at(ModuleId module) const {
    return modules_[static_cast<std::size_t>(module)];
  }
  [[nodiscard]] std::string read_file(const std::string& path) const;
  [[nodiscard]] Image public_part(const Module& module) const;
  ModuleId add(Module module);
  std::vector<ModuleId> add_imports(const Module& module);

  TermStore& terms_;
  SearchPath search_;
  InputLimits limits_;
  std::vector<Module> modules_;
  std::unordered_map<std::string, std::optional<ModuleId>> by_file_;  // no id while it is added
  std::unordered_map<Name, ModuleId> by_name_;
};

}  // namespace leantwin::io::olean
