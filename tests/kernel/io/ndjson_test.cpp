#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

#include "kernel/io/twin/reader.h"
#include "tests/kernel/io/support.h"

namespace leantwin::io {
namespace {

using ndjson::Parsing;

const std::string kNameAndSort = kExportHeader + R"({"in":1,"str":{"pre":0,"str":"a"}}
{"ie":0,"sort":0}
)";
const std::string kAxiomLine = R"({"axiom":{"isUnsafe":false,"levelParams":[],"name":1,"type":0}})"
                               "\n";

std::string outcome_of_line_four(const std::string& line) {
  return outcome_of_bytes(kNameAndSort + line + "\n" + kAxiomLine);
}

TEST(NdjsonReader, ReadsEachFieldIntoItsPlace) {
  TermStore terms;
  const std::vector<Declaration> all = read_all(*open_bytes(terms, kEveryRecord, "in"));
  ASSERT_EQ(all.size(), 7U);
  const auto& definition = std::get<Definition>(all[1]);
  EXPECT_EQ(definition.signature.name, terms.numbered(terms.name("α𝔸"), UINT64_MAX));
  EXPECT_EQ(definition.hints, (Hints{Hints::Kind::regular, 7}));
  EXPECT_EQ(definition.signature.type.binder_info(), BinderInfo::instance);
  EXPECT_TRUE(definition.signature.type.body().arg().is(ExprKind::bvar));
  const Expr let = definition.value.body();
  EXPECT_EQ(let.let_value().limbs().size(), 2U);
  EXPECT_EQ(let.body().subject().text(), std::string_view("a\n\r\t\0{é", 8));
  EXPECT_EQ(std::get<Definition>(all[0]).safety, Safety::unsafe);
  EXPECT_EQ(std::get<Definition>(all[2]).safety, Safety::partial);
  const Features features = std::get<InductiveBlock>(all[6]).types[0].features;
  EXPECT_EQ(features.eta, false);
  EXPECT_EQ(features.k, true);
  EXPECT_EQ(features.projections, std::nullopt);
}

TEST(NdjsonReader, NamesTheLineAndCauseOfAMalformedRecord) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"({"app":{"arg":0,"fn":1},"ie":1})", R"("fn" refers to expression index 1)"},
      {R"({"app":{"arg":4294967296,"fn":0},"ie":1})", "index 4294967296, which no earlier"},
      {R"({"app":{"arg":0,"fn":0},"ie":0})", "expression index 0 is already defined"},
      {R"({"app":{"arg":00,"fn":0},"ie":1})", "number is ill-formed"},
      {R"({"app":{"arg":0,"arg":0,"fn":0},"ie":1})", R"(the key "arg" is repeated)"},
      {R"({"app":{"arg":0,"\u0061rg":0,"fn":0},"ie":1})", R"(the key "arg" is repeated)"},
      {R"({"app":{"arg":0},"ie":1})", R"("app" lacks the key "fn")"},
      {R"({"app":{"arg":0,"fn":0},"ie":1}{})", "not a JSON record"},
      {R"({"app":{"arg":0,"fn":0})", "not a JSON record"},
      {R"({"app":{"arg":0,"fn":0},"bvar":0,"ie":1})", "must have one kind"},
      {R"({"app":{"arg":0,"fn":0},"in":2})", "is no kind of name"},
      {R"({"bvar":0})", "is no kind of declaration"},
      {R"({"bvar":4294967296,"ie":1})", "must be below 2^32"},
      {R"({"bvar":-1,"ie":1})", "must be a natural number"},
      {R"({"bvar":1.0,"ie":1})", "must be a natural number"},
      {R"({"bvar":0,"ie":18446744073709551616})", "past 2^64"},
      {R"({"ie":1,"proj":{"idx":4294967296,"struct":0,"typeName":1}})", "must be below 2^32"},
      {R"({"ie":1,"natVal":"0x1"})", "must be decimal digits"},
      {R"({"ie":1,"natVal":""})", "must be decimal digits"},
      {R"({"ie":1,"strVal":"\ud800"})", "surrogate"},
      {R"({"ie":1,"strVal":"\udc00"})", "surrogate"},
      {R"({"in":0,"str":{"pre":0,"str":"b"}})", "name index 0 is already defined"},
      {R"({"il":0,"succ":0})", "level index 0 is already defined"},
      {R"({"il":1,"max":[0,0,0]})", "must have two levels"},
      {"{\"in\":2,\"str\":{\"pre\":0,\"str\":\"\xC0\x80\"}}", "invalid UTF-8 at column 31"},
      {R"({"def":[]})", "is empty"},
      {"[1]", "the record must be an object"},
      {"\x1B[31merror", "not a JSON record"},
      {std::string(20'000, '[') + std::string(20'000, ']'), "nested"},
      {kExportHeader, "a second header"},
  };
  for (const auto& [line, cause] : cases) {
    const std::string outcome = outcome_of_line_four(line);
    EXPECT_TRUE(says(outcome, "malformed: in:4: ", cause));
    EXPECT_EQ(outcome.find('\x1B'), std::string::npos);
  }
}

TEST(NdjsonReader, NoCutWithinADeclarationPassesForAWholeFile) {
  const std::string whole = kNameAndSort + kAxiomLine;
  for (std::size_t size = kExportHeader.size() + 1; size + 1 < whole.size(); ++size) {
    EXPECT_TRUE(says(outcome_of_bytes(whole.substr(0, size)), "malformed", "cut short"));
  }
}

TEST(NdjsonReader, WantsAHeaderOfAKnownVersion) {
  EXPECT_EQ(outcome_of_bytes(kExportHeader), kExportHeader);
  EXPECT_TRUE(says(outcome_of_bytes(kAxiomLine), "malformed: in:1:", "lacks its header"));
  for (const char* version : {"2.0.0", "3.10.0", "3.3.0", "4.0.0"}) {
    EXPECT_TRUE(says(outcome_of_bytes(with_replaced(kEveryRecord, "3.1.0", version)), "unsupported",
                     version));
  }
}

TEST(NdjsonReader, ReadsFormatThreeZero) {
  const std::string old_form = with_replaced(kNameAndSort, "3.1.0", "3.0.0") +
                               with_replaced(kAxiomLine, "axiom", "axiomInfo") +
                               R"({"quotInfo":{"kind":"type","levelParams":[],"name":1,"type":0}}
{"def":[{"all":[1],"hints":"opaque","levelParams":[],"name":1,"safety":"safe","type":0,"value":0},{"all":[1],"isUnsafe":false,"levelParams":[],"name":1,"type":0,"value":0}]}
{"inductive":{"constructorVals":[],"inductiveVals":[],"recursorVals":[]}})";
  EXPECT_EQ(
      outcome_of_bytes(old_form),
      kNameAndSort + kAxiomLine + R"({"quot":{"kind":"type","levelParams":[],"name":1,"type":0}}
{"def":{"all":[1],"hints":"opaque","levelParams":[],"name":1,"safety":"safe","type":0,"value":0}}
{"opaque":{"all":[1],"isUnsafe":false,"levelParams":[],"name":1,"type":0,"value":0}}
{"inductive":{"ctors":[],"recs":[],"types":[]}}
)");
}

TEST(NdjsonReader, FlagsStandInForIsReflexive) {
  const std::string flagged = with_replaced(kEveryRecord, R"("isReflexive":false,)", "");
  EXPECT_EQ(outcome_of_bytes(flagged), kEveryRecord);
  EXPECT_TRUE(says(outcome_of_bytes(with_replaced(flagged, R"("hasEta":false,"isK":true,)", "")),
                   "malformed", "isReflexive"));
}

TEST(NdjsonReader, ReadsMetadataAndIndicesOfAnySizeAndOrder) {
  for (const char* index : {"7", "99999999", "100000000", "4294967296", "9999999999999999",
                            "10000000000000000", "18446744073709551615"}) {
    const std::string text = kExportHeader + R"({"in":@,"str":{"pre":0,"str":"a"}}
{"ie":@,"sort":0}
{"ie":3,"mdata":{"data":{"k":"v"},"expr":@}}
{"axiom":{"isUnsafe":false,"levelParams":[],"name":@,"type":3}})";
    EXPECT_EQ(outcome_of_bytes(with_replaced(text, "@", index)), kNameAndSort + kAxiomLine);
  }
}

TEST(NdjsonReader, ASparseIndexStaysTakenOnceTheTableReachesIt) {
  std::string text = kNameAndSort + R"({"bvar":0,"ie":100000})" + "\n";
  for (int index = 1; index <= 100'000; ++index) {
    text += R"({"app":{"arg":100000,"fn":0},"ie":)" + std::to_string(index) + "}\n";
  }
  EXPECT_TRUE(says(outcome_of_bytes(text), "malformed: in:100004:", "already defined"));
}

TEST(NdjsonReader, DeclinesOnlyPastALimit) {
  const std::string line = R"({"ie":1,"natVal":")" + std::string(300'000, '9') + R"("})";
  const auto outcome = [&](InputLimits limits) {
    return outcome_of_bytes(kNameAndSort + line + "\n" + kAxiomLine, "in", {.limits = limits});
  };
  EXPECT_EQ(outcome({.line_bytes = line.size(), .numeral_digits = 300'000}),
            kNameAndSort + kAxiomLine);
  EXPECT_TRUE(says(outcome({.line_bytes = line.size() - 1}), "unsupported: in:4:", "--max-line"));
  EXPECT_TRUE(says(outcome({.numeral_digits = 299'999}), "unsupported: in:4:", "--max-digits"));
}

// One edit to a file that both paths read: most break it, in a way that a template might miss.
std::string edited_export(std::string text) {
  static const std::vector<std::string> kPieces{
      "",  "0", "1",  "9", "00", "12345678", "4294967296", "-",    ".",    "e",    " ",
      ",", ":", "\"", "}", "]",  "\n",       "\\",         "\x80", "\xB0", "\x01", "/"};
  const std::size_t at = *rc::gen::resize(100, rc::gen::inRange(kExportHeader.size(), text.size()));
  return text.replace(at, *rc::gen::element(0U, 1U), *rc::gen::elementOf(kPieces));
}

RC_GTEST_PROP(NdjsonReader, BothPathsReadEditedFilesAlike, ()) {
  for (int round = 0; round < 20; ++round) {
    const std::string text = edited_export(kEveryRecord);
    RC_ASSERT(export_transcript(text, Parsing::templates_first) ==
              export_transcript(text, Parsing::general_only));
  }
}

RC_GTEST_PROP(NdjsonReader, BothPathsReadNumbersOfEveryLengthAlike, ()) {
  const auto digits = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(1, 22));
  const auto number =
      *rc::gen::container<std::string>(digits, rc::gen::elementOf(std::string("0123456789")));
  const std::string text = with_replaced(kNameAndSort + R"({"in":2,"num":{"i":@,"pre":1}}
{"app":{"arg":0,"fn":0},"ie":@}
{"ie":5,"proj":{"idx":@,"struct":0,"typeName":2}}
)",
                                         "@", number);
  for (const std::string& body : {text, text.substr(0, text.rfind(R"({"ie":5)"))}) {
    const std::string whole =
        body + R"({"thm":{"all":[],"levelParams":[],"name":2,"type":0,"value":)" + number + "}}\n";
    RC_ASSERT(export_transcript(whole, Parsing::templates_first) ==
              export_transcript(whole, Parsing::general_only));
  }
}

TEST(NdjsonReader, BothPathsReadRealExportsAlike) {
  if (!std::filesystem::exists(kSharedLean)) GTEST_SKIP();
  for (const auto& entry : std::filesystem::recursive_directory_iterator(kSharedLean + "/cases")) {
    if (entry.path().extension() != ".ndjson") continue;
    const std::string text = contents_of(entry.path());
    EXPECT_TRUE(export_transcript(text, Parsing::templates_first) ==
                export_transcript(text, Parsing::general_only))
        << entry.path();
  }
}

TEST(NdjsonWriter, WritesBackWhatItRead) {
  EXPECT_EQ(outcome_of_bytes(kEveryRecord), kEveryRecord);
}

TEST(NdjsonWriter, RepeatsLean4exportByteForByte) {
  if (!std::filesystem::exists(kSharedLean)) GTEST_SKIP();
  const auto body = [](const std::string& text) { return text.substr(text.find('\n')); };
  int compared = 0;
  for (const auto& entry : std::filesystem::directory_iterator(kSharedLean + "/cases/accept")) {
    if (!entry.path().filename().string().starts_with("tutorial-")) continue;
    EXPECT_TRUE(body(outcome_of_input(entry.path())) == body(contents_of(entry.path())))
        << entry.path();
    ++compared;
  }
  EXPECT_GT(compared, 50);
}

TEST(NdjsonWriter, SharesTermsThatDifferOnlyInBinderNames) {
  TermStore terms;
  const auto identity = [&](const char* binder, BinderInfo info) {
    return terms.lam(terms.name(binder), terms.sort({}), terms.mdata(terms.bvar(0)), info);
  };
  const Declaration example =
      Definition{.kind = DefinitionKind::example,
                 .signature = {Name(), {}, identity("x", BinderInfo::plain)},
                 .value = identity("y", BinderInfo::implicit)};
  EXPECT_EQ(to_ndjson({&example, 1}), kExportHeader + R"({"in":1,"str":{"pre":0,"str":"_example_1"}}
{"in":2,"str":{"pre":0,"str":"x"}}
{"ie":0,"sort":0}
{"bvar":0,"ie":1}
{"ie":2,"lam":{"binderInfo":"default","body":1,"name":2,"type":0}}
{"def":{"all":[1],"hints":{"regular":0},"levelParams":[],"name":1,"safety":"safe","type":2,"value":2}}
)");
}

TEST(NdjsonWriter, AnExampleGetsANameOfItsOwn) {
  TermStore terms;
  const Expr prop = terms.sort({});
  const std::vector<Declaration> all{
      Definition{.kind = DefinitionKind::axiom, .signature = {terms.name("_example_1"), {}, prop}},
      Definition{.kind = DefinitionKind::example,
                 .signature = {Name(), {}, prop},
                 .value = terms.constant(terms.name("_example_2"))}};
  const std::string text = to_ndjson(all);
  EXPECT_TRUE(says(text, kExportHeader, R"({"in":2,"str":{"pre":0,"str":"_example_3"}})"));
}

TEST(NdjsonWriter, ALaterNameNeverMeansAnExample) {
  TermStore terms;
  const std::vector<Declaration> all =
      parse_twin(terms, "example e : Type := Prop\naxiom e._example_1 : e._example_2");
  const auto names_in = [&](const std::string& text) {
    const std::vector<Declaration> back = read_all(*open_bytes(terms, text, "in"));
    return to_string(name_of(back[0])) + " " + to_string(name_of(back[1])) + " " +
           to_string(stated_terms(back[1])[0].name());
  };
  EXPECT_EQ(names_in(to_ndjson(all)), "e._example_3 e._example_1 e._example_2");

  std::string streamed;
  NdjsonWriter writer([&](std::string_view piece) { streamed += piece; });
  for (const Declaration& declaration : all) writer.write(declaration);
  writer.flush();
  EXPECT_EQ(names_in(streamed), "e._example_1 e._example_2 e._example_3");
}

TEST(NdjsonWriter, KeepsFreeVariablesAndMetavariables) {
  TermStore terms;
  const Name x = terms.name("x");
  const Expr odd = terms.app(terms.fvar(x), {terms.mvar(x), terms.sort(terms.level_mvar(x))});
  const Declaration axiom = Definition{.kind = DefinitionKind::axiom, .signature = {x, {}, odd}};
  const std::vector<Declaration> back = read_all(*open_bytes(terms, to_ndjson({&axiom, 1}), "in"));
  EXPECT_TRUE(alpha_equal(stated_terms(back.at(0)).at(0), odd));
}

TEST(NdjsonWriter, FillsAbsentFieldsFromSyntax) {
  TermStore terms;
  const Name tree = terms.name("T");
  const Name node = terms.name("T.node");
  const Expr self = terms.constant(tree);
  const Expr branches = terms.pi({}, terms.sort({}), self);
  const Declaration block =
      InductiveBlock{.types = {{.signature = {tree, {}, terms.sort({})}, .constructors = {node}}},
                     .constructors = {{.signature = {node, {}, terms.pi({}, branches, self)}}}};
  const std::string text = to_ndjson({&block, 1});
  EXPECT_TRUE(says(text, kExportHeader, R"("isRec":true,"isReflexive":true)"));
  EXPECT_TRUE(says(text, kExportHeader, R"("name":2,"numFields":1,"numParams":0)"));
  EXPECT_TRUE(says(text, kExportHeader, R"("recs":[],)"));
}

TEST(NdjsonWriter, IsLinearInADeepSharedTerm) {
  constexpr std::size_t kDepth = 100'000;
  TermStore terms;
  Name name;
  Level level;
  for (std::size_t depth = 0; depth < kDepth; ++depth) {
    name = terms.numbered(name, 1);
    level = terms.max(level, level);
  }
  Expr term = terms.sort(level);
  for (std::size_t depth = 0; depth < kDepth; ++depth) term = terms.pi(name, term, term);
  const Declaration axiom =
      Definition{.kind = DefinitionKind::axiom, .signature = {name, {}, term}};
  const std::string text = to_ndjson({&axiom, 1});
  EXPECT_EQ(std::count(text.begin(), text.end(), '\n'), 3 * kDepth + 3);
  EXPECT_TRUE(outcome_of_bytes(text) == text);
}

}  // namespace
}  // namespace leantwin::io
