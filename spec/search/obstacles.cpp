// Terms that are stuck through no fault of the input: on a constant whose value is missing, or on a
// proof. Proof irrelevance equates such a proof with a constructor applied to its inversions, so
// the search can go on where Lean's algorithm stops. That need not end, and has a budget.
#include "spec/search/projection_builder.h"
#include "spec/search/search.h"

namespace leantwin::spec {
namespace {

constexpr std::uint32_t kMostExpansions = 2000;
constexpr std::uint32_t kMostNestedExpansions = 16;

}  // namespace

void Search::expand_proofs(bool wanted) {
  expands_proofs_ = wanted;
  expansions_left_ = kMostExpansions;
  expansion_depth_ = 0;
}

// Notes what, if anything, keeps a weak head normal form from reducing.
void Search::note_obstacle(Context context, VExpr term) {
  const Symbol name = head_symbol(term);
  if (hints_[name].obstacle == Obstacle::declined) notes_.doubts.declined = name;
  if (hints_[name].obstacle == Obstacle::native) notes_.doubts.native = name;
  const auto* eliminator = hints_.find<Eliminator>(name);
  if (eliminator == nullptr) return;
  const Spine spine = spine_of(terms_, term);
  if (spine.args.size() <= eliminator->major) return;

  const Rederiving rederiving(*this);
  const Budget::Frame frame(env_.budget());
  env_.budget().spend();
  const VExpr major = spine.args[eliminator->major];
  if (is_opaque_proof(context, *eliminator, major)) {
    notes_.doubts.opaque_proof = eliminator->subject;
    return;
  }
  const auto* structure = hints_.find<Structure>(eliminator->subject);
  const Expansion expansion =
      structure == nullptr || eliminator->field ? Expansion::none : structure->expansion;
  if (expansion != Expansion::none) note_obstacle_in_type(context, major);
  if (expansion == Expansion::irrelevance) {
    as_constructor(context, major, *eliminator, Reach::full);  // for the doubts on its indices
  } else {
    note_obstacle(context, normal(context, major));
  }
}

void Search::note_obstacle_in_type(Context context, VExpr term) {
  note_obstacle(context, exposed_type(context, term));
}

bool Search::is_opaque_proof(Context context, const Eliminator& eliminator, VExpr major) {
  return hints_[eliminator.subject].obstacle == Obstacle::opaque_proofs &&
         proposition_of(infer(context, major));
}

// Reduces a type as far as can be done, to see its head.
Search::Found Search::exposure(Context context, VExpr term) {
  Found reduced = reduce(context, term, Reach::full);
  if (!expands_proofs_) return reduced;
  const Rederiving rederiving(*this);
  for (std::uint32_t round = 0; round < kMostNestedExpansions; ++round) {
    const Found step = unstick(context, reduced ? reduced->rhs() : term);
    if (!step) break;
    reduced = reduced ? then(*reduced, *step) : *step;
    if (const Found rest = reduce(context, reduced->rhs(), Reach::full))
      reduced = then(*reduced, *rest);
  }
  return reduced;
}

VExpr Search::exposed_type(Context context, VExpr term) {
  const VExpr type = infer(context, term).type();
  const Found reduced = exposure(context, type);
  return reduced ? reduced->rhs() : type;
}

// A weak head normal form ≡ the same, with a constructor for the proof on which it is stuck.
Search::Found Search::unstick(Context context, VExpr term) {
  if (!expands_proofs_ || expansions_left_ == 0) return std::nullopt;
  const Budget::Frame frame(env_.budget());
  const Spine spine = spine_of(terms_, term);
  const auto* eliminator = hints_.find<Eliminator>(terms_.symbol(spine.head));
  if (eliminator == nullptr || spine.args.size() <= eliminator->major) return std::nullopt;
  const std::span args(spine.args);
  const VExpr major = args[eliminator->major];
  Found changed;
  if (is_opaque_proof(context, *eliminator, major)) {
    changed = expand_proof(context, major);
  } else if (!proposition_of(infer(context, major))) {
    const Found reduced = reduce(context, major, Reach::full);
    changed = unstick(context, reduced ? reduced->rhs() : major);
    if (changed && reduced) changed = then(*reduced, *changed);
  }
  if (!changed) return std::nullopt;
  const Judgment function =
      as_function(infer(context, apply(terms_, spine.head, args.first(eliminator->major))));
  return apply_to(rules_.app(function, as_argument(*changed, terms_.domain(function.type()))),
                  args.subspan(eliminator->major + 1));
}

// The last resort on two weak head normal forms. An answer without doubt on the terms that have
// gone on is one on these too.
Search::Found Search::compare_unstuck(Context context, VExpr left, VExpr right) {
  for (const bool is_left : {true, false}) {
    if (expansion_depth_ == kMostNestedExpansions) break;
    const Found step = unstick(context, is_left ? left : right);
    if (!step) continue;
    notes_.doubts = {};
    ++expansion_depth_;
    const Found rest = defeq(context, is_left ? step->rhs() : left, is_left ? right : step->rhs());
    --expansion_depth_;
    if (rest) return is_left ? then(*step, *rest) : then(*rest, rules_.symm(*step));
    if (notes_.doubts.opaque_proof == Symbol::none) return std::nullopt;
  }
  note_obstacle(context, left);
  note_obstacle(context, right);
  note_obstacle_in_type(context, left);
  return std::nullopt;
}

// proof ≡ a constructor application, if one can be written and has its type.
Search::Found Search::expand_proof(Context context, VExpr proof) {
  --expansions_left_;
  const Judgment typed = infer(context, proof);
  try {
    const VExpr built = inverted(proof, spine_of(terms_, exposed_type(context, proof)));
    if (built == VExpr::none) return std::nullopt;
    const Found equal = compare_proofs(proposition_of(typed).value(), typed, built);
    return equal ? equal->marked(kOpaqueProofs) : equal;
  } catch (const Failure& failure) {
    // An inversion is ill typed if a field's type depends on how the constructor sets its indices.
    if (failure.kind != FailureKind::no_derivation) throw;
    return std::nullopt;
  }
}

// The constructor on what `proof` must have been made of: data from the indices of its type, and
// proofs by the recursor. For a quotient of a proposition, `mk` on an element that `ind` gives.
VExpr Search::inverted(VExpr proof, const Spine& type) {
  const Symbol name = terms_.symbol(type.head);
  if (name == Symbol::none) return VExpr::none;
  const VLevels levels = terms_.levels(type.head);
  if (const auto& quotient = env_.builtins().quotient; name == quotient[raw(QuotPart::type)]) {
    if (quotient[raw(QuotPart::ind)] == Symbol::none) return VExpr::none;
    const auto part = [&](QuotPart wanted) {
      return apply(terms_, terms_.constant(quotient.at(raw(wanted)), levels), type.args);
    };
    const VExpr carrier = type.args.at(0);
    const VExpr motive = terms_.lam(part(QuotPart::type), terms_.lift(carrier, 1));
    const VExpr identity = terms_.lam(carrier, terms_.bvar(0));
    return terms_.app(part(QuotPart::mk),
                      apply(terms_, part(QuotPart::ind), {motive, identity, proof}));
  }
  const auto* structure = hints_.find<Structure>(name);
  if (structure == nullptr) return VExpr::none;
  ProjectionBuilder builder(env_, *structure, levels);
  VExpr built = apply(terms_, terms_.constant(structure->constructor, levels),
                      std::span(type.args).first(structure->num_params));
  std::vector<VExpr> heads;
  for (std::uint32_t field = 0; field < structure->projections.size(); ++field) {
    VExpr head = builder.index_for(field);
    if (head == VExpr::none) head = builder.build(heads, terms_.zero()).second;
    heads.push_back(head);
    built = terms_.app(built, terms_.app(apply(terms_, head, type.args), proof));
  }
  return built;
}

}  // namespace leantwin::spec
