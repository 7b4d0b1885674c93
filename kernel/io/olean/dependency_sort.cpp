#include "kernel/io/olean/dependency_sort.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "kernel/io/olean/public_part.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/stack.h"

namespace leantwin::io::olean {
namespace {

class DependencySort {
 public:
  DependencySort(ModuleData& module, TermStore& terms)
      : terms_(terms),
        module_(module),
        constants_(module.constants(Part::whole)),
        public_part_(module, constants_) {
    form_groups();
  }

  std::vector<Group> run(const std::function<bool(Name)>& wanted) && {
    for (Unread& group : groups_) {
      for (const Constant& constant : group.members) {
        if (wanted(constant.name)) visit(group);
      }
    }
    return std::move(sorted_);
  }

 private:
  struct Unread {
    std::vector<Constant> members;
    bool visited = false;
  };

  void form_groups() {
    ConstantReader& reader = module_.reader();
    std::unordered_map<Name, Name> block_of_type;
    for (const Constant& constant : constants_) {
      if (constant.kind != ConstantKind::inductive) continue;
      block_of_type.try_emplace(constant.name, reader.leader(constant));
    }
    std::unordered_map<Name, std::size_t> blocks;
    std::unordered_map<Name, std::size_t> definitions;
    std::unordered_map<Name, std::size_t> unsafe_definitions;
    std::unordered_map<Name, std::size_t> quotients;
    for (const Constant& constant : constants_) {
      Name leader = constant.kind == ConstantKind::quotient ? Name() : reader.leader(constant);
      if (constant.kind == ConstantKind::constructor && block_of_type.contains(leader)) {
        leader = block_of_type[leader];
      }
      auto& family = constant.kind >= ConstantKind::inductive  ? blocks
                     : constant.kind == ConstantKind::quotient ? quotients
                     : is_safe(constant)                       ? definitions
                                                               : unsafe_definitions;
      const std::size_t group = family.try_emplace(leader, groups_.size()).first->second;
      if (group == groups_.size()) groups_.emplace_back();
      groups_[group].members.push_back(constant);
      group_of_.try_emplace(constant.name, group);
    }
  }

  void visit(Unread& unread) {
    if (std::exchange(unread.visited, true)) return;
    Group group{module_.reader().declarations(unread.members)};
    for (const Declaration& declaration : group.declarations) {
      std::ranges::copy(dependencies(terms_, declaration), std::back_inserter(group.dependencies));
    }
    for (const Constant& constant : unread.members) {
      group.members.push_back({constant.name, public_part_.exports(constant)});
    }
    for (const Name name : group.dependencies) {
      const auto found = group_of_.find(name);
      if (found != group_of_.end()) deep([&] { visit(groups_[found->second]); });
    }
    sorted_.push_back(std::move(group));
  }

  TermStore& terms_;
  ModuleData& module_;
  std::vector<Constant> constants_;
  PublicPart public_part_;
  std::vector<Unread> groups_;
  std::unordered_map<Name, std::size_t> group_of_;
  std::vector<Group> sorted_;
};

}  // namespace

std::vector<Group> sorted_groups(ModuleData& module, TermStore& terms,
                                 const std::function<bool(Name)>& wanted) {
  return DependencySort(module, terms).run(wanted);
}

}  // namespace leantwin::io::olean
