// What an audit concludes. Each conclusion is held in the text, the page, the JSON and the gate.
#include "fuzz/support/json.h"
#include "tests/tools/lean_sandbox.h"

namespace leantwin::cli {
namespace {

template <class Base>
class Concluding : public Base {
 protected:
  // The last line has each of `parts`, the page has `colour`, and --strict ends with `gate`.
  // Returns the whole text.
  std::string concludes(const std::string& call, int gate, const std::string& colour,
                        std::initializer_list<std::string_view> parts) const {
    const Ran text = this->sh("leantwin audit --strict --reduce-time 0.1 --html page.html " + call);
    EXPECT_EQ(text.status, gate) << call << "\n" << text;
    const std::vector<std::string_view> lines = fuzz::split(text.out, '\n');
    const std::string last(lines.size() < 2 ? "" : lines[lines.size() - 2]);
    for (const std::string_view part : parts) EXPECT_TRUE(has_text(last, part)) << text;
    EXPECT_TRUE(has_text(this->read("page.html"),
                         "\"headline " + colour + "\">" + fuzz::markup_escaped(last) + "<"));
    EXPECT_TRUE(has_text(this->sh("leantwin audit --json " + call).out,
                         "\"conclusion\": " + fuzz::Json(last).text()));
    return text.out;
  }
};

using Conclusions = Concluding<Sandbox>;
using ModuleConclusions = Concluding<LeanSandbox>;

TEST_F(Conclusions, AnEquationOfProofsIsNotAbsurd) {
  write("a.twin", R"(import Prelude (Eq)
inductive B.{u} : Sort u where
  | t : B.{u}
  | f : B.{u}
theorem fine : Eq.{0} B.{0} B.t.{0} B.f.{0} := Eq.refl.{0} B.{0} B.t.{0})");
  concludes("a.twin", 0, "good", {"does not claim False"});
}

TEST_F(Conclusions, AnAxiomBehindALiteralIsFound) {
  write("a.twin", R"(import Prelude (False Eq List Char Char.ofNat)
inductive String : Type where
  | intro (h : False) : String
axiom String.mk : List.{0} Char → String
theorem fermat (n : Nat) : Eq.{1} Nat n (Nat.succ n) :=
  False.rec.{0} (fun (_ : False) => Eq.{1} Nat n (Nat.succ n)) "".(String.1))");
  EXPECT_TRUE(has_text(concludes("a.twin", 1, "bad", {"fermat", "String.mk", "not allowed"}),
                       "fermat > String.mk"));
  expect("leantwin audit a.twin", 0, {"String.mk: it is an axiom"});
}

TEST_F(Conclusions, AnAxiomIsNeverAProof) {
  write("a.twin", "import Prelude (True)\naxiom goal : True\ntheorem other : True := True.intro");
  concludes("a.twin", 1, "bad", {"goal is an axiom"});
  concludes("a.twin --only other", 0, "good", {"other is derived"});
  concludes("a.twin --only goal --allow-axiom goal", 1, "bad", {"goal is an axiom"});
}

TEST_F(Conclusions, FalseFromAnAllowedAxiomIsNotGreen) {
  write("a.twin", "import Prelude (False)\naxiom cheat : False\ntheorem boom : False := cheat");
  concludes("a.twin --allow-axiom cheat", 1, "bad", {"derives False", "boom", "cheat"});
}

TEST_F(Conclusions, AnAllowedAxiomMayBeAClaimOfFalse) {
  write("a.twin", "import Prelude (False)\naxiom cheat : False\ndef P : Prop := False");
  EXPECT_FALSE(has_text(concludes("a.twin --allow-axiom cheat", 0, "good", {}), "does not claim"));
}

TEST_F(Conclusions, AnUnsafeClaimOfFalseIsNotDenied) {
  write("a.twin", R"(import Prelude (False True)
theorem fine : True := True.intro
unsafe def fine._cheat : False := fine._cheat)");
  EXPECT_FALSE(has_text(concludes("a.twin", 0, "good", {"safe declaration"}), "does not claim"));
}

TEST_F(Conclusions, AProofOfFalseOnManyLemmasIsReducedToItsFault) {
  const auto reduced = [&](int lemmas) {
    std::string text = "import Prelude (False True)\ntheorem l0 : True := True.intro\n";
    for (int i = 1; i <= lemmas; ++i) {
      text += "theorem l" + std::to_string(i) + " : True := l" + std::to_string(i - 1) + "\n";
    }
    write("a.twin", text + "def Absurd : Prop := False\ntheorem trick : Absurd := l" +
                        std::to_string(lemmas) + "\ntheorem boom : False := trick");
    expect("leantwin audit a.twin --against true --reduced small", 1);
    return read("small.twin");
  };
  EXPECT_TRUE(has_text(reduced(2), "theorem boom"));
  const std::string small = reduced(50);
  EXPECT_TRUE(has_text(small, "#expect reject trick"));
  EXPECT_FALSE(has_text(small, "boom"));
}

TEST_F(Conclusions, AnInputIsNeverOverwritten) {
  write("a.twin", "def a : Prop := Prop");
  expect("leantwin audit a.twin --reduced ./a", 3, {"would be overwritten"});
  expect("leantwin audit a.twin --reduced b; grep -q '#expect reject a' b.twin", 0);
}

TEST_F(Conclusions, ADeclineIsNeitherAProofNorARefusal) {
  write("a.twin", R"(import Prelude (Eq Nat)
def double (n : Nat) : Nat := Nat.rec.{1} (fun (_ : Nat) => Nat) 0 (fun (_ r : Nat) => Nat.succ (Nat.succ r)) n
theorem slow : Eq.{1} Nat (double 900) 1800 := Eq.refl.{1} Nat 1800
theorem user : Eq.{1} Nat (double 900) 1800 := slow)");
  concludes("a.twin --only user --spec-max-steps 3000", 2, "undecided",
            {"user is undecided", "declines slow"});
}

TEST_F(Conclusions, AForgedRecursorIsExplainedByItsGain) {
  write("large.twin", "inductive Two : Type where\n | a : Two\n | b : Two\n");
  // The recursor of the type, on the proposition.
  expect(R"(leantwin convert large.twin -o large.ndjson &&
            sed 's/"sort":1}/"sort":0}/' large.ndjson > forged.ndjson)",
         0);
  concludes("forged.ndjson", 1, "bad", {"Two.rec is forged: a proposition eliminates into data"});
}

TEST_F(Conclusions, ANameThatIsNotFoundGetsSuggestions) {
  write("a.twin", R"(axiom P : Prop
axiom _private.A.0.hidden : P
axiom A.«my goal» : P
axiom Deep.add_comm : P)");
  expect("leantwin audit a.twin --only hidden", 3, {"did you mean _private.A.0.hidden?"});
  expect("leantwin audit a.twin --only 'my goal'", 3, {"did you mean A.«my goal»?"});
  expect("leantwin check a.twin --only add_com", 3, {"did you mean Deep.add_comm?"});
  expect("leantwin audit a.twin --only _private.A.0.hidden --only 'A.my goal'", 0);
}

class Challenges : public Conclusions {
 protected:
  // `definitions` come before a theorem `goal` that the challenge leaves open.
  void write_pair(const std::string& demanded, const std::string& given,
                  const std::string& statement, const std::string& proof) const {
    write("c.twin",
          demanded + "\naxiom open : " + statement + "\ntheorem goal : " + statement + " := open");
    write("s.twin", given + "\ntheorem goal : " + statement + " := " + proof);
  }
  void is_met() const { concludes("s.twin --challenge c.twin", 0, "good", {"challenge is met"}); }
  void is_refused(std::string_view why) const {
    concludes("s.twin --challenge c.twin", 1, "bad", {"goal does not meet the challenge", why});
  }
};

TEST_F(Challenges, ADefinitionMustHaveTheSameValue) {
  const std::string start = "import Prelude (False True)\ndef Q : Prop := ";
  write_pair(start + "True\ndef P : Prop := Q", start + "True\ndef P : Prop := Q", "P",
             "True.intro");
  is_met();
  write_pair(start + "False\ndef P : Prop := Q", start + "True\ndef P : Prop := Q", "P",
             "True.intro");
  is_refused("P > Q");
}

TEST_F(Challenges, AnOpaqueConstantMustHaveTheSameValue) {
  const std::string start = "import Prelude (Nat Eq)\nopaque n : Nat := ";
  write_pair(start + "1", start + "2", "Eq.{1} Nat n n", "Eq.refl.{1} Nat n");
  is_refused("its value has `2` where the challenge has `1`");
}

TEST_F(Challenges, AStructureIsComparedThoughOnlyAProjectionNamesIt) {
  const std::string hole = "\ndef T : Type := ";
  const std::string start =
      "import Prelude (False Nat Eq)\naxiom sorryAx (α : Sort 2) : α\ninductive S : Type where\n | "
      "mk (a : Nat)";
  write_pair(start + " : S" + hole + "sorryAx Type", start + " (h : False) : S" + hole + "S",
             "∀ (s : T), Eq.{1} Nat s.(S.1) 0",
             "fun (s : T) => False.rec.{0} (fun (_ : False) => Eq.{1} Nat s.(S.1) 0) s.(S.2)");
  is_refused("mentions S,");
}

TEST_F(Challenges, ALiteralMustStandForTheSame) {
  const std::string start =
      "import Prelude (Eq List Char String String.ofList)\ndef Char.ofNat (n : Nat) : Char := "
      "Char.mk ";
  write_pair(start + "n", start + "0", R"(Eq.{1} String "a" "b")", R"(Eq.refl.{1} String "a")");
  is_refused("mentions Char.ofNat,");
}

TEST_F(Challenges, TwoOpaqueConstantsCannotBecomeOne) {
  const std::string start = "import Prelude (Nat Eq)\nopaque _private.A.0.n : Nat := 0\n";
  write_pair(start + "opaque _private.B.0.n : Nat := 0\ndef m : Nat := _private.B.0.n",
             start + "def m : Nat := _private.A.0.n", "Eq.{1} Nat _private.A.0.n m",
             "Eq.refl.{1} Nat m");
  is_refused("mentions m,");
}

TEST_F(Challenges, AnAllowedAxiomMustBeTheChallenges) {
  const std::string start = "import Prelude (True)\naxiom P : Prop\naxiom given : ";
  write_pair(start + "True", start + "P", "P", "given");
  concludes("s.twin --challenge c.twin --allow-axiom P,given", 1, "bad", {"rests on given"});
  write_pair("axiom P : Prop", start + "P", "P", "given");
  concludes("s.twin --challenge c.twin --allow-axiom P,given", 1, "bad", {"rests on given"});
  write_pair(start + "P", start + "P", "P", "given");
  concludes("s.twin --challenge c.twin --allow-axiom P,given", 0, "good", {"include P, given"});
}

TEST_F(Challenges, EachTheoremMustBeThereAndBeChecked) {
  write_pair("import Prelude (True)", "", "True", "");
  write("s.twin", "import Prelude (True)\ntheorem Goal : True := True.intro");
  concludes("s.twin --challenge c.twin", 1, "bad", {"nothing is named goal; did you mean Goal?"});
  write("s.twin", "import Prelude (True)\npartial def goal : True := goal");
  concludes("s.twin --challenge c.twin", 1, "undecided", {"goal is unsafe or partial"});
  expect("leantwin audit c.twin --challenge s.twin", 3, {"the challenge has no theorem"});
  write("c.twin", "theorem");
  expect("leantwin audit s.twin --challenge c.twin", 3,
         {"the challenge cannot be read", "c.twin:1"});
}

TEST_F(Challenges, ATheoremIsDemandedThoughLeanUsesSuchNames) {
  const std::string start =
      "import Prelude (True)\ndef f : Prop := True\ntheorem goal : f := True.intro\n";
  write("s.twin", start);
  write("c.twin", start + "theorem f.eq_1 : f := goal");
  is_met();
  write("c.twin", start + "theorem f.inj : f := goal");
  concludes("s.twin --challenge c.twin", 1, "bad", {"nothing is named f.inj"});
}

TEST_F(ModuleConclusions, WhatAClaimRestsOnIsChecked) {
  compile("Hack", R"(import Lean.Elab.Command
open Lean Elab Command
set_option debug.skipKernelTC true in
#eval liftCoreM <| addDecl (.thmDecl {name := `helper, levelParams := [], type := mkConst ``False, value := mkConst ``True.intro})
theorem flt (a b c n : Nat) (h : 2 < n) (ha : 0 < a) (hb : 0 < b) : a^n + b^n ≠ c^n := helper.elim)");
  compile("Main", "import Hack\ntheorem boom : False := helper");
  EXPECT_TRUE(has_text(concludes("Main", 1, "bad", {"does not prove it", "rejects helper", "boom"}),
                       "boom > helper"));
  expect("leantwin audit Main --json", 1, {R"("proves_false": false)", R"("module": "Hack")"});
  concludes("Main --only flt", 1, "bad", {"flt is not proved", "rejects helper"});
}

TEST_F(ModuleConclusions, AnAmbiguousNameIsAnError) {
  compile("R/Challenge", "theorem goal (n : Nat) : n + 0 = n := rfl");
  compile("R/Solution", "theorem goal (n : Nat) : n * n < 7 := sorry");
  expect("leantwin audit R --only goal", 3, {"ambiguous", "R.Challenge:goal", "R.Solution:goal"});
  concludes("R --only R.Solution:goal", 1, "bad", {"goal is not proved", "sorryAx"});
  concludes("R --only R.Challenge:goal", 0, "good", {"goal is derived"});
  concludes("R --challenge R.Challenge", 1, "bad", {"does not meet the challenge"});
}

TEST_F(ModuleConclusions, EachTheoremHasItsAxioms) {
  compile("Sorry", "theorem s : 1 = 1 := sorry");
  concludes("Sorry", 1, "bad", {"s is not proved", "sorryAx"});
  expect("leantwin audit Sorry", 0, {"theorem s, in Sorry", "1 = 1", "s > sorryAx"});
  compile("Two", R"(theorem typo : 2 + 2 = 5 := sorry
axiom cheat : ∀ n : Nat, n * n < n + 100
theorem main (n : Nat) : n * n < n + 200 := by have := cheat n; omega)");
  const std::string text = concludes("Two", 1, "bad", {"typo", "sorryAx", "main (on cheat)"});
  EXPECT_TRUE(has_text(text, "∀ (n : Nat), n * n < n + 200"));
  EXPECT_TRUE(has_text(text, "main > cheat"));
}

TEST_F(ModuleConclusions, WhatIsNotCheckedIsNotGreen) {
  compile("Uns", "unsafe def goal (n : Nat) : n * n < 7 := goal n");
  concludes("Uns", 1, "undecided", {"goal is unsafe", "nothing was checked"});
  compile("Ex", "example : False := sorry");
  concludes("Ex", 1, "undecided", {"nothing was checked", "`example`"});
  expect("leantwin audit --compile Ex.lean --strict", 1, {"example@1 rests on sorryAx"});
}

TEST_F(ModuleConclusions, ASpoofedNotationIsShownAndRefused) {
  const std::string theorem =
      "theorem flt (a b c n : Nat) (h : 2 < n) (ha : 0 < a) (hb : 0 < b) : a^n + b^n ≠ c^n := ";
  compile("Flt", theorem + "sorry");
  compile("Spoof", "local instance (priority := high) fake : HPow Nat Nat Nat := ⟨fun _ _ => 1⟩\n" +
                       theorem + "by show 1 + 1 ≠ 1; decide");
  expect("leantwin audit Flt", 0, {"a ^ n + b ^ n ≠ c ^ n"});
  expect("leantwin audit Spoof", 0, {"@HPow.hPow Nat Nat Nat fake a n", "fake (Spoof)"});
  concludes("Spoof", 0, "good", {"Read the statement of flt", "not Lean's (fake)"});
  concludes("Spoof --challenge Flt", 1, "bad", {"flt does not meet the challenge", "`fake`"});
}

TEST_F(ModuleConclusions, AHoleIsFilledAndAuditedToo) {
  compile("Challenge",
          "def n : Nat := sorry\nprivate def m := 17\ntheorem foo : n + m = 34 := sorry");
  compile("Good", "def n : Nat := 17\nprivate def m := 17\ntheorem foo : n + m = 34 := rfl");
  concludes("Good --challenge Challenge", 0, "good", {"challenge is met", "the value of n"});
  compile("Bad",
          "def n : Nat := (fun _ : Nat => 17) sorry\nprivate def m := 17\n"
          "theorem foo : n + m = 34 := rfl");
  concludes("Bad --challenge Challenge", 1, "bad", {"sorryAx"});
}

// An export holds the private lemmas of what it imports, and cannot tell them from its own.
TEST_F(ModuleConclusions, AChallengeMayBeAnExport) {
  compile("Lib", "private theorem pos : 0 < 2 := by decide\ndef first : Fin 2 := ⟨0, pos⟩");
  compile("Challenge", "import Lib\ntheorem goal : first.val = 0 := sorry");
  compile("Good",
          "import Lib\nprivate theorem pos : True := trivial\ntheorem goal : first.val = 0 := rfl");
  expect("leantwin convert Challenge --only goal -o challenge.ndjson", 0);
  concludes("Good --challenge challenge.ndjson", 0, "good", {"challenge is met"});
}

TEST_F(ModuleConclusions, TheAxiomsBehindTheToolchainAreReported) {
  compile("A", "theorem a (p : Prop) : p ∨ ¬p := Classical.em p");
  EXPECT_TRUE(has_text(concludes("A", 0, "good", {"on top of the toolchain"}), "Classical.choice"));
  concludes("A --allow-axiom propext,Quot.sound", 1, "bad", {"rests on Classical.choice"});
  expect("leantwin audit A --fresh --json", 0, {R"("on_toolchain": false)"});
}

// The toolchain's theorems say something else on top of another prelude.
TEST_F(ModuleConclusions, NothingAboveAReplacedModuleIsTrusted) {
  compile("A", "theorem a (p : Prop) : p ∨ ¬p := Classical.em p");
  const auto trusted = [&] {
    return std::stoi(sh("leantwin audit A --only a --json | jq .trusted").out);
  };
  const int usual = trusted();
  expect(R"(mkdir Init && cp "$LEAN_PREFIX"/lib/lean/Init/Prelude.olean* Init)", 0);
  // A few, such as `Iff`, use nothing of that module.
  EXPECT_LT(4 * trusted(), usual);
}

TEST_F(ModuleConclusions, AnExploitIsNamedAndReduced) {
  expect(R"(leantwin audit --compile "$SOURCE/examples/Report.lean" --against-lean "$LEAN_PREFIX")",
         1, {"rejects outParam", "falls for this file", "Report.reduced.lean"});
  expect("lean Report.reduced.lean && leantwin corpus Report.reduced.twin", 0);
}

}  // namespace
}  // namespace leantwin::cli
