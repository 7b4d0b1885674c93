// Each check is the base and the step of an induction over literals, in which free variables stand
// for any literals. The structural operations meet their recurrences by conversion. The others run
// a loop on fuel or on an accessibility proof, and it is the loop that must meet the recurrence.
#include "kernel/check/primitives.h"

#include <deque>
#include <functional>
#include <unordered_set>

#include "kernel/check/arithmetic.h"
#include "kernel/check/failure.h"
#include "kernel/check/scope.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

// In the order of Role, from `add` on.
constexpr auto kOperationNames =
    std::to_array<std::string_view>({"add", "sub", "mul", "pow", "beq", "ble", "div", "mod", "gcd",
                                     "shiftLeft", "shiftRight", "land", "lor", "xor"});

constexpr std::uint64_t kRecognitionSteps = 300'000;
constexpr std::uint64_t kSampleSteps = 50'000'000;
constexpr std::size_t kAbsent = SIZE_MAX;

// Where to look for the control arguments of a loop. A name is only a hint: nothing is trusted.
struct LoopShape {
  std::string_view name;
  std::size_t fuel;
  std::size_t proof;
};
constexpr std::array<LoopShape, 8> kLoopShapes{{
    {"Nat.div.go", 2, 4},
    {"Nat.modCore.go", 2, 4},
    {"WellFounded.Nat.fix.go", 4, 6},
    {"WellFounded.fixF", kAbsent, 5},
    {"Nat.div.loop", 1, kAbsent},
    {"Nat.mod.loop", 1, kAbsent},
    {"Nat.gcd.loop", 0, kAbsent},
    {"Nat.bitwise.loop", 1, kAbsent},
}};

// `operation left right` is `result`.
struct Supposition {
  Role operation;
  Expr left;
  Expr right;
  Expr result;
};
using Suppositions = std::vector<Supposition>;

// What a function of x and y unfolds to. In each recurrence below, x decreases.
struct Loop {
  const LoopShape* shape;
  Expr call;               // with x and y as loose indices
  bool can_empty = false;  // the fuel starts at x, and not at x + 1
};

// The constants that a definition mentions, however indirectly. Only these may have a part in its
// recognition: another may yet be rejected, and then nothing would skip what rests on the
// operation.
class Mentions {
 public:
  Mentions(const Environment& environment, const Constant& definition) : environment_(environment) {
    pending_.push_back(&definition);
  }

  bool include(Name name) {
    while (!found_.contains(name) && !pending_.empty()) {
      const Constant& constant = *pending_.front();
      pending_.pop_front();
      for (const Expr root : {constant.type, constant.value}) {
        if (!root) continue;
        for_each_node(std::array{root}, [&](Expr term) {
          if (term.is(ExprKind::constant)) note(term.name());
          return true;
        });
      }
      for (std::uint32_t i = 0; i < constant.inductive.num_constructors; ++i)
        note(environment_[constant.inductive.first_constructor + i].name);
    }
    return found_.contains(name);
  }

 private:
  void note(Name name) {
    const ConstantId id = environment_.find(name);
    if (id != ConstantId::none && found_.insert(name).second) pending_.push_back(&environment_[id]);
  }

  const Environment& environment_;
  std::unordered_set<Name> found_;
  std::deque<const Constant*> pending_;
};

class Recogniser {
 public:
  Recogniser(Machine& machine, const Constant& definition)
      : scope_(machine, {}),
        machine_(machine),
        terms_(scope_.terms()),
        mentions_(machine.environment(), definition),
        f_(terms_.constant(definition.name)),
        nat_(scope_.quote(machine.nat_type())),
        x_(scope_.declare("x", nat_)),
        y_(scope_.declare("y", nat_)),
        fuel_(scope_.declare("fuel", nat_)) {}

  bool has_type_of(Role operation) {
    if (is_comparison(operation) && !(mentions("Bool.false") && mentions("Bool.true")))
      return false;
    const Expr result = is_comparison(operation) ? constant("Bool") : nat_;
    const Expr type = terms_.pi({}, nat_, terms_.pi({}, nat_, result));
    const Value actual = machine_.infer<Mode::check>(scope_.eval(f_));
    return machine_.equal(actual, scope_.eval(type));
  }

  bool recognise(Role operation) {
    const Expr x = x_;
    const Expr y = y_;
    const auto by_recursion_on_y = [&](Expr base, Expr step) {
      return holds(f(x, number(0)), base) && holds(f(x, succ(y)), step);
    };
    switch (operation) {
      case Role::add:
        return by_recursion_on_y(x, succ(f(x, y)));
      case Role::sub:
        return by_recursion_on_y(x, pred(f(x, y)));
      case Role::mul:
        return by_recursion_on_y(number(0), apply(Role::add, f(x, y), x));
      case Role::pow:
        return by_recursion_on_y(number(1), apply(Role::mul, f(x, y), x));
      case Role::shift_left:
        return by_recursion_on_y(x, f(apply(Role::mul, number(2), x), y));
      case Role::shift_right:
        return by_recursion_on_y(x, apply(Role::div, f(x, y), number(2)));
      case Role::beq:
      case Role::ble:
        return holds(f(number(0), number(0)), truth(true)) &&
               holds(f(number(0), succ(y)), truth(operation == Role::ble)) &&
               holds(f(succ(x), number(0)), truth(false)) && holds(f(succ(x), succ(y)), f(x, y));
      case Role::div:
        return divides(f_, operation);
      case Role::mod:
        return is_mod();
      case Role::gcd:
        return is_gcd();
      case Role::land:
      case Role::lor:
      case Role::lxor:
        return is_bitwise(operation);
      default:
        return false;
    }
  }

  bool agrees_on(Role operation, std::uint64_t a, std::uint64_t b) {
    Evaluator& evaluator = machine_.evaluator();
    const Node& left = machine_.heap()[evaluator.nat(a)];
    const Node& right = machine_.heap()[evaluator.nat(b)];
    const Value expected = is_comparison(operation)
                               ? machine_.boolean(compare_literals(operation, left, right))
                               : compute(operation, left, right, evaluator, machine_.budget(),
                                         machine_.options().max_numeral_bytes);
    return machine_.equal(scope_.eval(f(number(a), number(b))), expected);
  }

 private:
  Expr f(Expr left, Expr right) { return terms_.app(f_, {left, right}); }
  Expr number(std::uint64_t value) { return terms_.nat(value); }
  Expr constant(std::string_view name) { return terms_.constant(terms_.name(name)); }
  bool mentions(std::string_view name) { return mentions_.include(terms_.name(name)); }
  Expr succ(Expr term) { return terms_.app(constant("Nat.succ"), term); }
  Expr truth(bool value) { return scope_.quote(machine_.boolean(value)); }
  Expr pred(Expr term) {
    const Expr rec =
        terms_.constant(terms_.name("Nat.rec"), terms_.levels(std::array{terms_.succ({})}));
    const Expr step = terms_.lam({}, nat_, terms_.lam({}, nat_, terms_.bvar(1)));
    return terms_.app(rec, {terms_.lam({}, nat_, nat_), number(0), step, term});
  }

  Name name_of(Role operation) {
    const auto index = static_cast<std::size_t>(operation) - static_cast<std::size_t>(Role::add);
    return terms_.name(nat_.name(), kOperationNames[index]);
  }

  // Whether the operation has been recognised before.
  bool has(Role operation) {
    const ConstantId id = machine_.environment().find(name_of(operation));
    return id != ConstantId::none && machine_.environment()[id].role == operation &&
           mentions_.include(name_of(operation));
  }

  Expr apply(Role operation, Expr left, Expr right) {
    const Name name = name_of(operation);
    if (!has(operation)) fail(Reason::unrecognised_primitive, "{} is not recognised", name);
    return terms_.app(terms_.constant(name), {left, right});
  }

  bool holds(Expr left, Expr right, const Suppositions& suppositions = {}) {
    scope_.refresh();
    for (const auto& [operation, a, b, result] : suppositions) {
      machine_.suppose({operation, scope_.eval(a), scope_.eval(b), scope_.eval(result)});
    }
    machine_.infer<Mode::check>(scope_.eval(left));
    machine_.infer<Mode::check>(scope_.eval(right));
    const bool same = scope_.equal(left, right);
    if (!suppositions.empty()) scope_.refresh();
    return same;
  }

  std::optional<Loop> loop_of(Expr call) {
    for (Value value = machine_.whnf_core(scope_.eval(call));;) {
      const Constant* head = machine_.head_constant(value);
      for (const LoopShape& shape : kLoopShapes) {
        if (head != nullptr && head->name.is(shape.name))
          return loop_at(shape, scope_.quote(value));
      }
      const Value next = machine_.unfold(value);
      if (next == value) return std::nullopt;
      value = machine_.whnf_core(next);
    }
  }

  std::optional<Loop> loop_at(const LoopShape& shape, Expr call) {
    const std::vector<Expr> args = spine_of(call).args;
    if (args.size() <= (shape.proof == kAbsent ? shape.fuel : shape.proof)) return std::nullopt;
    Loop loop{&shape, abstract(terms_, call, std::array{x_, y_})};
    if (shape.fuel == kAbsent) return loop;
    const Expr more = succ(x_);
    if (holds(args[shape.fuel], more)) return loop;
    // Lean may test the fuel against itself, to force its evaluation.
    if (has(Role::beq) && holds(args[shape.fuel], more, {{Role::beq, more, more, truth(true)}})) {
      return loop;
    }
    loop.can_empty = true;
    return holds(args[shape.fuel], x_) ? std::optional(loop) : std::nullopt;
  }

  enum class Proof : bool { any, constructed };

  // The loop at x and y, with this fuel, and a variable for its proof.
  Expr call(const Loop& loop, Expr x, Expr y, Expr fuel, Proof proof = Proof::any) {
    const Spine spine = spine_of(instantiate(terms_, loop.call, std::array{x, y}));
    Expr result = spine.head;
    for (std::size_t i = 0; i < spine.args.size(); ++i) {
      Expr arg = i == loop.shape->fuel ? fuel : spine.args[i];
      if (i == loop.shape->proof) {
        arg = next_argument(result);
        if (proof == Proof::constructed && loop.shape->fuel == kAbsent) arg = constructed(arg);
      }
      result = terms_.app(result, arg);
    }
    return result;
  }

  Expr type_of(Expr term) {
    return scope_.whnf(scope_.quote(machine_.infer<Mode::check>(scope_.eval(term))));
  }

  Expr next_argument(Expr function) {
    const Expr type = type_of(function);
    if (!type.is(ExprKind::pi)) fail(Reason::unrecognised_primitive, "a loop is no function");
    return scope_.declare("h", type.domain());
  }

  // A proof of `Acc r x` equals `Acc.intro x h`, on which the loop takes a step.
  Expr constructed(Expr proof) {
    const Spine type = spine_of(type_of(proof));
    if (!type.head.is(ExprKind::constant) || !mentions("Acc.intro")) return proof;
    Expr intro =
        terms_.app(terms_.constant(terms_.name("Acc.intro"), type.head.levels()), type.args);
    intro = terms_.app(intro, next_argument(intro));
    return holds(proof, intro) ? intro : proof;
  }

  Expr rest_of(const Loop& loop, Expr x, Expr y) { return call(loop, x, y, fuel_); }

  bool steps_to(const Loop& loop, Expr x, Expr y, Expr result, const Suppositions& given = {}) {
    return holds(call(loop, x, y, succ(fuel_), Proof::constructed), result, given);
  }

  bool empties_to(const Loop& loop, Expr result) {
    return !loop.can_empty || holds(call(loop, number(0), y_, number(0)), result);
  }

  bool divides(Expr function, Role operation) {
    const Expr small = operation == Role::div ? number(0) : x_;
    const Expr by_zero = terms_.app(function, {x_, number(0)});
    if (!holds(by_zero, small)) {
      const std::optional<Loop> loop = loop_of(by_zero);
      if (!loop || !steps_to(*loop, x_, y_, small) || !empties_to(*loop, number(0))) return false;
    }
    // Some versions of `ble` must see both of its arguments to answer `1 ≤ divisor`.
    return divides_by(function, operation, number(1), small) &&
           divides_by(function, operation, succ(succ(y_)), small);
  }

  bool divides_by(Expr function, Role operation, Expr divisor, Expr small) {
    const std::optional<Loop> loop = loop_of(terms_.app(function, {x_, divisor}));
    if (!loop) return false;
    const Expr rest = rest_of(*loop, apply(Role::sub, x_, divisor), y_);
    return steps_to(*loop, x_, y_, operation == Role::div ? succ(rest) : rest,
                    {at_most(divisor, x_, true)}) &&
           steps_to(*loop, x_, y_, small, {at_most(divisor, x_, false)}) &&
           empties_to(*loop, number(0));
  }

  Supposition at_most(Expr left, Expr right, bool result) {
    return {Role::ble, left, right, truth(result)};
  }

  // Lean's `mod` answers some cases at once, and leaves the others to `modCore`.
  bool is_mod() {
    if (divides(f_, Role::mod)) return true;
    const Expr core = constant("Nat.modCore");
    const Expr x = succ(x_);
    const Expr by_core = terms_.app(core, {x, y_});
    return mentions("Nat.modCore") && divides(core, Role::mod) &&
           holds(f(number(0), y_), number(0)) && holds(f(x, y_), by_core, {at_most(y_, x, true)}) &&
           (holds(f(x, y_), x, {at_most(y_, x, false)}) || holds(f(x, y_), by_core));
  }

  bool is_gcd() {
    const std::optional<Loop> loop = loop_of(f(x_, y_));
    const Expr x = succ(x_);
    return loop && steps_to(*loop, number(0), y_, y_) && empties_to(*loop, y_) &&
           steps_to(*loop, x, y_, rest_of(*loop, apply(Role::mod, y_, x), x));
  }

  static bool bit_of(Role operation, bool left, bool right) {
    if (operation == Role::land) return left && right;
    return operation == Role::lor ? left || right : left != right;
  }

  bool is_bitwise(Role operation) {
    const std::optional<Loop> loop = loop_of(f(x_, y_));
    const auto with_zero = [&](Expr other) { return operation == Role::land ? number(0) : other; };
    if (!loop || !steps_to(*loop, number(0), y_, with_zero(y_)) ||
        !empties_to(*loop, with_zero(y_))) {
      return false;
    }
    const Expr x = succ(x_);
    if (steps_to(*loop, x, number(0), with_zero(x))) return halves(*loop, operation, x, succ(y_));
    return halves(*loop, operation, x, y_);
  }

  bool halves(const Loop& loop, Role operation, Expr x, Expr y) {
    const Expr two = number(2);
    const Expr rest = rest_of(loop, apply(Role::div, x, two), apply(Role::div, y, two));
    for (const unsigned bits : {0U, 1U, 2U, 3U}) {
      const Suppositions parity{{Role::mod, x, two, number(bits / 2)},
                                {Role::mod, y, two, number(bits % 2)}};
      const auto gives = [&](Expr twice) {
        const bool bit = bit_of(operation, bits / 2 != 0, bits % 2 != 0);
        return steps_to(loop, x, y, bit ? succ(twice) : twice, parity);
      };
      if (!gives(apply(Role::add, rest, rest)) && !gives(apply(Role::mul, two, rest))) return false;
    }
    return true;
  }

  Scope scope_;
  Machine& machine_;
  TermStore& terms_;
  Mentions mentions_;
  Expr f_;
  Expr nat_;
  Expr x_;
  Expr y_;
  Expr fuel_;
};

bool succeeds(Machine& machine, const Constant& definition, Role operation, std::uint64_t steps,
              const std::function<bool(Recogniser&)>& test) {
  std::optional<bool> result;
  try {
    machine.budget().start();
    result = machine.budget().attempt(steps, [&] {
      Recogniser recogniser(machine, definition);
      return recogniser.has_type_of(operation) && test(recogniser);
    });
  } catch (const Failure&) {
    result = false;
  }
  machine.reset();
  return result == true;
}

}  // namespace

Role operation_named(Name name) {
  if (!name.is_string() || !name.prefix().is("Nat")) return Role::none;
  const auto* found = std::find(kOperationNames.begin(), kOperationNames.end(), name.text());
  if (found == kOperationNames.end()) return Role::none;
  return static_cast<Role>(static_cast<int>(Role::add) + (found - kOperationNames.begin()));
}

bool meets_recurrence(Machine& machine, const Constant& definition, Role operation) {
  return succeeds(machine, definition, operation, kRecognitionSteps,
                  [&](Recogniser& recogniser) { return recogniser.recognise(operation); });
}

bool passes_samples(Machine& machine, const Constant& definition, Role operation) {
  return succeeds(machine, definition, operation, kSampleSteps, [&](Recogniser& recogniser) {
    for (const std::uint64_t a : {0U, 1U, 2U, 3U, 6U, 7U, 12U}) {
      for (const std::uint64_t b : {0U, 1U, 2U, 3U, 5U}) {
        if (!recogniser.agrees_on(operation, a, b)) return false;
      }
    }
    return true;
  });
}

}  // namespace leantwin::kernel
