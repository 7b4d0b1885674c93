#pragma once

#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "kernel/check/environment.h"
#include "kernel/check/values/arguments.h"
#include "kernel/check/values/heap.h"
#include "kernel/check/values/pair_table.h"
#include "kernel/check/values/stack.h"

namespace leantwin::kernel {

inline Expr below_metadata(Expr term) {
  while (term.is(ExprKind::mdata)) term = term.subject();
  return term;
}

// What the loose indices and level parameters of a term stand for.
struct Frame {
  Value substitution = Value::none;
  const Value* top = nullptr;  // index i is at top[-1 - i]
  std::uint32_t count = 0;
  Value rest = Value::none;  // a list of those from `count` on
};

// Which constants a declaration may use.
struct Visibility {
  ConstantId horizon{};
  Safety safety = Safety::safe;
};

// Turns terms into values. It stops at binders and reduces nothing, so it ends on any term, in time
// proportional to the DAG. It rejects the constants and levels that make no sense.
class Evaluator {
 public:
  Evaluator(const Environment& environment, Heap& heap, ValueStack& stack);

  void set_visibility(Visibility visibility) { visibility_ = visibility; }
  [[nodiscard]] Visibility visibility() const { return visibility_; }

  [[gnu::always_inline]] Value eval(Expr term, const Frame& frame) {
    if (term.is(ExprKind::bvar)) return variable(frame, term.index());
    if (term.is_closed()) return eval_closed(term, frame.substitution);
    start(frame);
    return eval_node(term);
  }
  [[gnu::always_inline]] Value eval_closed(Expr term, Value substitution) {
    const Value known =
        closed_.find(key_of(term), term.has_level_param() ? substitution : Value::none);
    return known != Value::none ? known : eval_closed_anew(term, substitution);
  }
  // Puts the arguments of an open application before `args`, and returns its head or closed prefix.
  Expr eval_arguments(Expr term, const Frame& frame, Arguments& args);
  Value eval_level(Level level, Value substitution);

  // Sends each parameter to its position.
  Value identity(Levels params);
  Value substitution(Levels params, Values levels);
  [[nodiscard]] Levels params_of(Value substitution) const;
  [[nodiscard]] Values levels_of(Value substitution) const;

  Value constant(ConstantId id, Values levels);
  Value apply(Value function, Values args);
  Value apply(Value function, std::initializer_list<Value> args) {
    return apply(function, Values(args.begin(), args.size()));
  }
  Value sort(Value level) { return heap_.intern<Kind::sort>({level}, kInert); }
  Value arrow(Value domain, Value codomain) {
    return heap_.intern<Kind::arrow>({domain, codomain}, kInert);
  }
  Value proj(ConstantId structure, std::uint32_t field, Value subject) {
    return heap_.intern<Kind::proj>({raw_word(structure), raw_word(field), subject}, 0);
  }
  Value local(std::uint32_t level, Value type);
  Value nat(std::span<const std::uint64_t> limbs);
  Value nat(std::uint64_t number) { return nat({&number, 1}); }

  // The term of a closure, a string or a free variable.
  [[nodiscard]] Expr term_of(const Node& node) const { return terms_.at(as::Term(node).term()); }
  // The value of a loose index of a closure's term.
  [[nodiscard]] Value captured(const Node& closure, std::uint32_t index) const;
  // Pushes a closure's variables. Call `bind` for each binder that is then entered.
  Frame enter(const Node& closure);
  void bind(Frame& frame, Value value) {
    stack_.push(value);
    ++frame.top;
    ++frame.count;
  }
  [[nodiscard]] Value variable(const Frame& frame, std::uint32_t index) const {
    if (index < frame.count) [[likely]]
      return frame.top[~std::ptrdiff_t{index}];
    return nth(frame.rest, index - frame.count);
  }

  // From now on `fvar` evaluates to a variable of this type, or to this value if there is one.
  void declare_free(Expr fvar, Value type, Value value);

  // How many parts of large terms it has evaluated since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

  // After a collection, and after the heap is cleared.
  void forget_terms() { closed_.clear(); }
  void forget_free_variables() { free_.clear(); }

  static constexpr unsigned kInert = Node::kCoreNormal | Node::kNormal | Node::kRigid;

 private:
  static constexpr std::int64_t kUnsharedParts = 6;

  // The open subterms of the term in hand. A new stamp empties the table.
  struct OpenEntry {
    std::uint32_t term = 0;
    std::uint32_t arrows = 0;
    std::uint32_t stamp = 0;
    Value value = Value::none;
  };

  // A store spans less than 2^32 words, so the low bits of an address tell its nodes apart.
  template <class Handle>
  static std::uint32_t key_of(Handle handle) {
    return static_cast<std::uint32_t>(std::hash<Handle>{}(handle));
  }

  Value eval_closed_anew(Expr term, Value substitution);
  void start(const Frame& frame) {
    frame_ = frame;
    arrows_ = 0;
    unshared_ = kUnsharedParts;
  }
  [[gnu::always_inline]] Value eval_part(Expr term);
  Value eval_shared(Expr term);
  Value eval_node(Expr term) { return term.is(ExprKind::app) ? eval_app(term) : eval_other(term); }
  Value eval_other(Expr term);
  Value eval_app(Expr term);
  Value eval_long_app(Expr term);
  Value eval_arrow(Expr term);
  Value eval_constant(Expr term);
  Value eval_leaf(Expr term);
  template <Kind kKind>
  Value capture(Expr term);
  Value capture_list(Expr term);
  void spread(Values captured, Expr term);
  Value cons(Value value, Value rest);
  [[nodiscard]] Value nth(Value list, std::uint32_t index) const;
  OpenEntry& open_entry(std::uint32_t term, std::uint32_t arrows);
  void clear_open_table();
  void grow_open_table();

  const Environment& environment_;
  const TermStore& terms_;
  Heap& heap_;
  ValueStack& stack_;
  Visibility visibility_;
  Frame frame_;
  PairTable<Value> closed_;
  std::vector<OpenEntry> open_;
  std::uint32_t open_mask_ = 0;
  std::uint32_t open_count_ = 0;
  std::uint32_t stamp_ = 0;
  std::uint64_t work_ = 0;
  std::uint32_t arrows_ = 0;   // that have been entered in the term in hand
  std::int64_t unshared_ = 0;  // how many more parts go without the table
  std::unordered_map<Name, Value> free_;
};

inline Frame Evaluator::enter(const Node& node) {
  const as::Closure closure(node);
  const Expr term = term_of(node);
  const std::uint32_t range = term.loose_range();
  if (range > kMaskWidth) [[unlikely]]
    return {closure.substitution(), stack_.top(), 0, closure.captured_list()};
  if (range > 0) spread(closure.captured(), term);
  return {closure.substitution(), stack_.top(), range, Value::none};
}

}  // namespace leantwin::kernel
