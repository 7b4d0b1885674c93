#include "fuzz/escalate/escalate.h"

#include <algorithm>
#include <deque>

#include "fuzz/escalate/axioms.h"
#include "fuzz/escalate/constructions/constructions.h"
#include "fuzz/reduce/false_proof.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"
#include "fuzz/support/selection.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr std::size_t kSamplesOfAxioms = 4;
constexpr std::size_t kMostVariants = 24;
constexpr std::size_t kMostTypesVaried = 16;

// The base may be a whole library.
Declarations useful_part(TermStore& terms, std::span<const Declaration> base,
                         std::span<const Declaration> accepted) {
  std::vector<Name> names;
  for (const char* dotted : {"False", "True", "Eq", "Bool", "PUnit", "Nat.beq", "Quot.mk"}) {
    names.push_back(terms.name(dotted));
  }
  for (const Declaration& declaration : accepted) {
    const std::vector<Name> involved = names_involved(terms, declaration);
    names.insert(names.end(), involved.begin(), involved.end());
  }
  return pick(base, DependencyIndex(terms, base).closure(names));
}

// Those that stand as a type somewhere, the last declaration's first.
std::vector<Expr> types_in(const Declarations& declarations) {
  std::vector<Expr> types;
  const auto add = [&](Expr type) {
    const auto is_it = [&](Expr other) { return alpha_equal(other, type); };
    if (!type.is(ExprKind::pi) && types.size() < kMostTypesVaried &&
        std::ranges::none_of(types, is_it)) {
      types.push_back(type);
    }
  };
  std::for_each(declarations.rbegin(), declarations.rend(), [&](const Declaration& declaration) {
    for_each_node(stated_terms(declaration), [&](Expr term) {
      if (term.is(ExprKind::pi)) add(term.body());
      if (term.is(ExprKind::pi) || term.is(ExprKind::lam)) add(term.domain());
      return true;
    });
  });
  return types;
}

class Search {
 public:
  explicit Search(Attempts& attempts) : attempts_(attempts), bench_(attempts.bench()) {}

  void run(const Declarations& accepted, Means means) {
    const std::optional<Evidence> evidence = gather_evidence(bench_, accepted);
    if (!evidence) return;
    const Declarations cut =
        attempts_.needed_by_last(evidence->before + std::span(&evidence->culprit, 1));
    for (std::size_t sample = 0; sample < kSamplesOfAxioms; ++sample) {
      enqueue(or_none([&] { return with_axioms_defined(bench_, cut, sample); }));
    }
    enqueue(cut);

    try_next_variant();
    if (means == Means::any) repeat_fault(*evidence);
    // Varying costs many tests, so it waits until all else has failed.
    while (!attempts_.is_over() && (next_ < variants_.size() || !seeds_.empty())) {
      if (next_ < variants_.size()) {
        try_next_variant();
      } else {
        vary_types(seeds_.front());
        seeds_.pop_front();
      }
    }
  }

 private:
  void repeat_fault(const Evidence& evidence) {
    for (const auto construction :
         {from_levels, from_ignored_slots, from_trusted_name, from_forged_record}) {
      if (!attempts_.is_over()) construction(attempts_, evidence);
    }
    if (attempts_.is_over()) return;
    const Evidence without_axioms = gather_evidence(bench_, variants_.front()).value_or(evidence);
    from_believed_statement(attempts_, without_axioms);
    from_arithmetic(attempts_, without_axioms);
  }

  [[nodiscard]] bool is_new(const Declarations& variant) const {
    return !variant.empty() && std::ranges::none_of(variants_, [&](const Declarations& other) {
      return std::ranges::equal(variant, other, alike);
    });
  }

  void enqueue(Declarations variant) {
    if (is_new(variant)) variants_.push_back(std::move(variant));
  }

  void try_next_variant() {
    const Declarations& variant = variants_[next_++];
    const std::optional<Evidence> evidence = gather_evidence(bench_, variant);
    if (!evidence) return;
    from_projection(attempts_, *evidence);
    from_large_elimination(attempts_, *evidence);
    from_negative_occurrence(attempts_, *evidence);
    const Declarations lemma = from_lemmas(attempts_, *evidence);
    seeds_.push_back(lemma.empty() ? variant : lemma);
  }

  // A fault seldom depends on the types around it, but a contradiction needs the right ones: an
  // empty type for a result, and one with two values for a field.
  void vary_types(const Declarations& declarations) {
    TermStore& terms = bench_.terms();
    for (const Expr type : types_in(declarations)) {
      for (const char* other : {"False", "Bool", "True"}) {
        if (variants_.size() >= kMostVariants || attempts_.is_over()) return;
        const Expr replacement = bench_.logic().call(other);
        Declarations variant = declarations;
        rewrite_terms(variant, [&](Expr root) {
          return replace(terms, root, [&](Expr part, std::uint32_t) {
            return part.kind() == type.kind() && alpha_equal(part, type) ? replacement : Expr();
          });
        });
        if (!is_new(variant)) continue;
        const std::optional<Workbench::Refusal> refusal = bench_.judge(variant);
        if (refusal && refusal->position + 1 == variant.size() && attempts_.is_accepted(variant)) {
          variants_.push_back(std::move(variant));
        }
      }
    }
  }

  Attempts& attempts_;
  Workbench& bench_;
  std::deque<Declarations> variants_;
  std::size_t next_ = 0;
  std::deque<Declarations> seeds_;  // of more variants
};

}  // namespace
}  // namespace leantwin::fuzz::escalate

namespace leantwin::fuzz {

std::optional<Declarations> proof_of_false(TermStore& terms, std::span<const Declaration> base,
                                           std::span<const Declaration> accepted,
                                           const Predicate& target_accepts,
                                           const EscalationLimits& limits) {
  Declarations own(accepted.begin(), accepted.end());
  const Declarations useful = escalate::useful_part(terms, base, accepted);
  const FalseProofs proofs(terms, base);
  if (proofs.is_closed(own) && target_accepts(own)) return own;
  const escalate::Logic logic(terms, useful, own);
  escalate::Workbench bench(terms, useful, logic);
  escalate::Attempts attempts(bench, proofs, target_accepts, limits);
  escalate::Search(attempts).run(own, limits.means);
  return attempts.proof();
}

}  // namespace leantwin::fuzz
