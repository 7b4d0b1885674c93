#include "fuzz/escalate/evidence.h"

#include <array>

#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr std::size_t kDeepestWay = 200;
constexpr std::size_t kDeepestDifference = 24;

bool is_binder(Expr term) {
  return term.is(ExprKind::lam) || term.is(ExprKind::pi);
}

class Detective {
 public:
  Detective(Workbench& bench, Evidence& evidence)
      : bench_(bench), terms_(bench.terms()), evidence_(evidence) {}

  void examine(const Definition& definition) {
    const Expr type = definition.signature.type;
    if (!bench_.is_typed(type)) return locate(type);
    if (!definition.value) return;
    evidence_.lemmas.push_back(definition);
    if (definition.kind == DefinitionKind::example) {
      evidence_.lemmas.back() = bench_.closed(lemma_name(), type, definition.value);
    }
    if (!bench_.is_typed(definition.value)) return locate(definition.value);
    mismatch(definition.value, type);
  }

  // A field may lie in a larger universe than its type.
  void examine(const InductiveBlock& block) {
    if (block.types.empty()) return;
    for (const InductiveType& type : block.types) bench_.add(axiom_for(type.signature));
    const Level own = or_none([&] { return result_level(block.types[0].signature.type); });
    for (const Constructor& constructor : block.constructors) {
      Locals locals(bench_);
      for (Expr rest = constructor.signature.type; rest.is(ExprKind::pi);) {
        if (locals.all().size() >= block.types[0].num_params) {
          or_none([&] { evidence_.levels.emplace_back(bench_.level_of(rest.domain()), own); });
        }
        rest = locals.open(rest);
      }
    }
  }

  void examine(const QuotRecord& /*record*/) {}

 private:
  Name lemma_name() { return terms_.name("Absurd.lemma"); }

  Level result_level(Expr type) {
    Locals locals(bench_);
    for (type = bench_.whnf(type); type.is(ExprKind::pi);) type = bench_.whnf(locals.open(type));
    if (!type.is(ExprKind::sort)) throw NoWay{};
    return type.level();
  }

  bool descends(Slot slot, Expr child) {
    if (evidence_.above.size() == kDeepestWay || bench_.is_typed(child)) return false;
    evidence_.above.push_back(slot);
    locate(child);
    return true;
  }

  // `term` has no type.
  void locate(Expr term) {
    evidence_.site = term;
    if (term.is(ExprKind::app)) {
      if (descends(Slot::function, term.fn()) || descends(Slot::argument, term.arg())) return;
      const Expr type = bench_.whnf(bench_.infer(term.fn()));
      if (type.is(ExprKind::pi)) mismatch(term.arg(), type.domain());
    } else if (is_binder(term)) {
      if (descends(Slot::domain, term.domain())) return;
      Locals locals(bench_);
      descends(Slot::body, locals.open(term));
    } else if (term.is(ExprKind::let)) {
      const Expr value = term.let_value();
      if (descends(Slot::domain, term.domain()) || descends(Slot::let_value, value)) return;
      if (bench_.is_derivably_equal(bench_.infer(value), term.domain())) {
        descends(Slot::body, instantiate(terms_, term.body(), {&value, 1}));
      } else {
        evidence_.above.push_back(Slot::let_value);
        mismatch(value, term.domain());
      }
    } else if (term.is(ExprKind::mdata)) {
      descends(Slot::metadata, term.subject());
    } else if (term.is(ExprKind::proj) && !descends(Slot::subject, term.subject())) {
      observe(term);
    }
  }

  void mismatch(Expr value, Expr expected) {
    evidence_.lemmas.push_back(bench_.closed(lemma_name(), expected, value));
    differ(bench_.infer(value), expected);
  }

  void state_equal(Expr left, Expr right) {
    const Logic& logic = bench_.logic();
    const Expr type = bench_.infer(left);
    if (bench_.whnf(type).is(ExprKind::sort)) {
      const Name x = terms_.name("x");
      evidence_.lemmas.push_back(bench_.closed(lemma_name(), terms_.pi(x, left, right),
                                               terms_.lam(x, left, terms_.bvar(0))));
    }
    const Level level = bench_.level_of(type);
    evidence_.lemmas.push_back(bench_.closed(lemma_name(),
                                             logic.call("Eq", {level}, {type, left, right}),
                                             logic.call("Eq.refl", {level}, {type, left})));
  }

  bool differs(Slot slot, Expr left, Expr right) {
    if (evidence_.differing.size() == kDeepestDifference) return false;
    if (bench_.is_derivably_equal(left, right)) return false;
    evidence_.differing.push_back(slot);
    differ(left, right);
    return true;
  }

  // The spec cannot derive that they are equal.
  void differ(Expr left, Expr right) {
    or_none([&] { state_equal(left, right); });
    if (differ_in_parts(left, right)) return;
    const Expr reduced_left = bench_.whnf(left);
    const Expr reduced_right = bench_.whnf(right);
    if (alpha_equal(left, reduced_left) && alpha_equal(right, reduced_right)) return;
    or_none([&] { state_equal(reduced_left, reduced_right); });
    differ_in_parts(reduced_left, reduced_right);
  }

  bool differ_in_levels(std::span<const Level> left, std::span<const Level> right) {
    for (std::size_t i = 0; i < left.size() && i < right.size(); ++i) {
      if (bench_.is_derivably_equal(terms_.sort(left[i]), terms_.sort(right[i]))) continue;
      evidence_.levels.emplace_back(left[i], right[i]);
      return true;
    }
    return false;
  }

  bool differ_in_parts(Expr left, Expr right) {
    if (left.kind() != right.kind()) return false;
    if (left.is(ExprKind::sort))
      return differ_in_levels(std::array{left.level()}, std::array{right.level()});
    if (left.is(ExprKind::constant)) {
      return left.name() == right.name() &&
             differ_in_levels(left.levels().span(), right.levels().span());
    }
    if (left.is(ExprKind::proj)) {
      if (left.index() != right.index()) evidence_.differing.push_back(Slot::field);
      return left.index() != right.index() ||
             differs(Slot::subject, left.subject(), right.subject());
    }
    if (is_binder(left)) {
      if (differs(Slot::domain, left.domain(), right.domain())) return true;
      Locals locals(bench_);
      const Expr body = locals.open(left);
      return differs(Slot::body, body, instantiate(terms_, right.body(), locals.all()));
    }
    if (!left.is(ExprKind::app) || !have_like_heads(left, right)) return false;
    const Spine first = spine_of(left);
    const Spine second = spine_of(right);
    if (first.head.is(ExprKind::lam) || first.args.size() != second.args.size()) return false;
    if (differs(Slot::function, first.head, second.head)) return true;
    for (std::size_t i = 0; i < first.args.size(); ++i) {
      if (differs(Slot::argument, first.args[i], second.args[i])) return true;
    }
    return false;
  }

  // A type that the target has inferred need not be one that it would accept as written, since its
  // sort may be stuck. Behind this definition the sort is plain.
  Definition alias_of(const Family& family) {
    Locals locals(bench_);
    Expr sort = bench_.whnf(family.signature.type);
    while (sort.is(ExprKind::pi)) sort = bench_.whnf(locals.open(sort));
    const std::vector<Name>& params = family.signature.level_params;
    const Expr applied =
        terms_.app(terms_.constant(family.signature.name, terms_.params(params)), locals.all());
    return {.signature = {terms_.name("Absurd.Alias"), params, locals.close(ExprKind::pi, sort)},
            .value = locals.close(ExprKind::lam, applied)};
  }

  void observe_at(Expr type, Expr projection, Expr field_type, Declarations support) {
    const Name s = terms_.name("s");
    const Expr body = terms_.proj(projection.name(), projection.index(), terms_.bvar(0));
    support.emplace_back(
        bench_.closed(lemma_name(), terms_.pi(s, type, field_type), terms_.lam(s, type, body)));
    evidence_.observers.push_back({std::move(support), projection.index()});
  }

  void observe(Expr projection) {
    const Expr type = bench_.infer(projection.subject());
    const Spine structure = spine_of(bench_.whnf(type));
    const Family* family = bench_.family_of(structure.head);
    if (family == nullptr || family->constructors.empty()) return;
    const Signature& constructor = family->constructors[0].signature;
    if (structure.args.size() < family->num_params ||
        structure.head.levels().size() != constructor.level_params.size()) {
      return;
    }
    Expr rest = instantiate_levels(terms_, constructor.type, constructor.level_params,
                                   structure.head.levels().span());
    for (std::size_t i = 0; i < family->num_params && rest.is(ExprKind::pi); ++i) {
      rest = instantiate(terms_, rest.body(), {&structure.args[i], 1});
    }
    const std::vector<Name> own_params = bench_.level_params();
    bench_.set_level_params(family->signature.level_params);
    const Definition alias = or_none([&] { return alias_of(*family); });
    bench_.set_level_params(own_params);

    // Any field that does not depend on the others will do.
    for (std::uint32_t field = 0; rest.is(ExprKind::pi); rest = rest.body(), ++field) {
      if (!rest.domain().is_closed()) continue;
      const Expr chosen = terms_.proj(projection.name(), field, projection.subject());
      observe_at(type, chosen, rest.domain(), {});
      if (!alias.value) continue;
      const Expr hidden = terms_.constant(alias.signature.name, structure.head.levels());
      observe_at(terms_.app(hidden, structure.args), chosen, rest.domain(), {alias});
    }
  }

  Workbench& bench_;
  TermStore& terms_;
  Evidence& evidence_;
};

}  // namespace

std::optional<Evidence> gather_evidence(Workbench& bench, const Declarations& declarations) {
  const std::optional<Workbench::Refusal> refusal = bench.judge(declarations);
  if (!refusal) return std::nullopt;
  const auto culprit = declarations.begin() + static_cast<std::ptrdiff_t>(refusal->position);
  Evidence evidence{{declarations.begin(), culprit}, *culprit, refusal->reason};
  const std::vector<Signature*> signatures = signatures_of(evidence.culprit);
  bench.enter(evidence.before);
  bench.set_level_params(signatures.empty() ? std::vector<Name>() : signatures[0]->level_params);
  or_none([&] {
    std::visit([&](const auto& record) { Detective(bench, evidence).examine(record); }, *culprit);
  });
  bench.enter(evidence.before);
  return evidence;
}

}  // namespace leantwin::fuzz::escalate
