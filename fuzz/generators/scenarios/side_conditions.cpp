// Rules that hold only under a condition, on each side of that condition.
#include "fuzz/generators/scenarios/problems.h"
#include "fuzz/generators/scenarios/scenarios.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/generators/terms/terms.h"

namespace leantwin::fuzz::gen {
namespace {

const Family& family_where(Draft& draft, FamilyTest test) {
  const Family* family = some_family(draft, test);
  if (family == nullptr) throw Abandon{};
  return *family;
}

const Family& family_with_constructor(Draft& draft) {
  return family_where(draft, [](const Family& family) { return !family.constructors.empty(); });
}

// A function that computes data from a proof, and a proof on which it reduces.
struct ProofReader {
  Expr variable;
  Typed result;  // in terms of the variable
  Expr value;
};

ProofReader proof_reader(Draft& draft) {
  Model& model = draft.model;
  draft.enabled.erase(Feature::proof_irrelevance);
  const Expr goal = some_data_type(draft, -1);
  if (draft.entropy.one_in(2) && draft.use(Feature::quotients)) {
    const Expr proposition = draft.assume(draft.prop());
    const Expr value = quotient_of(draft, {draft.assume(proposition), proposition});
    const Expr function = draft.assume(model.arrow(proposition, goal));
    const Expr variable = model.local(model.infer(value));
    return {variable, {lifted(draft, variable, function, goal), goal}, value};
  }
  const Family& family = family_where(draft, [](const Family& each) {
    return each.eliminates_large && each.is_recursive && always_zero(each.level);
  });
  const Expr value = constructed(draft, family, -1);
  const Expr variable = model.local(model.infer(value));
  const Expr result = eliminated(draft, variable, goal, -1);
  return {variable, {result, goal}, value};
}

// Only what reads a proof shows whether that proof has been reduced.
void pose_proof(Draft& draft, const ProofReader& reader, Expr proof) {
  const auto read = [&](Expr given) {
    return draft.model.substitute(reader.result.term, reader.variable, given);
  };
  pose_intact(draft, {read(proof), draft.model.whnf(read(reader.value)), reader.result.type});
}

// The recursor on `major`, against what it would give on `value`.
void pose_as_major(Draft& draft, Expr major, Expr value) {
  Model& model = draft.model;
  const Expr goal = some_data_type(draft, -1);
  const Expr stuck = eliminated(draft, major, goal, -1);
  const std::optional<Instance> instance = model.instance(model.infer(value));
  if (!instance) throw Abandon{};
  if (!stuck && !draft.result.fault) return pose(draft, {major, value, model.infer(major)});
  if (!stuck) {
    const ProofReader reader = proof_reader(draft);
    const Expr proof =
        eliminated(draft, major, model.infer(reader.value), [&](std::size_t, Expr type) {
          if (draft.entropy.one_in(2)) return draft.assume(type);
          return model.lam(model.binders(type).locals, reader.value);
        });
    return pose_proof(draft, reader, proof);
  }
  Expr premises = stuck;
  for (std::size_t n = 0; n <= instance->family->num_indices; ++n) premises = premises.fn();
  const Expr redex = draft.terms.app(draft.terms.app(premises, instance->indices()), value);
  const Expr reduct = model.step(redex);
  pose(draft, {stuck, reduct ? reduct : redex, goal});
}

// `λ x, f y` for some other `y`, against `f`.
void pose_false_function_eta(Draft& draft) {
  Model& model = draft.model;
  const Expr domain = some_data_type(draft, -1);
  const Expr type = model.arrow(domain, model.arrow(domain, some_data_type(draft, -1)));
  const Expr function = draft.assume(type);
  const Expr other = term_of(draft, domain, -1);
  const Expr first = model.local(domain);
  const Expr second = model.local(domain);
  const Expr partial = draft.terms.app(function, draft.entropy.pick({first, second, other}));
  if (partial.arg() == other && draft.entropy.one_in(2)) {
    return pose(draft, {function, model.lam(first, partial), type});
  }
  const Expr body = draft.terms.app(partial, draft.entropy.pick({first, second, second, other}));
  pose(draft, {function, model.lam(Exprs{first, second}, body), type});
}

// A function variable, against a constructor that lacks its last field.
void pose_partial_constructor(Draft& draft, Expr value) {
  const Expr type = draft.model.infer(value.fn());
  const Expr function = draft.assume(converted(draft, type, draft.entropy.below(3)));
  pose(draft, {function, value.fn(), type});
}

}  // namespace

void k_rule(Draft& draft) {
  const bool faulty = draft.strike(Fault::illegal_k);
  const Family& family = faulty && draft.entropy.one_in(2)
                             ? family_with_constructor(draft)
                             : family_where(draft, [](const Family& each) { return each.has_k; });
  if (faulty) draft.enabled.erase(Feature::proof_irrelevance);
  const Expr value = constructed(draft, family, 0);
  Expr type = draft.model.infer(value);
  if (faulty && family.has_k && family.num_indices > 0) {
    type = draft.terms.app(type.fn(), differing(draft, type.arg()));
  }
  const Expr major = draft.assume(converted(draft, type, draft.entropy.below(2)));
  draft.need(Feature::k_reduction);
  pose_as_major(draft, major, value);
}

void eta_rule(Draft& draft) {
  Model& model = draft.model;
  Entropy& entropy = draft.entropy;
  const bool faulty = draft.strike(Fault::illegal_eta);
  if (faulty && entropy.one_in(6)) return pose_false_function_eta(draft);
  const Family& family =
      faulty ? family_with_constructor(draft)
             : family_where(draft, [](const Family& each) { return each.has_eta(); });
  const Expr value = constructed(draft, family, -1);
  const Expr type = model.infer(value);
  const std::size_t fields = model.at(head_of(value).name()).num_fields;
  if (faulty && fields > 0 && entropy.one_in(4)) return pose_partial_constructor(draft, value);
  const Expr variable = neutral_of(draft, type, -1);
  const Level level = model.level_of(type);
  const bool projects =
      family.constructors.size() == 1 &&
      (never_zero(level) || (family.eliminates_large && draft.use(Feature::extended_eta)));
  if (!faulty && !projects) return pose(draft, {variable, variable, type});
  const std::optional<Instance> instance = model.instance(type);
  Expr expansion = projects && instance ? model.rebuilt(variable, *instance) : value;
  if (faulty && family.has_eta() && fields > 0) {
    expansion = entropy.one_in(2)
                    ? draft.terms.app(expansion.fn(), differing(draft, expansion.arg()))
                    : differing(draft, expansion);
    if (!alpha_equal(head_of(expansion), head_of(value)))
      return pose(draft, {variable, expansion, type});
  }
  draft.need(Feature::structure_eta);
  if (entropy.percent(always_zero(level) ? 90 : 40))
    return pose_as_major(draft, variable, expansion);
  pose(draft, {variable, expansion, type});
}

// Two assumptions of one type. They are equal if it is a proposition or has one element.
void irrelevance_rule(Draft& draft) {
  Model& model = draft.model;
  Expr type;
  if (draft.strike(Fault::illegal_irrelevance)) {
    type = draft.own.families.empty() ? some_type(draft, 0)
                                      : some_instance(draft, *some_family(draft), -1);
  } else if (draft.entropy.percent(70) && draft.use(Feature::proof_irrelevance)) {
    type = type_in(draft, Level(), 1);
  } else {
    draft.need(Feature::unit_eta);
    type = model.constant("PUnit", {draft.terms.succ(some_level(draft))});
  }
  type = converted(draft, type, draft.entropy.below(2));
  if (draft.entropy.one_in(2)) {
    const Expr left = neutral_of(draft, type, -1);
    return pose(draft, {left, neutral_of(draft, type, -1), type});
  }
  const Typed argument = some_term(draft, -1);
  const Expr function = draft.assume(model.arrow(argument.type, type));
  const Expr other = draft.assume(argument.type);
  pose(draft, {draft.terms.app(function, argument.term), draft.terms.app(function, other), type});
}

void projection_rule(Draft& draft) {
  Model& model = draft.model;
  FamilyTest test = [](const Family& each) { return each.constructors.size() == 1; };
  if (draft.planned == Fault::projection_of_sum) {
    test = [](const Family& each) { return each.constructors.size() > 1; };
  } else if (draft.planned == Fault::projection_from_prop) {
    test = [](const Family& each) {
      return each.constructors.size() == 1 && !never_zero(each.level);
    };
  }
  const Family& family = family_where(draft, test);
  Expr subject = constructed(draft, family, -1);
  if (draft.entropy.one_in(2)) {
    subject = draft.assume(converted(draft, model.infer(subject), draft.entropy.below(2)));
  }
  Expr term;
  if (const std::size_t fields = model.at(family.constructors.front()).num_fields; fields > 0) {
    const auto field = static_cast<std::uint32_t>(draft.entropy.below(fields));
    if (draft.strike(Fault::projection_of_sum, Validity::invalid) ||
        (!model.may_project(subject, field) && draft.strike(Fault::projection_from_prop))) {
      term = draft.terms.proj(family.signature.name, field, subject);
      return draft.conclude({term, model.infer(term)}, DefinitionKind::definition);
    }
    term = projected(draft, subject);
  }
  if (!term) term = subject;
  draft.need(Feature::projections);
  pose_or_miss(draft, {term, model.whnf(term), model.infer(term)});
}

// A new type is used by the very rule that its flag then takes away.
void withheld_feature(Draft& draft) {
  struct Flag {
    std::optional<bool> Features::* member;
    void (*use)(Draft&);
  };
  const Flag flag = draft.entropy.pick<Flag>({{&Features::k, k_rule},
                                              {&Features::eta, eta_rule},
                                              {&Features::projections, eta_rule},
                                              {&Features::projections, projection_rule},
                                              {&Features::large_elim, evaluation}});
  const bool is_k = flag.member == &Features::k;
  draft.enabled.erase(Feature::stated_records);
  small_block(draft, is_k ? std::optional(Level()) : std::nullopt);
  if (is_k && !draft.own.families.back()->has_k) throw Abandon{};
  flag.use(draft);
  for (Declaration& declaration : draft.result.declarations) {
    auto* block = std::get_if<InductiveBlock>(&declaration);
    if (block != nullptr) block->types.front().features.*flag.member = false;
  }
  draft.strike(Fault::disabled_feature);
}

void computed_proof(Draft& draft) {
  const ProofReader reader = proof_reader(draft);
  draft.need(Feature::recursors);
  pose_proof(draft, reader,
             converted_at_root(draft, converted(draft, reader.value, draft.entropy.below(2))));
}

}  // namespace leantwin::fuzz::gen
