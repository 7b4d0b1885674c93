// Typing, and the steps that fit a judgment to the type that the next rule wants.
#include "spec/search/search.h"

namespace leantwin::spec {

void Search::forget() {
  epoch_ = env_.epoch();
  hints_.trim();
  found_.clear();
  doubts_.clear();
  facts_.clear();
  patterns_.clear();
  for (Table& table : forms_) table.clear();
  for (Table* table : {&typings_, &unfoldings_, &equalities_, &equal_subjects_, &equations_})
    table->clear();
  pattern_places_.clear();
}

void Search::remember(Table& table, Key key, const Found& found, const Doubts& doubts) {
  env_.budget().hold_entry();
  if (found) {
    found_.push_back(*found);
    table.insert(key, kNothingFound + count(found_));
  } else if (doubts != Doubts{}) {
    doubts_.push_back(doubts);
    table.insert(key, kFirstDoubt + count(doubts_) - 1);
  } else {
    table.insert(key, kNothingFound);
  }
}

// Conversion is not transitive in practice, so a reduct of a typed term may fail to check (D02).
void Search::fail(Failure failure) const {
  if (rederiving_ > 0) failure.kind = FailureKind::no_derivation;
  throw failure;
}

void Search::fail_to_fit(Failure failure, const Judgment& typed, VExpr type) {
  failure.context = typed.context().types();
  failure.subject = typed.lhs();
  failure.expected = type;
  failure.found = typed.type();
  if (!rules_.trace().empty()) {
    const Doubts doubts = notes_.doubts;
    failure.difference = difference(typed.context(), type, typed.type());
    notes_.doubts = doubts;
  }
  fail(failure);
}

Judgment Search::infer(Context context, VExpr term) {
  return *remembered(typings_, context, term, VExpr::none,
                     [this](Context home, VExpr moved, VExpr) { return derive(home, moved); });
}

Judgment Search::derive(Context context, VExpr term) {
  switch (terms_.kind(term)) {
    case Kind::bvar:
      if (terms_.index(term) >= terms_.size(context.types()))
        fail({FailureKind::loose_variable, "t-bvar", "Γ ∋ x : α", {}, context.types(), term});
      return rules_.bvar(context, terms_.index(term));
    case Kind::sort:
      return rules_.sort(context, terms_.level(term), terms_.level(term));
    case Kind::constant:
      return derive_constant(context, term);
    case Kind::app:
      return derive_application(context, term);
    default: {
      const Judgment domain = infer_sort(context, terms_.domain(term));
      const Context inner = rules_.extend(domain);
      return terms_.is(term, Kind::lam) ? rules_.lam(domain, infer(inner, terms_.body(term)))
                                        : product(domain, infer_sort(inner, terms_.body(term)));
    }
  }
}

// A closed prefix, such as an operation with its instance, is typed once for all its uses.
Judgment Search::derive_application(Context context, VExpr term) {
  const Spine spine = spine_of(terms_, term);
  if (terms_.loose_range(term) == 0) return apply_to(infer(context, spine.head), spine.args);
  std::size_t rest = 0;
  for (; terms_.is(term, Kind::app) && terms_.loose_range(term) != 0; ++rest)
    term = terms_.fn(term);
  return apply_to(infer(context, term), std::span(spine.args).last(rest));
}

Judgment Search::derive_constant(Context context, VExpr term) {
  const Symbol name = terms_.symbol(term);
  if (name == Symbol::numeral) {
    if (env_.builtins().nat == Symbol::none)
      fail({FailureKind::bad_literal, "t-const", "Nat is the type of zero and succ", {}, {}, term});
    return rules_.numeral(context, term);
  }
  const VConstant* constant = env_.find(name);
  const VLevels levels = terms_.levels(term);
  if (constant == nullptr)
    fail({FailureKind::unknown_constant, "t-const", "(c : α) ∈ E", name, {}, term});
  if (constant->uvars != terms_.size(levels))
    fail(
        {FailureKind::level_count, "t-const", "one level for each parameter of c", name, {}, term});
  return rules_.constant(context, name, levels, levels);
}

// t-all. Its level is mostly one of the two that it is made of, and is then given as that.
Judgment Search::product(const Judgment& domain, const Judgment& body) {
  const Judgment result = rules_.all(domain, body);
  const VLevel level = terms_.level(result.type());
  for (const VLevel simpler : {terms_.right(level), terms_.left(level)})
    if (env_.order().equal(level, simpler))
      return rules_.conv(rules_.sort(result.context(), level, simpler), result);
  return result;
}

Judgment Search::infer_sort(Context context, VExpr type) {
  const Judgment typed = infer(context, type);
  if (const Found sort = expose(typed, Kind::sort)) return *sort;
  fail({FailureKind::not_a_type,
        "t-all",
        "Γ ⊢ α : Sort ℓ",
        {},
        context.types(),
        type,
        {},
        typed.type()});
}

Judgment Search::check(Context context, VExpr term, VExpr type) {
  const Judgment typed = infer(context, term);
  if (const Found fitted = cast(typed, type)) return *fitted;
  fail_to_fit({FailureKind::value_mismatch, "t-conv", "Γ ⊢ α ≡ β : Sort ℓ"}, typed, type);
}

Context Search::extend(Context context, std::span<const VExpr> types) {
  for (const VExpr type : types) context = extend(context, type);
  return context;
}

Judgment Search::abstract(Judgment equal) {
  while (equal.context().types() != VTypes::empty) {
    const VExpr domain = terms_.last(equal.context().types());
    equal = rules_.lam(infer_sort(rules_.drop(equal.context(), 1), domain), equal);
  }
  return equal;
}

// The same equation, at a type that is a sort or a product by its syntax.
Search::Found Search::expose(const Judgment& equal, Kind kind) {
  if (terms_.is(equal.type(), kind)) return equal;
  begin_query();
  const Found types = exposure(equal.context(), equal.type());
  if (types && terms_.is(types->rhs(), kind)) return rules_.conv(sorted(*types), equal);
  note_obstacle(equal.context(), types ? types->rhs() : equal.type());
  return std::nullopt;
}

// The same, for an equation between terms that are known to be types.
Judgment Search::sorted(const Judgment& types) {
  if (terms_.is(types.type(), Kind::sort)) return types;
  const Budget::Frame frame(env_.budget());
  if (const Found result = expose(types, Kind::sort)) return *result;
  throw Failure{FailureKind::no_derivation};
}

Search::Found Search::cast(const Judgment& equal, VExpr type) {
  if (equal.type() == type) return equal;
  const Found types = defeq(equal.context(), equal.type(), type);
  return types ? Found(rules_.conv(sorted(*types), equal)) : std::nullopt;
}

Judgment Search::as_argument(const Judgment& argument, VExpr type) {
  if (argument.type() == type) return argument;
  const auto* marker = hints_.find<Unfolding>(head_symbol(argument.lhs()));
  const Setting eagerness(is_eager_, is_eager_ || (marker != nullptr && marker->is_eager));
  if (const Found fitted = cast(argument, type)) return *fitted;
  fail_to_fit({FailureKind::argument_mismatch, "t-app", "Γ ⊢ e₂ : α"}, argument, type);
}

Judgment Search::as_function(const Judgment& function) {
  if (const Found result = expose(function, Kind::forall)) return *result;
  fail({FailureKind::not_a_function,
        "t-app",
        "Γ ⊢ e₁ : ∀x : α. β",
        {},
        function.context().types(),
        function.lhs(),
        {},
        function.type()});
}

Judgment Search::apply_to(Judgment function, std::span<const VExpr> args) {
  const Context context = function.context();
  while (!args.empty()) {
    function = as_function(function);
    if (args.size() == 1) {
      const VExpr domain = terms_.domain(function.type());
      return rules_.app(function, as_argument(infer(context, args[0]), domain));
    }
    Arguments typed(rules_, function);
    for (; !args.empty() && typed.expected() != VExpr::none; args = args.subspan(1))
      typed.push(as_argument(infer(context, args[0]), typed.expected()));
    function = rules_.apps(typed);
  }
  return function;
}

// t-trans, at the type of the first equation. The term in the middle has both types.
Judgment Search::then(const Judgment& first, const Judgment& second) {
  if (const Found fitted = cast(second, first.type())) return rules_.trans(first, *fitted);
  throw Failure{FailureKind::no_derivation,
                "t-trans",
                "both equations have one type",
                {},
                first.context().types(),
                first.rhs(),
                first.type(),
                second.type()};
}

// p : Sort 0, if `typed` is h : p for a proposition p.
Search::Found Search::proposition_of(const Judgment& typed) {
  if (terms_.is(typed.type(), Kind::sort)) return std::nullopt;
  const Judgment type = infer_sort(typed.context(), typed.type());
  if (terms_.kind(terms_.level(type.type())) == LevelKind::succ ||
      !env_.order().always_zero(terms_.level(type.type())))
    return std::nullopt;
  return cast(type, terms_.sort(terms_.zero()));
}

}  // namespace leantwin::spec
