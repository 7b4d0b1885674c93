#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "kernel/io/olean/clashes.h"
#include "kernel/io/olean/dependency_sort.h"
#include "kernel/io/olean/renaming.h"

namespace leantwin::io::olean {

// Puts the declarations of many modules in one environment, so that each is judged as it would be
// on top of its own imports:
// - Several modules may have a constant of one name. A copy that is equal to an earlier one is
//   dropped. Any other is renamed, and each module uses the copy that Lean would give it.
// - A constant that a module cannot see gets, in that module, a name that nothing declares.
// A name that is made up here is one that no module lists. Where a module mentions it all the
// same, it is a constant that this module cannot see.
class Linker {
 public:
  Linker(TermStore& terms, const ModuleGraph& graph, const NameIndex& index,
         std::span<const Clash> clashes, bool last_proof_only);

  struct Linked {
    std::vector<Declaration> declarations{};  // one for one, or none if they are there already
    bool is_another_proof = false;  // under `last_proof_only`: it has an earlier theorem's name
  };

  // Call it in dependency order.
  Linked link(ModuleId module, Group group);

 private:
  using Declarations = std::vector<Declaration>;

  // One module's constant.
  struct Holder {
    ModuleId module;
    Name linked_name;
    bool is_exported;
    bool is_theorem;
    const Declarations*
        group;  // under its own names and using linked ones; kept for repeated names
  };

  [[nodiscard]] std::span<const Holder> holders_of(Name name) const;
  [[nodiscard]] const Holder* resolve(ModuleId module, Name name) const;
  [[nodiscard]] bool is_taken(Name name) const;
  [[nodiscard]] bool is_free(Name name) const;
  Name undeclared(Name name);

  void require_one_string_head(ModuleId module, const Group& group);
  Renaming foreign_names(ModuleId module, const Group& group);
  [[nodiscard]] bool is_irrelevant(ModuleId module, const Declarations& group, Name name);
  void rename(ModuleId module, Declarations& group, const Renaming& renaming);

  [[nodiscard]] bool has_clash(ModuleId module, const Group& group) const;
  [[nodiscard]] const Declarations* find_twin(ModuleId module, const Group& group) const;
  [[nodiscard]] bool must_give_way(ModuleId module, Name name) const;
  Renaming names_apart(ModuleId module, const std::vector<Name>& own);
  void share(ModuleId module, const Group& group, const Declarations* twin);
  void record(ModuleId module, const Group& group, const Renaming& apart);

  TermStore& terms_;
  const ModuleGraph& graph_;
  const NameIndex& index_;
  bool last_proof_only_;
  std::optional<ModuleId> first_without_of_list_;  // of those with a string literal
  std::unordered_multimap<Name, Clash> clashes_;
  std::deque<Declarations> repeated_groups_;
  std::unordered_map<Name, std::vector<Holder>> holders_;  // by the name in the module
  std::unordered_set<Name> taken_;                         // all that the environment declares
};

}  // namespace leantwin::io::olean
