// The spec behind its interface. The verdict on each rule and side condition is in corpus/.
#include "translate/spec_checker.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "tests/translate/spec_on_prelude.h"

namespace leantwin::translate {
namespace {

std::string unary(unsigned value) {
  return value == 0 ? "Nat.zero" : "(Nat.succ " + unary(value - 1) + ")";
}

// The prelude again with `Nat` renamed, so that it has no numerals and no arithmetic.
std::string unary_prelude() {
  std::string text(io::prelude_text());
  text = text.substr(text.find("inductive Nat "));
  text = text.substr(0, text.find("inductive Char "));
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool is_literal = text[i] >= '0' && text[i] <= '2' && text[i - 1] == ' ' &&
                            text.rfind('{', i) < text.rfind('}', i);
    result += is_literal ? unary(static_cast<unsigned>(text[i] - '0')) : std::string(1, text[i]);
  }
  return result;
}

std::string renamed(std::string text) {
  for (std::size_t at = 0; (at = text.find("Nat", at)) != std::string::npos;)
    text.replace(at, 3, "Una");
  return text;
}

RC_GTEST_PROP(SpecNumerals, AgreeWithTheirUnaryUnfolding, ()) {
  static SpecOnPrelude spec;
  static const bool has_unary =
      spec.add(renamed(unary_prelude())).accepted() &&
      spec.add(
              "def toNat (n : Una) : Nat := Una.rec.{1} (fun (_ : Una) => Nat) Nat.zero"
              " (fun (_ : Una) (r : Nat) => Nat.succ r) n")
          .accepted();
  RC_ASSERT(has_unary);
  const std::string operation =
      *rc::gen::element<std::string>("add", "sub", "mul", "pow", "beq", "ble", "div", "mod", "gcd",
                                     "land", "lor", "xor", "shiftLeft", "shiftRight");
  const bool grows = operation == "pow" || operation == "shiftLeft";
  const auto operand = rc::gen::resize(100, rc::gen::inRange(0U, grows ? 4U : 9U));
  const unsigned left = *operand;
  const unsigned right = *operand;
  const std::string fast =
      "Nat." + operation + " " + std::to_string(left) + " " + std::to_string(right);
  const std::string slow = renamed("Nat." + operation + " " + unary(left) + " " + unary(right));
  const bool compares = operation == "beq" || operation == "ble";

  spec.checker.push();
  const std::uint64_t before = spec.fired("t-extra (arithmetic)");
  const Verdict same =
      spec.add(compares ? equates(fast, slow, "Bool") : equates(fast, "toNat (" + slow + ")"));
  const Verdict next = spec.add(equates("Nat.succ (" + fast + ")", "toNat (" + slow + ")"));
  spec.checker.pop();
  RC_ASSERT(same.accepted() && next.outcome() == Outcome::reject);
  RC_ASSERT(spec.fired("t-extra (arithmetic)") > before);
}

TEST(SpecChecker, ArithmeticIsExactAndBounded) {
  SpecOnPrelude spec;
  EXPECT_EQ(spec.reason(equates("Nat.mod (Nat.pow 2 65) 8589934593", "4294967297")), Reason::none);
  EXPECT_EQ(spec.reason(equates("Nat.shiftLeft 0 (Nat.pow 2 64)", "0")), Reason::none);
  EXPECT_EQ(spec.reason(equates("Nat.shiftLeft 1 (Nat.pow 2 64)", "0")), Reason::numeral_limit);
}

TEST(SpecChecker, UnrecognisedArithmeticIsUnfoldedUnlessAssumed) {
  const std::string text =
      "import Prelude (Eq Nat)\n"
      "def Nat.add (m n : Nat) : Nat := Nat.rec.{1} (fun (_ : Nat) => Nat) n (fun (_ r : Nat) => "
      "Nat.succ r) m\n"
      "def Nat.mul (m n : Nat) : Nat := m\n" +
      equates("Nat.add 1000000000 1", "1000000001");
  for (const bool is_assumed : {false, true}) {
    TermStore terms;
    SpecChecker checker(terms, {.max_steps = 100'000, .assume_primitives = is_assumed});
    Verdict verdict;
    for (const Declaration& declaration : io::read_all(*io::open_bytes(terms, text, "test.twin")))
      verdict = checker.add_decl(declaration);
    EXPECT_EQ(verdict.reason, is_assumed ? Reason::none : Reason::unrecognised_primitive);
    EXPECT_EQ(checker.assumed_primitives(), std::vector(is_assumed ? 1 : 0, terms.name("Nat.add")));
  }
}

TEST(SpecChecker, PopForgetsNamesAndFailures) {
  SpecOnPrelude spec;
  for (const char* value : {"1", "Bool.true", "2"}) {
    const TermStore::Mark mark = spec.terms.mark();
    spec.checker.push();
    const bool is_valid = spec.add(std::string("def c : Nat := ") + value).accepted();
    EXPECT_EQ(is_valid, value[0] != 'B');
    EXPECT_EQ(spec.reason(equates("c", value)),
              is_valid ? Reason::none : Reason::depends_on_failure);
    EXPECT_EQ(spec.reason("axiom c : Nat"), Reason::duplicate_name);
    spec.checker.pop();
    spec.terms.rewind(mark);
  }
  EXPECT_EQ(spec.reason("def d : Nat := c"), Reason::unknown_constant);
}

TEST(SpecChecker, UnsafeNamesAreBlocked) {
  SpecOnPrelude spec;
  EXPECT_EQ(spec.reason("unsafe axiom u : False"), Reason::not_safe);
  EXPECT_EQ(spec.reason("theorem t : False := u"), Reason::unsafe_use);
  EXPECT_EQ(spec.reason("axiom u : Nat"), Reason::duplicate_name);
}

TEST(SpecChecker, AssumeSkipsOnlyTheProof) {
  SpecOnPrelude spec;
  EXPECT_TRUE(spec.checker.assume(spec.parse("theorem t : False := True.intro")[0]).accepted());
  EXPECT_EQ(spec.reason("theorem s : False := t"), Reason::none);
  EXPECT_EQ(spec.checker.assume(spec.parse("theorem r : 1 := t")[0]).reason, Reason::not_a_type);
}

TEST(SpecChecker, ADeclinedDefinitionIsAssumedAtItsType) {
  SpecOnPrelude spec;
  spec.checker.set_options({.max_steps = 2'000});
  std::string value = "0";
  for (int i = 0; i < 1000; ++i) value = "Nat.succ (" + value + ")";
  EXPECT_EQ(spec.reason("def big : Nat := " + value), Reason::step_budget);
  EXPECT_EQ(spec.reason("def user : Nat := big"), Reason::none);
  EXPECT_EQ(spec.reason(equates("big", "1000")), Reason::stuck_on_declined);
  EXPECT_EQ(spec.reason(equates("1", "1000")), Reason::value_mismatch);
}

TEST(SpecChecker, DepthIsAcceptedUpToTheLimitAndThenDeclined) {
  // AddressSanitizer loses track of an exception that unwinds more than 64 MiB of stack.
  SpecOnPrelude spec({.max_depth = 16'000});
  const Expr nat = spec.term("Nat");
  for (const auto& [depth, reason] :
       {std::pair{6'000, Reason::none}, {1'000'000, Reason::depth_limit}}) {
    Expr type = nat;
    for (int i = 0; i < depth; ++i) type = spec.terms.pi({}, nat, type);
    const Definition example{DefinitionKind::example, {{}, {}, spec.term("Type")}, type};
    EXPECT_EQ(spec.checker.add_decl(example).reason, reason);
  }
}

TEST(SpecChecker, RejectsWhatOnlyTheInterfaceCanSay) {
  SpecOnPrelude spec;
  EXPECT_EQ(spec.reason("example : Nat := #fvar x"), Reason::free_variable);
  EXPECT_EQ(spec.reason("example : Nat := let x : Nat := ?m; 0"), Reason::free_variable);
  EXPECT_EQ(spec.reason("example : Sort ?u := Nat"), Reason::free_variable);
  for (const std::uint32_t index : {1U, 1U << 20U, kSaturatedRange, UINT32_MAX}) {
    const Expr value = spec.terms.lam({}, spec.term("Nat"), spec.terms.bvar(index));
    const Definition example{DefinitionKind::example, {{}, {}, spec.term("Nat → Nat")}, value};
    EXPECT_EQ(spec.checker.add_decl(example).reason, Reason::loose_variable);
  }
}

TEST(SpecChecker, VerifiesClaimsUnderFreeVariablesAndLets) {
  SpecOnPrelude spec;
  const auto name = [&](std::string_view text) { return spec.terms.name(text); };
  const LocalContext context{{name("u")},
                             {{name("A"), spec.term("Sort u")},
                              {name("n"), spec.term("Nat")},
                              {name("m"), spec.term("Nat"), spec.term("Nat.succ (#fvar n)")},
                              {name("a"), spec.term("#fvar A")}}};
  const auto verify = [&](Claim::Kind kind, const std::string& subject, const std::string& answer) {
    return spec.checker.verify({kind, context, spec.term(subject), spec.term(answer)}).outcome();
  };
  EXPECT_EQ(verify(Claim::Kind::infer, "fun (_ : Nat) => #fvar a", "Nat → #fvar A"),
            Outcome::accept);
  EXPECT_EQ(verify(Claim::Kind::infer, "#fvar a", "Nat"), Outcome::reject);
  EXPECT_EQ(verify(Claim::Kind::whnf, "Nat.pred (#fvar m)", "#fvar n"), Outcome::accept);
  EXPECT_EQ(verify(Claim::Kind::def_eq, "fun (k : Nat) => #fvar m", "fun (k : Nat) => Nat.succ k"),
            Outcome::reject);
  EXPECT_EQ(verify(Claim::Kind::whnf_core, "#fvar z", "#fvar z"), Outcome::reject);
}

TEST(SpecChecker, ExplainsWhereARejectionLies) {
  SpecOnPrelude spec({.explain = true});
  spec.add(
      "axiom P : Nat → Prop  axiom use : ∀ (n : Nat), (Bool → P n) → Nat\n"
      "def bad (n : Nat) (h : Bool → P 0) : Nat := Nat.succ (use n h)");
  const Explanation explanation = spec.checker.explanation().value();
  EXPECT_EQ(explanation.rule, "t-app");
  EXPECT_EQ(explanation.path,
            (std::vector<std::string>{"value", "body", "body", "argument 1", "argument 2"}));
  EXPECT_EQ(explanation.subterm, "h");
  EXPECT_EQ(explanation.context.at(1).label + " : " + explanation.context.at(1).text,
            "h : Bool → P 0");
  EXPECT_EQ(explanation.expected, "n");
  EXPECT_EQ(explanation.found, "0");
}

TEST(SpecChecker, AVerdictUsesTheNamesOfTheFile) {
  SpecOnPrelude spec;
  const Verdict verdict = spec.add("def bad (flag : Bool) : Nat := Nat.succ flag");
  EXPECT_EQ(verdict.exhibits.at(0).text, "flag");
}

TEST(SpecChecker, ShowsADerivationToTheDepthAsked) {
  SpecOnPrelude spec({.explain = true});
  ASSERT_TRUE(spec.add("def one : Nat := Nat.succ Nat.zero").accepted());
  const Derivation value = spec.checker.derivation(1).at(1);
  EXPECT_EQ(value.rule + " " + value.conclusion, "t-app ⊢ Nat.succ Nat.zero : Nat");
  EXPECT_EQ(value.premises.at(0).conclusion, "⊢ Nat.succ : Nat → Nat");
  EXPECT_TRUE(spec.checker.derivation(0).at(1).truncated);
}

TEST(SpecChecker, NamesTheGapThatADerivationNeededOrStoppedAt) {
  SpecOnPrelude spec;
  const auto gap_of = [&](const std::string& text) {
    spec.add(text);
    const std::optional<KnownGap> gap = spec.checker.known_gap();
    if (!gap) return std::string();
    return std::string(gap_id(gap->gap)) +
           (gap->direction == GapDirection::spec_accepts ? "+" : "-");
  };
  spec.add(
      "inductive One : Type where | mk : One  axiom f : Nat → One  axiom g : Nat → One\n"
      "axiom q : Quot.{0} True (fun (_ _ : True) => True)");
  EXPECT_EQ(gap_of(equates("f 0", "g 1", "One")), "");
  for (int round = 0; round < 2; ++round)
    EXPECT_EQ(gap_of(equates("f", "g", "(Nat → One)")), "D03+");
  EXPECT_EQ(
      gap_of(equates("Quot.lift.{0, 1} True (fun (_ _ : True) => True) Nat (fun (_ : True) => 0)"
                     " (fun (_ _ _ : True) => Eq.refl.{1} Nat 0) q",
                     "0")),
      "D02+");
  EXPECT_EQ(gap_of(equates("1", "0")), "");
  spec.add("axiom p : Prod.{0, 0} One One");
  EXPECT_EQ(gap_of("example (r : Prod.{0, 0} One One) : Eq.{1} (Prod.{0, 0} One One) p r := "
                   "Eq.refl.{1} (Prod.{0, 0} One One) p"),
            "D03+");
  EXPECT_EQ(
      gap_of("inductive S : Type where | mk (l : List.{0} S) (s : (fun (A : Type) => A) S) : S"),
      "");
  EXPECT_EQ(gap_of("inductive T : Type where | mk (l : List.{0} T)"
                   " (h : (fun (_ : List.{0} T) => True) (List.nil.{0} T)) : T"),
            "D09+");
}

TEST(SpecChecker, UsesSubjectReductionOnlyWhenAsked) {
  for (const bool is_assumed : {false, true}) {
    SpecOnPrelude spec({.assume_conjectures = is_assumed});
    EXPECT_EQ(spec.reason(equates("(fun (n : Nat) => Nat.pred n) 3", "2")), Reason::none);
    EXPECT_EQ(spec.reason(equates("(fun (n : Nat) => Nat.pred n) 3", "3")), Reason::value_mismatch);
    EXPECT_EQ(spec.fired("subject-reduction") > 0, is_assumed);
  }
}

}  // namespace
}  // namespace leantwin::translate
