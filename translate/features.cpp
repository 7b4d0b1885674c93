#include "translate/features.h"

#include <algorithm>
#include <string>

namespace leantwin::translate {
namespace {

using Flag = std::optional<bool> Features::*;

void demand(bool condition, const InductiveType& type, std::string_view complaint) {
  if (condition) return;
  throw Refusal{Reason::bad_feature_flag,
                to_string(type.signature.name) + " " + std::string(complaint)};
}

// A flag on which the types of a block must agree.
std::optional<bool> shared_flag(const InductiveBlock& block, Flag flag, std::string_view name) {
  std::optional<bool> shared;
  for (const InductiveType& type : block.types) {
    const std::optional<bool> own = type.features.*flag;
    demand(!own || !shared || own == shared, type,
           "differs from its block in " + std::string(name));
    if (own) shared = own;
  }
  return shared;
}

bool states_projections(const Workspace& workspace, const spec::Member& occurrence) {
  const spec::Terms& terms = workspace.theory.terms();
  const spec::Symbol container = terms.symbol(spec::head_of(terms, occurrence.head));
  return std::ranges::any_of(workspace.origins.stated<InductiveBlock>(container).types,
                             [&](const InductiveType& type) {
                               return workspace.symbols.of(type.signature.name) == container &&
                                      type.features.projections == true;
                             });
}

void check_impredicative(const Workspace& workspace, const InductiveType& type,
                         const spec::Block& derived) {
  demand(derived.is_proposition, type,
         "cannot be impredicative, as it is not always a proposition");
  demand(type.features.large_elim != true, type, "cannot be impredicative and eliminate into data");
  demand(type.features.projections != true && type.features.eta != true, type,
         "cannot be impredicative and have projections");
  for (const spec::Member& occurrence : std::span(derived.members).subspan(derived.num_types)) {
    demand(!states_projections(workspace, occurrence), type,
           "cannot be impredicative and be nested in a type with projections");
  }
}

}  // namespace

void ask_for_features(const InductiveBlock& block, spec::VInductDecl& declaration) {
  declaration.wants_impredicativity =
      shared_flag(block, &Features::impredicative, "isImpredicative").value_or(true);
  if (const std::optional<bool> is_large =
          shared_flag(block, &Features::large_elim, "hasLargeElim"))
    declaration.elimination = *is_large ? spec::Elimination::by_levels : spec::Elimination::small;
}

std::vector<spec::Uses> check_features(const Workspace& workspace, const InductiveBlock& block,
                                       const spec::Block& derived) {
  std::vector<spec::Uses> all;
  for (const InductiveType& type : block.types) {
    const Features& flags = type.features;
    const spec::Member& member = derived.members[all.size()];
    const bool has_projections = flags.projections.value_or(true);
    const spec::Uses uses{
        flags.k.value_or(true) && spec::has_k(derived), has_projections,
        flags.eta.value_or(true) && has_projections && spec::has_eta(derived, all.size())};
    if (flags.impredicative == true) check_impredicative(workspace, type, derived);
    demand(flags.k != true || uses.k, type, "cannot have K-like reduction");
    demand(flags.projections != true || (member.cases.size() == 1 && member.indices.empty()), type,
           "cannot have projections, which need one constructor and no index");
    demand(flags.eta != true || uses.eta, type,
           "cannot have eta, which needs projections and no recursion");
    if (flags.large_elim == true) {
      demand(derived.allows_large_elimination, type, "cannot eliminate into data");
      demand(!derived.may_be_proposition || member.cases.empty() || uses.k || uses.eta, type,
             "may be a proposition, so it needs K or eta to eliminate into data");
    }
    all.push_back(uses);
  }
  return all;
}

bool has_rules(const InductiveBlock& block) {
  return std::ranges::none_of(
      block.types, [](const InductiveType& type) { return type.features.large_elim == false; });
}

}  // namespace leantwin::translate
