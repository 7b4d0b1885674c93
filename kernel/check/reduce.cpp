// Weak head reduction. A step that needs another value reduced first says so and is tried again
// afterwards, so the waiting values lie on an explicit stack, where a collection can find them.
#include <bit>

#include "kernel/check/failure.h"
#include "kernel/check/machine.h"

namespace leantwin::kernel {
namespace {

// Brent's test: a value that comes back within one task reduces for ever.
class LoopDetector {
 public:
  void visit(Value value) {
    if (value == remembered_) fail(Reason::reduction_loop, "a term reduces to itself");
    if (std::has_single_bit(++steps_)) remembered_ = value;
  }

 private:
  Value remembered_ = Value::none;
  std::uint64_t steps_ = 0;
};

// Drops the tasks of a run that ends by an exception.
template <class Task>
class TaskScope {
 public:
  explicit TaskScope(std::vector<Task>& tasks) : tasks_(tasks), first_(tasks.size()) {}
  ~TaskScope() { tasks_.resize(first_); }
  TaskScope(const TaskScope&) = delete;
  TaskScope& operator=(const TaskScope&) = delete;
  [[nodiscard]] std::size_t first() const { return first_; }

 private:
  std::vector<Task>& tasks_;
  std::size_t first_;
};

}  // namespace

Value Machine::run(Goal goal, Value start) {
  const TaskScope<Task> scope(tasks_);
  const Value mark = heap_.top();
  Value due = collection_due(mark);
  Task task{goal, start, start, effort()};
  LoopDetector loops;
  for (;;) {
    budget_.spend();
    const Step step = advance(task.goal, task.current);
    if (step.outcome == Step::reduced) {
      task.current = step.value;
      loops.visit(task.current);
      if (heap_.top() <= due) continue;
      tasks_.push_back(task);
      collect_tasks(mark, scope.first());
      task = tasks_.back();
      tasks_.pop_back();
      due = collection_due(heap_.top());
    } else if (step.outcome == Step::waiting) {
      tasks_.push_back(task);
      budget_.check_depth(tasks_.size());
      task = {step.goal, step.value, step.value, effort()};
    } else {
      finish(task);
      if (tasks_.size() == scope.first()) break;
      task = tasks_.back();
      tasks_.pop_back();
    }
    loops = {};
  }
  if (goal == Goal::core) {
    claim(Claim::Kind::whnf_core, start, task.current);
  } else if (heap_[task.current].has(Node::kNormal)) {
    claim(Claim::Kind::whnf, start, task.current);
  }
  return task.current;
}

void Machine::collect_tasks(Value mark, std::size_t first) {
  std::vector<Value*> currents;
  std::vector<Value*> origins;
  for (Task& task : std::span(tasks_).subspan(first)) {
    currents.push_back(&task.current);
    origins.push_back(&task.origin);
  }
  collect(mark, currents, origins);
}

// Stuck means that the goal is reached.
inline Machine::Step Machine::advance(Goal goal, Value value) {
  Node& node = heap_[value];
  if (node.has(Node::kNormal)) {
    if (goal != Goal::numeral || !is_successor(value)) return stuck();
    const Step step = numeral(as::Successor(node).predecessor());
    if (step.outcome == Step::waiting) return step;
    if (step.outcome == Step::reduced) as::Successor(node).known_literal() = successor(step.value);
    return stuck();
  }
  const bool core_normal = node.has(Node::kCoreNormal);
  if (goal == Goal::core) {
    if (core_normal) return stuck();
  } else if (node.normal != Value::none) {
    return reduced(node.normal);
  } else if (goal == Goal::lazily_normal && is_open_arithmetic(value)) {
    return stuck();
  }
  if (node.reduct != Value::none) return reduced(node.reduct);

  const Step step = core_normal ? delta_step(value, goal) : core_step(value);
  if (step.outcome == Step::reduced) node.reduct = step.value;
  if (step.outcome != Step::stuck || core_normal) return step;
  // A projection may yet reduce, once its subject is unfolded.
  node.set(heap_[heap_.head(value)].is(Kind::proj) ? Node::kCoreNormal
                                                   : Node::kCoreNormal | Node::kNormal);
  return advance(goal, value);
}

inline void Machine::finish(const Task& task) {
  Node& result = heap_[task.current];
  if (task.goal == Goal::numeral && numeral(task.current).outcome != Step::reduced) {
    result.set(Node::kNotNumeral);
    if (task.origin != Value::none) heap_[task.origin].set(Node::kNotNumeral);
  }
  if (task.origin == task.current || task.origin == Value::none) return;
  keep_if_dear(task.effort_before, task.origin, task.current);
  if (task.goal == Goal::core) {
    heap_[task.origin].reduct = task.current;
  } else if (result.has(Node::kNormal)) {
    heap_[task.origin].normal = task.current;
  }
}

Value Machine::unfold(Value value) {
  Node& node = heap_[value];
  while (!node.has(Node::kNormal) && node.reduct == Value::none) {
    budget_.spend();
    const Step step = delta_step(value, Goal::normal);
    if (step.outcome == Step::reduced) node.reduct = step.value;
    if (step.outcome == Step::waiting) run(step.goal, step.value);
  }
  return node.has(Node::kNormal) ? value : node.reduct;
}

// `frame` ends at the top of the stack, or is empty.
inline Value Machine::beta(Expr function, Frame frame, Values args) {
  std::size_t used = 0;
  for (; used < args.size() && function.is(ExprKind::lam); ++used) function = function.body();
  stack_.push(args.first(used));
  frame.top = stack_.top();
  frame.count += static_cast<std::uint32_t>(used);
  return evaluator_.apply(evaluator_.eval(function, frame), args.subspan(used));
}

Value Machine::let_body(Value let, Values args) {
  const ValueStack::Scope scope(stack_);
  const Expr term = evaluator_.term_of(heap_[let]);
  Frame frame = evaluator_.enter(heap_[let]);
  evaluator_.bind(frame, evaluator_.eval(term.let_value(), frame));
  return beta(term.body(), frame, args);
}

Machine::Step Machine::core_step(Value value) {
  const Node& head = heap_[heap_.head(value)];
  const Values args = heap_.args(value);
  const ValueStack::Scope scope(stack_);
  switch (head.kind()) {
    case Kind::lam:
      count(Event::beta);
      return reduced(beta(evaluator_.term_of(head), evaluator_.enter(head), args));
    case Kind::let:
      count(Event::zeta);
      return reduced(let_body(heap_.head(value), args));
    case Kind::let_var:
      count(Event::zeta);
      return reduced(evaluator_.apply(as::LetVariable(head).value(), args));
    case Kind::proj: {
      const Value given = as::Projection(head).subject();
      const Value subject = known_core(given);
      return subject == Value::none ? wait_for(Goal::core, given) : project(value, subject);
    }
    case Kind::constant:
      return eliminate(value, environment_[as::Constant(head).id()]);
    default:
      return stuck();
  }
}

Machine::Step Machine::eliminate(Value value, const Constant& head) {
  switch (head.kind) {
    case ConstantKind::recursor:
      return iota(value, head);
    case ConstantKind::quot_lift:
      return quotient_step(value, 5);
    case ConstantKind::quot_induction:
      return quotient_step(value, 4);
    default:
      return stuck();
  }
}

Machine::Step Machine::project(Value value, Value subject) {
  const as::Projection proj(heap_[heap_.head(value)]);
  const Constant* constructor = head_of_kind(subject, ConstantKind::constructor);
  if (constructor == nullptr || constructor->constructor.owner != proj.structure()) {
    return stuck();
  }
  const std::size_t position = std::size_t{constructor->constructor.num_params} + proj.field();
  if (position >= heap_.args(subject).size()) return stuck();
  count(Event::projection);
  return reduced(evaluator_.apply(heap_.args(subject)[position], heap_.args(value)));
}

// The head is a projection or a folded constant.
Machine::Step Machine::delta_step(Value value, Goal goal) {
  const Node& head = heap_[heap_.head(value)];
  if (head.is(Kind::proj)) {
    const Value given = as::Projection(head).subject();
    Value subject = known_normal(given);
    if (subject == Value::none) return wait_for(Goal::normal, given);
    if (heap_[subject].is(Kind::string)) subject = whnf_of_string(subject);
    const Step step = project(value, subject);
    if (step.outcome == Step::stuck) heap_[value].set(Node::kNormal);
    return step;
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
  if (constant.value) return reduced(unfold_definition(value));
  heap_[value].set(Node::kNormal);
  return stuck();
}

Value Machine::unfold_definition(Value value) {
  count(Event::delta);
  const ValueStack::Scope scope(stack_);
  return beta(head_constant(value)->value, Frame{head_substitution(value)}, heap_.args(value));
}

}  // namespace leantwin::kernel
