#include "kernel/check/machine.h"

namespace leantwin::kernel {
namespace {

// A larger heap would save a few more instructions, and no time.
constexpr std::size_t kWarmBytes = std::size_t{24} << 20U;

}  // namespace

Machine::Machine(const Environment& environment, const Options& options)
    : environment_(environment),
      options_(options),
      heap_(options),
      evaluator_(environment, heap_, stack_),
      budget_(options) {
  set_pace();
}

// What the first declaration in an empty heap has built, such as a large table, is what its
// neighbours would each build again. So that does not count.
bool Machine::is_full() {
  if (warm_bytes_ == 0 && heap_.bytes() > sizeof(Node)) {
    warm_bytes_ = kWarmBytes + std::min(heap_.bytes(), heap_.max_bytes() / 16);
  }
  return warm_bytes_ != 0 && heap_.bytes() > warm_bytes_;
}

void Machine::begin(Visibility visibility) {
  const Visibility before = evaluator_.visibility();
  const bool sees_less = visibility.horizon < before.horizon || visibility.safety != before.safety;
  // A doubt is noticed only when it is met, and a cached answer would not meet it again.
  if (sees_less || doubted_ != nullptr || !options_.caches || is_full()) reset();
  evaluator_.set_visibility(visibility);
  budget_.start();
  evaluator_.take_work();
  tasks_.clear();
  is_eager_ = false;
  rivals_wins_ = 0;
  dear_.clear();
  kept_effort_ = 0;
  doubted_ = nullptr;
}

void Machine::reset() {
  heap_.clear();
  warm_bytes_ = 0;
  evaluator_.forget_terms();
  evaluator_.forget_free_variables();
  compared_.clear();
  unjoined_.clear();
  spellings_.clear();
  checked_apps_ = {};
  hypotheses_.clear();
  dear_.clear();
  set_pace();
}

Value Machine::domain(Value binder) {
  const Node& node = heap_[binder];
  if (node.is(Kind::arrow)) return as::Arrow(node).domain();
  if (node.is(Kind::pi_of)) return domain(as::PiOf(node).function());
  Value& known = as::Binder(node).known_domain();
  if (known == Value::none) {
    const ValueStack::Scope scope(stack_);
    const Expr term = evaluator_.term_of(node).domain();
    known = term.is_closed() ? evaluator_.eval_closed(term, as::Closure(node).substitution())
                             : evaluator_.eval(term, evaluator_.enter(node));
  }
  return known;
}

Value Machine::instantiate(Value binder, Value argument) {
  const Node& node = heap_[binder];
  if (node.is(Kind::arrow)) return as::Arrow(node).codomain();
  if (node.is(Kind::pi_of)) {
    const Value variable = at_stated_type(argument, domain(binder));
    return infer<Mode::trust>(instantiate(as::PiOf(node).function(), variable));
  }

  const as::Binder closure(node);
  const Node& given = heap_[argument];
  const bool is_own_local = given.is(Kind::local) && as::Local(given).level() == node.depth() &&
                            as::Local(given).type() == closure.known_domain();
  if (is_own_local && closure.known_body() != Value::none) return closure.known_body();
  const ValueStack::Scope scope(stack_);
  Frame frame = evaluator_.enter(node);
  evaluator_.bind(frame, argument);
  const Value body = evaluator_.eval(evaluator_.term_of(node).body(), frame);
  if (is_own_local) closure.known_body() = body;
  return body;
}

// A local is its level and its type, so a binder that is opened again meets the same caches, and
// an answer about one body is never taken for the same body under another binder (I06).
Value Machine::fresh_local(Value binder, std::uint32_t level) {
  const Value local = evaluator_.local(level, domain(binder));
  const Node& node = heap_[binder];
  const Node& closure = node.is(Kind::pi_of) ? heap_[as::PiOf(node).function()] : node;
  if (!closure.is(Kind::arrow)) as::Local(heap_[local]).set_binder(as::Closure(closure).term());
  return local;
}

}  // namespace leantwin::kernel
