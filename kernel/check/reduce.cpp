// Weak head reduction. A step that needs another value reduced first says so and is tried again
// afterwards, so the waiting values lie on an explicit stack, where a collection can find them.
#include <bit>
#include <utility>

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
  } else if (goal == Goal::lazily_normal && is_operation(value)) {
    return stuck();
  }
  if (node.reduct != Value::none) return reduced(node.reduct);

  const Reach reach = goal == Goal::core ? Reach::core : Reach::normal;
  const Step step = core_normal ? delta_step(value, goal, reach) : core_step(value, reach);
  if (step.outcome == Step::reduced)
    (reach == Reach::core ? node.reduct : node.normal) = step.value;
  if (step.outcome != Step::stuck || core_normal) return step;
  // A projection may yet reduce, once its subject is unfolded.
  node.set(is_projection(value) ? Node::kCoreNormal : Node::kCoreNormal | Node::kNormal);
  return advance(goal, value);
}

// Every value on the way learns the answer, so that no other task walks the same steps.
inline void Machine::remember(const Task& task) {
  const unsigned at_end = task.goal == Goal::core ? Node::kCoreNormal : Node::kNormal;
  if (!heap_[task.current].has(at_end)) return;
  for (Value value = task.origin; value != Value::none && !heap_[value].has(at_end);) {
    const Node& node = heap_[value];
    value = std::exchange(task.goal == Goal::core ? node.reduct : node.normal, task.current);
    if (value == Value::none && task.goal != Goal::core) value = node.reduct;
  }
}

inline void Machine::finish(const Task& task) {
  Node& result = heap_[task.current];
  if (task.goal == Goal::numeral && numeral(task.current).outcome != Step::reduced) {
    result.set(Node::kNotNumeral);
    if (task.origin != Value::none) heap_[task.origin].set(Node::kNotNumeral);
  }
  if (task.origin == task.current || task.origin == Value::none) return;
  keep_if_dear(task.effort_before, task.origin, task.current);
  remember(task);
}

Value Machine::unfold(Value value) {
  Node& node = heap_[value];
  while (!node.has(Node::kNormal) && node.reduct == Value::none) {
    budget_.spend();
    const Step step = delta_step(value, Goal::normal, Reach::core);
    if (step.outcome == Step::reduced) node.reduct = step.value;
    if (step.outcome == Step::waiting) run(step.goal, step.value);
  }
  return node.has(Node::kNormal) ? value : node.reduct;
}

}  // namespace leantwin::kernel
