// What a block may do beyond plain elimination into Prop: large elimination, K, projections, eta
// and literals. A flag of format 3.2 can withhold a feature, and never grant one.
#include <algorithm>

#include "kernel/check/inductive/family.h"
#include "kernel/check/values/levels.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

// At most one way to build it, and nothing in it that its type does not show.
bool is_subsingleton(const Family& family) {
  const std::vector<Variant>& variants = family.members.front().variants;
  if (family.members.size() > 1 || variants.size() > 1) return false;
  if (variants.empty()) return true;
  const Variant& only = variants.front();
  return std::all_of(only.fields.begin(), only.fields.end(), [&](const Field& field) {
    return field.is_proof || std::find(only.indices.begin(), only.indices.end(), field.variable) !=
                                 only.indices.end();
  });
}

bool granted(const Family& family, const InductiveType& type, std::optional<bool> flag,
             bool allowed, std::string_view feature) {
  if (flag == true && !allowed) {
    family.require(false, Reason::bad_feature_flag, "{} cannot have " + std::string(feature),
                   type.signature.name);
  }
  return flag.value_or(allowed) && allowed;
}

// A feature of the whole block is on only if no type turns it off.
bool granted_to_all(const Family& family, std::optional<bool> Features::* flag, bool allowed,
                    std::string_view feature) {
  bool result = allowed;
  for (const InductiveType& type : family.block.types) {
    result = granted(family, type, type.features.*flag, allowed, feature) && result;
  }
  return result;
}

bool is_nat(const Family& family, const Member& member) {
  TermStore& terms = family.scope.terms();
  const Constant& type = family.constant(member);
  if (!type.name.is("Nat") || family.is_unsafe() || !type.params.empty() ||
      !alpha_equal(type.type, terms.sort(terms.succ({}))) || member.variants.size() != 2) {
    return false;
  }
  const Variant& zero = member.variants[0];
  const Variant& succ = member.variants[1];
  return zero.name.is("Nat.zero") && zero.fields.empty() && succ.name.is("Nat.succ") &&
         alpha_equal(succ.type, terms.pi({}, member.applied, member.applied));
}

}  // namespace

void decide_features(Family& family) {
  const Heap& heap = family.scope.machine().heap();
  const bool is_prop = level::is_always_zero(heap, family.sort);
  const std::vector<Variant>& first = family.members.front().variants;
  granted_to_all(family, &Features::impredicative, is_prop, "impredicativity");
  family.large_elim = granted_to_all(
      family, &Features::large_elim,
      level::is_never_zero(heap, family.sort) || is_subsingleton(family), "large elimination");
  const bool allows_k =
      is_prop && family.members.size() == 1 && first.size() == 1 && first.front().fields.empty();
  family.k = granted_to_all(family, &Features::k, allows_k, "K-like reduction");
  for (std::size_t i = 0; i < family.block.types.size(); ++i) {
    const InductiveType& type = family.block.types[i];
    const Member& member = family.members[i];
    InductiveInfo& info = family.environment.edit(member.inductive).inductive;
    const bool has_one_constructor = member.variants.size() == 1;
    const bool is_structure = has_one_constructor && member.indices.empty() && !family.is_recursive;
    info.is_prop = is_prop;
    info.has_projections =
        granted(family, type, type.features.projections, has_one_constructor, "projections");
    // Expanding a proof must not project data out of it (P01).
    info.has_eta =
        granted(family, type, type.features.eta, is_structure, "eta") &&
        (!is_prop || std::all_of(member.variants[0].fields.begin(), member.variants[0].fields.end(),
                                 [](const Field& field) { return field.is_proof; }));
    // On a proposition with no field, eta would be K by another name.
    if (allows_k && !family.k) info.has_eta = false;
    if (is_nat(family, member)) {
      family.environment.edit(member.inductive).role = Role::nat;
      family.environment.edit(info.first_constructor).role = Role::nat_zero;
      family.environment.edit(info.first_constructor + 1).role = Role::nat_succ;
    }
  }
}

}  // namespace leantwin::kernel
