// Computing with numerals, and finding what the check of a recurrence asks for.
#include <algorithm>
#include <unordered_set>

#include "spec/search/search.h"

namespace leantwin::spec {
namespace {

// A definition is run on these two, to see which loop it enters and where they go.
constexpr unsigned kSampleLeft = 7;
constexpr unsigned kSampleRight = 5;
constexpr unsigned kMostUnfoldings = 32;

// Beyond so many successors, a term is more likely to be stuck than to be a number.
constexpr unsigned kMostClosedSuccessors = 4096;
constexpr unsigned kMostOpenSuccessors = 32;

// For evaluating operands that Lean would leave alone.
constexpr std::uint64_t kOperandSteps = 2'000;

}  // namespace

void Search::suppose(EquationId fact) {
  std::vector<EquationId> facts = std::move(facts_);
  forget();  // what was stuck may now reduce
  facts.push_back(fact);
  facts_ = std::move(facts);
}

std::optional<Operation> Search::operation_of(VExpr term) const {
  if (!terms_.is(term, Kind::app) || !terms_.is(terms_.fn(term), Kind::app)) return std::nullopt;
  const auto* unfolding = hints_.find<Unfolding>(terms_.symbol(terms_.fn(terms_.fn(term))));
  return unfolding == nullptr ? std::nullopt : unfolding->operation;
}

// An operand with a variable is seldom a number, and to find that out may count a literal down.
Search::Found Search::lazy_arithmetic(Context context, VExpr term) {
  if (!operation_of(term)) return std::nullopt;
  Found computed;
  const auto attempt = [&] { computed = arithmetic(context, term); };
  if (is_eager_ || terms_.loose_range(term) == 0) {
    insist(attempt);
  } else {
    glance(kOperandSteps, attempt);
  }
  return computed;
}

Search::Found Search::arithmetic(Context context, VExpr term) {
  const std::optional<Operation> operation = operation_of(term);
  if (!operation) return std::nullopt;

  const auto through = [&](const Judgment& equation) -> Found {
    if (equation.lhs() == term) return equation;
    const Found link = congruence(context, term, equation.lhs());
    return link ? Found(then(*link, equation)) : std::nullopt;
  };
  for (const EquationId fact : facts_)
    if (const Found equal = through(rules_.extra(context, fact, VLevels::empty))) return equal;

  if (terms_.is(terms_.arg(term), Kind::bvar)) return std::nullopt;
  const VExpr left = as_numeral(context, terms_.arg(terms_.fn(term)));
  if (left == VExpr::none) return std::nullopt;
  const VExpr right = as_numeral(context, terms_.arg(term));
  if (right == VExpr::none) return std::nullopt;
  return from_redex(term, rules_.arithmetic(context, *operation, left, right));
}

VExpr Search::as_numeral(Context context, VExpr term) {
  const Builtins& builtins = env_.builtins();
  const unsigned most = terms_.loose_range(term) == 0 ? kMostClosedSuccessors : kMostOpenSuccessors;
  for (unsigned added = 0; added <= most; ++added, term = terms_.arg(term)) {
    // A sum that does not compute would only be counted down.
    if (added > 0 && operation_of(term) == Operation::add && !is_thorough() &&
        !terms_.is_numeral(normal(context, term)))
      break;
    term = normal(context, term);
    if (terms_.is_numeral(term))
      return added == 0 ? term : terms_.numeral(terms_.value(term) + added);
    if (terms_.symbol(term) == builtins.zero) return terms_.numeral(added);
    if (!terms_.is(term, Kind::app) || terms_.symbol(terms_.fn(term)) != builtins.succ) break;
  }
  return VExpr::none;
}

// Lean hides the proof that a relation is well founded, so `Acc.rec … x (all x)` is stuck. By proof
// irrelevance its major is `Acc.intro x (λ y _. all y)`.
Search::Found Search::compare_unrolled(Context context, VExpr left, VExpr right) {
  const Found stuck = reduce(context, left, Reach::full);
  if (!stuck) return std::nullopt;
  Spine call = spine_of(terms_, stuck->rhs());
  const auto* recursor = hints_.find<Eliminator>(terms_.symbol(call.head));
  if (recursor == nullptr || call.args.size() != recursor->major + 1 ||
      hints_[recursor->subject].obstacle != Obstacle::opaque_proofs ||
      !terms_.is(call.args.back(), Kind::app))
    return std::nullopt;
  VExpr& major = call.args.back();
  const Spine type = spine_of(terms_, normal(context, infer(context, major).type()));
  const VExpr intro =
      apply(terms_, terms_.constant(recursor->rewrites.at(0).constructor, terms_.levels(type.head)),
            type.args);
  const VExpr field = terms_.domain(as_function(infer(context, intro)).type());
  const VExpr all = terms_.app(terms_.lift(terms_.fn(major), 2), terms_.bvar(1));
  major = terms_.app(intro,
                     close_over(terms_, Kind::lam, peel(terms_, Kind::forall, field).domains, all));
  const VExpr unrolled = apply(terms_, call.head, call.args);
  const Found link = congruence(context, stuck->rhs(), unrolled);
  const Found rest = link ? defeq(context, unrolled, right) : std::nullopt;
  return rest ? Found(then(*stuck, then(*link, *rest))) : std::nullopt;
}

VExpr Search::find_proof(Context context, VExpr proposition, VExpr source) {
  const Rederiving rederiving(*this);
  std::vector<VExpr> pending{source};
  for (Chain chain{source}; may_reduce(chain.term, Reach::full) &&
                            chain.advance(head_step(context, chain, Reach::full));)
    pending.push_back(chain.term);
  std::ranges::reverse(pending);
  std::unordered_set<VExpr> seen;
  while (!pending.empty()) {
    const VExpr term = pending.back();
    pending.pop_back();
    if (!seen.insert(term).second) continue;
    const Judgment typed = infer(context, term);
    if (!proposition_of(typed)) {
      pending.push_back(reduct(context, term, Reach::core));
    } else if (cast(typed, proposition)) {
      return term;
    }
    const Spine spine = spine_of(terms_, term);
    pending.insert(pending.end(), spine.args.begin(), spine.args.end());
  }
  return VExpr::none;
}

// The first call that has both samples and fuel is the loop. Well-founded recursion has no fuel: it
// is told by the proof that it takes, and is its own loop.
std::vector<Loop> Search::guess_loops(Symbol function) {
  const Context empty = rules_.empty();
  const VExpr nat = terms_.constant(env_.builtins().nat);
  const VExpr head = terms_.constant(function);
  VExpr term = apply(terms_, head, {terms_.numeral(kSampleLeft), terms_.numeral(kSampleRight)});
  infer(empty, term);
  std::vector<Loop> loops;
  bool takes_proof = false;
  for (unsigned round = 0; round < kMostUnfoldings && loops.empty() && !takes_proof; ++round) {
    const Chain chain{reduct(empty, term, Reach::core)};
    if (hints_.find<Unfolding>(head_symbol(chain.term)) == nullptr) break;
    const Spine call = spine_of(terms_, chain.term);
    for (std::size_t i = 0; i < call.args.size(); ++i) {
      const Judgment typed = infer(empty, call.args[i]);
      takes_proof |= proposition_of(typed).has_value();
      if (normal(empty, typed.type()) != nat) continue;
      const VExpr value = as_numeral(empty, call.args[i]);
      const bool has_spare = value == terms_.numeral(kSampleLeft + 1);
      if (!has_spare && value != terms_.numeral(kSampleLeft)) continue;
      if (const VExpr loop = loop_through(call, i); loop != VExpr::none)
        loops.push_back({loop, has_spare});
    }
    term = delta(empty, chain, call).rhs();
  }
  const VExpr itself = apply(terms_, head, {terms_.bvar(2), terms_.bvar(1)});
  if (loops.empty())
    loops.push_back({close_over(terms_, Kind::lam, std::vector(3, nat), itself), true});
  return loops;
}

// λ a b fuel h⃗. call, with variables for the samples, the fuel and each proof; or none.
VExpr Search::loop_through(const Spine& call, std::size_t fuel) {
  const Context empty = rules_.empty();
  const auto is_proof = [&](VExpr arg) { return proposition_of(infer(empty, arg)).has_value(); };
  const auto num_proofs = static_cast<std::uint32_t>(std::ranges::count_if(call.args, is_proof));
  const Telescope type = peel(terms_, Kind::forall, infer(empty, call.head).type());

  std::vector<VExpr> domains(3, terms_.constant(env_.builtins().nat));
  std::vector<VExpr> args;
  for (std::uint32_t left = num_proofs; const VExpr arg : call.args) {
    if (args.size() == fuel) {
      args.push_back(terms_.bvar(num_proofs));
    } else if (is_proof(arg) && args.size() < type.domains.size()) {
      domains.push_back(terms_.lower(terms_.instantiate(type.domains[args.size()], args), left));
      args.push_back(terms_.bvar(--left));
    } else {
      args.push_back(generalise(arg, num_proofs));
    }
  }
  const VExpr body =
      close_over(terms_, Kind::lam, std::span(domains).subspan(3), apply(terms_, call.head, args));
  constexpr std::uint32_t kAllThree = 0b111;
  if (domains.size() != 3 + num_proofs || terms_.loose_mask(body) != kAllThree) return VExpr::none;
  return close_over(terms_, Kind::lam, std::span(domains).first(3), body);
}

VExpr Search::generalise(VExpr argument, std::uint32_t num_proofs) {
  const Budget::Frame frame(env_.budget());
  const Context empty = rules_.empty();
  if (normal(empty, infer(empty, argument).type()) == terms_.constant(env_.builtins().nat)) {
    const VExpr value = as_numeral(empty, argument);
    if (value == terms_.numeral(kSampleLeft)) return terms_.bvar(num_proofs + 2);
    return value == terms_.numeral(kSampleRight) ? terms_.bvar(num_proofs + 1) : argument;
  }
  if (hints_.find<Introduction>(head_symbol(argument)) == nullptr) return argument;
  Spine tuple = spine_of(terms_, argument);
  for (VExpr& part : tuple.args) part = generalise(part, num_proofs);
  return apply(terms_, tuple.head, tuple.args);
}

}  // namespace leantwin::spec
