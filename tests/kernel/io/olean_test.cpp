#include <gtest/gtest.h>

#include <cstdlib>
#include <unordered_set>

#include "tests/kernel/io/module_builder.h"
#include "tests/kernel/io/support.h"

namespace leantwin::io {
namespace {

using Word = ModuleBuilder::Word;
using Texts = std::vector<std::string>;
constexpr Word kNil = ModuleBuilder::scalar(0);

// Each axiom is "name" if its type is Prop, or else "name:type".
std::string module_of(const Texts& imports, const Texts& axioms) {
  ModuleBuilder out;
  for (const std::string& import : imports) out.import(out.name(import));
  for (const std::string& axiom : axioms) {
    const std::size_t colon = axiom.find(':');
    out.axiom(axiom.substr(0, colon),
              colon == std::string::npos ? out.prop() : out.constant(axiom.substr(colon + 1)));
  }
  return out.finish();
}

// As `module_of` spells them, with trusted ones in brackets.
std::string listing(const std::string& input, const ReadOptions& options = {}) {
  TermStore terms;
  std::string text;
  const auto source = open_input(terms, input, options);
  while (const std::optional<Declaration> next = source->next()) {
    std::string item = to_string(name_of(*next));
    const Expr type = stated_terms(*next).front();
    if (type.is(ExprKind::constant)) item += ":" + to_string(type.name());
    text += (text.empty() ? "" : " ") + (source->last_is_trusted() ? "[" + item + "]" : item);
  }
  return text;
}

std::string outcome_of_type(ModuleBuilder& out, Word type, const ReadOptions& options = {}) {
  out.axiom("a", type);
  return outcome_of_bytes(out.finish(), "in", options);
}

TEST(Olean, SortsByDependencyAndCutsCycles) {
  InputFolder folder;
  EXPECT_EQ(listing(folder.put("A.olean", module_of({}, {"c:b", "b:a", "a"}))), "a b:a c:b");
  EXPECT_EQ(listing(folder.put("A.olean", module_of({}, {"a:b", "b:a"}))), "b:a a:b");
}

TEST(Olean, PutsFirstWhatLiteralsAndQuotientsNeed) {
  ModuleBuilder out;
  for (const auto& [name, kind] : {std::pair{"Quot.ind", 3U}, {"Quot", 0U}, {"Quot.mk", 1U}}) {
    out.declare(4, name, out.prop(), {}, {kind});
  }
  out.axiom("n", out.numeral(kNil));
  out.axiom("s", out.object(9, {out.object(1, {out.string("é")})}, {0}));
  for (const char* name : {"Char.ofNat", "Nat", "Eq"}) out.axiom(name, out.prop());
  InputFolder folder;
  EXPECT_EQ(listing(folder.put("A.olean", out.finish())),
            "Eq Quot Quot.mk Quot.ind Nat n Char.ofNat s");
}

TEST(Olean, KeepsMutualUnsafeDefinitionsTogether) {
  ModuleBuilder out;
  const Word all = out.list({out.name("f"), out.name("g")});
  out.declare(1, "g", out.prop(), {out.constant("x"), kNil, all}, {0});
  out.axiom("x", out.prop());
  out.declare(1, "f", out.prop(), {out.constant("g"), kNil, all}, {0});
  InputFolder folder;
  EXPECT_EQ(listing(folder.put("A.olean", out.finish())), "x f g");
}

TEST(Olean, TrustsWhatItNeedsOfImportsUnlessFresh) {
  InputFolder folder;
  folder.put("Lib/Base.olean", module_of({}, {"a", "unused", "taken"}));
  folder.put("Lib/Middle.olean", module_of({"Lib.Base"}, {"b:a"}));
  const std::string top =
      folder.put("Lib/Deep/Top.olean", module_of({"Lib.Middle"}, {"c:b", "taken"}));
  EXPECT_EQ(listing(top), "[a] [taken] [b:a] c:b taken");
  EXPECT_EQ(listing(top, {.fresh = true}), "a unused taken b:a c:b taken");
}

TEST(Olean, ANameCoversTheModulesBelowIt) {
  InputFolder folder;
  folder.put("Other.olean", module_of({}, {"o"}));
  folder.put("My.Lib.olean", module_of({}, {"dotted"}));
  folder.put("Lib.olean", module_of({"Lib.B"}, {"root"}));
  folder.put("Lib/B.olean", module_of({"Other"}, {"b:o"}));
  folder.put("Lib/C/D.olean", module_of({}, {"d"}));
  const ReadOptions options{.search_path = {"/nowhere:" + folder.path()}};
  EXPECT_EQ(listing("Lib", options), "[o] b:o root d");
  EXPECT_EQ(listing("Lib.C", options), "d");
  EXPECT_EQ(listing("«My.Lib»", options), "dotted");
  EXPECT_EQ(listing(folder.path() + "/Lib/C"), "d");
  EXPECT_TRUE(says(outcome_of_input("Lib.E", options), "unreadable", "LEAN_PATH"));
  setenv("LEAN_PATH", folder.path().c_str(), 1);  // NOLINT(concurrency-mt-unsafe)
  EXPECT_EQ(listing("Lib.B"), "[o] b:o");
  unsetenv("LEAN_PATH");  // NOLINT(concurrency-mt-unsafe)
}

TEST(Olean, ModulesThatNeverMeetMayReuseNames) {
  InputFolder folder;
  folder.put("A.olean", module_of({}, {"same", "main:same", "private"}));
  const std::string second = folder.put("B.olean", module_of({}, {"same", "main"}));
  folder.put("C.olean", module_of({"B"}, {"c:main", "thief:private"}));
  const std::string apart = "main.«in " + second + "»";
  EXPECT_EQ(listing(folder.path()),
            "same main:same private " + apart + " c:" + apart + " thief:private.«not imported»");
  const std::string both = folder.put("D.olean", module_of({"A", "B"}, {"d:main"}));
  EXPECT_TRUE(says(outcome_of_input(both), "malformed", "and so does"));
}

TEST(Olean, DeclinesLiteralsOverARenamedNat) {
  InputFolder folder;
  folder.put("A.olean", module_of({}, {"Nat:x"}));
  ModuleBuilder out;
  out.axiom("Nat", out.prop());
  out.axiom("n", out.numeral(kNil));
  folder.put("B.olean", out.finish());
  EXPECT_TRUE(says(outcome_of_input(folder.path()), "unsupported", "does not share Nat"));
}

TEST(Olean, EachModuleUsesItsOwnProofOfATheorem) {
  InputFolder folder;
  folder.put("Base.olean", module_of({}, {"p", "one", "two"}));
  const auto prove = [&](const std::string& module, const std::string& proof) {
    ModuleBuilder out;
    out.import(out.name("Base"));
    out.theorem("t", out.constant("p"), out.constant(proof));
    out.axiom("in" + module, out.constant("t"));
    return folder.put(module + ".olean", out.finish());
  };
  prove("A", "one");
  prove("Same", "one");
  const std::string apart = "t.«in " + prove("B", "two") + "»";
  const std::string top = folder.put("C.olean", module_of({"A", "Same", "B"}, {"c:t"}));
  EXPECT_EQ(listing(top, {.fresh = true}),
            "p one two t:p inA:t inSame:t " + apart + ":p inB:" + apart + " c:" + apart);
}

TEST(Olean, OnRequestTheLastProofReplacesTheFirstUnlessItNeedsIt) {
  InputFolder folder;
  const auto prove = [&](const std::string& module, const Texts& imports, const Texts& axioms,
                         const std::string& proof) {
    ModuleBuilder out;
    for (const std::string& import : imports) out.import(out.name(import));
    out.theorem("t", out.prop(), out.constant(proof));
    out.axiom(axioms[0], axioms.size() > 1 ? out.constant(axioms[1]) : out.prop());
    return folder.put(module + ".olean", out.finish());
  };
  prove("A", {}, {"user", "t"}, "first");
  const ReadOptions options{.fresh = true, .last_proof_only = true};
  EXPECT_EQ(listing(prove("B", {"A"}, {"lemma"}, "lemma"), options), "lemma t user:t");
  EXPECT_EQ(listing(prove("B", {"A"}, {"lemma", "user"}, "lemma"), options), "t user:t lemma:user");
}

TEST(Olean, ACopyOfATrustedConstantIsStillChecked) {
  InputFolder folder;
  const std::string trusted = folder.put("Lib.olean", module_of({}, {"x"}));
  folder.put("Mine/A.olean", module_of({"Lib"}, {"a:x"}));
  folder.put("Mine/B.olean", module_of({}, {"x"}));
  const std::string apart = "x.«in " + trusted + "»";
  EXPECT_EQ(listing("Mine", {.search_path = {folder.path()}}), "[" + apart + "] a:" + apart + " x");
}

TEST(Olean, NoModuleCanSpellANameThatTheLinkerMakesUp) {
  InputFolder folder;
  folder.put("A.olean", module_of({}, {"x", "main:x"}));
  ModuleBuilder out;
  const Word hidden = out.object(1, {out.name("x"), out.string("not imported")}, {0});
  const std::string second = folder.path() + "/B.olean";
  const Word renamed = out.object(1, {out.name("main"), out.string("in " + second)}, {0});
  out.declare_as(0, hidden, out.prop(), {}, {0});
  out.axiom("main", out.constant("x"));
  out.axiom("thief", out.object(4, {renamed, kNil}, {0}));
  folder.put("B.olean", out.finish());
  const std::string apart = "main.«in " + second + "»";
  EXPECT_EQ(listing(folder.path()), "x main:x x.«not imported» " + apart +
                                        ":x.«not imported'» thief:" + apart + ".«not imported»");
}

TEST(Olean, SaysWhereEachDeclarationComesFrom) {
  InputFolder folder;
  folder.put("Lib/A.olean", module_of({}, {"main"}));
  const std::vector<std::string> inputs{"Lib", folder.put("B.olean", module_of({}, {"main:x"}))};
  TermStore terms;
  const auto source = open_modules(terms, inputs, {.fallback_path = {folder.path()}});
  Texts origins;
  while (source->next()) {
    origins.push_back(to_string(source->last_origin().module) + " " +
                      to_string(source->last_origin().name));
  }
  EXPECT_EQ(origins, (Texts{"Lib.A main", "B main"}));
}

TEST(Olean, RefusesMissingCyclicAndEscapingImports) {
  InputFolder folder;
  const std::string first = folder.put("lib/A.olean", module_of({"B"}, {}));
  EXPECT_TRUE(says(outcome_of_input(first), "unreadable", "import B is missing"));
  folder.put("lib/B.olean", module_of({"A"}, {}));
  EXPECT_TRUE(says(outcome_of_input(first), "malformed", "cycle"));
  folder.put("Out.olean", module_of({}, {}));
  ModuleBuilder out;
  out.import(out.object(1, {out.object(1, {kNil, out.string("..")}), out.string("Out")}));
  EXPECT_TRUE(says(outcome_of_input(folder.put("lib/C.olean", out.finish())), "unreadable", "Out"));
}

TEST(Olean, TakesConstantsFromThePrivatePart) {
  ModuleBuilder exported(0x10000);
  const Word statement = exported.constant("p");
  exported.axiom("t", statement);
  ModuleBuilder server(0x20000);
  const Word proof = server.constant("h");
  ModuleBuilder whole(0x30000);
  whole.theorem("t", statement, proof);

  InputFolder folder;
  const std::string path = folder.put("A.olean", exported.finish(true));
  EXPECT_TRUE(says(outcome_of_input(path), "unsupported", "A.olean.private"));
  folder.put("A.olean.private", whole.finish(true));
  EXPECT_TRUE(says(outcome_of_input(path), "unsupported", "A.olean.server"));
  folder.put("A.olean.server", server.finish(true));
  EXPECT_TRUE(says(outcome_of_input(path), kExportHeader, R"({"thm":)"));
  EXPECT_EQ(outcome_of_input(path + ".private"), outcome_of_input(path));
}

TEST(Olean, ReadsBigNumbersWithAndWithoutGmp) {
  for (const bool uses_gmp : {true, false}) {
    ModuleBuilder out(0x10000, uses_gmp);
    const Word header = Word{250} << 56U;
    const Word digits = out.raw({5, 1});
    const Word literal = out.numeral(uses_gmp ? out.raw({header, Word{2} << 32U | 2U, digits})
                                              : out.raw({header, 0, 3, digits}));
    EXPECT_TRUE(says(outcome_of_type(out, literal), kExportHeader, "\"18446744073709551621\""));
    EXPECT_TRUE(says(outcome_of_type(out, literal, {.limits = {.numeral_digits = 10}}),
                     "unsupported", "--max-digits"));
  }
}

TEST(Olean, KeepsFreeVariablesForTheCheckerToReject) {
  ModuleBuilder out;
  const Word open = out.object(5, {out.object(1, {out.name("x")}), out.object(2, {out.name("m")})});
  const std::string outcome = outcome_of_type(out, open);
  EXPECT_TRUE(says(outcome, kExportHeader, "fvar"));
  EXPECT_TRUE(says(outcome, kExportHeader, "mvar"));
}

TEST(Olean, NamesWhatIsWrongWithAnObject) {
  using Make = Word (*)(ModuleBuilder&);
  const std::vector<std::pair<Make, std::string>> cases{
      {[](ModuleBuilder& out) { return out.object(5, {out.next(), out.next()}); }, "cycle"},
      {[](ModuleBuilder& out) { return out.object(4, {kNil, out.object(1, {kNil, out.next()})}); },
       "cycle"},
      {[](ModuleBuilder&) { return Word{8}; }, "out of the file"},
      {[](ModuleBuilder& out) { return out.prop() + 4; }, "where a pointer"},
      {[](ModuleBuilder&) { return kNil; }, "where a pointer"},
      {[](ModuleBuilder& out) { return out.string("x"); }, "a term is expected"},
      {[](ModuleBuilder& out) { return out.object(12, {}); }, "unknown tag"},
      {[](ModuleBuilder& out) { return out.object(5, {out.prop()}); }, "1 fields, not 2"},
      {[](ModuleBuilder& out) { return out.object(6, {kNil, out.prop(), out.prop()}); },
       "too small"},
      {[](ModuleBuilder& out) { return out.object(0, {ModuleBuilder::scalar(Word{1} << 32U)}); },
       "past 2^32"},
      {[](ModuleBuilder& out) { return out.constant("\xFF"); }, "UTF-8"},
      {[](ModuleBuilder& out) {
         return out.numeral(out.raw({Word{250} << 56U, Word{1} << 62U, out.next()}));
       },
       "past the end"},
  };
  for (const auto& [make, cause] : cases) {
    ModuleBuilder out;
    EXPECT_TRUE(says(outcome_of_type(out, make(out)), "malformed: in:", cause));
  }
}

TEST(Olean, NoCutFileIsRead) {
  const std::string whole = module_of({}, {"a"});
  for (std::size_t size = 1; size < whole.size(); ++size) {
    EXPECT_TRUE(says(outcome_of_bytes(whole.substr(0, size), "A.olean"), "malformed", "cut short"));
  }
  EXPECT_TRUE(says(outcome_of_bytes("olean\x09"), "unsupported", "format 9"));
}

TEST(Olean, ReadsADeepSharedTerm) {
  ModuleBuilder out;
  Word term = out.prop();
  for (int depth = 0; depth < 100'000; ++depth) term = out.object(7, {kNil, term, term}, {0, 0});
  EXPECT_TRUE(says(outcome_of_type(out, term), kExportHeader, R"("type":100000}})"));
}

TEST(Olean, RealModulesComeInDependencyOrder) {
  if (!std::filesystem::exists(kSharedLean)) GTEST_SKIP();
  for (const auto& entry :
       std::filesystem::directory_iterator(kSharedLean + "/olean/4.33.0-rc1/closed")) {
    TermStore terms;
    std::unordered_set<Name> declared;
    for (const Declaration& declaration : read_all(*open_input(terms, entry.path()))) {
      for (const Name name : declared_names(terms, declaration)) declared.insert(name);
      for_each_node(stated_terms(declaration), [&](Expr node) {
        EXPECT_TRUE(!node.is(ExprKind::constant) || declared.contains(node.name()));
        return true;
      });
    }
    EXPECT_GT(declared.size(), 10U) << entry.path();
  }
}

}  // namespace
}  // namespace leantwin::io
