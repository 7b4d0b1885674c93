#include "kernel/io/olean/linker.h"

#include <fmt/core.h>

#include <algorithm>

#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/print.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::olean {
namespace {

const Definition* as_theorem(const std::vector<Declaration>& group) {
  const auto* definition = group.size() == 1 ? std::get_if<Definition>(group.data()) : nullptr;
  return definition != nullptr && definition->kind == DefinitionKind::theorem ? definition
                                                                              : nullptr;
}

bool state_one_theorem(const Definition* first, const Definition* second) {
  return first != nullptr && second != nullptr &&
         first->signature.level_params == second->signature.level_params &&
         alpha_equal(first->signature.type, second->signature.type);
}

bool lists(const Group& group, Name name) {
  return std::ranges::find(group.members, name, &Group::Member::name) != group.members.end();
}

}  // namespace

Linker::Linker(TermStore& terms, const ModuleGraph& graph, const NameIndex& index,
               std::span<const Clash> clashes, bool last_proof_only)
    : terms_(terms), graph_(graph), index_(index), last_proof_only_(last_proof_only) {
  for (const Clash& clash : clashes) clashes_.emplace(clash.name, clash);
}

Linker::Linked Linker::link(ModuleId module, Group group) {
  require_one_string_head(module, group);
  rename(module, group.declarations, foreign_names(module, group));
  if (has_clash(module, group)) return {std::move(group.declarations)};  // a checker rejects it
  if (const Declarations* twin = find_twin(module, group)) {
    share(module, group, twin);
    if (!last_proof_only_ || as_theorem(*twin) == nullptr) return {};
    const Name name = group.members.front().name;
    rename(module, group.declarations, {{name, holders_of(name).back().linked_name}});
    return {std::move(group.declarations), true};
  }

  std::vector<Name> own;
  for (const Declaration& declaration : group.declarations) {
    std::ranges::copy(declared_names(terms_, declaration), std::back_inserter(own));
  }
  Renaming apart;
  if (std::ranges::any_of(own, [&](Name name) { return must_give_way(module, name); })) {
    apart = names_apart(module, own);
  }
  for (const Name name : own) taken_.insert(apart.empty() ? name : apart.at(name));
  record(module, group, apart);
  rename(module, group.declarations, apart);
  return {std::move(group.declarations)};
}

std::span<const Linker::Holder> Linker::holders_of(Name name) const {
  const auto found = holders_.find(name);
  return found == holders_.end() ? std::span<const Holder>() : found->second;
}

// A module's own constant, or else as Lean merges them: a theorem before an axiom, and the last.
const Linker::Holder* Linker::resolve(ModuleId module, Name name) const {
  const auto rank = [&](const Holder& it) { return std::pair(it.module == module, it.is_theorem); };
  const Holder* best = nullptr;
  for (const Holder& holder : holders_of(name)) {
    const std::optional<Part> part = graph_.part_seen(module, holder.module);
    const bool is_seen = part == Part::whole || (part && holder.is_exported);
    if (is_seen && (best == nullptr || rank(holder) >= rank(*best))) best = &holder;
  }
  return best;
}

// Checkers derive the recursors that a block leaves out.
bool Linker::is_taken(Name name) const {
  const std::optional<Name> owner = nested_recursor_owner(name);
  return taken_.contains(name) || (owner && taken_.contains(*owner));
}

bool Linker::is_free(Name name) const {
  return !taken_.contains(name) && index_.modules_listing(name).empty();
}

Name Linker::undeclared(Name name) {
  std::string suffix = "not imported";
  while (!is_free(terms_.name(name, suffix))) suffix += '\'';
  return terms_.name(name, suffix);
}

Renaming Linker::foreign_names(ModuleId module, const Group& group) {
  Renaming renaming;
  for (const Name name : group.dependencies) {
    const Holder* holder = resolve(module, name);
    if (holder != nullptr ? holder->linked_name == name : !is_taken(name)) continue;
    if (lists(group, name) || is_irrelevant(module, group.declarations, name)) continue;
    renaming.emplace(name, holder != nullptr ? holder->linked_name : undeclared(name));
  }
  return renaming;
}

// A literal that comes before any `String.ofList` makes all later ones stand for `String.mk`. That
// must not reach a module which does not import the first.
void Linker::require_one_string_head(ModuleId module, const Group& group) {
  const Name of_list = terms_.name("String.ofList");
  const bool has_of_list = resolve(module, of_list) != nullptr;
  if (has_of_list != first_without_of_list_.has_value() ||
      std::ranges::count(group.dependencies, of_list) == 0)
    return;
  if (!has_of_list) {
    if (!lists(group, of_list)) first_without_of_list_ = module;
  } else if (module != *first_without_of_list_ &&
             !graph_.part_seen(module, *first_without_of_list_)) {
    fail_at(graph_.path(module), InputError::Kind::unsupported,
            fmt::format("its string literals do not mean what those of {} do; check each by itself",
                        graph_.path(*first_without_of_list_)));
  }
}

// Where there is a `String.ofList`, no literal stands for `String.mk`.
bool Linker::is_irrelevant(ModuleId module, const Declarations& group, Name name) {
  if (!name.is("String.mk") || resolve(module, terms_.name("String.ofList")) == nullptr) {
    return false;
  }
  bool is_named = false;
  for (const Declaration& declaration : group) {
    for_each_node(stated_terms(declaration), [&](Expr term) {
      is_named |= (term.is(ExprKind::constant) || term.is(ExprKind::proj)) && term.name() == name;
      return !is_named;
    });
  }
  return !is_named;
}

// Literals and quotients know `Nat`, `Eq` and others by name, so no renaming reaches them.
void Linker::rename(ModuleId module, Declarations& group, const Renaming& renaming) {
  if (renaming.empty()) return;
  for (Declaration& declaration : group) {
    declaration = renamed(terms_, std::move(declaration), renaming);
    for (const Name name : dependencies(terms_, declaration)) {
      if (!renaming.contains(name) || is_irrelevant(module, {declaration}, name)) continue;
      // What was renamed may now have the name that another had.
      if (std::ranges::any_of(renaming, [&](auto& it) { return it.second == name; })) continue;
      fail_at(graph_.path(module), InputError::Kind::unsupported,
              fmt::format("it does not share {} with another of the modules; check each by itself",
                          to_string(name)));
    }
  }
}

// Throws where a checker would not see the name twice.
bool Linker::has_clash(ModuleId module, const Group& group) const {
  return std::ranges::any_of(group.members, [&](const Group::Member& member) {
    std::optional<Clash> clash;
    for (auto [at, end] = clashes_.equal_range(member.name); at != end; ++at) {
      if (at->second.later == module) clash = at->second;
    }
    const std::span<const Holder> holders = holders_of(member.name);
    if (!holders.empty() && holders.back().module == module) clash = {member.name, module, module};
    if (clash && !taken_.contains(member.name)) refuse(graph_, *clash);
    return clash.has_value();
  });
}

// What must be checked never gives way to what is trusted.
const Linker::Declarations* Linker::find_twin(ModuleId module, const Group& group) const {
  for (const Holder& holder : holders_of(group.members.front().name)) {
    if (holder.group == nullptr) continue;
    if (last_proof_only_ &&
        state_one_theorem(as_theorem(*holder.group), as_theorem(group.declarations))) {
      return holder.group;
    }
    if ((graph_.is_checked(holder.module) || !graph_.is_checked(module)) &&
        std::ranges::equal(*holder.group, group.declarations, same_declaration)) {
      return holder.group;
    }
  }
  return nullptr;
}

// An import leaves a name to a module that is checked, since reports speak of that one.
bool Linker::must_give_way(ModuleId module, Name name) const {
  if (taken_.contains(name)) return true;
  if (graph_.is_checked(module) || last_proof_only_ || clashes_.contains(name)) return false;
  return std::ranges::any_of(index_.modules_listing(name),
                             [&](ModuleId other) { return graph_.is_checked(other); });
}

// `T.«in lib/A.olean»` for `T`, and `T.«in lib/A.olean».rec` for `T.rec`.
Renaming Linker::names_apart(ModuleId module, const std::vector<Name>& own) {
  for (std::string suffix = "in " + printable(graph_.path(module));; suffix += '\'') {
    Renaming renaming;
    for (const Name name : own) {
      const bool is_recursor =
          name.is_string() && (name.text() == "rec" || nested_recursor_owner(name));
      const auto owner = is_recursor ? renaming.find(name.prefix()) : renaming.end();
      renaming.emplace(name, owner == renaming.end() ? terms_.name(name, suffix)
                                                     : terms_.name(owner->second, name.text()));
    }
    if (std::ranges::all_of(renaming, [&](auto& it) { return is_free(it.second); }))
      return renaming;
  }
}

void Linker::share(ModuleId module, const Group& group, const Declarations* twin) {
  for (const auto [name, is_exported] : group.members) {
    std::vector<Holder>& holders = holders_[name];
    Holder shared = *std::ranges::find(holders, twin, &Holder::group);
    shared.module = module;
    shared.is_exported = is_exported;
    holders.push_back(shared);
  }
}

void Linker::record(ModuleId module, const Group& group, const Renaming& apart) {
  const Declarations* kept = index_.is_repeated(group.members.front().name)
                                 ? &repeated_groups_.emplace_back(group.declarations)
                                 : nullptr;
  for (const auto [name, is_exported] : group.members) {
    holders_[name].push_back({module, apart.empty() ? name : apart.at(name), is_exported,
                              as_theorem(group.declarations) != nullptr, kept});
  }
}

}  // namespace leantwin::io::olean
