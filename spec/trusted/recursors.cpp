#include "spec/trusted/recursors.h"

namespace leantwin::spec {
namespace {

// Terms are built with the block's own level parameters and the motives' level after them, and are
// renumbered at the end.
class RecursorBuilder {
 public:
  RecursorBuilder(Terms& terms, const Block& block, std::vector<Symbol> names, bool is_large)
      : terms_(terms),
        block_(block),
        names_(std::move(names)),
        uvars_(block.uvars + (is_large ? 1 : 0)),
        prefix_(block.params) {
    std::vector<VLevel> own = terms.items(parameters(terms, block.uvars));
    std::vector<VLevel> renumbered = terms.items(parameters(terms, block.uvars, is_large ? 1 : 0));
    const VLevel motive_level = is_large ? terms.param(block.uvars) : terms.zero();
    if (is_large) {
      own.insert(own.begin(), motive_level);
      renumbered.push_back(terms.param(0));
    }
    own_levels_ = terms.levels(own);
    renumbering_ = terms.levels(renumbered);

    for (const Member& member : block.members) {
      const Target subject = lifted(subject_of(member, 0), gap(), 0);
      prefix_.push_back(close_over(terms, Kind::forall, subject.binders, terms.sort(motive_level)));
    }
    for (const Member& member : block.members)
      for (const Case& item : member.cases) prefix_.push_back(minor_premise(item));
  }

  std::vector<VRecursor> build() {
    std::vector<VRecursor> recursors;
    const std::uint32_t num_motives = count(block_.members);
    std::uint32_t minor = num_motives;
    for (std::uint32_t i = 0; i < num_motives; ++i) {
      const Member& member = block_.members[i];
      const VExpr type = close(Kind::forall, lifted(subject_of(member, i), gap(), 0), motive(i, 0));
      recursors.push_back({names_[i], terms_.symbol(head_of(terms_, member.head)), uvars_,
                           finish(Kind::forall, {}, type), count(block_.params), num_motives,
                           gap() - num_motives, count(member.indices)});
      for (const Case& item : member.cases) recursors.back().rules.push_back(rule(item, minor++));
    }
    return recursors;
  }

 private:
  // How many binders have been put after the parameters so far.
  [[nodiscard]] std::uint32_t gap() const { return count(prefix_) - count(block_.params); }

  // The binder at this place after the parameters, from under `skipped` more. Motives come first.
  VExpr motive(std::uint32_t place, std::uint32_t skipped) {
    return terms_.bvar(gap() + skipped - 1 - place);
  }

  VExpr recursor(std::uint32_t member, std::uint32_t skipped) {
    return apply(terms_, terms_.constant(names_[member], own_levels_),
                 variables(terms_, count(prefix_), skipped));
  }

  // ∀ indices (t : member indices), C indices t
  Target subject_of(const Member& member, std::uint32_t index) {
    const std::uint32_t num_indices = count(member.indices);
    Target target{index, member.indices, variables(terms_, num_indices + 1)};
    target.binders.push_back(
        apply(terms_, terms_.lift(member.head, num_indices), variables(terms_, num_indices)));
    return target;
  }

  Target lifted(Target target, std::uint32_t amount, std::uint32_t cutoff) {
    for (VExpr& binder : target.binders) binder = terms_.lift(binder, amount, cutoff++);
    for (VExpr& arg : target.args) arg = terms_.lift(arg, amount, cutoff);
    return target;
  }

  VExpr close(Kind kind, const Target& target, VExpr head) {
    const VExpr body = apply(terms_, terms_.lift(head, count(target.binders)), target.args);
    return close_over(terms_, kind, target.binders, body);
  }

  // ∀ fields hypotheses, motive indices (c fields)
  VExpr minor_premise(const Case& item) {
    const Target result = lifted(item.result, gap(), 0);
    const std::uint32_t num_fields = count(result.binders);
    std::vector<VExpr> binders = result.binders;
    for (const Target& recursion : item.recursions) {
      const VExpr hypothesis = close(Kind::forall, lifted(recursion, gap(), num_fields),
                                     motive(recursion.member, num_fields));
      binders.push_back(terms_.lift(hypothesis, count(binders) - num_fields));
    }
    const VExpr goal = apply(terms_, motive(result.member, num_fields), result.args);
    return close_over(terms_, Kind::forall, binders, terms_.lift(goal, count(item.recursions)));
  }

  VRule rule(const Case& item, std::uint32_t minor) {
    const Target result = lifted(item.result, gap(), 0);
    const std::vector<VExpr>& fields = result.binders;
    const std::uint32_t num_fields = count(fields);
    const VExpr lhs = apply(terms_, recursor(result.member, num_fields), result.args);
    const VExpr type = apply(terms_, motive(result.member, num_fields), result.args);
    VExpr rhs = apply(terms_, motive(minor, num_fields), variables(terms_, num_fields));
    for (const Target& recursion : item.recursions) {
      rhs = terms_.app(rhs, close(Kind::lam, lifted(recursion, gap(), num_fields),
                                  recursor(recursion.member, num_fields)));
    }
    return {item.constructor, item.num_params, num_fields,
            VDefEq{uvars_, finish(Kind::lam, fields, lhs), finish(Kind::lam, fields, rhs),
                   finish(Kind::forall, fields, type), count(prefix_) + num_fields}};
  }

  VExpr finish(Kind kind, std::span<const VExpr> fields, VExpr body) {
    const VExpr closed = close_over(terms_, kind, prefix_, close_over(terms_, kind, fields, body));
    return terms_.instantiate_levels(closed, renumbering_);
  }

  Terms& terms_;
  const Block& block_;
  std::vector<Symbol> names_;
  std::uint32_t uvars_;
  std::vector<VExpr> prefix_;  // the types of the parameters, motives and minor premises
  VLevels own_levels_{};
  VLevels renumbering_{};
};

Symbol name_of_member(const Terms& terms, const Block& block, std::uint32_t member) {
  return terms.symbol(head_of(terms, block.members[member].head));
}

}  // namespace

std::vector<VRecursor> derive_recursors(Terms& terms, Prover& namer, const Block& block,
                                        bool is_large) {
  std::vector<Symbol> names;
  for (std::uint32_t i = 0; i < block.members.size(); ++i) {
    names.push_back(i < block.num_types
                        ? namer.name(name_of_member(terms, block, i), Derived::recursor, 0)
                        : namer.name(name_of_member(terms, block, 0), Derived::nested_recursor,
                                     i - block.num_types + 1));
  }
  return RecursorBuilder(terms, block, std::move(names), is_large).build();
}

VRecursor derive_cases(Terms& terms, Prover& namer, const Block& block, std::uint32_t member) {
  Block alone{block.uvars, block.params, {block.members[member]}, 1};
  require(alone.members[0].cases.size() == 1);
  Case& only = alone.members[0].cases[0];
  only.result.member = 0;
  only.recursions.clear();
  const Symbol name = namer.name(name_of_member(terms, block, member), Derived::cases, 0);
  return RecursorBuilder(terms, alone, {name}, !block.is_proposition).build()[0];
}

}  // namespace leantwin::spec
