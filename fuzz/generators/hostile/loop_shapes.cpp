#include "fuzz/generators/hostile/loop_shapes.h"

#include <string>

#include "kernel/io/twin/reader.h"

namespace leantwin::fuzz::gen {
namespace {

// No proof of an inequality is ever reduced, so one axiom stands for all.
constexpr std::string_view kLemma = "axiom Nat.lemma (p : Prop) : p\n";

constexpr std::string_view kIfAtMost = R"(
def Nat.ifLe (n m : Nat) (yes : Nat.le n m → Nat) (no : Nat) : Nat :=
  cond.{1} Nat (Nat.ble n m) (yes (Nat.lemma (Nat.le n m))) no
)";

// Fuel to spare, and a proof that it lasts.
constexpr std::string_view kProvedDiv = R"(
def Nat.div.go (y : Nat) (_ : Nat.le 1 y) (fuel x : Nat) (h : Nat.lt x fuel) : Nat :=
  Nat.rec.{1} (fun (k : Nat) => ∀ (x : Nat), Nat.lt x k → Nat)
    (fun (x : Nat) (_ : Nat.lt x 0) => 0)
    (fun (k : Nat) (r : ∀ (x : Nat), Nat.lt x k → Nat) (x : Nat) (_ : Nat.lt x (Nat.succ k)) =>
      Nat.ifLe y x
        (fun (_ : Nat.le y x) => Nat.add (r (Nat.sub x y) (Nat.lemma (Nat.lt (Nat.sub x y) k))) 1) 0)
    fuel x h
def Nat.div (x y : Nat) : Nat :=
  Nat.ifLe 1 y (fun (h : Nat.le 1 y) => Nat.div.go y h (Nat.succ x) x (Nat.le.refl (Nat.succ x))) 0
)";

// It answers some cases itself, and leaves the others to a function that is no operation.
constexpr std::string_view kProvedMod = R"(
def Nat.modCore.go (y : Nat) (_ : Nat.le 1 y) (fuel x : Nat) (h : Nat.lt x fuel) : Nat :=
  Nat.rec.{1} (fun (k : Nat) => ∀ (x : Nat), Nat.lt x k → Nat)
    (fun (x : Nat) (_ : Nat.lt x 0) => 0)
    (fun (k : Nat) (r : ∀ (x : Nat), Nat.lt x k → Nat) (x : Nat) (_ : Nat.lt x (Nat.succ k)) =>
      Nat.ifLe y x (fun (_ : Nat.le y x) => r (Nat.sub x y) (Nat.lemma (Nat.lt (Nat.sub x y) k))) x)
    fuel x h
def Nat.modCore (x y : Nat) : Nat :=
  Nat.ifLe 1 y
    (fun (h : Nat.le 1 y) => Nat.modCore.go y h (Nat.succ x) x (Nat.le.refl (Nat.succ x))) x
def Nat.mod (x y : Nat) : Nat :=
  Nat.rec.{1} (fun (_ : Nat) => Nat) 0
    (fun (k _ : Nat) =>
      cond.{1} Nat (Nat.ble y (Nat.succ k)) (Nat.modCore (Nat.succ k) y) (Nat.succ k))
    x
)";

constexpr std::string_view kOperands = R"(
def Nat.Two : Type := Prod.{0, 0} Nat Nat
def Nat.first (x : Nat.Two) : Nat := Prod.rec.{1, 0, 0} Nat Nat (fun (_ : Nat.Two) => Nat)
  (fun (m _ : Nat) => m) x
def Nat.Below (y x : Nat.Two) : Prop := Nat.lt (Nat.first y) (Nat.first x)
def Nat.Round : Type := ∀ (x : Nat.Two), (∀ (y : Nat.Two), Nat.Below y x → Nat) → Nat
)";

// Each of the next two defines `Nat.fix`, the fixpoint of a round that lowers the first operand.
constexpr std::string_view kByAccessibility = R"(
def WellFounded.fixF (α : Type) (r : α → α → Prop) (C : α → Type)
    (F : ∀ (x : α), (∀ (y : α), r y x → C y) → C x) (x : α) (a : Acc.{1} α r x) : C x :=
  Acc.rec.{1, 1} α r (fun (x : α) (_ : Acc.{1} α r x) => C x)
    (fun (x : α) (_ : ∀ (y : α), r y x → Acc.{1} α r y) => F x) x a
theorem Nat.accessible (x : Nat.Two) : Acc.{1} Nat.Two Nat.Below x :=
  Nat.rec.{0} (fun (_ : Nat) => ∀ (x : Nat.Two), Acc.{1} Nat.Two Nat.Below x)
    (Nat.lemma (∀ (x : Nat.Two), Acc.{1} Nat.Two Nat.Below x))
    (fun (_ : Nat) (r : ∀ (x : Nat.Two), Acc.{1} Nat.Two Nat.Below x) (x : Nat.Two) =>
      Acc.intro.{1} Nat.Two Nat.Below x (fun (y : Nat.Two) (_ : Nat.Below y x) => r y))
    (Nat.succ (Nat.first x)) x
def Nat.fix (F : Nat.Round) (x : Nat.Two) : Nat :=
  WellFounded.fixF Nat.Two Nat.Below (fun (_ : Nat.Two) => Nat) F x (Nat.accessible x)
)";

constexpr std::string_view kByForcedFuel = R"(
def WellFounded.Nat.fix.go (α : Type) (C : α → Type) (size : α → Nat)
    (F : ∀ (x : α), (∀ (y : α), Nat.lt (size y) (size x) → C y) → C x) (fuel : Nat) :
    ∀ (x : α), Nat.lt (size x) fuel → C x :=
  Nat.rec.{1} (fun (k : Nat) => ∀ (x : α), Nat.lt (size x) k → C x)
    (fun (x : α) (_ : Nat.lt (size x) 0) => False.elim.{1} (C x) (Nat.lemma False))
    (fun (k : Nat) (r : ∀ (x : α), Nat.lt (size x) k → C x) (x : α)
        (_ : Nat.lt (size x) (Nat.succ k)) =>
      F x (fun (y : α) (_ : Nat.lt (size y) (size x)) => r y (Nat.lemma (Nat.lt (size y) k))))
    fuel
def Nat.eager (n : Nat) : Nat := cond.{1} Nat (Nat.beq n n) n n
def Nat.fix (F : Nat.Round) (x : Nat.Two) : Nat :=
  WellFounded.Nat.fix.go Nat.Two (fun (_ : Nat.Two) => Nat) Nat.first F
    (Nat.eager (Nat.succ (Nat.first x))) x
    (Nat.lemma (Nat.lt (Nat.first x) (Nat.eager (Nat.succ (Nat.first x)))))
)";

// The same, for a round on two separate operands.
constexpr std::string_view kCurried = R"(
def Nat.recurse (F : Nat → Nat → (Nat → Nat → Nat) → Nat) (m n : Nat) : Nat :=
  Nat.fix
    (fun (x : Nat.Two) (r : ∀ (y : Nat.Two), Nat.Below y x → Nat) =>
      F x.(Prod.1) x.(Prod.2) (fun (m n : Nat) =>
        r (Prod.mk.{0, 0} Nat Nat m n) (Nat.lemma (Nat.Below (Prod.mk.{0, 0} Nat Nat m n) x))))
    (Prod.mk.{0, 0} Nat Nat m n)
)";

constexpr std::string_view kGcdRound = R"(
def Nat.gcd : Nat → Nat → Nat := Nat.recurse
  (fun (m n : Nat) (r : Nat → Nat → Nat) => cond.{1} Nat (Nat.beq m 0) n (r (Nat.mod n m) m))
)";

// The loop itself tests for a zero divisor.
constexpr std::string_view kDivRound = R"(
def Nat.div : Nat → Nat → Nat := Nat.recurse
  (fun (m n : Nat) (r : Nat → Nat → Nat) =>
    cond.{1} Nat (Nat.ble 1 n) (cond.{1} Nat (Nat.ble n m) (Nat.succ (r (Nat.sub m n) n)) 0) 0)
)";

constexpr std::string_view kModRound = R"(
def Nat.mod : Nat → Nat → Nat := Nat.recurse
  (fun (m n : Nat) (r : Nat → Nat → Nat) =>
    cond.{1} Nat (Nat.ble 1 n) (cond.{1} Nat (Nat.ble n m) (r (Nat.sub m n) n) m) m)
)";

constexpr std::string_view kBitwiseRound = R"(
def Nat.bits (f : Bool → Bool → Bool) : Nat → Nat → Nat := Nat.recurse
  (fun (m n : Nat) (r : Nat → Nat → Nat) =>
    cond.{1} Nat (Nat.beq m 0) (cond.{1} Nat (f Bool.false Bool.true) n 0)
      (cond.{1} Nat (Nat.beq n 0) (cond.{1} Nat (f Bool.true Bool.false) m 0)
        (let rest : Nat := r (Nat.div m 2) (Nat.div n 2);
          cond.{1} Nat (f (Nat.beq (Nat.mod m 2) 1) (Nat.beq (Nat.mod n 2) 1))
            (Nat.add (Nat.add rest rest) 1) (Nat.add rest rest))))
)";

}  // namespace

std::vector<LoopShape> loop_shapes(TermStore& terms) {
  std::vector<LoopShape> shapes;
  const auto add = [&](Operation operation, std::initializer_list<std::string_view> parts) {
    std::string text(kLemma);
    for (const std::string_view part : parts) text += part;
    shapes.push_back({operation, io::parse_twin(terms, text)});
  };
  add(Operation::div, {kIfAtMost, kProvedDiv});
  // It has the most cases.
  for (int share = 0; share < 4; ++share) add(Operation::mod, {kIfAtMost, kProvedMod});
  for (const std::string_view fixpoint : {kByAccessibility, kByForcedFuel}) {
    add(Operation::div, {kOperands, fixpoint, kCurried, kDivRound});
    add(Operation::mod, {kOperands, fixpoint, kCurried, kModRound});
    add(Operation::gcd, {kOperands, fixpoint, kCurried, kGcdRound});
    for (const auto& [operation, on_bits] :
         {std::pair(Operation::land, "Bool.and"), std::pair(Operation::lor, "Bool.or"),
          std::pair(Operation::lxor, "Bool.xor")}) {
      const std::string definition = "def " + std::string(spelling(operation)) +
                                     " : Nat → Nat → Nat := Nat.bits " + on_bits + "\n";
      add(operation, {kOperands, fixpoint, kCurried, kBitwiseRound, definition});
    }
  }
  return shapes;
}

}  // namespace leantwin::fuzz::gen
