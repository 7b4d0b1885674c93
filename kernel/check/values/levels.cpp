#include "kernel/check/values/levels.h"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "kernel/check/failure.h"
#include "kernel/term/stack.h"

namespace leantwin::kernel::level {
namespace {

struct Offset {
  Value base;
  std::uint32_t amount;
};

Offset split(const Heap& heap, Value level) {
  const Node& node = heap[level];
  if (!node.is(Kind::level_offset)) return {level, 0};
  return {as::LevelOffset(node).base(), as::LevelOffset(node).amount()};
}

// A test of syntax alone, good enough to keep common levels small.
bool plainly_at_most(const Heap& heap, Value left, Value right) {
  const Offset low = split(heap, left);
  const Offset high = split(heap, right);
  if (low.amount > high.amount) {
    return is_always_zero(heap, low.base) && low.amount == 1 && is_never_zero(heap, right);
  }
  const Node& base = heap[high.base];
  const as::LevelPair parts(base);
  return low.base == high.base || is_always_zero(heap, low.base) ||
         (base.is(Kind::level_max) && (parts.left() == low.base || parts.right() == low.base));
}

// The operands of nested maxima, each with the successors above it. Nearly all levels that differ
// are the same operands in another order, and need no normal form.
class Operands {
 public:
  Operands(const Heap& heap, Value level) : heap_(heap) { gather(level, 0); }

  // False means nothing.
  [[nodiscard]] bool plainly_cover(const Operands& other) const {
    return other.visits_ <= kMaxVisits && std::ranges::all_of(other.all_, [&](const Operand& low) {
             return std::ranges::any_of(all_, [&](const Operand& high) {
               return low.amount <= high.amount &&
                      (low.base == high.base || is_always_zero(heap_, low.base));
             });
           });
  }

 private:
  struct Operand {
    Value base;
    std::uint64_t amount;
  };
  // A shared level may be exponentially large as a tree.
  static constexpr std::size_t kMaxVisits = 1024;

  void gather(Value level, std::uint64_t above) {
    if (++visits_ > kMaxVisits) return;
    const Offset offset = split(heap_, level);
    const Node& base = heap_[offset.base];
    if (base.is(Kind::level_max)) {
      gather(as::LevelPair(base).left(), above + offset.amount);
      gather(as::LevelPair(base).right(), above + offset.amount);
    } else {
      all_.push_back({offset.base, above + offset.amount});
    }
  }

  const Heap& heap_;
  std::vector<Operand> all_;
  std::size_t visits_ = 0;
};

// Every level is a maximum of terms "parameter + amount, provided that these parameters are not
// zero, and otherwise zero". In a constant term the parameter is left out.
struct Term {
  static constexpr std::uint32_t kConstant = UINT32_MAX;
  std::vector<std::uint32_t> guard;  // sorted; includes `parameter`
  std::uint32_t parameter = kConstant;
  std::uint64_t amount = 0;
};
using Maximum = std::vector<Term>;

// Deciding the order of levels is coNP-hard, so there must be a limit.
constexpr std::size_t kMaxTerms = 2048;

bool dominates(const Term& high, const Term& low) {
  if (!std::includes(low.guard.begin(), low.guard.end(), high.guard.begin(), high.guard.end())) {
    return false;
  }
  if (low.parameter == high.parameter) return low.amount <= high.amount;
  // Under its guard, the parameter of `high` is at least one.
  return low.parameter == Term::kConstant && low.amount <= high.amount + 1;
}

bool covers(const Maximum& maximum, const Term& term) {
  return std::any_of(maximum.begin(), maximum.end(),
                     [&](const Term& other) { return dominates(other, term); });
}

bool covers(const Maximum& high, const Maximum& low) {
  return std::all_of(low.begin(), low.end(), [&](const Term& term) { return covers(high, term); });
}

void include(Maximum& maximum, Term term) {
  if (covers(maximum, term)) return;
  std::erase_if(maximum, [&](const Term& other) { return dominates(term, other); });
  maximum.push_back(std::move(term));
  if (maximum.size() > kMaxTerms) fail(Reason::step_budget, "a level is too intricate to compare");
}

class Normaliser {
 public:
  explicit Normaliser(const Heap& heap) : heap_(heap) {}

  const Maximum& operator()(Value level) {
    if (const auto known = done_.find(level); known != done_.end()) return known->second;
    return done_[level] = deep([&] { return normalise(heap_[level]); });
  }

 private:
  Maximum normalise(const Node& node) {
    Maximum result;
    switch (node.kind()) {
      case Kind::level_param: {
        const std::uint32_t position = as::LevelParam(node).position();
        return {Term{{position}, position, 0}};
      }
      case Kind::level_offset: {
        const as::LevelOffset offset(node);
        result = (*this)(offset.base());
        for (Term& term : result) term.amount += offset.amount();
        include(result, Term{{}, Term::kConstant, offset.amount()});
        return result;
      }
      case Kind::level_max:
        result = (*this)(as::LevelPair(node).right());
        for (const Term& term : (*this)(as::LevelPair(node).left())) include(result, term);
        return result;
      case Kind::level_imax:
        return normalise_imax((*this)(as::LevelPair(node).left()),
                              (*this)(as::LevelPair(node).right()));
      default:
        return result;
    }
  }

  // `right` is not zero exactly when one of its guards holds.
  static Maximum normalise_imax(const Maximum& left, const Maximum& right) {
    Maximum result = right;
    for (const Term& condition : right) {
      for (const Term& term : left) {
        Term guarded{{}, term.parameter, term.amount};
        std::set_union(term.guard.begin(), term.guard.end(), condition.guard.begin(),
                       condition.guard.end(), std::back_inserter(guarded.guard));
        include(result, std::move(guarded));
      }
    }
    return result;
  }

  const Heap& heap_;
  std::unordered_map<Value, Maximum> done_;
};

}  // namespace

Value add(Heap& heap, Value level, std::uint32_t amount) {
  if (amount == 0) return level;
  const Offset old = split(heap, level);
  if (amount > UINT32_MAX - old.amount) fail(Reason::depth_limit, "a level is past 2^32");
  return heap.intern<Kind::level_offset>({raw_word(old.amount + amount), old.base},
                                         Node::kNeverZero);
}

Value max(Heap& heap, Value left, Value right) {
  if (plainly_at_most(heap, left, right)) return right;
  if (plainly_at_most(heap, right, left)) return left;
  const bool never_zero = is_never_zero(heap, left) || is_never_zero(heap, right);
  return heap.intern<Kind::level_max>({left, right}, never_zero ? Node::kNeverZero : 0);
}

Value imax(Heap& heap, Value left, Value right) {
  if (is_never_zero(heap, right)) return max(heap, left, right);
  const Offset low = split(heap, left);
  const bool at_most_one = is_always_zero(heap, low.base) && low.amount <= 1;
  if (is_always_zero(heap, right) || at_most_one || left == right) return right;
  return heap.intern<Kind::level_imax>({left, right}, 0);
}

bool is_at_most(const Heap& heap, Value left, Value right) {
  if (plainly_at_most(heap, left, right)) return true;
  if (Operands(heap, right).plainly_cover(Operands(heap, left))) return true;
  Normaliser normal(heap);
  return covers(normal(right), normal(left));
}

bool is_equal(const Heap& heap, Value left, Value right) {
  if (left == right) return true;
  const Operands low(heap, left);
  const Operands high(heap, right);
  if (low.plainly_cover(high) && high.plainly_cover(low)) return true;
  Normaliser normal(heap);
  return covers(normal(right), normal(left)) && covers(normal(left), normal(right));
}

}  // namespace leantwin::kernel::level
