#include "kernel/check/names.h"

#include <algorithm>

#include "kernel/check/primitives.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

bool is_nat(const Environment& environment, const Constant& type) {
  TermStore& terms = environment.terms();
  if (!type.params.empty() || type.inductive.num_constructors != 2) return false;
  const Constant& zero = environment[type.inductive.first_constructor];
  const Constant& succ = environment[type.inductive.first_constructor + 1];
  const Expr nat = terms.constant(type.name);
  return alpha_equal(type.type, terms.sort(terms.succ({}))) && zero.name.is("Nat.zero") &&
         alpha_equal(zero.type, nat) && succ.name.is("Nat.succ") &&
         alpha_equal(succ.type, terms.pi({}, nat, nat));
}

// Eq : ∀ (α : Sort u), α → α → Prop, with one constructor of type ∀ α (a : α), Eq α a a.
bool is_equality(const Environment& environment, const Constant& type) {
  TermStore& terms = environment.terms();
  if (type.params.size() != 1 || type.inductive.num_constructors != 1) return false;
  const auto over_element = [&](Expr body) {
    return terms.pi({}, terms.sort(type.params[0]), terms.pi({}, terms.bvar(0), body));
  };
  const Expr reflexive = terms.app(terms.constant(type.name, type.params),
                                   {terms.bvar(1), terms.bvar(0), terms.bvar(0)});
  return alpha_equal(type.type, over_element(terms.pi({}, terms.bvar(1), terms.sort({})))) &&
         alpha_equal(environment[type.inductive.first_constructor].type, over_element(reflexive));
}

bool has_declined(const Environment& environment) {
  for (ConstantId id{1}; id < environment.end(); id = id + 1) {
    if (environment[id].doubt == Reason::stuck_on_declined) return true;
  }
  return false;
}

}  // namespace

void give_type_meaning(Environment& environment, ConstantId type) {
  Constant& constant = environment.edit(type);
  if (constant.safety != Safety::safe) return;
  if (constant.name.is("Eq") && is_equality(environment, constant)) constant.role = Role::equality;
  if (constant.name.is("Nat") && is_nat(environment, constant)) {
    constant.role = Role::nat;
    environment.edit(constant.inductive.first_constructor).role = Role::nat_zero;
    environment.edit(constant.inductive.first_constructor + 1).role = Role::nat_succ;
  }
}

void give_hint(Constant& constant) {
  const Name name = constant.name;
  if (name.is("eagerReduce")) constant.role = Role::eager;
  if (constant.kind == ConstantKind::opaque &&
      (name.is("Lean.reduceBool") || name.is("Lean.reduceNat"))) {
    constant.doubt = Reason::native_reduction;
  }
}

bool Arithmetic::may_be_operation(const Constant& constant) {
  return constant.kind == ConstantKind::definition && constant.safety == Safety::safe &&
         operation_named(constant.name) != Role::none;
}

void Arithmetic::give_meaning(ConstantId id, const Options& options) {
  Constant& constant = environment_.edit(id);
  const Role operation = operation_named(constant.name);
  static const Options kDefaults;
  Machine& machine = machine_ ? *machine_ : machine_.emplace(environment_, kDefaults);
  const auto passes = [&](auto test) {
    machine.begin({environment_.end(), Safety::safe});
    return test(machine, constant, operation);
  };
  if (passes(meets_recurrence)) {
    constant.role = operation;
  } else if (options.assume_primitives && passes(passes_samples)) {
    constant.role = operation;
    constant.role_is_assumed = true;
  } else {
    // What was declined may be why, and without its role it may be stuck on an opaque proof.
    constant.doubt =
        has_declined(environment_) ? Reason::stuck_on_declined : Reason::unrecognised_primitive;
  }
}

std::vector<Name> Arithmetic::assumed() const {
  std::vector<Name> names;
  for (ConstantId id{1}; id < environment_.end(); id = id + 1) {
    if (environment_[id].role_is_assumed) names.push_back(environment_[id].name);
  }
  return names;
}

bool is_string_head_open(const Environment& environment) {
  return environment.string_head() == Known::string_of_list &&
         !environment.contains(environment.name(Known::string_of_list)) &&
         environment.contains(environment.name(Known::string_mk));
}

void settle_string_head(Environment& environment, std::span<const Expr> terms) {
  for_each_node(terms, [&](Expr term) {
    if (term.is(ExprKind::string)) environment.set_string_head(Known::string_mk);
    return true;
  });
}

}  // namespace leantwin::kernel
