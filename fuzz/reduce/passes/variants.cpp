#include "fuzz/reduce/passes/variants.h"

#include <bit>

#include "fuzz/support/edits.h"
#include "kernel/term/numeral.h"
#include "kernel/term/utf8.h"

namespace leantwin::fuzz {
namespace {

constexpr unsigned kLevelDepthTried = 6;
constexpr std::size_t kArgumentsTried = 16;

std::vector<Level> level_variants(TermStore& terms, Level level, unsigned depth) {
  if (level.kind() == LevelKind::zero || depth == 0) return {};
  std::vector<Level> variants{Level(), terms.succ({})};
  if (level.kind() == LevelKind::succ) {
    // A tall tower comes down by halves.
    std::size_t height = 1;
    for (Level below = level; below.kind() == LevelKind::succ; ++height) {
      below = below.pred();
      if (std::has_single_bit(height)) variants.push_back(below);
    }
    for (const Level pred : level_variants(terms, level.pred(), depth - 1)) {
      variants.push_back(terms.succ(pred));
    }
  } else if (level.kind() == LevelKind::max || level.kind() == LevelKind::imax) {
    const auto join = [&](Level lhs, Level rhs) {
      return level.kind() == LevelKind::max ? terms.max(lhs, rhs) : terms.imax(lhs, rhs);
    };
    variants.insert(variants.end(), {level.lhs(), level.rhs()});
    for (const Level lhs : level_variants(terms, level.lhs(), depth - 1)) {
      variants.push_back(join(lhs, level.rhs()));
    }
    for (const Level rhs : level_variants(terms, level.rhs(), depth - 1)) {
      variants.push_back(join(level.lhs(), rhs));
    }
  }
  return variants;
}

class VariantMaker {
 public:
  explicit VariantMaker(Reduction& reduction) : reduction_(reduction), terms_(reduction.terms()) {}

  std::vector<Expr> make(Expr term) && {
    add(terms_.sort({}));
    for_each_child(
        term, [&](Expr child, std::uint32_t binders) { add(lowered(terms_, child, binders)); });
    add_heavy_descendants(term);
    switch (term.kind()) {
      case ExprKind::sort:
        for (const Level level : level_variants(terms_, term.level(), kLevelDepthTried)) {
          add(terms_.sort(level));
        }
        break;
      case ExprKind::constant:
        add_for_constant(term);
        break;
      case ExprKind::app:
        add_for_application(spine_of(term));
        break;
      case ExprKind::lam:
      case ExprKind::pi:
        add(terms_.binder(term.kind(), term.name(), term.domain(), term.body(), BinderInfo::plain));
        break;
      case ExprKind::let:
        add(instantiate(terms_, term.body(), std::vector{term.let_value()}));
        break;
      case ExprKind::nat:
        add_for_numeral(nat_value(term));
        break;
      case ExprKind::string:
        add_for_string(term.text());
        break;
      default:
        break;
    }
    return std::move(variants_);
  }

 private:
  void add(Expr variant) {
    if (variant) variants_.push_back(variant);
  }

  // Down the heaviest path at doubling distances, so that a long chain goes in few steps.
  void add_heavy_descendants(Expr term) {
    std::uint32_t crossed = 0;
    for (std::size_t distance = 1;; ++distance) {
      Expr heaviest;
      std::uint32_t its_binders = 0;
      for_each_child(term, [&](Expr child, std::uint32_t binders) {
        if (heaviest && reduction_.weight(child) < reduction_.weight(heaviest)) return;
        heaviest = child;
        its_binders = binders;
      });
      if (!heaviest) return;
      term = heaviest;
      crossed += its_binders;
      if (std::has_single_bit(distance) || distance == 3) add(lowered(terms_, term, crossed));
    }
  }

  void add_for_constant(Expr constant) {
    const std::vector<Level> levels(constant.levels().begin(), constant.levels().end());
    for (std::size_t i = 0; i < levels.size(); ++i) {
      for (const Level level : level_variants(terms_, levels[i], kLevelDepthTried)) {
        std::vector<Level> changed = levels;
        changed[i] = level;
        add(terms_.constant(constant.name(), terms_.levels(changed)));
      }
    }
  }

  void add_for_application(const Spine& spine) {
    add(spine.head);
    if (spine.head.is(ExprKind::lam)) add(beta_applied(terms_, spine.head, spine.args));
    for (const Expr arg :
         std::span(spine.args).last(std::min(spine.args.size(), kArgumentsTried))) {
      add(arg);
    }
  }

  void add_for_numeral(const mpz_class& value) {
    const std::size_t bits = mpz_sizeinbase(value.get_mpz_t(), 2);
    for (const std::size_t shift : {bits, bits - 1, bits / 2, std::size_t{1}}) {
      add(nat_literal(terms_, value >> shift));
    }
  }

  void add_for_string(std::string_view text) {
    add(terms_.string({}));
    const std::size_t middle = character_start(text, text.size() / 2);
    add(terms_.string(text.substr(0, middle)));
    add(terms_.string(text.substr(middle)));
  }

  Reduction& reduction_;
  TermStore& terms_;
  std::vector<Expr> variants_;
};

}  // namespace

std::vector<Expr> syntactic_variants(Reduction& reduction, Expr term) {
  return VariantMaker(reduction).make(term);
}

}  // namespace leantwin::fuzz
