// Lean sources, Lake projects and toolchains as operands.
#include "tests/tools/lean_sandbox.h"

namespace leantwin::cli {
namespace {

// As a user has it: nothing says where modules are.
class UserInputs : public LeanSandbox {
 protected:
  void SetUp() override {
    LeanSandbox::SetUp();
    set_variable("LEAN_PATH", "");
    set_variable("LEAN_SYSROOT", "");
    set_variable("TMPDIR", path("tmp"));
    write("tmp/.keep", "");
  }
};

using NoLeanInputs = Sandbox;

TEST_F(NoLeanInputs, ASourceIsRefusedWithTheReason) {
  write("A.lean", "theorem a : True := trivial");
  for (const auto& [command, status] : {std::pair<std::string, int>{"check", 2},
                                        {"diff", 2},
                                        {"audit", 2},
                                        {"convert -o a.twin", 3},
                                        {"reduce -o a.twin", 3},
                                        {"fuzz --cases 1 --out campaign --from", 3}}) {
    expect("leantwin " + command + " A.lean", status,
           {"A.lean", "runs whatever code", "--compile"});
  }
}

TEST_F(NoLeanInputs, NoOperandNeedsABuiltProject) {
  expect("leantwin check", 3, {"FILE is required", "not in a Lake project"});
  write("lakefile.toml", "name = \"a\"");
  expect("leantwin check", 3, {"run `lake build`"});
  write("lake-manifest.json", "{");
  expect("leantwin check A", 3, {"lake-manifest.json", "not JSON"});
}

TEST_F(NoLeanInputs, SeveralOperandsMustBeModules) {
  write("a.twin", "axiom P : Prop");
  expect("leantwin check a.twin a.twin", 3, {"must all be modules"});
}

TEST_F(UserInputs, ASourceIsCompiledWithTheSourcesThatItImports) {
  write("in/Base.lean", "theorem base : 1 < 2 := by decide");
  write("in/my-top.lean",
        "/- import /- No -/ -/ -- import No\nimport «Base»\ntheorem top : 1 < 2 := base");
  expect("leantwin check --compile -v in/my-top.lean", 0, {"accepted top in «my-top»"});
  expect("leantwin convert --compile in/Base.lean -o - --to twin", 0, {"theorem base"});
  EXPECT_EQ(sh("ls in tmp").out, "in:\nBase.lean\nmy-top.lean\n\ntmp:\n");
}

TEST_F(UserInputs, ExamplesAreKeptOrTheirLossIsTold) {
  write("A.lean", R"(example : "example" = "example" := rfl
macro "two" : command => `(example : 1 = 1 := rfl example : 2 = 2 := rfl)
two)");
  expect("leantwin check --compile -v A.lean", 0, {"example@1 ", "example@3 ", "example@3' "});
  write("B.lean", "example : True := trivial\ntheorem «example@1» : True := trivial");
  expect("leantwin check --compile B.lean", 0, {"`example` of B.lean could not be kept"});
}

TEST_F(UserInputs, ASourceThatDoesNotCompileIsRejectedInLeansWords) {
  write("A.lean", "theorem a : False := trivial");
  expect("leantwin check --compile A.lean", 1, {"Lean does not compile it", "A.lean:1:"});
  write("A.lean", "#eval IO.sleep 100000");
  expect("leantwin check --compile A.lean --compile-time 0.2", 2, {"--compile-time"});
  write("A.lean", "#eval (IO.Process.exit 0 : IO Unit)");
  expect("leantwin check --compile A.lean", 1, {"wrote no module"});
  EXPECT_EQ(sh("ls tmp").out, "");
}

TEST_F(UserInputs, ALakeProjectNeedsNoOperandAndNoLakeEnv) {
  write("dep/lakefile.toml", "name = \"dep\"\n[[lean_lib]]\nname = \"Dep\"");
  write("dep/Dep.lean", "theorem dep : True := trivial");
  write("own/lakefile.toml", R"(name = "other-name"
defaultTargets = ["One", "Two"]
[[require]]
name = "dep"
path = "../dep"
[[lean_lib]]
name = "One"
[[lean_lib]]
name = "Two"
srcDir = "src")");
  write("own/One.lean", "import Dep\ntheorem one : True := dep");
  write("own/src/Two.lean", "theorem two : True := trivial");
  expect("cd own && lake build", 0);
  expect("cd own/src && leantwin check", 0, {"2 accepted"});
  expect("cd own && leantwin check One Two Dep", 0, {"3 accepted"});
  expect("cd own && leantwin check --only two", 0, {"1 accepted"});
  expect("leantwin diff own/.lake/build/lib/lean/One.olean", 0, {"1 agree"});

  expect("cd own && touch -d tomorrow src/Two.lean && leantwin audit --strict", 0);
  write("own/src/Two.lean", "theorem two : True := sorry");
  expect("cd own && leantwin audit --strict --only two", 2, {"older than src/Two.lean"});

  write("own/One/New.lean", "import One\ntheorem new : True := one");
  expect("cd own && leantwin check", 0, {"older than src/Two.lean", "leaves out One/New.lean"});
  expect("leantwin check -v --compile own/One/New.lean", 0, {"accepted new in One.New"});

  expect("cd own && lake build One.New && rm One/New.lean && leantwin check", 0,
         {"built from One/New.lean, now deleted"});

  write("own/src/Two.lean", "theorem two : False := trivial");
  expect("cd own && rm -r One && ! lake build && leantwin audit --strict", 2,
         {"leaves out src/Two.lean"});
}

TEST_F(UserInputs, TheToolchainIsFoundThroughElan) {
  compile("A", "theorem a : True := trivial");
  const std::string check = "ELAN_HOME=$PWD/elan PATH= \"$(command -v leantwin)\" check A.olean";
  expect(check, 3, {"Init is missing", "no such toolchain was found"});
  expect(
      "mkdir -p elan/toolchains && ln -s \"$LEAN_PREFIX\" elan/toolchains/leanprover--lean4---v4",
      0);
  expect(check, 0);

  const std::string build =
      "ELAN_HOME=$PWD/elan PATH= \"$(command -v leantwin)\" check --compile A.lean";
  write("lean-toolchain", lean_prefix());
  expect(build, 3, {"there is no Lean"});
  write("lean-toolchain", "leanprover/lean4:v4\n");
  expect(build, 0);
}

}  // namespace
}  // namespace leantwin::cli
