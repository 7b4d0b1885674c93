#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "kernel/io/olean/module_graph.h"

namespace leantwin::io::olean {

// Which modules list which names. Only the lists are read for it, not the constants.
class NameIndex {
 public:
  explicit NameIndex(const ModuleGraph& graph);

  // In dependency order.
  [[nodiscard]] std::span<const ModuleId> modules_listing(Name name) const;
  [[nodiscard]] std::span<const Name> names_in(ModuleId module) const {
    return names_[static_cast<std::size_t>(module)];
  }
  [[nodiscard]] bool is_repeated(Name name) const { return modules_listing(name).size() > 1; }

 private:
  static constexpr ModuleId kNone{UINT32_MAX};
  static constexpr ModuleId kSeveral{UINT32_MAX - 1};

  void add(ModuleId module, Name name);

  std::vector<std::vector<Name>> names_;
  std::vector<ModuleId> only_;  // by NameId
  std::unordered_map<Name, std::vector<ModuleId>> several_;
};

}  // namespace leantwin::io::olean
