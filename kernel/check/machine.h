// Inference, reduction and conversion on values. They call one another, so they are one class;
// each has a file of its own. On ill-typed values every method is memory-safe and ends (B09).
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "kernel/check/budget.h"
#include "kernel/check/events.h"
#include "kernel/check/values/evaluator.h"

namespace leantwin::kernel {

enum class Mode : bool { trust, check };

// While a primitive is being recognised, locals stand for any literals with `operation left right`
// equal to `result`.
struct Hypothesis {
  Role operation;
  Value left;
  Value right;
  Value result;
};

class Machine {
 public:
  Machine(const Environment& environment, const Options& options);
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  // Starts on a declaration. Values and caches stay from one to the next, unless they have grown
  // large or could mislead.
  void begin(Visibility visibility);
  // Frees every value.
  void reset();

  // infer.cpp
  template <Mode kMode>
  Value infer(Value value);
  template <Mode kMode>
  Value sort_of(Value type);  // the level, or a rejection if it is no type
  bool is_proof(Value value);

  // reduce.cpp
  Value whnf(Value value);
  Value whnf_core(Value value);  // no definition is unfolded, but in a major premise
  Value unfold(Value value);     // one further step of a core-normal value; itself if there is none

  // race.cpp. The answer is a fact: it is the same however long it took, and whoever asks.
  bool equal(Value left, Value right) { return left == right || equal_distinct(left, right); }

  // machine.cpp: for a lam, or any of the three forms of Pi
  Value domain(Value binder);
  Value instantiate(Value binder, Value argument);
  Value fresh_local(Value binder, std::uint32_t level);

  // literals.cpp
  Value nat_type();
  Value boolean(bool truth);

  [[nodiscard]] const Environment& environment() const { return environment_; }
  [[nodiscard]] const Options& options() const { return options_; }
  Heap& heap() { return heap_; }
  Evaluator& evaluator() { return evaluator_; }
  Budget& budget() { return budget_; }
  [[nodiscard]] const EventCounts& events() const { return events_; }

  // The constant at the head, if there is one.
  [[nodiscard]] const Constant* head_constant(Value value) const {
    const Node& head = heap_[heap_.head(value)];
    return head.is(Kind::constant) ? &environment_[as::Constant(head).id()] : nullptr;
  }
  // A constant with a doubt that reduction has met in this declaration.
  [[nodiscard]] const Constant* doubted() const { return doubted_; }

  // Until the next reset.
  void suppose(Hypothesis hypothesis) { hypotheses_.push_back(hypothesis); }

  // Sees each answer as it is computed. Null turns it off.
  using Observer = std::function<void(Claim::Kind, Value subject, Value answer)>;
  void observe(Observer observer) { observer_ = std::move(observer); }

 private:
  bool is_full();
  void count(Event event) { ++events_[static_cast<std::size_t>(event)]; }
  void claim(Claim::Kind kind, Value subject, Value answer) {
    if (observer_) [[unlikely]]
      report(kind, subject, answer);
  }
  [[nodiscard]] const Constant* head_of_kind(Value value, ConstantKind kind) const {
    const Constant* head = head_constant(value);
    return head != nullptr && head->kind == kind ? head : nullptr;
  }
  [[nodiscard]] bool is_projection(Value value) const {
    return heap_[heap_.head(value)].is(Kind::proj);
  }
  [[nodiscard]] bool are_closed(Value left, Value right) const {
    return heap_[left].depth() == 0 && heap_[right].depth() == 0;
  }
  [[nodiscard]] Value head_substitution(Value value) const {
    return as::Constant(heap_[heap_.head(value)]).substitution();
  }

  // garbage.cpp
  // The steps so far, less those behind the answers that collections keep.
  [[nodiscard]] std::uint64_t effort() const { return budget_.steps() - kept_effort_; }
  void keep_if_dear(std::uint64_t effort_before, Value subject, Value answer);
  [[nodiscard]] Value collection_due(Value mark) const;
  void collect(Value mark, std::span<Value* const> needed, std::span<Value* const> useful = {});

  // infer.cpp
  template <Mode kMode>
  Value infer_and_remember(Value value);
  template <Mode kMode>
  Value infer_anew(Value value);
  template <Mode kMode>
  Value infer_app(Value app);
  template <Mode kMode>
  Value infer_lam(Value lam);
  template <Mode kMode>
  Value infer_pi(Value pi);
  template <Mode kMode>
  Value infer_let(Value let);
  template <Mode kMode>
  Value infer_proj(Value proj);
  Value at_stated_type(Value value, Value stated);
  Value& latest_checked(Value app);
  void check_argument(Value app, Value argument, Value expected);
  void check_field_is_proof(Value proj, Value field_type);

  // reduce.cpp
  enum class Goal : std::uint8_t {
    core,
    normal,
    lazily_normal,  // or else arithmetic, which conversion may not want to fold
    numeral,        // or else anything that is known not to become one
  };
  struct Task {
    Goal goal;
    Value origin;
    Value current;
    std::uint64_t effort_before;
  };
  struct Step {
    enum Outcome : std::uint8_t { reduced, stuck, waiting } outcome;
    Goal goal;    // that is waited for
    Value value;  // the reduct, or what is waited on
  };
  static Step reduced(Value value) { return {Step::reduced, Goal::core, value}; }
  static Step stuck() { return {Step::stuck, Goal::core, Value::none}; }
  static Step wait_for(Goal goal, Value value) { return {Step::waiting, goal, value}; }
  [[nodiscard]] Value known_core(Value value) const;
  [[nodiscard]] Value known_normal(Value value) const;
  Value run(Goal goal, Value start);
  Step advance(Goal goal, Value value);
  void finish(const Task& task);
  void collect_tasks(Value mark, std::size_t first);
  void remember(const Task& task);

  // contract.cpp
  // How far a step may go on: by the rules of `whnf_core`, or also through abbreviations.
  enum class Reach : bool { core, normal };
  Step core_step(Value value, Reach reach);
  Step delta_step(Value value, Goal goal, Reach reach);
  Value unfold_definition(Value value, Reach reach = Reach::core);
  Value let_body(Value let);  // with the value put in
  Value proceed(Value head, Arguments& args, Reach reach);
  Step contract(Value head, Arguments& args);
  Step contract_to_normal(Value head, Arguments& args);
  Step eliminate(Value head, Arguments& args);
  Step project(Value head, Value subject, const Arguments& args);
  [[nodiscard]] Step shared_function(Value function) const;
  Value delta(Value head, Arguments& args);
  Value apply_rule(Value head, Arguments& args, std::uint32_t rule, Values fields);
  Frame enter_let(const Node& let);
  Value head_of(Expr term, Frame frame, Arguments& args);

  // iota.cpp
  Step iota(Value head, Arguments& args, const Constant& recursor);
  Step iota_on_nat(Value head, Arguments& args, Value major);
  Step quotient_step(Arguments& args, std::size_t position);
  bool k_applies(Value major, const Constant& recursor);
  Value constructor_of(Value type, const Constant& inductive);

  // literals.cpp
  Value known_constant(Known name, Values levels = {});
  Value string_type(Value literal);
  Value characters(std::span<const Value> codes, Value rest = Value::none);
  Value string_of(Value list);
  Value expand_string(Value literal);
  Value whnf_of_string(Value literal);
  Value calculate(Role operation, Value left, Value right);
  Value successor(Value literal);
  Value predecessor(Value literal);
  [[nodiscard]] bool is_zero(Value value) const;
  [[nodiscard]] bool is_successor(Value value) const;
  Step numeral(Value value);
  [[nodiscard]] bool is_operation(Value value) const;  // of arithmetic, with both operands
  Step fold(Value value, Role operation);
  Step unfold_for_numeral(Value value, Role operation);
  Value supposed(Role operation, Values operands);

  // convert.cpp
  enum class Answer : std::uint8_t {
    pending,  // the pair was replaced by one that has the same answer
    same,
    apart,    // no rule that was tried joins them
    refuted,  // they have different canonical forms, so no rule can
  };
  Answer relate(Value left, Value right) {
    return left == right ? Answer::same : relate_distinct(left, right);
  }
  Answer relate_distinct(Value left, Value right);
  [[nodiscard]] Answer known_answer(Value left, Value right) const {
    if (left == right) return Answer::same;
    return compared_.find(std::max(left, right), std::min(left, right));
  }
  [[nodiscard]] bool is_put_last(Value operation, Value other) const;
  Answer compare(Value left, Value right);
  Answer compare_step(Value& left, Value& right);
  Answer compare_proofs(Value& left, Value& right);
  Answer compare_binders(Value& left, Value& right);
  Answer compare_unfolding(Value& left, Value& right);
  Answer compare_with_normal(Value& side, Value& normal);
  Answer step_towards(Value& side, Value other);
  Answer compare_projections(Value& left, Value& right);
  Answer compare_literal(Value& literal, Value& other);
  Answer compare_normal(Value& left, Value& right);
  enum class Order : bool { first_to_last, last_to_first };
  Answer compare_arguments(Values left, Values right, Order order = Order::first_to_last);
  bool equal_by_arguments(Value left, Value right);
  bool meet(Value left, Value right);
  bool equal_levels(Value left, Value right);
  Answer compare_heads(Value left, Value right);
  bool equal_heads(Value left, Value right);
  bool is_canonical(Value value);
  bool is_stuck_on_proof(Value value);
  [[nodiscard]] bool clash(Value left, Value right);

  // spelling.cpp
  enum class Spelling : std::uint8_t { unknown, same, different };
  bool is_spelled_alike(Value left, Value right);
  bool are_spelled_alike(Values left, Values right);
  bool has_parts_alike(Value left, Value right);

  // eta.cpp
  Answer compare_by_eta(Value& left, Value& right);
  Answer compare_fields(Value built, Value other);
  [[nodiscard]] bool builds_structure(Value value) const;
  [[nodiscard]] bool reduces_when_applied(Value value) const;
  bool is_only_value(Value value);

  // race.cpp
  enum class Strategy : std::uint8_t { thorough, as_lean, hasty };
  struct Race;
  struct Lane {
    Strategy strategy = Strategy::thorough;
    Race* race = nullptr;  // of the thorough lane
    std::uint32_t open_guesses = 0;
    std::uint64_t glance = 0;  // of the hasty lane: the steps for each guess
  };
  class InLane;
  void set_pace();
  void report(Claim::Kind kind, Value subject, Value answer);
  bool equal_distinct(Value left, Value right);
  void tick(std::uint64_t ticks);
  std::optional<Answer> run_rival(const Race& race, Lane lane, std::uint64_t steps);
  // Marks work that a rival may be able to do without.
  template <class Body>
  auto guess(Body body) {
    ++lane_.open_guesses;
    const auto result = body();
    --lane_.open_guesses;
    return result;
  }
  enum class InLean : bool { skipped, tried };
  bool guess_arguments(Values left, Values right, InLean in_lean);
  Value guess_by_folding(Value operation, Value other);

  const Environment& environment_;
  const Options& options_;
  Heap heap_;
  ValueStack stack_;
  Evaluator evaluator_;
  Budget budget_;
  std::vector<Task> tasks_;
  // Exact pairs, never a union-find: conversion is not transitive (E01).
  PairTable<Answer> compared_;
  // The pairs that the rival in hand has left apart. They are no facts, and only save it time.
  PairTable<bool> unjoined_;
  PairTable<Spelling> spellings_;
  // The latest that was checked, for each hash of a head and a first argument.
  std::array<Value, 1024> checked_apps_{};
  Lane lane_;
  std::uint32_t rivals_wins_ = 0;  // in this declaration
  bool is_eager_ = false;          // the argument in hand is marked with `eagerReduce`
  std::vector<Value> dear_;        // whose remembered answers a collection should keep
  std::uint64_t kept_effort_ = 0;
  std::vector<Hypothesis> hypotheses_;
  std::size_t warm_bytes_ = 0;  // the heap is cleared once it has grown past this
  const Constant* doubted_ = nullptr;
  Observer observer_;
  EventCounts events_{};
};

template <Mode kMode>
Value Machine::infer(Value value) {
  const Node& node = heap_[value];
  if (kMode == Mode::check ? node.has(Node::kChecked) : node.type != Value::none) return node.type;
  return infer_and_remember<kMode>(value);
}

// An answer that is freed may be asked for again, and then again after each collection, which can
// make a shared computation exponential. So one that took many steps is kept. The steps count
// towards one answer only, which makes the kept ones few, and any other cheap to find from them.
inline void Machine::keep_if_dear(std::uint64_t effort_before, Value subject, Value answer) {
  constexpr std::uint64_t kDearSteps = 256;
  if (effort() < effort_before + kDearSteps) return;
  kept_effort_ += effort() - effort_before;
  dear_.insert(dear_.end(), {subject, answer});
}

inline Value Machine::known_normal(Value value) const {
  const Node& node = heap_[value];
  if (node.has(Node::kNormal)) return value;
  return heap_[node.normal].has(Node::kNormal) ? node.normal : Value::none;
}

inline Value Machine::known_core(Value value) const {
  const Node& node = heap_[value];
  if (node.has(Node::kCoreNormal)) return value;
  return heap_[node.reduct].has(Node::kCoreNormal) ? node.reduct : Value::none;
}

inline Value Machine::whnf(Value value) {
  const Value known = known_normal(value);
  return known != Value::none ? known : run(Goal::normal, value);
}

inline Value Machine::whnf_core(Value value) {
  const Value known = known_core(value);
  return known != Value::none ? known : run(Goal::core, value);
}

}  // namespace leantwin::kernel
