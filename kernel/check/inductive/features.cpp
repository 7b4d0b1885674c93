// What a block may do beyond plain elimination into Prop: large elimination, K, projections and
// eta. Without the flags of format 3.2, it may do all that it could in Lean 4.33. A flag that is
// off withholds its feature, and one that is on must meet that format's conditions (D20).
#include <algorithm>
#include <string>

#include "kernel/check/inductive/choices.h"
#include "kernel/check/inductive/family.h"
#include "kernel/check/values/levels.h"

namespace leantwin::kernel {
namespace {

using Flag = std::optional<bool> Features::*;

// At most one way to build it, and nothing in it that its type does not show.
bool is_subsingleton(const Family& family) {
  const std::vector<Variant>& variants = family.members.front().variants;
  if (family.members.size() > 1 || variants.size() > 1) return false;
  if (variants.empty()) return true;
  const Variant& only = variants.front();
  const auto is_shown = [&](const Field& field) {
    return field.is_proof || std::find(only.indices.begin(), only.indices.end(), field.variable) !=
                                 only.indices.end();
  };
  return std::all_of(only.fields.begin(), only.fields.end(), is_shown) &&
         choose_large_elimination(family, only);
}

void require_allowed(const Family& family, const InductiveType& type, Flag flag, bool is_allowed,
                     std::string_view feature) {
  if (is_allowed || type.features.*flag != true) return;
  family.require(false, Reason::bad_feature_flag, "{} cannot have " + std::string(feature),
                 type.signature.name);
}

// A flag of the whole block, on which the types that state it must agree.
std::optional<bool> block_flag(const Family& family, Flag flag, std::string_view feature) {
  std::optional<bool> common;
  for (const InductiveType& type : family.block.types) {
    const std::optional<bool> own = type.features.*flag;
    if (own && common && own != common) {
      family.require(false, Reason::bad_feature_flag,
                     "{} differs from its block in " + std::string(feature), type.signature.name);
    }
    if (!common) common = own;
  }
  return common;
}

void check_impredicativity(const Family& family, bool is_prop) {
  // A nested member takes this flag from the block, and that for projections from its container.
  const auto nested = std::span(family.members).subspan(family.block.types.size());
  const bool nests_projections =
      std::any_of(nested.begin(), nested.end(), [&](const Member& member) {
        return family.constant(member).inductive.stated.projections == true;
      });
  for (const InductiveType& type : family.block.types) {
    require_allowed(family, type, &Features::impredicative, is_prop && !nests_projections,
                    "impredicativity");
  }
}

void decide_k(Family& family, bool is_prop) {
  const std::vector<Variant>& variants = family.members.front().variants;
  const bool is_allowed = is_prop && family.members.size() == 1 && variants.size() == 1 &&
                          variants.front().fields.empty();
  for (const InductiveType& type : family.block.types) {
    require_allowed(family, type, &Features::k, is_allowed, "K-like reduction");
  }
  family.k = is_allowed && family.block.types.front().features.k != false;
}

void decide_structure(const Family& family, std::size_t index, bool is_impredicative) {
  const InductiveType& type = family.block.types[index];
  const Member& member = family.members[index];
  InductiveInfo& info = family.environment.edit(member.inductive).inductive;
  const bool has_one_constructor = member.variants.size() == 1;
  require_allowed(family, type, &Features::projections,
                  has_one_constructor && member.indices.empty() && !is_impredicative,
                  "projections");
  info.has_projections = has_one_constructor && type.features.projections != false;

  const bool is_structure =
      info.has_projections && member.indices.empty() && !family.is_recursive();
  require_allowed(family, type, &Features::eta, is_structure && !is_impredicative, "eta");
  // Expanding a proof must not project data out of it (P01).
  const auto holds_only_proofs = [&] {
    const std::vector<Field>& fields = member.variants.front().fields;
    return std::all_of(fields.begin(), fields.end(),
                       [](const Field& field) { return field.is_proof; });
  };
  info.has_eta =
      is_structure && type.features.eta != false && (!info.is_prop || holds_only_proofs());
}

void decide_elimination(Family& family, bool is_impredicative) {
  const bool is_data = level::is_never_zero(family.scope.machine().heap(), family.sort);
  const std::optional<bool> stated = block_flag(family, &Features::large_elim, "large elimination");
  if (!stated) {
    family.large_elim = is_data || is_subsingleton(family);
    return;
  }
  // Wherever a structure with eta is a proposition, its fields are proofs.
  const Member& first = family.members.front();
  const bool has_one_proof =
      family.members.size() == 1 &&
      (first.variants.empty() || family.k || family.constant(first).inductive.has_eta);
  const bool is_allowed = !is_impredicative && (is_data || has_one_proof);
  for (const InductiveType& type : family.block.types) {
    require_allowed(family, type, &Features::large_elim, is_allowed, "large elimination");
  }
  family.large_elim = family.has_rules = *stated;
}

}  // namespace

void decide_features(Family& family) {
  const bool is_prop = level::is_always_zero(family.scope.machine().heap(), family.sort);
  const bool is_impredicative =
      block_flag(family, &Features::impredicative, "impredicativity") == true;
  check_impredicativity(family, is_prop);
  decide_k(family, is_prop);
  for (std::size_t i = 0; i < family.block.types.size(); ++i) {
    family.environment.edit(family.members[i].inductive).inductive.is_prop = is_prop;
    decide_structure(family, i, is_impredicative);
  }
  decide_elimination(family, is_impredicative);
  family.is_reflexive = choose_reflexive(family);
}

}  // namespace leantwin::kernel
