#include <gtest/gtest.h>

#include <map>

#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/reader.h"
#include "tests/kernel/io/twin/describe.h"

namespace leantwin::io::twin_test {
namespace {

class TwinText : public testing::Test {
 protected:
  Expr term(std::string_view text) { return parse_twin_term(terms, text); }
  Expr constant(std::string_view name) { return terms.constant(terms.name(name)); }

  std::string rewritten(std::string_view text, const TwinOptions& options = {}) {
    return write_twin(terms, parse_twin(terms, text), options);
  }

  // The names that the file `dir/main.twin` declares, or the message that it fails with.
  std::string read(std::string text, const InputLimits& limits = {}) {
    const auto open = [&](const std::string& path) -> Imported {
      if (path == "dir/export") return read_twin(terms, "axiom exported : Prop", path);
      if (!files.contains(path)) throw InputError(InputError::Kind::unreadable, "no " + path);
      return files.at(path);
    };
    try {
      const auto source = read_twin(terms, std::move(text), "dir/main.twin", open, limits);
      std::string names;
      while (const auto next = source->next()) names += to_string(name_of(*next)) + " ";
      return names;
    } catch (const InputError& error) {
      last_error = error.kind();
      return error.what();
    }
  }

  static std::string repeated(std::string_view piece, std::size_t times) {
    std::string text;
    while (times-- > 0) text += piece;
    return text;
  }

  TermStore terms;
  std::map<std::string, std::string> files;
  InputError::Kind last_error = InputError::Kind::malformed;
};

TEST_F(TwinText, NamesBecomeIndices) {
  const Name x = terms.name("x");
  const Expr prop = terms.sort({});
  EXPECT_EQ(
      describe(term("fun (x : Prop) (x : x) => x @x #1 #7")),
      describe(terms.lam(
          x, prop,
          terms.lam(x, terms.bvar(0),
                    terms.app(terms.bvar(0), {constant("x"), terms.bvar(1), terms.bvar(7)})))));
  EXPECT_EQ(describe(term("p.(A.B.2)")), describe(terms.proj(terms.name("A.B"), 1, constant("p"))));
  EXPECT_EQ(term("\"\\x41\\u03b1\\u{1d54f}\\n\"").text(), "Aα𝕏\n");
}

TEST_F(TwinText, ShortFormsMeanTheLongOnes) {
  const std::pair<std::string_view, std::string_view> pairs[] = {
      {"λ x : A ↦ x", "fun (x : A) => x"},
      {"∀ ⦃α : Type⦄, α → α", "forall {{`\\u03b1` : Sort 1}} (a : #0), #1"},
      {"(x : A) -> {y : B} [z : C] → D", "∀ (x : A) {y : B} [z : C], D"},
      {"∀ (A : Type) (x y : F A), x", "∀ (A : Type) (x : F A) (y : F A), x"},
      {"∀ (a : Prop), B → a", "∀ (a : Prop) (a : B), #1"},
      {"f Type u", "(f (Sort 1)) u"},
      {"Type (max u v w + 1)", "Sort (((max u (max v w))+1)+1)"},
      {"f fun (x : A) => g x", "f (fun (x : A) => (g x))"},
      {"0x10 /- a /- nested -/ comment -/ -- and a line", "16"},
      {"fun (x : A) => g (%f := f x) (fun (y : A) => %f)",
       "fun (x : A) => g (f x) (fun (y : A) => f y)"}};
  for (const auto& [brief, full] : pairs) EXPECT_EQ(describe(term(brief)), describe(term(full)));
}

TEST_F(TwinText, EqualTermsAreShared) {
  const Expr both = term("(fun (x : A) => f x) (∀ (x : A), f x)");
  EXPECT_EQ(both.fn().body(), both.arg().body());
}

TEST_F(TwinText, ShortConstructorsTakeTheParameters) {
  EXPECT_EQ(describe(parse_twin(terms, "inductive T.{u} (A : Type u) : Type u | c (x : A) : T A")),
            describe(parse_twin(terms,
                                "@[numParams 1, ctors [T.c]] inductive T.{u} : ∀ (A : Type u), "
                                "Type u constructor T.c.{u} : ∀ {A : Type u} (x : A), T A")));
}

TEST_F(TwinText, HeightsFollowTheDefinitionsUsed) {
  std::vector<std::uint32_t> heights;
  for (const Declaration& declaration : parse_twin(
           terms, "def a : T := c  def b : T := a  @[hints 9] def c : T := b  def d : T := a c")) {
    heights.push_back(std::get<Definition>(declaration).hints.height);
  }
  EXPECT_EQ(heights, (std::vector<std::uint32_t>{1, 2, 9, 10}));
}

TEST_F(TwinText, AnErrorShowsLineColumnAndCaret) {
  const std::string expected =
      "dir/main.twin:2:18: expected `:=`, found `=>`\n"
      "  def α : Prop → β => x\n"
      "                   ^";
  for (const std::string line_end : {"\n", "\r\n", "\r"}) {
    EXPECT_EQ(read("\xEF\xBB\xBF-- a" + line_end + "def α : Prop → β => x" + line_end), expected);
  }
  EXPECT_LT(read("axiom a : " + repeated("f ", 9999) + ")" + repeated("g ", 9999)).size(), 400U);
}

TEST_F(TwinText, AnErrorNamesItsCause) {
  const std::pair<std::string, std::string_view> cases[] = {
      {"-- nothing", "the file is empty"},
      {"def a : T :=", "expected a term, found the end of the file"},
      {"def a : T := _", "nothing is inferred"},
      {"def end : T := a", "the keyword `end`"},
      {"def a : T := fun x => x", "the binder's type"},
      {"theorem a : x = y := rfl", "with no notation"},
      {"axiom a : \x1b[2J", "U+001B"},
      {"axiom a : T -- \xff", "invalid UTF-8"},
      {"axiom a : \"x\ny\"", "not closed"},
      {"axiom a : T /- /- -/", "not closed"},
      {"axiom a : \"\\ud800\"", "no Unicode character"},
      {"axiom a : \"\\x4", "expected an escape"},
      {"axiom a : 12x", "malformed number"},
      {"axiom a : #4294967296", "below 2^32"},
      {"axiom a : p.(S.4294967297)", "a field from 1 to 2^32"},
      {"axiom a : p.(S.0)", "a field from 1 to 2^32"},
      {"axiom a : f Sort u", "parentheses around a sort"},
      {"axiom a : Sort max u v", "parentheses around this level"},
      {"axiom a : (%a := f %a)", "not yet defined"},
      {"share $a := T share $a := T", "already defined"},
      {"@[numParams 4294967296] inductive T : Type", "below 2^32"},
      {"@[isRec true, isRec true] inductive T : Type", "given twice"},
      {"@[isRec 1] inductive T : Type", "`true` or `false`"},
      {"@[k true] axiom a : T", "does not apply to `axiom`"},
      {"partial inductive T : Type", "does not apply to an inductive type"},
      {"axiom a : T unsafe", "expected a declaration"},
      {"mutual inductive T : Type", "`inductive` or `end`"},
      {"axiom a : T import Prelude", "before the first declaration"},
      {"#expect reject a step-budget", "expected one of the codes duplicate-name"},
      {"#expect reject a\naxiom a : T", "a reason code on the same line"},
      {"#expect accept\n#leantwin accept", "after `#expect either`"},
      {"#expect either\naxiom a : T", "says why"},
      {"#expect accept\n#expect accept", "only one"}};
  for (const auto& [text, cause] : cases) {
    const std::string message = read(text);
    EXPECT_NE(message.find(cause), std::string::npos) << message;
    EXPECT_EQ(message.find('\x1b'), std::string::npos);
    EXPECT_EQ(last_error, InputError::Kind::malformed);
  }
}

TEST_F(TwinText, PastALimitItDeclines) {
  for (const char* text : {"#twin 2", "axiom a : Sort 4000000000", "axiom a : 123456"}) {
    last_error = InputError::Kind::malformed;
    read(text, {.numeral_digits = 5});
    EXPECT_EQ(last_error, InputError::Kind::unsupported) << text;
  }
}

TEST_F(TwinText, EachFileIsImportedOnce) {
  files = {{"dir/lib/A.twin", "import \"B.twin\" import Prelude (False) axiom a : Prop"},
           {"dir/lib/B.twin", "#expect accept axiom b : Prop"}};
  EXPECT_EQ(
      read("import lib.A import lib.B import \"export\" import Prelude (Not) example : a := b"),
      "b False a exported Not _example_1 ");
}

TEST_F(TwinText, ABadImportIsPointedAt) {
  files = {{"dir/A.twin", "import main"}, {"dir/B.twin", "axiom"}};
  EXPECT_TRUE(read("import A").starts_with("dir/A.twin:1:8: imports form a cycle"));
  EXPECT_TRUE(read("import B").starts_with("dir/B.twin:1:6: expected a name"));
  EXPECT_TRUE(read("import Prelude (Real)").starts_with("dir/main.twin:1:17: the prelude does"));
  EXPECT_TRUE(read("import C").starts_with("dir/main.twin:1:8: cannot import: no dir/C.twin"));
  EXPECT_EQ(last_error, InputError::Kind::unreadable);
}

TEST_F(TwinText, ExpectationsComeBack) {
  using Kind = Expectation::Kind;
  const Expectation expectations[] = {
      {Kind::accept},
      {.kind = Kind::accept, .may_decline = true},
      {Kind::reject, "Nat.add", Reason::let_mismatch},
      {Kind::reject, "«a b».α", Reason::not_a_type, "", true},
      {Kind::reject, "malformed", Reason::bad_block},
      {Kind::reject, "", Reason::malformed},
      {Kind::decline, "end"},
      {Kind::decline, "loop", Reason::step_budget},
      {Kind::skip, "[anonymous]", Reason::not_safe},
      {Kind::either, "T", Reason::record_mismatch, "harmless", false, Kind::reject},
      {.kind = Kind::either, .why = "\"it\" varies\n"}};
  for (const Expectation& expectation : expectations) {
    const std::string text =
        rewritten("axiom a : T", {.comment = "one\n\n\rtwo", .expectation = expectation});
    EXPECT_EQ(read_expectation(text + "((", "case.twin"), expectation) << text;
  }
  EXPECT_EQ(read_expectation("axiom a : T", "case.twin"), std::nullopt);
}

TEST_F(TwinText, TheWriterKeepsAPlainTextAsItIs) {
  const std::string text =
      "inductive Vec.{u} (α : Type u) : Nat → Type u where\n"
      "  | nil : Vec.{u} α 0\n"
      "  | cons : ∀ {n : Nat}, α → Vec.{u} α n → Vec.{u} α (Nat.succ n)\n"
      "\n"
      "def twice {α : Type} (f : α → α) (a b : α) : α := let c : α := f a; f c.(Box.1)\n"
      "\n"
      "example : Sort (imax u (v+1)) := \"text\"\n";
  EXPECT_EQ(rewritten(text), text);
}

TEST_F(TwinText, BinderNamesNeverCapture) {
  const std::string text = "axiom a : fun (x x_1 x : T) (y.«_@».5 : T) => @x #3 x_1 x\n";
  EXPECT_EQ(rewritten(text), "axiom a : fun (x x_1 x_1' _ : T) => @x x x_1 x_1'\n");
  EXPECT_EQ(rewritten(text, {.binder_names = BinderNames::exact}),
            "axiom a : fun (x x_1 x y.«_@».5 : T) => @x #3 x_1 x\n");
}

TEST_F(TwinText, ThePreludeIsImportedWhereThatKeepsTheMeaning) {
  for (const std::string text :
       {"import Prelude\n\ndef a : Nat := Nat.add 1 2\n",
        "import Prelude (Eq Nat.pred)\n\naxiom Nat.add : Nat\n",
        "import Prelude (True)\n\ninductive True : Prop where\n  | intro : True\n",
        "axiom early : False\n\ninductive False : Prop\n",
        "@[numIndices 1]\ninductive False : Prop\n"}) {
    EXPECT_EQ(rewritten(text, {.prelude = PreludeUse::detect}), text);
  }
  EXPECT_EQ(rewritten("inductive False : Prop", {.prelude = PreludeUse::assumed}),
            "import Prelude\n\ninductive False : Prop\n");
  EXPECT_EQ(write_twin(terms, {}), "#twin 1\n");
}

TEST_F(TwinText, TextIsLinearInTheDag) {
  Level level = terms.param(terms.name("u"));
  Expr closed = constant("c");
  Expr open = terms.bvar(1);
  for (int round = 0; round < 1000; ++round) {
    level = terms.max(level, terms.succ(level));
    closed = terms.app(closed, closed);
    open = terms.app(open, terms.lam(terms.name("x"), open, open));
  }
  const Expr type = terms.app(terms.sort(level), {closed, open});
  const std::vector<Declaration> written(
      100, Definition{DefinitionKind::axiom, {terms.name("a"), {}, type}});
  const std::string text = write_twin(terms, written);
  EXPECT_LT(text.size(), 500'000U);
  EXPECT_TRUE(alpha_equal(stated_terms(parse_twin(terms, text).back()).front(), type));
}

TEST_F(TwinText, DepthCostsNoStack) {
  constexpr std::size_t kDepth = 50'000;
  const std::string closing = repeated(")", kDepth);
  for (const std::string& deep_term :
       {repeated("fun (x : x) => ", kDepth) + "x", repeated("T → ", kDepth) + "T",
        repeated("(f ", kDepth) + closing,
        repeated("(fun (x : ", kDepth) + "T" + repeated(") => x)", kDepth),
        "Sort " + repeated("(max u ", kDepth) + "u" + closing}) {
    const std::vector<Declaration> read = parse_twin(terms, "def a : T := " + deep_term);
    const std::string text = write_twin(terms, read);
    EXPECT_LT(text.size(), 80 * kDepth);
    EXPECT_TRUE(alpha_equal(stated_terms(parse_twin(terms, text).front()).back(),
                            stated_terms(read.front()).back()));
  }
}

}  // namespace
}  // namespace leantwin::io::twin_test
