#include "kernel/check/values/evaluator.h"

#include <bit>
#include <cstring>

#include "kernel/check/failure.h"
#include "kernel/check/values/levels.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

constexpr std::uint32_t kInitialOpenEntries = 512;

// A payload that is written from its last word to its first, and hashed on the way.
template <Kind kKind>
class Backwards {
 public:
  explicit Backwards(std::span<Value> room) : first_(room.data() + room.size()), room_(room) {}
  [[nodiscard]] bool has_room(std::size_t count) const { return first_ >= room_.data() + count; }
  void add(Value word) {
    *--first_ = word;
    digest_.add(word);
  }
  void add_raw(Value word) {
    *--first_ = word;
    digest_.add_raw(word);
  }
  [[nodiscard]] Values words() const { return {first_, room_.data() + room_.size()}; }
  [[gnu::always_inline]] Value intern(Heap& heap, unsigned flags) const {
    return heap.intern<kKind>(words(), digest_, flags);
  }

 private:
  Value* first_;
  std::span<Value> room_;
  Digest digest_{kKind};
};

// Takes the last argument off. The rest may lie anywhere in the library, so it is fetched
// meanwhile.
Expr next_argument(Expr& app) {
  const Expr argument = app.arg();
  app = app.fn();
  __builtin_prefetch(app.node());
  return argument;
}

bool may_use(Safety user, Safety used) {
  return used == Safety::safe || user == Safety::unsafe || user == used;
}

unsigned flags_of(const Constant& constant) {
  if (constant.value || constant.doubt != Reason::none) return Node::kCoreNormal | Node::kFolded;
  const bool computes = constant.kind == ConstantKind::recursor ||
                        constant.kind == ConstantKind::quot_lift ||
                        constant.kind == ConstantKind::quot_induction;
  return computes ? Node::kCoreNormal | Node::kNormal : Evaluator::kInert;
}

}  // namespace

Evaluator::Evaluator(const Environment& environment, Heap& heap, ValueStack& stack)
    : environment_(environment),
      terms_(environment.terms()),
      heap_(heap),
      stack_(stack),
      frame_{.top = stack.top()},
      open_(kInitialOpenEntries) {}

Value Evaluator::eval_closed_anew(Expr term, Value substitution) {
  frame_.substitution = substitution;
  const Value value = deep([&] { return eval_node(term); });
  closed_.set(key_of(term), term.has_level_param() ? substitution : Value::none, value);
  return value;
}

// Most terms are small, and repeat no part, so the first parts of each go without the table.
inline Value Evaluator::eval_part(Expr term) {
  if (term.is(ExprKind::bvar)) return variable(frame_, term.index());
  if (term.is_closed()) return eval_closed(term, frame_.substitution);
  return --unshared_ > 0 ? eval_node(term) : eval_shared(term);
}

void Evaluator::clear_open_table() {
  if (++stamp_ == 0) [[unlikely]] {
    std::fill(open_.begin(), open_.end(), OpenEntry{});
    stamp_ = 1;
  }
  open_mask_ = kInitialOpenEntries - 1;
  open_count_ = 0;
}

inline Evaluator::OpenEntry& Evaluator::open_entry(std::uint32_t term, std::uint32_t arrows) {
  for (std::uint64_t at = (term + arrows * 0x01000193U) * 0x9E3779B97F4A7C15ULL >> 36U;; ++at) {
    OpenEntry& entry = open_[at & open_mask_];
    if (entry.stamp != stamp_ || (entry.term == term && entry.arrows == arrows)) return entry;
  }
}

void Evaluator::grow_open_table() {
  work_ += open_count_;
  std::vector<OpenEntry> current;
  for (OpenEntry& entry : std::span(open_).first(std::size_t{open_mask_} + 1)) {
    if (entry.stamp == stamp_) current.push_back(std::exchange(entry, {}));
  }
  open_mask_ = open_mask_ * 4 + 3;
  if (open_.size() <= open_mask_) open_.resize(std::size_t{open_mask_} + 1);
  for (const OpenEntry& entry : current) open_entry(entry.term, entry.arrows) = entry;
}

Value Evaluator::eval_shared(Expr term) {
  if (unshared_ == 0) clear_open_table();
  const std::uint32_t key = key_of(term);
  OpenEntry& entry = open_entry(key, arrows_);
  if (entry.stamp == stamp_) return entry.value;
  // The entry is claimed at once, so that it need not be looked up again unless the table grows.
  entry = {key, arrows_, stamp_, Value::none};
  const std::uint32_t mask = open_mask_;
  if (++open_count_ > mask / 2) [[unlikely]]
    grow_open_table();
  const Value value = deep([&] { return eval_node(term); });
  (open_mask_ == mask ? entry : open_entry(key, arrows_)).value = value;
  return value;
}

Value Evaluator::eval_other(Expr term) {
  switch (term.kind()) {
    case ExprKind::lam:
      return capture<Kind::lam>(term);
    case ExprKind::let:
      return capture<Kind::let>(term);
    case ExprKind::pi: {
      if ((term.body().loose_mask() & 1U) != 0) return capture<Kind::pi>(term);
      return eval_arrow(term);
    }
    case ExprKind::proj: {
      const ConstantId structure = environment_.find(term.name(), visibility_.horizon);
      if (structure == ConstantId::none) {
        fail(Reason::bad_projection, "a projection names {}, which is not declared", term.name());
      }
      return proj(structure, term.index(), eval_part(term.subject()));
    }
    case ExprKind::mdata:
      return eval_part(term.subject());
    default:
      return eval_leaf(term);
  }
}

// Its variable is never read, so the frame grows by a slot that nothing fills.
Value Evaluator::eval_arrow(Expr term) {
  const Value domain = eval_part(term.domain());
  ++frame_.top;
  ++frame_.count;
  ++arrows_;
  const Value codomain = eval_part(term.body());
  --frame_.top;
  --frame_.count;
  --arrows_;
  return arrow(domain, codomain);
}

Value Evaluator::eval_leaf(Expr term) {
  switch (term.kind()) {
    case ExprKind::constant:
      return eval_constant(term);
    case ExprKind::sort:
      return sort(eval_level(term.level(), frame_.substitution));
    case ExprKind::nat:
      return nat(term.limbs());
    case ExprKind::string:
      return heap_.intern<Kind::string>({raw_word(terms_.position(term))}, kInert);
    case ExprKind::fvar:
      if (const auto known = free_.find(term.name()); known != free_.end()) return known->second;
      [[fallthrough]];
    default:
      fail(Reason::free_variable, "{} is not in scope", term.name());
  }
}

// A closed prefix, such as an operator with its instances, is looked up whole.
Value Evaluator::eval_app(Expr term) {
  std::array<Value, 48> room;  // NOLINT(*-member-init): written before it is read
  Backwards<Kind::app> spine(room);
  // The prefixes of a closed term are closed, and are not looked up.
  const std::uint32_t least_range = term.is_closed() ? 0 : 1;
  do {
    spine.add(eval_part(next_argument(term)));
  } while (term.is(ExprKind::app) && term.loose_range() >= least_range && spine.has_room(2));
  if (!spine.has_room(2)) [[unlikely]]
    return apply(eval_long_app(term), spine.words());

  const Value function = eval_part(term);
  const Node& node = heap_[function];
  if (!node.is(Kind::app)) {
    spine.add(function);
  } else if (spine.has_room(node.size())) {
    for (std::size_t i = node.size(); i-- > 0;) spine.add(as::App(node).spine()[i]);
  } else {
    return apply(function, spine.words());
  }
  return spine.intern(heap_, 0);
}

Expr Evaluator::eval_arguments(Expr term, const Frame& frame, Arguments& args) {
  start(frame);
  while (term.is(ExprKind::app) && !term.is_closed()) args.prepend(eval_part(next_argument(term)));
  return term;
}

Value Evaluator::eval_long_app(Expr term) {
  const Spine spine = spine_of(term);
  const ValueStack::Scope scope(stack_);
  for (const Expr arg : spine.args) stack_.push(eval_part(arg));
  return apply(eval_part(spine.head), scope.pushed());
}

Value Evaluator::apply(Value function, Values args) {
  if (args.empty()) return function;
  const ValueStack::Scope scope(stack_);
  const Node& node = heap_[function];
  stack_.push(node.is(Kind::app) ? as::App(node).spine() : Values(&function, 1));
  stack_.push(args);
  return heap_.app(scope.pushed());
}

Value Evaluator::eval_constant(Expr term) {
  const ConstantId id = environment_.find(term.name(), visibility_.horizon);
  if (id == ConstantId::none) {
    environment_.require_known_absent(term.name(), visibility_.horizon);
    fail(Reason::unknown_constant, "{} is not declared", term.name());
  }
  const ValueStack::Scope scope(stack_);
  for (const Level level : term.levels()) stack_.push(eval_level(level, frame_.substitution));
  return constant(id, scope.pushed());
}

Value Evaluator::constant(ConstantId id, Values levels) {
  const Constant& entry = environment_[id];
  if (!may_use(visibility_.safety, entry.safety)) {
    fail(Reason::unsafe_use, "it uses {}, which is unsafe or partial", entry.name);
  }
  if (entry.kind == ConstantKind::blocked) {
    const Reason reason = entry.doubt == Reason::none ? Reason::unknown_constant : entry.doubt;
    fail(reason, "{} was not accepted", entry.name);
  }
  if (levels.size() != entry.params.size()) {
    fail(Reason::level_count, "{} has the wrong number of levels", entry.name);
  }
  return heap_.intern<Kind::constant>({raw_word(id), substitution(entry.params, levels)},
                                      flags_of(entry));
}

Value Evaluator::local(std::uint32_t level, Value type) {
  if (level >= Node::kMaxDepth) fail(Reason::depth_limit, "too many binders are open");
  return heap_.intern<Kind::local>({raw_word(level), type}, kInert);
}

Value Evaluator::nat(std::span<const std::uint64_t> limbs) {
  const ValueStack::Scope scope(stack_);
  if (!limbs.empty())
    std::memcpy(stack_.extend(2 * limbs.size()), limbs.data(), limbs.size_bytes());
  Values digits = scope.pushed();
  while (!digits.empty() && digits.back() == raw_word(0)) digits = digits.first(digits.size() - 1);
  return heap_.intern<Kind::nat>(digits, kInert);
}

void Evaluator::declare_free(Expr fvar, Value type, Value value) {
  free_[fvar.name()] = value != Value::none ? heap_.intern<Kind::let_var>({value, type}, 0)
                                            : heap_.intern<Kind::free>(
                                                  {raw_word(terms_.position(fvar)), type}, kInert);
}

// A closure holds only the variables that its term reads, so that it is the same value wherever
// they are the same. Its identity includes its kind and its level substitution (L15, I07).
template <Kind kKind>
[[gnu::noinline]] Value Evaluator::capture(Expr term) {
  std::array<Value, 2 + kMaskWidth> room;  // NOLINT(*-member-init): written before it is read
  Backwards<kKind> payload(room);
  if (term.loose_range() > kMaskWidth) [[unlikely]] {
    payload.add(capture_list(term));
  } else {
    for (std::uint64_t mask = term.loose_mask(); mask != 0; mask &= mask - 1) {
      payload.add(variable(frame_, static_cast<std::uint32_t>(std::countr_zero(mask))));
    }
  }
  payload.add(term.has_level_param() ? frame_.substitution : Value::none);
  payload.add_raw(raw_word(terms_.position(term)));
  return payload.intern(heap_, kKind == Kind::let ? 0 : kInert & ~Node::kRigid);
}

// Nested closures share their tails, so a million binders cost a million links.
Value Evaluator::capture_list(Expr term) {
  Value list = frame_.rest;
  for (std::uint32_t index = std::min(frame_.count, term.loose_range()); index-- > 0;) {
    const bool is_read = index >= kMaskWidth || (term.loose_mask() >> index & 1U) != 0;
    list = cons(is_read && index >= arrows_ ? variable(frame_, index) : Value::none, list);
  }
  return list;
}

// Jumps have the lengths of a skew binary number, which makes `nth` logarithmic.
Value Evaluator::cons(Value value, Value rest) {
  const auto length = [&](Value list) {
    return list == Value::none ? 0 : as::Link(heap_[list]).length();
  };
  const auto jump = [&](Value list) {
    return list == Value::none ? list : as::Link(heap_[list]).jump();
  };
  const bool merge =
      length(rest) - length(jump(rest)) == length(jump(rest)) - length(jump(jump(rest)));
  return heap_.intern<Kind::link>(
      {raw_word(length(rest) + 1), value, rest, merge ? jump(jump(rest)) : rest}, 0);
}

Value Evaluator::nth(Value list, std::uint32_t index) const {
  const auto link = [&](Value tail) { return as::Link(heap_[tail]); };
  const std::uint32_t wanted = link(list).length() - index;
  while (link(list).length() != wanted) {
    const Value jump = link(list).jump();
    list = jump != Value::none && link(jump).length() >= wanted ? jump : link(list).rest();
  }
  return link(list).item();
}

Value Evaluator::captured(const Node& closure, std::uint32_t index) const {
  const Expr term = term_of(closure);
  if (term.loose_range() > kMaskWidth) return nth(as::Closure(closure).captured_list(), index);
  const std::uint64_t before = term.loose_mask() & ((std::uint64_t{1} << index) - 1);
  return as::Closure(closure).captured().rbegin()[std::popcount(before)];
}

// Pushes each variable to the place of its index.
void Evaluator::spread(Values captured, Expr term) {
  Value* slot = stack_.push_blanks(term.loose_range()) - 1;
  auto value = captured.end();
  for (std::uint64_t mask = term.loose_mask(); mask != 0; mask &= mask - 1) {
    *(slot - std::countr_zero(mask)) = *--value;
  }
}

Value Evaluator::identity(Levels params) {
  const ValueStack::Scope scope(stack_);
  for (std::uint32_t i = 0; i < params.size(); ++i) stack_.push(level::param(heap_, i));
  return substitution(params, scope.pushed());
}

Value Evaluator::substitution(Levels params, Values levels) {
  if (params.empty()) return Value::none;
  const ValueStack::Scope scope(stack_);
  stack_.push(std::bit_cast<std::array<Value, 2>>(params));
  stack_.push(levels);
  return heap_.intern<Kind::substitution>(scope.pushed(), 0);
}

Levels Evaluator::params_of(Value substitution) const {
  if (substitution == Value::none) return {};
  return as::Substitution(heap_[substitution]).params();
}

Values Evaluator::levels_of(Value substitution) const {
  if (substitution == Value::none) return {};
  return as::Substitution(heap_[substitution]).levels();
}

Value Evaluator::eval_level(Level level, Value substitution) {
  if (level.kind() == LevelKind::zero) return level::zero(heap_);
  if (level.kind() == LevelKind::param) {
    const Levels params = params_of(substitution);
    const Level* found = std::find(params.begin(), params.end(), level);
    if (found == params.end()) {
      fail(Reason::undeclared_level, "the level parameter {} is not declared", level.name());
    }
    return levels_of(substitution)[static_cast<std::size_t>(found - params.begin())];
  }
  if (level.kind() == LevelKind::mvar) {
    fail(Reason::free_variable, "{} is a level metavariable", level.name());
  }

  const std::uint32_t key = key_of(level);
  const Value relevant = level.has_param() ? substitution : Value::none;
  if (const Value known = closed_.find(key, relevant); known != Value::none) return known;
  const Value value = deep([&] {
    if (level.kind() == LevelKind::succ) {
      return level::add(heap_, eval_level(level.pred(), substitution), 1);
    }
    const Value left = eval_level(level.lhs(), substitution);
    const Value right = eval_level(level.rhs(), substitution);
    return level.kind() == LevelKind::max ? level::max(heap_, left, right)
                                          : level::imax(heap_, left, right);
  });
  closed_.set(key, relevant, value);
  return value;
}

}  // namespace leantwin::kernel
