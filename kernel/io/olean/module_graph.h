#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "kernel/io/olean/module_data.h"
#include "kernel/io/olean/search_path.h"

namespace leantwin::io::olean {

// A place in dependency order: a module comes after all that it imports.
enum class ModuleId : std::uint32_t {};

class ModuleSet {
 public:
  void insert(ModuleId module);
  void merge(const ModuleSet& other);
  [[nodiscard]] bool contains(ModuleId module) const;

 private:
  static constexpr std::size_t kBits = 64;
  std::vector<std::uint64_t> words_;
};

// The modules that were asked for, and all that they import. Methods throw InputError.
class ModuleGraph {
 public:
  ModuleGraph(TermStore& terms, SearchPath search, ReadOptions options)
      : terms_(terms), search_(std::move(search)), options_(std::move(options)) {}

  // With `file`, nothing is read from `path`.
  void request(const std::string& path, std::optional<PartFile> file = std::nullopt);

  [[nodiscard]] std::vector<ModuleId> all() const;
  [[nodiscard]] const std::string& path(ModuleId module) const { return at(module).path; }
  [[nodiscard]] Name name(ModuleId module) const;
  // Whether its constants are checked. Those of the others are trusted.
  [[nodiscard]] bool is_checked(ModuleId module) const {
    return options_.fresh || at(module).is_requested;
  }

  // The part of `used` that Lean loads when it compiles `user`, if any. A module has itself whole.
  [[nodiscard]] std::optional<Part> part_seen(ModuleId user, ModuleId used) const;

  // With all its parts, which must have the same imports.
  [[nodiscard]] std::unique_ptr<ModuleData> open(ModuleId module) const;
  // For a `meta import`, Lean takes constants from the compiler's file too. It never writes any.
  void refuse_constants_in_code(ModuleId module) const;

 private:
  struct Module {
    std::string path;
    std::optional<PartFile> file{};
    Name imported_as{};
    bool is_requested = false;
    bool is_in_module_system = false;
    // Each of these has the module itself.
    ModuleSet reached{};    // by any chain of imports
    ModuleSet passed_on{};  // by a chain of public imports
    ModuleSet opened{};     // by a chain of `import all`
    ModuleSet seen{};       // what the imports of an opened module pass on
  };

  [[nodiscard]] const Module& at(ModuleId module) const {
    return modules_[static_cast<std::size_t>(module)];
  }
  [[nodiscard]] Image public_part(const Module& module) const;
  ModuleId add(Module module);
  ModuleId imported(const Module& user, Name name);

  TermStore& terms_;
  SearchPath search_;
  ReadOptions options_;
  std::vector<Module> modules_;
  std::unordered_map<std::string, std::optional<ModuleId>> by_file_;  // no id while it is added
  std::unordered_map<Name, ModuleId> by_name_;
};

}  // namespace leantwin::io::olean
