#include "kernel/io/olean/linker.h"

#include <fmt/core.h>

#include <algorithm>

#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/print.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::olean {
namespace {

constexpr std::string_view kNotImported = "not imported";

const Definition* as_theorem(const Declaration& declaration) {
  const auto* definition = std::get_if<Definition>(&declaration);
  return definition != nullptr && definition->kind == DefinitionKind::theorem ? definition
                                                                              : nullptr;
}

bool state_one_theorem(const Declaration& left, const Declaration& right) {
  const Definition* first = as_theorem(left);
  const Definition* second = as_theorem(right);
  return first != nullptr && second != nullptr &&
         first->signature.level_params == second->signature.level_params &&
         alpha_equal(first->signature.type, second->signature.type);
}

// An example, which may not rest on the theorem that it repeats.
Declaration as_second_proof(TermStore& terms, const Declaration& theorem) {
  const Name name = name_of(theorem);
  Declaration result = renamed(terms, theorem, {{name, terms.name(name, kNotImported)}});
  auto& example = std::get<Definition>(result);
  example.kind = DefinitionKind::example;
  example.signature.name = name;
  return result;
}

}  // namespace

std::optional<Declaration> Linker::link(ModuleId module, Standing standing,
                                        SortedDeclaration sorted) {
  Declaration declaration = std::move(sorted.declaration);
  const std::vector<Name> own = declared_names(terms_, declaration);
  if (const Renaming foreign = foreign_names(module, sorted.dependencies, own); !foreign.empty()) {
    declaration = renamed(terms_, std::move(declaration), foreign);
    refuse_implicit_use(module, declaration, foreign);
  }
  if (std::all_of(own.begin(), own.end(), [&](Name name) { return holders_of(name).empty(); })) {
    record(module, own, declaration, {});
    return declaration;
  }

  const std::optional<ModuleId> other = find_conflict(module, own);
  const Holder* twin = find_twin(module, declaration);
  if (twin != nullptr && (!other || as_theorem(declaration) != nullptr)) {
    share(module, own, twin->declaration);
    if (standing == Standing::trusted || as_theorem(declaration) == nullptr) return std::nullopt;
    return as_second_proof(terms_, declaration);
  }
  if (other) {
    if (standing == Standing::checked) return declaration;  // a checker rejects the repeated name
    fail_at(graph_.path(module), InputError::Kind::malformed,
            fmt::format("it declares {}, and so does {}", to_string(name_of(declaration)),
                        printable(graph_.path(*other))));
  }
  const Renaming apart = names_apart(module, own);
  record(module, own, declaration, apart);
  declaration = renamed(terms_, std::move(declaration), apart);
  refuse_implicit_use(module, declaration, apart);
  return declaration;
}

std::span<const Linker::Holder> Linker::holders_of(Name name) const {
  const auto found = holders_.find(name);
  return found == holders_.end() ? std::span<const Holder>() : found->second;
}

Renaming Linker::foreign_names(ModuleId module, const std::vector<Name>& used,
                               const std::vector<Name>& own) {
  Renaming renaming;
  for (const Name name : used) {
    const std::span<const Holder> holders = holders_of(name);
    if (holders.empty()) continue;
    const auto visible = std::find_if(holders.begin(), holders.end(), [&](const Holder& holder) {
      return graph_.sees(module, holder.module);
    });
    const Name linked =
        visible != holders.end() ? visible->linked_name : terms_.name(name, kNotImported);
    if (linked != name) renaming.emplace(name, linked);
  }
  for (const Name name : own) renaming.erase(name);
  return renaming;
}

// Literals and quotients know `Nat`, `Eq` and others by name, so no renaming reaches them.
void Linker::refuse_implicit_use(ModuleId module, const Declaration& declaration,
                                 const Renaming& renaming) {
  for (const Name name : dependencies(terms_, declaration)) {
    if (!renaming.contains(name)) continue;
    fail_at(graph_.path(module), InputError::Kind::unsupported,
            fmt::format("it does not share {} with {}; check each of the two by itself",
                        to_string(name), printable(graph_.path(holders_of(name).front().module))));
  }
}

const Linker::Holder* Linker::find_twin(ModuleId module, const Declaration& declaration) {
  const Holder* twin = nullptr;
  for (const Holder& holder : holders_of(name_of(declaration))) {
    if (holder.module == module) return nullptr;
    const bool is_same_theorem = state_one_theorem(*holder.declaration, declaration);
    if (graph_.meet(holder.module, module)) return is_same_theorem ? &holder : nullptr;
    if (twin != nullptr) continue;
    if (is_same_theorem || same_declaration(terms_, *holder.declaration, declaration))
      twin = &holder;
  }
  return twin;
}

std::optional<ModuleId> Linker::find_conflict(ModuleId module, const std::vector<Name>& own) const {
  for (const Name name : own) {
    for (const Holder& holder : holders_of(name)) {
      if (graph_.meet(holder.module, module)) return holder.module;
    }
  }
  return std::nullopt;
}

// `T.«in lib/A.olean»` for `T`, and `T.«in lib/A.olean».rec` for `T.rec`.
Renaming Linker::names_apart(ModuleId module, const std::vector<Name>& own) {
  const std::string suffix = "in " + printable(graph_.path(module));
  Renaming renaming;
  for (const Name name : own) {
    const auto owner = name.is_string() && name.text().starts_with("rec")
                           ? renaming.find(name.prefix())
                           : renaming.end();
    renaming.emplace(name, owner == renaming.end() ? terms_.name(name, suffix)
                                                   : terms_.name(owner->second, name.text()));
  }
  return renaming;
}

void Linker::share(ModuleId module, const std::vector<Name>& own, const Declaration* earlier) {
  for (const Name name : own) {
    std::vector<Holder>& holders = holders_[name];
    const auto shared = std::find_if(holders.begin(), holders.end(),
                                     [&](const Holder& it) { return it.declaration == earlier; });
    holders.push_back({module, shared->linked_name, earlier});
  }
}

void Linker::record(ModuleId module, const std::vector<Name>& own, const Declaration& declaration,
                    const Renaming& renaming) {
  const Declaration& kept = declarations_.emplace_back(declaration);
  for (const Name name : own) {
    holders_[name].push_back({module, renaming.empty() ? name : renaming.at(name), &kept});
  }
}

}  // namespace leantwin::io::olean
