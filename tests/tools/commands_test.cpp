// The program, end to end, on small files of the tests' own.
#include "tests/tools/sandbox.h"

namespace leantwin::cli {
namespace {

constexpr std::string_view kGood = R"(
axiom P : Prop
axiom p : P
theorem good : P := p
unsafe def loop : P := loop
)";

constexpr std::string_view kBad = R"(
axiom P : Prop
axiom Q : Prop
axiom p : P
theorem bad : Q := p
theorem user : Q := bad
theorem worse : P := Q
theorem fine : P := p
)";

constexpr std::string_view kSlow = R"(
import Prelude (Eq Nat)
def double (n : Nat) : Nat := Nat.rec.{1} (fun (_ : Nat) => Nat) 0 (fun (_ r : Nat) => Nat.succ (Nat.succ r)) n
theorem slow : Eq.{1} Nat (double 900) 1800 := Eq.refl.{1} Nat 1800
)";

class Commands : public Sandbox {
 protected:
  void SetUp() override {
    Sandbox::SetUp();
    write("good.twin", kGood);
    write("bad.twin", kBad);
    write("slow.twin", kSlow);
    write("broken.twin", "def x : := (");
  }
};

using Check = Commands;
using Diff = Commands;
using Convert = Commands;
using Corpus = Commands;
using Reduce = Commands;
using Audit = Commands;
using Program = Commands;

TEST_F(Check, FollowsTheArenaProtocolWithEitherEngine) {
  for (const std::string engine : {"kernel", "spec"}) {
    const std::string check = "leantwin check --engine " + engine;
    expect(check + " good.twin", 0, {"3 accepted", "1 skipped"});
    expect(check + " - < good.twin", 0);
    expect(check + " bad.twin", 1, {"rejected bad (value-mismatch)"});
    expect(check + " broken.twin", 1, {"broken.twin:1:"});
    expect(check + " slow.twin --max-steps 300 --spec-max-steps 3000", 2,
           {"step-budget", "assumed"});
    expect(check + " missing.twin", 3, {"missing.twin"});
  }
}

TEST_F(Check, StopsAtTheFirstRejectionUnlessAskedToGoOn) {
  for (const std::string engine : {"kernel", "spec"}) {
    const std::string check = "leantwin check bad.twin --json --engine " + engine;
    expect(check, 1,
           {R"("declarations": 4, "accepted": 3, "rejected": 1, "declined": 0, "skipped": 0)"});
    expect(check + " --keep-going", 1,
           {R"({"schema": 1,)",
            R"("declarations": 7, "accepted": 4, "rejected": 2, "declined": 0, "skipped": 1)"});
  }
}

TEST_F(Check, OnlyChecksWhatTheNamesNeed) {
  expect("leantwin check bad.twin --only fine", 0, {"3 accepted"});
  expect("leantwin check --only user bad.twin", 1, {"rejected bad"});
  expect("leantwin check bad.twin --only nobody", 3, {"nobody"});
}

TEST_F(Check, ReadingAloneIsNeverAnAcceptance) {
  expect("leantwin check good.twin --read-only", 2, {"NOT CHECKED"});
  expect("leantwin check good.twin --read-only --json", 2, {R"("accepted": 0)"});
}

TEST_F(Check, CountsUnsafeDeclarationsApart) {
  expect("leantwin check good.twin --unsafe --json", 0,
         {R"("accepted": 3)", R"("unsafe_accepted": 1)"});
  write("unsafe.twin", "unsafe def x : Prop := Prop");
  expect("leantwin check unsafe.twin", 0);
  expect("leantwin check unsafe.twin --unsafe", 1);
}

TEST_F(Check, SaysWhatItAssumes) {
  expect("leantwin check good.twin --engine spec --assume-conjectures", 0, {"conjectures assumed"});
  expect("leantwin check good.twin --assume-primitives", 0, {"--assume-primitives"});
}

TEST_F(Diff, ClassesEachDeclaration) {
  for (const std::string jobs : {"1", "3"}) {
    expect("leantwin diff --json bad.twin good.twin -j " + jobs, 0,
           {R"("declarations": 11, "agree": 9, "unsound": 0, "incomplete": 0, "known": 0, )"
            R"("undecided": 0, "crash": 0, "refuted": 0, "skipped": 2)"});
  }
  expect("leantwin diff slow.twin --spec-max-steps 3000", 2, {"undecided slow"});
  expect("cat good.twin | leantwin diff -", 0, {"3 agree"});
  expect("leantwin diff broken.twin good.twin", 3);
  expect("leantwin diff broken.twin good.twin --keep-going", 3,
         {"good.twin: 4 declarations", "1 of 2 files"});
}

TEST_F(Diff, SharingTheSpecOutChangesNoVerdict) {
  std::string text(kBad);
  for (int i = 0; i < 1600; ++i) {
    text += "theorem t" + std::to_string(i) + (i % 7 == 0 ? " : Q := user\n" : " : P := fine\n");
  }
  write("long.twin", text);
  const Ran alone = sh("leantwin diff long.twin -v -j 1");
  EXPECT_TRUE(has_text(alone.out, "230 skipped"));
  EXPECT_EQ(sh("leantwin diff long.twin -v -j 3").out, alone.out);
}

TEST_F(Diff, GoesOnAfterACheckerHangs) {
  write("hang.twin", R"(import Prelude (Eq Nat.pred)
    def spin (n a : Nat) : Nat := Nat.rec.{1} (fun (_ : Nat) => Nat) a (fun (_ r : Nat) => Nat.pred r) n
    def whirl (n : Nat) : Nat := Nat.rec.{1} (fun (_ : Nat) => Nat) 0 (fun (k r : Nat) => spin k r) n
    theorem hang : Eq.{1} Nat (whirl 40000) 0 := Eq.refl.{1} Nat 0
    theorem user : Eq.{1} Nat (whirl 40000) 0 := hang
    theorem later : Eq.{1} Nat 0 0 := Eq.refl.{1} Nat 0)");
  expect("leantwin diff hang.twin --timeout 1s --spec-max-steps 1e5 -v", 1,
         {"crash hang", "timed out", "skipped user", "agree later"});
}

TEST_F(Diff, VerifiesClaims) {
  const Ran ran = sh("leantwin diff slow.twin --claims --only double");
  EXPECT_EQ(ran.status, 0) << ran;
  EXPECT_TRUE(has_text(ran.out, " 0 refuted"));
  EXPECT_FALSE(has_text(ran.out, "claims: 0 derived"));
  expect("leantwin diff good.twin --claims --against true", 3);
}

TEST_F(Diff, FindsWhereAnExternalCheckerDiffers) {
  expect("leantwin diff bad.twin --against true", 1, {"unsound bad"});
  expect("leantwin diff bad.twin --against 'leantwin check $IN'", 0, {"2 rejected by both"});
  expect(R"(leantwin diff bad.twin --against '! grep -q \"worse\" $IN')", 1, {"unsound bad"});
  expect(R"(leantwin diff good.twin --against '! grep -q \"good\" $IN')", 1, {"incomplete good"});
  expect("leantwin diff good.twin --against true --against false --json", 1,
         {R"({"checker": "true", "declarations": 4, "agree": 3)", R"("incomplete": 1)"});
}

TEST_F(Diff, KeepsTheWaysOfFailingApart) {
  expect("leantwin diff good.twin --against 'exit 2'", 2, {"undecided"});
  expect("leantwin diff good.twin --against 'echo oops; exit 101'", 1, {"crash P", "101", "oops"});
  expect("leantwin diff good.twin --against 'sleep 60' --timeout 50ms", 1, {"timed out"});
  expect("leantwin diff good.twin --against no-such-checker", 3, {"no-such-checker"});
  expect("leantwin diff good.twin --against 'echo \"'", 3);
}

TEST_F(Diff, GivesAnExportAsItIsWhateverItsPath) {
  expect(
      "leantwin convert good.twin -o 'a b;é.ndjson' && echo >> 'a b;é.ndjson' && "
      "leantwin diff a*.ndjson --against 'cat $IN > seen' && cmp seen a*.ndjson",
      0);
}

TEST_F(Convert, KeepsVerdictsThroughEveryFormat) {
  for (const std::string suffix : {"", ".gz", ".xz", ".zst"}) {
    expect("leantwin convert bad.twin -o a.ndjson" + suffix + " && leantwin convert a.ndjson" +
               suffix + " -o b.twin" + suffix + " && leantwin check b.twin" + suffix,
           1, {"rejected bad"});
  }
  expect("gzip -t a.ndjson.gz", 0);
}

TEST_F(Convert, ExportsOnlyWhatIsNeededWithItsRecursors) {
  write("small.twin", "import Prelude\ndef yes : Bool := Bool.true\ndef no : Prop := False");
  const std::string all = sh("leantwin convert small.twin -o -").out;
  EXPECT_TRUE(has_text(all, R"("rec")"));
  EXPECT_FALSE(has_text(all, R"("Nat")"));
  EXPECT_FALSE(has_text(sh("leantwin convert small.twin -o - --only yes").out, R"("False")"));
  const Ran back = sh("leantwin convert small.twin -o - | leantwin convert - -o - --to twin");
  EXPECT_TRUE(has_text(back.out, "def yes"));
  EXPECT_FALSE(has_text(back.out, "recursor"));
}

TEST_F(Convert, KeepsTheExpectationOfACompressedCase) {
  write("case.twin", "#expect reject bad value-mismatch" + std::string(kBad));
  expect("leantwin convert case.twin -o a.twin.gz && leantwin convert a.twin.gz -o - --to twin", 0,
         {"#expect reject bad value-mismatch"});
}

TEST_F(Convert, LeavesTheOldOutputAloneOnFailure) {
  write("out.twin", "old");
  expect("leantwin convert broken.twin -o out.twin", 3);
  expect("leantwin convert good.twin -o out.twin --only nobody", 3);
  EXPECT_EQ(read("out.twin"), "old");
  expect("leantwin convert good.twin -o out.txt", 3, {"--to"});
  expect("leantwin convert good.twin -o missing/out.twin", 3, {"missing/out.twin"});
  expect("leantwin convert good.twin -o /dev/full", 3);
}

TEST_F(Corpus, OurOwnPassesFromAnyFolder) {
  expect("leantwin corpus", 0, {" passed, 0 failed"});
}

TEST_F(Corpus, FailingForTheWrongReasonOrInTheWrongPlaceFails) {
  write("c/right.twin", "#expect reject bad value-mismatch" + std::string(kBad));
  write("c/_helper.twin", kBad);
  expect("leantwin corpus c", 0, {"1 passed, 0 failed"});
  write("c/reason.twin", "#expect reject bad not-a-type" + std::string(kBad));
  write("c/place.twin", "#expect reject worse value-mismatch" + std::string(kBad));
  write("c/<&>.twin", "#expect accept" + std::string(kBad));
  write("c/silent.twin", kGood);
  expect("leantwin corpus c --junit out.xml", 1, {"1 passed, 4 failed"});
  EXPECT_TRUE(has_text(read("out.xml"), R"(name="spec" tests="5" failures="4")"));
  EXPECT_TRUE(has_text(read("out.xml"), R"(name="&lt;&amp;&gt;")"));
}

TEST_F(Corpus, JudgesExternalCheckers) {
  write("c/no.twin", "#expect reject bad value-mismatch" + std::string(kBad));
  write("c/yes.twin", "#expect accept" + std::string(kGood));
  expect("leantwin corpus c --against 'leantwin check $IN'", 0, {"2 passed"});
  expect("leantwin corpus c --against true", 1, {"1 passed, 1 failed", "1 wrong accept"});
  expect("leantwin corpus c --against false", 1, {"0 passed", "already before bad"});
  expect("leantwin corpus c --against 'exit 2'", 1, {"2 decline"});
  expect("leantwin corpus c --against 'exit 2' --allow-decline", 0);
  expect("leantwin corpus c --against no-such-checker", 3);
}

TEST_F(Corpus, ExportsItselfInTheArenaLayout) {
  write("c/topic/no.twin", "#expect reject bad value-mismatch" + std::string(kBad));
  write("c/topic/yes.twin", "#expect accept" + std::string(kGood));
  expect("leantwin corpus c --export arena && ls arena/*/*", 0,
         {"arena/bad/topic-no.ndjson", "arena/good/topic-yes.ndjson"});
  write("arena/bad/cut.ndjson", "{\"meta\":");
  expect("leantwin corpus arena", 0, {"3 passed"});
  expect("mv arena/bad/topic-no.ndjson arena/good && leantwin corpus arena/good/", 1, {"1 failed"});
  expect("mkdir empty && leantwin corpus empty", 3);
}

TEST_F(Reduce, WritesACaseThatIsReadyForTheCorpus) {
  expect("leantwin reduce bad.twin -o small.twin && leantwin corpus small.twin", 0, {"1 passed"});
  EXPECT_TRUE(has_text(read("small.twin"), "#expect reject bad value-mismatch"));
  EXPECT_FALSE(has_text(read("small.twin"), "fine"));
  expect("leantwin reduce good.twin -o none.twin", 1, {"nothing to reduce"});
  EXPECT_FALSE(std::filesystem::exists(path("none.twin")));
}

TEST_F(Reduce, AddsNoFaultBehindTheFirst) {
  expect("leantwin reduce \"$SOURCE\"/examples/proof-of-false.twin -o small.twin", 0);
  // The projection is wrong only because the structure is a proposition.
  expect("sed '/^inductive/s/: Prop/: Type/' small.twin > valid.twin && leantwin check valid.twin",
         0);
}

TEST_F(Reduce, TakesARejectionThatTheSpecDeclines) {
  write("deep.twin", "def deep : Prop := fun (a b c d e f g h i j k l : Prop) => a b");
  expect("leantwin reduce deep.twin -o - --spec-max-depth 4", 0, {"undecided", "not-a-function"});
}

TEST_F(Reduce, KeepsAnExternalCheckersMistake) {
  const std::string against = " --against '! grep -q natVal $IN'";
  expect("leantwin reduce slow.twin -o small.ndjson --json" + against, 0,
         {R"("class": "incomplete")", R"("declarations": 2)"});
  expect("leantwin diff small.ndjson" + against, 1, {"1 incomplete"});
}

TEST_F(Reduce, GoesPastAKnownGapThatTheCheckerAccepts) {
  write("a.twin", R"(import Prelude (Acc Bool False True)
def Never (a b : Bool) : Prop := False
def Gate (h : Acc.{1} Bool Never Bool.true) : Prop :=
  Acc.rec.{1, 1} Bool Never (fun (x : Bool) (_ : Acc.{1} Bool Never x) => Prop)
    (fun (x : Bool) (_ : ∀ (y : Bool), Never y x → Acc.{1} Bool Never y)
      (_ : ∀ (y : Bool), Never y x → Prop) => True) Bool.true h
theorem gap (h : Acc.{1} Bool Never Bool.true) : Gate h := True.intro
def bad : Prop := gap)");
  expect("leantwin diff a.twin", 0, {"known gap"});
  expect("leantwin reduce a.twin -o small.twin --against true", 0, {"unsound bad"});
  EXPECT_FALSE(has_text(read("small.twin"), "Acc")) << read("small.twin");
}

TEST_F(Reduce, DoesNotWaitOutAnEditOnWhichTheCheckerHangs) {
  write("a.twin",
        "axiom P : Prop\naxiom filler : P\ndef bad : Prop := fun (f : P → P) => f filler");
  const std::string hangs_once =
      "grep -q filler $IN || test -e hung || { touch hung; exec sleep 3600; }";
  expect("leantwin reduce a.twin -o small.twin --timeout 1h --against '" + hangs_once +
             "' && test -e hung",
         0, {"unsound bad"});
}

TEST_F(Audit, PointsAtTheFault) {
  write("report.twin", R"(import Prelude
    def step (h : False) : False := h
    theorem boom : False := (fun (x : True) => step x) True.intro)");
  expect("leantwin audit report.twin", 1,
         {"boom : False", "t-app", "x : True", "claims False, but does not prove it"});
  expect("leantwin audit report.twin --against true --json", 1,
         {R"("class": "unsound")", R"("claims_false": true, "proves_false": false)",
          R"("expected": "False", "found": "True")"});
  expect("leantwin audit broken.twin", 1, {"broken.twin:1:"});
}

TEST_F(Audit, SeesFalseHoweverItIsSpelled) {
  for (const std::string statement :
       {"False", "Empty", "∀ (p : Prop), p", "Not True", "Eq.{1} Nat 0 (Nat.add 1 1)",
        "Eq.{1} Bool Bool.true Bool.false", "Eq.{1} Prop True False", "id.{1} Prop False"}) {
    write("claim.twin", "import Prelude\naxiom claim : " + statement);
    expect("leantwin audit claim.twin --json", 0, {R"("claims_false": true)"});
  }
  write("claim.twin", "import Prelude\naxiom claim : Not (Eq.{1} Nat 0 1)");
  expect("leantwin audit claim.twin --json", 0, {R"("claims_false": false)", R"("unusual": [])"});
}

TEST_F(Audit, NamesTheAxiomsThatAreNotAllowed) {
  write("cheat.twin",
        "import Prelude\naxiom idle : True\naxiom cheat : True → False\n"
        "theorem boom : False := cheat True.intro");
  const Ran ran = sh("leantwin audit cheat.twin");
  EXPECT_EQ(ran.status, 0);
  EXPECT_TRUE(has_text(ran.out, "cheat : True → False (NOT ALLOWED)"));
  EXPECT_FALSE(has_text(ran.out, "idle"));
  expect("leantwin audit cheat.twin --allow-axiom cheat", 0, {"cheat (allowed)"});
}

TEST_F(Audit, NoticesTrustedNamesWithOtherMeanings) {
  write("forged.twin",
        "import Prelude (False)\naxiom propext : False\ntheorem boom : False := propext");
  expect("leantwin audit forged.twin", 0,
         {"propext : False (NOT ALLOWED)", "propext has type False"});
  write("forged.twin",
        "inductive False : Prop where\n | so : False\ntheorem boom : False := False.so");
  expect("leantwin audit forged.twin", 0, {"False: its constructors are False.so", "not Lean's"});
  write("forged.twin",
        "import Prelude (Nat)\ndef Nat.add (a b : Nat) : Nat := a\n"
        "def optParam (a b : Prop) : Prop := b");
  expect("leantwin audit forged.twin", 0, {"Nat.add 7 2 is not 9", "optParam: it does not"});
}

TEST_F(Audit, ShowsADerivationAndWritesAPage) {
  write("mark.twin", "axiom P : Prop\ntheorem «<b>» : P → P := fun (p : P) => p");
  expect("leantwin audit mark.twin --derivation '«<b>»' --depth 4 --html page.html", 0, {"t-lam"});
  EXPECT_TRUE(has_text(read("page.html"), "&lt;b&gt;"));
  EXPECT_TRUE(has_text(read("page.html"), "t-lam"));
  expect("leantwin audit mark.twin --derivation nobody", 3);
  expect("leantwin audit bad.twin --html page.html", 1);
  EXPECT_TRUE(has_text(read("page.html"), "Reduced case"));
}

TEST_F(Audit, ItsPageRepeatsTheCallWithItsLimits) {
  expect("leantwin audit --html page.html --claims --spec-max-steps 3000 slow.twin", 2);
  EXPECT_TRUE(
      has_text(read("page.html"), "leantwin audit slow.twin --claims --spec-max-steps 3000<"));
}

TEST_F(Program, AWrongCallIsStatusThree) {
  for (const std::string call :
       {"", "chekc good.twin", "check", "check good.twin bad.twin", "check good.twin --frobnicate",
        "check good.twin --engine other", "check good.twin -j many",
        "check good.twin --max-steps -1", "check good.twin --max-memory 2X",
        "diff good.twin --timeout soon", "convert good.twin", "completion"}) {
    expect("leantwin " + call, 3);
  }
  expect("leantwin check missing.twin --json 2>/dev/null", 3, {R"({"schema": 1,)", R"("error":)"});
  expect("leantwin check good.twin > /dev/full", 3);
  expect("leantwin check good.twin -j", 3, {"-j needs a value"});
  expect("leantwin diff good.twin ''", 3, {"FILE: the value is empty"});
}

TEST_F(Program, StandardOutputHoldsOneThing) {
  write("case.twin", "#expect accept" + std::string(kGood));
  for (const auto& [call, ending] : {std::pair{"audit good.twin --html -", "</html>\n"},
                                     {"corpus case.twin --junit -", "</testsuites>\n"}}) {
    const Ran ran = sh(std::string("leantwin ") + call);
    EXPECT_TRUE(ran.out.starts_with('<') && ran.out.ends_with(ending)) << ran;
    expect(std::string("leantwin ") + call + " --json", 3, {"cannot share standard output"});
  }
  expect("leantwin reduce bad.twin -o /dev/stdout | leantwin check -", 1, {"by the kernel"});
  expect("leantwin convert good.twin -o /dev/stdout --json | cat", 0, {"cannot share"});
}

TEST_F(Program, AnUnwritableOutputIsRefusedBeforeTheWork) {
  write("case.twin", "#expect accept" + std::string(kGood));
  for (const std::string call :
       {"reduce bad.twin -o", "audit bad.twin --html", "corpus case.twin --junit"}) {
    expect("leantwin " + call + " missing/out.twin --against 'touch ran'", 3, {"missing/out.twin"});
    EXPECT_FALSE(std::filesystem::remove(path("ran"))) << call;
  }
  expect("mkfifo pipe && { leantwin convert good.twin -o pipe --to twin & cat pipe; wait; }", 0,
         {"theorem good"});
}

TEST_F(Program, DescribesItself) {
  expect("leantwin --version", 0, {"leantwin ", "NDJSON 3.1"});
  for (const std::string command :
       {"check", "diff", "fuzz", "reduce", "audit", "corpus", "convert"}) {
    expect("leantwin " + command + " --help", 0,
           {"Example", "--json", "--max-line", "Exit status"});
    expect("leantwin --help", 0, {"  " + command + " "});
    expect("leantwin manual", 0, {".SS \\&leantwin " + command});
  }
}

TEST_F(Program, BashCompletesCommandsOptionsAndValues) {
  const auto completed = [&](const std::string& words, const std::string& last_two) {
    return sh("bash -c 'source <(leantwin completion bash); COMP_WORDS=(leantwin " + words +
              "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _leantwin leantwin " + last_two +
              "; echo ${COMPREPLY[@]}'")
        .out;
  };
  EXPECT_EQ(completed("au", "au leantwin"), "audit\n");
  EXPECT_EQ(completed("check --eng", "--eng check"), "--engine\n");
  EXPECT_EQ(completed("check --engine s", "s --engine"), "spec\n");
  EXPECT_EQ(completed("diff go", "go diff"), "good.twin\n");
}

TEST_F(Program, TheManualNamesEveryOption) {
  const Ran ran = sh(R"(for command in check diff reduce audit corpus convert; do
      leantwin $command --help | grep -oE -- '--[a-z-]+' | while read -r option; do
        grep -q -- "$option" "$SOURCE/docs/commands.md" || echo "$command $option"
      done
    done)");
  EXPECT_EQ(ran.out + ran.err, "");
}

TEST_F(Program, TheCommandsInTheManualRun) {
  // The whole corpus has a test of its own.
  const Ran ran = sh(R"(ln -s "$SOURCE/examples" . && cd "$SOURCE/docs" &&
      lines=$(sed -n '/^```sh/,/^```/p' commands.md audit.md | grep -v '^```\|corpus$') && cd "$OLDPWD" &&
      echo "$lines" | while read -r line; do
        sh -c "$line" >/dev/null </dev/null; [ $? -le 1 ] && echo ran || echo "$line" >&2
      done)");
  EXPECT_TRUE(has_text(ran.out, "ran"));
  EXPECT_EQ(ran.err, "");
}

TEST_F(Program, OnlyKeepsWhatALiteralMeans) {
  write("late.twin", R"(import Prelude (False True Eq List Char Char.ofNat)
    def String : Type := Prop
    def String.mk (l : List.{0} Char) : String := True
    def early : String := ""
    def String.ofList (l : List.{0} Char) : String := False
    theorem late : Eq.{1} Prop False "" := Eq.refl.{1} Prop False)");
  expect("leantwin check late.twin --only late", 1, {"rejected late"});
}

// `Nat.mul` meets its recurrence over this `Nat.add`, but only since `bad` is taken for a proof.
TEST_F(Program, ArithmeticRestsOnNothingThatItDoesNotMention) {
  write("mul.twin", R"(import Prelude (Eq Nat)
    share $nat := fun (_ : Nat) => Nat
    theorem bad : Nat → Nat := Nat.succ
    def Nat.add (a b : Nat) : Nat := Nat.rec.{1} $nat a (fun (k r : Nat) => bad r) b
    def Nat.mul (x y : Nat) : Nat := Nat.rec.{1} $nat 0 (fun (_ r : Nat) =>
      Nat.rec.{1} $nat r (fun (k : Nat) => Nat.rec.{1} $nat 0 (fun (_ _ : Nat) => 0)) x) y
    theorem one : Eq.{1} Nat (Nat.mul 1 1) 1 := Eq.refl.{1} Nat 1)");
  const Ran ran = sh("leantwin check mul.twin --keep-going -v");
  EXPECT_TRUE(has_text(ran.out, "accepted Nat.mul") && !has_text(ran.out, "accepted one")) << ran;
}

TEST_F(Program, TheWorkedAuditShowsRealOutput) {
  const Ran ran = sh(R"(ln -s "$SOURCE/examples" . && page=$SOURCE/docs/audit.md &&
      sed -n '/^```sh/,/^```/p' "$page" | grep -v '^```' > commands &&
      sed -E '/^```(sh|console)/,/^```/d' "$page" | sed -n '/^```/,/^```/p' | grep -v '^```' > shown &&
      test -s shown && { sh commands; cat case.twin; } > real && ! grep -vxFf real shown)");
  EXPECT_EQ(ran.status, 0) << ran;
}

TEST_F(Program, ReportsAbridgeAHugeNameAndJsonKeepsIt) {
  std::string name = "first";
  for (int i = 0; i < 1000; ++i) name += ".α";
  name += ".last";
  write("long.twin", "#expect accept\naxiom P : Prop\ntheorem " + name + " : P := " + name + "'");
  for (const std::string command :
       {"check", "check --engine spec", "diff", "audit", "corpus", "reduce -o out.twin"}) {
    const Ran ran = sh("leantwin " + command + " long.twin");
    EXPECT_TRUE(has_text(ran.out, "first.α") && has_text(ran.out, "α.last")) << ran;
    EXPECT_LT(ran.out.size(), name.size()) << ran;
  }
  expect("leantwin check long.twin --json", 1, {R"("name": ")" + name + '"'});
  expect("leantwin corpus out.twin", 0);
}

TEST_F(Program, TextFromAFileOrACheckerCannotDriveTheTerminal) {
  write("odd.twin", "theorem «\\x1b[2J» : Prop := Prop");
  for (const std::string command :
       {"check odd.twin", "check odd.twin --json", "audit odd.twin", "check \"$(printf '\\033x')\"",
        "diff good.twin --against 'printf \"\\033[2J\\377\"; false'",
        "diff good.twin --json --against 'printf \"\\033[2J\\377\"; false'"}) {
    const Ran ran = sh("leantwin " + command);
    EXPECT_NE(ran.status, 0) << command;
    EXPECT_EQ((ran.out + ran.err).find_first_of("\x1b\xff"), std::string::npos) << command;
  }
}

}  // namespace
}  // namespace leantwin::cli
