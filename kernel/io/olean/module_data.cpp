#include "kernel/io/olean/module_data.h"

#include <unordered_map>
#include <utility>

#include "kernel/io/olean/constant_reader.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/stack.h"

namespace leantwin::io::olean {
namespace {

// Imports, the constants' names, the constants, and two fields that only the elaborator reads.
Object module_root(const Image& image) {
  return image.object(image.root(), "a module").expect(5);
}

class DependencySort {
 public:
  DependencySort(Image& image, TermStore& terms, const InputLimits& limits)
      : terms_(terms), reader_(image, terms, limits) {
    const Object root = module_root(image);
    form_groups(reader_.constants(root[1], root[2]));
  }

  std::vector<SortedDeclaration> run(const std::function<bool(Name)>& wanted) && {
    for (Group& group : groups_) {
      for (const Constant& constant : group.members) {
        if (wanted(constant.name)) visit(group);
      }
    }
    return std::move(sorted_);
  }

 private:
  // Constants that are declared together.
  struct Group {
    std::vector<Constant> members;
    bool visited = false;
  };

  void form_groups(const std::vector<Constant>& constants) {
    std::unordered_map<Name, Name> block_of_type;
    for (const Constant& constant : constants) {
      if (constant.kind != ConstantKind::inductive) continue;
      block_of_type.try_emplace(constant.name, reader_.leader(constant));
    }
    std::unordered_map<Name, std::size_t> blocks;
    std::unordered_map<Name, std::size_t> definitions;
    std::unordered_map<Name, std::size_t> quotients;
    for (const Constant& constant : constants) {
      Name leader = constant.kind == ConstantKind::quotient ? Name() : reader_.leader(constant);
      if (constant.kind == ConstantKind::constructor && block_of_type.contains(leader)) {
        leader = block_of_type[leader];
      }
      auto& family = constant.kind >= ConstantKind::inductive  ? blocks
                     : constant.kind == ConstantKind::quotient ? quotients
                                                               : definitions;
      const std::size_t group = family.try_emplace(leader, groups_.size()).first->second;
      if (group == groups_.size()) groups_.emplace_back();
      groups_[group].members.push_back(constant);
      group_of_.try_emplace(constant.name, group);
    }
  }

  void visit(Group& group) {
    if (std::exchange(group.visited, true)) return;
    std::vector<SortedDeclaration> own;
    for (Declaration& declaration : reader_.declarations(group.members)) {
      std::vector<Name> needed = dependencies(terms_, declaration);
      for (const Name name : needed) {
        const auto found = group_of_.find(name);
        if (found != group_of_.end()) deep([&] { visit(groups_[found->second]); });
      }
      own.push_back({std::move(declaration), std::move(needed)});
    }
    std::move(own.begin(), own.end(), std::back_inserter(sorted_));
  }

  TermStore& terms_;
  ConstantReader reader_;
  std::vector<Group> groups_;
  std::unordered_map<Name, std::size_t> group_of_;
  std::vector<SortedDeclaration> sorted_;
};

}  // namespace

bool has_private_part(const Image& image) {
  const Object root = module_root(image);
  return !root.unboxed().empty() && root.flag(0);
}

std::vector<Name> imports_of(Image& image, TermStore& terms) {
  TermReader reader(image, terms, {});
  std::vector<Name> names;
  for (const Ref import : image.array(module_root(image)[0])) {
    names.push_back(reader.name(image.object(import, "an import")[0]));
  }
  return names;
}

std::vector<SortedDeclaration> declarations_of(Image& image, TermStore& terms,
                                               const InputLimits& limits,
                                               const std::function<bool(Name)>& wanted) {
  return DependencySort(image, terms, limits).run(wanted);
}

}  // namespace leantwin::io::olean
