// The steps of reduction. Each takes a head and the arguments that wait for it, and gives a new
// head. A run of steps that need nothing else reduced is taken at once, and only its end is
// interned.
#include "kernel/check/machine.h"

namespace leantwin::kernel {
namespace {

// Only an interned value can be recognised when it comes again, or be held through a collection.
constexpr unsigned kStepsAtOnce = 32;

}  // namespace

// The head of `term`, once it has taken what it can of `args` and added its own. `frame` ends at
// the top of the stack.
inline Value Machine::head_of(Expr term, Frame frame, Arguments& args) {
  for (;;) {
    for (; term.is(ExprKind::lam) && !args.empty(); term = term.body()) {
      evaluator_.bind(frame, args.take());
    }
    if (!term.is(ExprKind::app) || term.is_closed()) return evaluator_.eval(term, frame);
    term = evaluator_.eval_arguments(term, frame, args);
  }
}

inline Value Machine::delta(Value head, Arguments& args) {
  count(Event::delta);
  const as::Constant constant(heap_[head]);
  const ValueStack::Scope scope(stack_);
  return head_of(environment_[constant.id()].value, {constant.substitution(), stack_.top()}, args);
}

// A rule is a function of the parameters, motives, minor premises and fields.
Value Machine::apply_rule(Value head, Arguments& args, std::uint32_t rule, Values fields) {
  const as::Constant constant(heap_[head]);
  const RecursorInfo& info = environment_[constant.id()].recursor;
  const ValueStack::Scope scope(stack_);
  stack_.push(args.all().first(info.num_leading));
  stack_.push(fields);
  args.drop(info.major_position + 1);
  const auto count = static_cast<std::uint32_t>(scope.pushed().size());
  return head_of(info.rules[rule], {constant.substitution(), stack_.top(), count}, args);
}

// The frame of a let's body, in which the variable is the value.
Frame Machine::enter_let(const Node& let) {
  Frame frame = evaluator_.enter(let);
  evaluator_.bind(frame, evaluator_.eval(evaluator_.term_of(let).let_value(), frame));
  return frame;
}

Value Machine::let_body(Value let) {
  const ValueStack::Scope scope(stack_);
  return evaluator_.eval(evaluator_.term_of(heap_[let]).body(), enter_let(heap_[let]));
}

// A function that must first be computed is computed alone, and so once for all its arguments.
inline Machine::Step Machine::shared_function(Value function) const {
  const Value core = known_core(function);
  return core == Value::none ? wait_for(Goal::core, function) : reduced(core);
}

Machine::Step Machine::project(Value head, Value subject, const Arguments& args) {
  const as::Projection proj(heap_[head]);
  const Constant* constructor = head_of_kind(subject, ConstantKind::constructor);
  if (constructor == nullptr || constructor->constructor.owner != proj.structure()) {
    return stuck();
  }
  const std::size_t position = std::size_t{constructor->constructor.num_params} + proj.field();
  if (position >= heap_.args(subject).size()) return stuck();
  count(Event::projection);
  const Value field = heap_.args(subject)[position];
  return args.empty() ? reduced(field) : shared_function(field);
}

inline Machine::Step Machine::eliminate(Value head, Arguments& args) {
  const Constant& constant = environment_[as::Constant(heap_[head]).id()];
  switch (constant.kind) {
    case ConstantKind::recursor:
      return iota(head, args, constant);
    case ConstantKind::quot_lift:
    case ConstantKind::quot_induction:
      return quotient_step(args, major_position(constant));
    default:
      return stuck();
  }
}

// One beta, zeta, projection or iota step. Unless it reduces, `args` stay as they are.
inline Machine::Step Machine::contract(Value head, Arguments& args) {
  const Node& node = heap_[head];
  const ValueStack::Scope scope(stack_);
  switch (node.kind()) {
    case Kind::lam:
      count(Event::beta);
      return reduced(head_of(evaluator_.term_of(node), evaluator_.enter(node), args));
    case Kind::let:
      if (!args.empty()) return shared_function(head);
      count(Event::zeta);
      return reduced(head_of(evaluator_.term_of(node).body(), enter_let(node), args));
    case Kind::let_var:
      count(Event::zeta);
      return reduced(as::LetVariable(node).value());
    case Kind::proj: {
      const Value given = as::Projection(node).subject();
      const Value subject = known_core(given);
      return subject == Value::none ? wait_for(Goal::core, given) : project(head, subject, args);
    }
    case Kind::constant:
      return eliminate(head, args);
    default:
      return stuck();
  }
}

// On the way to a normal form nobody sees the layers of matchers, `casesOn` and methods, which are
// all abbreviations.
inline Machine::Step Machine::contract_to_normal(Value head, Arguments& args) {
  const Node& node = heap_[head];
  if (node.is(Kind::proj)) {
    const Value subject = known_normal(as::Projection(node).subject());
    return subject == Value::none ? stuck() : project(head, subject, args);
  }
  if (!node.has(Node::kFolded)) return contract(head, args);
  const Constant& constant = environment_[as::Constant(node).id()];
  const bool is_plain = constant.role == Role::none && constant.doubt == Reason::none;
  return constant.height == kAbbreviationHeight && is_plain ? reduced(delta(head, args)) : stuck();
}

// Goes on from a new head, and returns the value at which it stops.
Value Machine::proceed(Value head, Arguments& args, Reach reach) {
  budget_.spend(evaluator_.take_work());
  for (unsigned steps = 0; !args.empty(); ++steps) {
    bool goes_on = steps < kStepsAtOnce;
    if (const Node& node = heap_[head]; node.is(Kind::app)) {
      // Such a redex is how a recursion calls itself, and its answer may be known.
      goes_on = goes_on && node.has(Node::kCoreNormal);
      args.prepend(as::App(node).args());
      head = as::App(node).head();
    }
    Step step = stuck();
    if (goes_on && !heap_[head].has(Node::kRigid)) {
      step = reach == Reach::core ? contract(head, args) : contract_to_normal(head, args);
    }
    if (step.outcome != Step::reduced) {
      args.prepend(head);
      return heap_.app(args.all());
    }
    budget_.spend();
    head = step.value;
  }
  return head;
}

Machine::Step Machine::core_step(Value value, Reach reach) {
  Arguments args(heap_.args(value));
  const Step step = contract(heap_.head(value), args);
  return step.outcome == Step::reduced ? reduced(proceed(step.value, args, reach)) : step;
}

Value Machine::unfold_definition(Value value, Reach reach) {
  Arguments args(heap_.args(value));
  return proceed(delta(heap_.head(value), args), args, reach);
}

// The head is a projection or a folded constant.
Machine::Step Machine::delta_step(Value value, Goal goal, Reach reach) {
  const Node& head = heap_[heap_.head(value)];
  if (head.is(Kind::proj)) {
    const Value given = as::Projection(head).subject();
    Value subject = known_normal(given);
    if (subject == Value::none) return wait_for(Goal::normal, given);
    if (heap_[subject].is(Kind::string)) subject = whnf_of_string(subject);
    Arguments args(heap_.args(value));
    const Step step = project(heap_.head(value), subject, args);
    if (step.outcome == Step::stuck) heap_[value].set(Node::kNormal);
    return step.outcome == Step::reduced ? reduced(proceed(step.value, args, reach)) : step;
  }

  const Constant& constant = environment_[as::Constant(head).id()];
  if (is_arithmetic(constant.role) && heap_.args(value).size() == 2) {
    const Step step = fold(value, constant.role);
    if (step.outcome != Step::stuck) return step;
    if (goal == Goal::numeral) return unfold_for_numeral(value, constant.role);
  }
  if (constant.doubt != Reason::none) [[unlikely]] {
    // An unrecognised operation explains the fewest failures, so it hides no other doubt.
    if (doubted_ == nullptr || doubted_->doubt == Reason::unrecognised_primitive)
      doubted_ = &constant;
  }
  if (constant.value) return reduced(unfold_definition(value, reach));
  heap_[value].set(Node::kNormal);
  return stuck();
}

}  // namespace leantwin::kernel
