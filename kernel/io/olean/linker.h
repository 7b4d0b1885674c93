#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_map>
#include <vector>

#include "kernel/io/olean/module_data.h"
#include "kernel/io/olean/module_graph.h"
#include "kernel/io/olean/renaming.h"

namespace leantwin::io::olean {

enum class Standing : std::uint8_t { checked, trusted };

// Puts the declarations of many modules in one environment, so that each is judged as it would be
// on top of its own imports:
// - Lean lets two modules prove one theorem. The second proof becomes an example.
// - Modules that no module imports together may reuse a name, as programs do `main`. An equal
//   declaration is dropped, and a different one is renamed.
// - A constant of a module that is not imported gets a name that nothing declares.
class Linker {
 public:
  Linker(TermStore& terms, const ModuleGraph& graph) : terms_(terms), graph_(graph) {}

  // Call it in dependency order. Nothing means that the environment has this already.
  std::optional<Declaration> link(ModuleId module, Standing standing, SortedDeclaration sorted);

 private:
  struct Holder {
    ModuleId module;
    Name linked_name;
    const Declaration* declaration;  // under its own names, and using linked ones
  };

  [[nodiscard]] std::span<const Holder> holders_of(Name name) const;
  Renaming foreign_names(ModuleId module, const std::vector<Name>& used,
                         const std::vector<Name>& own);
  void refuse_implicit_use(ModuleId module, const Declaration& declaration,
                           const Renaming& renaming);
  [[nodiscard]] const Holder* find_twin(ModuleId module, const Declaration& declaration);
  [[nodiscard]] std::optional<ModuleId> find_conflict(ModuleId module,
                                                      const std::vector<Name>& own) const;
  Renaming names_apart(ModuleId module, const std::vector<Name>& own);
  void share(ModuleId module, const std::vector<Name>& own, const Declaration* earlier);
  void record(ModuleId module, const std::vector<Name>& own, const Declaration& declaration,
              const Renaming& renaming);

  TermStore& terms_;
  const ModuleGraph& graph_;
  std::deque<Declaration> declarations_;
  std::unordered_map<Name, std::vector<Holder>> holders_;
};

}  // namespace leantwin::io::olean
