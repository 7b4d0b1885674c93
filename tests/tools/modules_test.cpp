// Compiled modules, held against what a real Lean does with them.
#include <sstream>

#include "tests/tools/lean_sandbox.h"

namespace leantwin::cli {
namespace {

class Modules : public LeanSandbox {
 protected:
  void expect_checked(const std::string& input, int status,
                      std::initializer_list<std::string_view> parts = {}) const {
    for (const char* engine : {"kernel", "spec"}) {
      expect("leantwin check " + input + " --engine " + engine, status, parts);
    }
  }

  void expect_unseen_constants_refused() const {
    expect_checked("Top --fresh", 1, {"claim in Steals (unknown-constant)"});
    for (const char* module : {"UsesShown", "OpensHidden", "OpensPrivate", "NoModule"}) {
      expect_checked(module, 0, {"1 accepted"});
    }
    for (const char* module : {"UsesHidden", "ThroughPrivate", "OpensOneLevel"}) {
      expect_checked(module, 1, {"unknown-constant"});
    }
  }

  void expect_all_that_lean_reads_checked() const {
    expect_checked("SafeConstructor", 1, {"rejected U in SafeConstructor"});
    expect_checked("OtherImports", 1, {"different imports"});
    expect_checked("OtherType", 1, {"claim, has another type"});
    expect_checked("OtherValue", 1, {"d, differs"});
    expect_checked("OnlyPublic", 1, {"claim, is not in the private part"});
    expect_checked("SafeStub", 1, {"claim, is safe, but"});
    expect_checked("InCode", 1, {"InCode.ir: it declares claim"});
  }

  void expect_merges_as_in_lean() const {
    std::istringstream merges(read("merges"));
    std::string merged;
    for (std::string module, is_imported; merges >> module >> is_imported;) {
      if (is_imported == "true") merged += module + " ";
      for (const char* option : {"", " --fresh"}) {
        expect("leantwin check " + module + option, is_imported == "true" ? 0 : 1);
      }
    }
    EXPECT_EQ(merged, "Theorems AxiomTheorem TheoremAxiom Axioms SameData ");
    expect_checked("OwnProof", 1, {"duplicate-name"});
  }

  void expect_formats_3_and_4_read() const {
    expect("for file in Four*.olean; do printf '\\4' | dd of=$file bs=1 seek=5 conv=notrunc; done",
           0);
    EXPECT_TRUE(read("Three.olean").starts_with("olean\x03"));
    expect_checked("Three", 0, {"1 accepted"});
    expect_checked("ThreeBad", 1, {"value-mismatch"});
    expect_checked("Four", 0, {"3 accepted"});
    expect_checked("FourBad", 1, {"value-mismatch"});
    expect_checked("FourOther", 1, {"holds another a than"});
    expect_checked("FourExtra", 1, {"p.7, which is not listed"});
    expect_checked("FourLacks", 1, {"the prefix tree lacks a."});
    expect_checked("FourMisplaced", 1, {"out of place"});
    expect_checked("FourUnsorted", 1, {"out of order"});
    expect("head -c -4 Four.olean > Cut.olean; leantwin check Cut", 1, {"cut short"});
  }
};

// One test, because the forging takes most of the time.
TEST_F(Modules, ForgedOnesAreJudgedAsLeanWouldImportThem) {
  const Ran forged = sh("lean $SOURCE/tests/tools/modules/Forge.lean");
  ASSERT_EQ(forged.status, 0) << forged;
  expect_unseen_constants_refused();
  expect_all_that_lean_reads_checked();
  expect_merges_as_in_lean();
  expect_formats_3_and_4_read();
}

TEST_F(Modules, APrivateImportLeavesItsNamesFree) {
  compile("Inner", "module\npublic def helper : Nat := 1");
  compile("Other", "module\npublic def helper : String := \"\"");
  compile("Lib", "module\nimport Inner\npublic def api : Nat := helper");
  compile("Lib2", "module\nimport Other\npublic def api2 : Nat := helper.length");
  compile("User", "module\nimport Lib\nimport Lib2\npublic def helper : Bool := api == api2");
  expect_checked("User -v", 0, {"accepted helper in User"});
  expect("leantwin diff .", 0);
  // Outside the module system, all imports are loaded whole.
  write("Plain.lean", "import User");
  expect("lean Plain.lean", 1, {"already contains 'helper'"});
}

TEST_F(Modules, OneCannotChangeWhatTheLiteralsOfAnotherMean) {
  const Ran forged = sh("lean $SOURCE/tests/tools/modules/OldStrings.lean");
  ASSERT_EQ(forged.status, 0) << forged;
  expect_checked("Early", 0);
  expect_checked("Late", 1, {"rejected claim"});
  expect_checked("Early Late", 2, {"check each by itself"});
}

TEST_F(Modules, ARejectionNamesItsModule) {
  compile("Deep/Bad",
          "set_option debug.skipKernelTC true in\ntheorem t : 1 = 2 := by decide +kernel");
  expect("leantwin check Deep --json", 1, {R"("module": "Deep.Bad")"});
  expect("leantwin diff Deep/Bad.olean", 0, {" in Deep.Bad"});
}

TEST_F(Modules, OnlyWhatIsSafeIsExportedOnRequestAndForOtherCheckers) {
  compile("A",
          "def f (n : Nat) : Nat := if n < 2 then 0 else f (n / 2)\n"
          "unsafe def u : Nat := 0\n"
          "def q := Quot fun _ _ : Unit => True\n"
          "def s := \"a\"");
  const std::string has_unsafe = "grep -qE 'safety...(unsafe|partial)'";
  expect("leantwin convert A -o all.ndjson && " + has_unsafe + " all.ndjson", 0);
  expect("leantwin convert A --safe-only -o safe.ndjson && ! " + has_unsafe + " safe.ndjson", 0);
  expect("leantwin check safe.ndjson --only f s", 0);
  expect("leantwin diff A --only u --only q --against \"! grep -q unsafe \\$IN\"", 0);
  expect("leantwin convert A --only q -o - | grep -c '\"quot\"'", 0, {"4"});
}

TEST_F(Modules, AServerGetsTheProofsOfImportsOnlyIfItNeedsThem) {
  compile("Lib", R"(theorem reached : Acc (fun _ _ : Unit => False) () := ⟨(), fun _ => False.elim⟩
noncomputable def run : Nat := reached.rec fun _ _ _ => 7)");
  compile("Mentions", "import Lib\ntheorem same : run = run := rfl");
  compile("Computes", "import Lib\ntheorem seven : run = 7 := by decide +kernel");
  const std::string server = " --against-server 'tee -a sent | leantwin check --serve'";
  expect("leantwin diff Mentions" + server + " && ! grep -q '\"elim\"' sent", 0, {"1 agree"});
  expect("leantwin diff Computes" + server + " && grep -q '\"elim\"' sent", 0);
}

TEST_F(Modules, OneWithNothingToCheckSaysSo) {
  compile("Empty", "example : True := trivial");
  expect_checked("Empty", 0, {"nothing was checked: it has no declaration"});
  compile("Unsafe", "unsafe axiom a : False");
  expect_checked("Unsafe", 0, {"nothing was checked: it has no safe declaration (1 skipped)"});
}

}  // namespace
}  // namespace leantwin::cli
