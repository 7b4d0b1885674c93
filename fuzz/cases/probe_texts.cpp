// The question that is put for each trait of a target.
#include "fuzz/cases/probe.h"

namespace leantwin::fuzz {

std::string_view probe_text(Trait trait) {
  switch (trait) {
    case Trait::answers:
      return "axiom probe : Prop";
    case Trait::arithmetic:
      return R"(import Prelude (Eq Nat.mul)
        theorem probe : Eq.{1} Nat (Nat.mul 4294967296 4294967296) 18446744073709551616 :=
          Eq.refl.{1} Nat 18446744073709551616)";
    case Trait::strings:
      return R"(import Prelude (Eq Char.ofNat String.ofList)
        share $a := List.cons.{0} Char (Char.ofNat 97) (List.nil.{0} Char)
        theorem whole : Eq.{1} String "a" (String.ofList $a) := Eq.refl.{1} String "a"
        theorem part : Eq.{1} (List.{0} Char) "a".(String.1) $a := Eq.refl.{1} (List.{0} Char) $a)";
    case Trait::function_eta:
      return R"(def probe (A : Type) (P : (A → A) → Prop) (f : A → A) (h : P f) :
          P (fun (a : A) => f a) := h)";
    case Trait::structure_eta:
      return R"(inductive Box : Type where | mk (p : Prop) : Box
        def probe (P : Box → Prop) (x : Box) (h : P x) : P (Box.mk x.(Box.1)) := h)";
    case Trait::unit_eta:
      return R"(inductive One : Type where | mk : One
        def probe (P : One → Prop) (x y : One) (h : P x) : P y := h)";
    case Trait::extended_eta:
      return R"(import Prelude (And True)
        def major (p q : Prop) (both : And p q) (h : p) :
          And.rec.{1} p q (fun (_ : And p q) => Prop) (fun (_ : p) (_ : q) => p) both := h
        inductive Box : Type where | mk (h : True) : Box
        def partly (P : (True → Box) → Prop) (f : True → Box) (h : P f) : P Box.mk := h)";
    case Trait::complete_levels:
      return R"(def absorbed.{u, v} (α : Sort (imax u v)) : Sort (imax (imax u v) v) := α
        def spread.{u, v, w} (α : Sort (imax u (max v w))) : Sort (max (imax u v) (imax u w)) := α)";
    case Trait::sometimes_prop:
      return R"(inductive Box.{u} (α : Sort u) : Sort u where | mk (a : α) : Box.{u} α
        def probe.{u} (α : Sort u) (x : Box.{u} α) : α := x.(Box.1))";
    case Trait::erased_occurrences:
      return "inductive T : Type where | mk (x : (fun (_ : Type) => Prop) (T → Prop)) : T";
    case Trait::unsafe_declarations:
      return "unsafe def probe : Prop := probe";
    case Trait::feature_flags:
      // A reader of format 3.1 finds no rule where it expects one.
      return R"(@[isImpredicative false, isK false, hasProjections false, hasEta false, hasLargeElim false]
        inductive One : Type where | mk : One)";
    case Trait::metadata:
      return "def probe : Type := #mdata Prop";
    case Trait::strings_by_of_list:
      return R"(import Prelude (List Char.ofNat)
        axiom String : Type
        axiom String.ofList : List.{0} Char → String
        def probe (P : String → Prop) (h : P "") : P (String.ofList (List.nil.{0} Char)) := h)";
    case Trait::strings_by_mk:
      return R"(import Prelude (List Char.ofNat)
        inductive String : Type where | mk (data : List.{0} Char) : String
        def probe (P : String → Prop) (h : P "") : P (String.mk (List.nil.{0} Char)) := h)";
    case Trait::trusts_arithmetic:
      return R"(import Prelude (Nat)
        def Nat.add (n _ : Nat) : Nat := n
        def probe (P : Nat → Prop) (h : P 5) : P (Nat.add 2 3) := h)";
    case Trait::trusts_nat:
      return "inductive Nat : Type\ndef probe : Nat := 0";
    case Trait::trusts_annotations:
      return R"(import Prelude (Bool)
        def autoParam (shown : Type) (meant : Type 1) : Type 1 := meant
        inductive T (α : Type) : Prop where
          constructor T.mk (α : autoParam Prop Type) (a : α) : T α
        def probe (t : T Bool) : Bool :=
          T.rec.{1} Bool (fun (_ : T Bool) => Bool) (fun (b : Bool) => b) t)";
    case Trait::wrong_type_record:
      return "@[numIndices 1] inductive One : Type where | mk : One";
    case Trait::wrong_field_count:
      return "inductive Box : Type where | @[numFields 0] mk (p : Prop) : Box";
    case Trait::uses_field_count:
      return R"(inductive Box : Type where | @[numFields 0] mk (p : Prop) : Box
        def probe (P : Box → Prop) (x y : Box) (h : P x) : P y := h)";
#define LEANTWIN_TWO(K, SECOND)                                                   \
  "inductive T : Type where | a : T | b : T\n"                                    \
  "  @[k " K                                                                      \
  "] recursor T.rec.{u} (C : T → Sort u) (x : C T.a) (y : C T.b) (t : T) : C t\n" \
  "    rule T.a 0 := fun (C : T → Sort u) (x : C T.a) (y : C T.b) => x\n"         \
  "    rule T.b 0 := fun (C : T → Sort u) (x : C T.a) (y : C T.b) => " SECOND "\n"
#define LEANTWIN_FIRST_ON(MAJOR) \
  "def probe (t : T) (p q : Prop) (h : p) : T.rec.{1} (fun (_ : T) => Prop) p q " MAJOR " := h"
    case Trait::wrong_recursor_flag:
      return LEANTWIN_TWO("true", "y");
    case Trait::uses_recursor_flag:
      return LEANTWIN_TWO("true", "y") LEANTWIN_FIRST_ON("t");
    case Trait::wrong_rule:
      return LEANTWIN_TWO("false", "x");
    case Trait::uses_rule:
      return LEANTWIN_TWO("false", "x") LEANTWIN_FIRST_ON("T.b");
#undef LEANTWIN_TWO
#undef LEANTWIN_FIRST_ON
  }
  return {};
}

}  // namespace leantwin::fuzz
