#include "fuzz/reduce/reduction.h"

#include <bit>

#include "fuzz/support/records.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

constexpr Weight kConstantWeight = 4;  // of declaring one
constexpr Weight kBlockWeight = 4;     // so that axioms are lighter than a block that states them
constexpr Weight kDetailWeight = 0.125;

Weight weight_of_details(const InductiveBlock& block) {
  int details = block.recursors ? 1 : 0;
  for (const InductiveType& type : block.types) {
    details += int{type.all.has_value()} + int{type.num_indices.has_value()} +
               int{type.num_nested.has_value()} + int{type.is_recursive.has_value()} +
               int{type.is_reflexive.has_value()} + int{type.features != Features{}};
  }
  for (const Constructor& constructor : block.constructors) {
    details += int{constructor.owner.has_value()} + int{constructor.index.has_value()} +
               int{constructor.num_params.has_value()} + int{constructor.num_fields.has_value()};
  }
  return kDetailWeight * details;
}

}  // namespace

Reduction::Reduction(TermStore& terms, Declarations start, const Predicate& holds,
                     const ReduceOptions& options)
    : terms_(terms),
      holds_(holds),
      options_(options),
      best_(std::move(start)),
      best_weight_(weight(best_)) {}

bool Reduction::exhausted() const {
  return tests_ >= options_.max_tests ||
         (options_.time && std::chrono::steady_clock::now() - start_ >= *options_.time);
}

Weight Reduction::weight(Level level) {
  if (level.kind() == LevelKind::zero) return 0;
  if (const auto known = level_weights_.find(level); known != level_weights_.end()) {
    return known->second;
  }
  const Weight total = deep([&]() -> Weight {
    if (level.kind() == LevelKind::succ) return 0.25 + weight(level.pred());
    const bool is_binary = level.kind() == LevelKind::max || level.kind() == LevelKind::imax;
    return is_binary ? 1 + weight(level.lhs()) + weight(level.rhs()) : 0.75;
  });
  return level_weights_[level] = total;
}

Weight Reduction::own_weight(Expr term) {
  switch (term.kind()) {
    case ExprKind::sort:
      return 1 + weight(term.level());
    case ExprKind::constant: {
      Weight total = 1.5;
      for (const Level level : term.levels()) total += 0.5 + weight(level);
      return total;
    }
    case ExprKind::nat: {
      const std::span<const std::uint64_t> limbs = term.limbs();
      const std::size_t bits =
          limbs.empty() ? 0 : 64 * (limbs.size() - 1) + std::bit_width(limbs.back());
      return 1 + kDetailWeight * bits;
    }
    case ExprKind::string:
      return 2 + kDetailWeight * term.text().size();
    case ExprKind::lam:
    case ExprKind::pi:
    case ExprKind::let:
      return term.binder_info() == BinderInfo::plain ? 2 : 2 + kDetailWeight;
    case ExprKind::app:
      return 0.5;
    default:
      return 1.25;
  }
}

Weight Reduction::weight(Expr term) {
  if (const auto known = term_weights_.find(term); known != term_weights_.end()) {
    return known->second;
  }
  Weight total = own_weight(term);
  deep([&] { for_each_child(term, [&](Expr child, std::uint32_t) { total += weight(child); }); });
  return term_weights_[term] = total;
}

Weight Reduction::weight(std::span<const Declaration> declarations) {
  Weight total = 0;
  for (Declaration declaration : declarations) {
    for (const Signature* signature : signatures_of(declaration)) {
      total += kConstantWeight + signature->level_params.size();
    }
    for (const Expr term : stated_terms(declaration)) total += weight(term);
    if (const auto* block = std::get_if<InductiveBlock>(&declaration)) {
      total += kBlockWeight + weight_of_details(*block);
    } else if (const auto* definition = std::get_if<Definition>(&declaration)) {
      total += definition->all ? kDetailWeight : 0;
    } else {
      total += kDetailWeight;
    }
  }
  return total;
}

bool Reduction::attempt(Declarations candidate) {
  if (exhausted() || candidate.empty()) return false;
  const Weight candidate_weight = weight(candidate);
  // Beside an enormous term, a whole declaration can weigh nothing.
  const bool is_lighter = candidate_weight < best_weight_ ||
                          (candidate_weight == best_weight_ && candidate.size() < best_.size());
  if (!is_lighter) return false;
  ++tests_;
  if (!holds_(candidate)) return false;
  best_ = std::move(candidate);
  best_weight_ = candidate_weight;
  ++successes_;
  if (options_.on_progress) options_.on_progress(best_);
  return true;
}

}  // namespace leantwin::fuzz
