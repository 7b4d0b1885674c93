#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <filesystem>

#include "kernel/io/input.h"
#include "kernel/io/ndjson/writer.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/reader.h"
#include "tests/kernel/io/twin/describe.h"

namespace leantwin::io::twin_test {
namespace {

// Arbitrary declarations, nearly all wrong. Names collide and subterms recur, under any binders.
// Each choice comes from a tape, which RapidCheck shrinks; past its end every choice is the first.
class TapeBuilder {
 public:
  TapeBuilder(TermStore& terms, std::vector<std::uint8_t> tape)
      : terms_(terms), tape_(std::move(tape)) {}

  std::vector<Declaration> declarations() {
    std::vector<Declaration> result{declaration()};
    while (used_ < tape_.size()) result.push_back(declaration());
    return result;
  }

 private:
  std::uint32_t below(std::size_t bound) {
    return static_cast<std::uint32_t>(used_ < tape_.size() ? tape_[used_++] % bound : 0);
  }
  bool flag() { return below(2) == 1; }
  bool rarely() { return below(8) == 7; }
  std::uint32_t count() { return rarely() ? UINT32_MAX - below(2) : below(4); }

  template <class Make>
  auto several(Make make) {
    std::vector<decltype(make())> items;
    for (std::uint32_t left = below(3); left > 0; --left) items.push_back(make());
    return items;
  }
  template <class Make>
  auto maybe(Make make) {
    return below(4) == 3 ? std::optional(make()) : std::nullopt;
  }
  std::optional<bool> maybe_flag() {
    return maybe([&] { return flag(); });
  }
  std::optional<std::uint32_t> maybe_count() {
    return maybe([&] { return count(); });
  }
  std::vector<Name> names() {
    return several([&] { return name(); });
  }

  std::string_view word() {
    static constexpr std::string_view kWords[] = {
        "x",    "a", "x_1",    "x_1'",       "α",       "h₁",       "fun", "max",
        "_",    "",  "7",      "a.b",        "«»`\\\"", "\n\r\x1b", "--",  "-/",
        "Prop", "𝕏", "\u202e", "_example_1", "_@",      "rec"};
    return kWords[below(flag() ? std::size(kWords) : 3)];
  }

  Name name() {
    if (!rarely()) return terms_.name(Name(), word());
    if (rarely()) return {};
    const Name prefix = rarely() ? Name() : name();
    return flag() ? terms_.name(prefix, word()) : terms_.numbered(prefix, count());
  }

  Level level(int depth = 4) {
    const std::uint32_t choice = depth == 0 ? below(2) : below(6);
    if (choice == 0) return {};
    if (choice == 1) return rarely() ? terms_.level_mvar(name()) : terms_.param(name());
    const Level lhs = level(depth - 1);
    if (choice <= 3) return terms_.succ(lhs);
    const Level rhs = flag() ? lhs : level(depth - 1);
    return choice == 4 ? terms_.max(lhs, rhs) : terms_.imax(lhs, rhs);
  }

  Expr leaf() {
    switch (below(10)) {
      case 0:
        return terms_.sort(level());
      case 1:
      case 2: {
        const Name constant = name();
        return terms_.constant(constant, terms_.levels(several([&] { return level(); })));
      }
      case 3:
        return nat_literal(terms_, mpz_class(1) << below(200));
      case 4:
        return terms_.string(word());
      case 5:
        return flag() ? terms_.fvar(name()) : terms_.mvar(name());
      default:
        return terms_.bvar(count());
    }
  }

  Expr compound(int depth) {
    const std::uint32_t choice = below(9);
    const Name label = name();
    const Expr first = term(depth - 1);
    if (choice == 0) return terms_.proj(label, count(), first);
    if (choice == 1) return terms_.mdata(first);
    const Expr second = term(depth - 1);
    if (choice <= 3) return terms_.app(first, second);
    if (choice == 4) {
      const Expr body = term(depth - 1);
      return terms_.let(label, first, second, body, flag());
    }
    return terms_.binder(choice <= 6 ? ExprKind::pi : ExprKind::lam, label, first, second, info());
  }

  // A term that is used again comes from the same depth, which bounds the size of its tree.
  Expr term(int depth = 5) {
    const std::uint32_t choice = below(8);
    if (depth == 0 || choice == 0) return leaf();
    std::vector<Expr>& earlier = built_[static_cast<std::size_t>(depth)];
    if (choice <= 2 && !earlier.empty()) return earlier[below(earlier.size())];
    return earlier.emplace_back(compound(depth));
  }

  BinderInfo info() { return static_cast<BinderInfo>(flag() ? below(4) : 0); }
  Signature signature() { return {name(), names(), term()}; }

  Definition definition() {
    Definition result{static_cast<DefinitionKind>(below(5)), signature()};
    if (result.kind != DefinitionKind::axiom) result.value = term();
    for (std::uint32_t left = below(3); left > 0 && result.value; --left) {
      const Name label = name();
      const Expr domain = term(2);
      result.signature.type = terms_.pi(label, domain, result.signature.type);
      result.value = terms_.lam(rarely() ? name() : label, domain, result.value);
    }
    if (result.kind == DefinitionKind::definition) {
      result.hints.kind = static_cast<Hints::Kind>(below(3));
      if (result.hints.kind == Hints::Kind::regular) result.hints.height = count();
    }
    result.safety = static_cast<Safety>(below(3));
    result.all = maybe([&] { return names(); });
    return result;
  }

  void add_type(InductiveBlock& block) {
    const Name param = name();
    const Expr domain = term(2);
    const auto with_param = [&](Expr body) { return terms_.pi(param, domain, body, info()); };
    InductiveType type{{name(), names(), with_param(term(3))},
                       flag() ? 1 : count(),
                       {},
                       rarely(),
                       maybe([&] { return names(); }),
                       maybe_count(),
                       maybe_count(),
                       maybe_flag(),
                       maybe_flag(),
                       {maybe_flag(), maybe_flag(), maybe_flag(), maybe_flag(), maybe_flag()}};
    for (std::uint32_t left = below(3); left > 0; --left) {
      const Signature usual{terms_.name(type.signature.name, word()), type.signature.level_params,
                            with_param(term(3))};
      block.constructors.push_back({rarely() ? signature() : usual, type.is_unsafe != rarely(),
                                    maybe([&] { return name(); }), maybe_count(), maybe_count(),
                                    maybe_count()});
      type.constructors.push_back(block.constructors.back().signature.name);
    }
    if (rarely()) type.constructors = names();
    block.types.push_back(std::move(type));
  }

  Recursor recursor() {
    return {signature(),
            names(),
            count(),
            count(),
            count(),
            count(),
            several([&] { return RecursorRule{name(), count(), term(3)}; }),
            flag(),
            flag()};
  }

  Declaration declaration() {
    const std::uint32_t choice = below(5);
    if (choice <= 1) return definition();
    if (choice == 2) return QuotRecord{static_cast<QuotKind>(below(4)), signature()};
    InductiveBlock block;
    for (std::uint32_t left = below(3); left > 0; --left) add_type(block);
    block.recursors = maybe([&] { return several([&] { return recursor(); }); });
    return block;
  }

  TermStore& terms_;
  std::vector<std::uint8_t> tape_;
  std::size_t used_ = 0;
  std::array<std::vector<Expr>, 6> built_;
};

std::vector<Declaration> arbitrary_declarations(TermStore& terms) {
  using Tape = std::vector<std::uint8_t>;
  const auto byte = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>());
  return TapeBuilder(terms, *rc::gen::scale(30, rc::gen::container<Tape>(byte))).declarations();
}

TEST(TwinRoundTrip, TextSaysAllThatWasWritten) {
  EXPECT_TRUE(rc::check([] {
    TermStore terms;
    const std::vector<Declaration> written = arbitrary_declarations(terms);
    for (const BinderNames names : {BinderNames::exact, BinderNames::readable}) {
      for (const Notation notation : {Notation::unicode, Notation::ascii}) {
        const std::string text =
            write_twin(terms, written, {.binder_names = names, .notation = notation});
        RC_LOG(text);
        RC_ASSERT(describe(parse_twin(terms, text), names) == describe(written, names));
        RC_ASSERT(notation == Notation::unicode ||
                  std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; }));
      }
    }
  }));
}

std::string through_twin(TermStore& terms, const std::vector<Declaration>& declarations) {
  return to_ndjson(
      parse_twin(terms, write_twin(terms, declarations, {.binder_names = BinderNames::exact})));
}

TEST(TwinRoundTrip, AnExportComesBackByteForByte) {
  EXPECT_TRUE(rc::check([] {
    TermStore terms;
    std::vector<Declaration> written = arbitrary_declarations(terms);
    // An export has no examples, and makes up names for them.
    std::erase_if(written, [](const Declaration& declaration) {
      const auto* definition = std::get_if<Definition>(&declaration);
      return definition != nullptr && definition->kind == DefinitionKind::example;
    });
    const std::string exported = to_ndjson(written);
    RC_ASSERT(through_twin(terms, read_all(*open_bytes(terms, exported, "a.ndjson"))) == exported);
  }));
}

TEST(TwinRoundTrip, RealExportsComeBackByteForByte) {
  const std::filesystem::path cases = LEANTWIN_SOURCE_DIR "/../shared/lean/cases/accept";
  if (!std::filesystem::exists(cases)) GTEST_SKIP() << "no Lean data";
  std::size_t compared = 0;
  for (const auto& entry : std::filesystem::directory_iterator(cases)) {
    if (entry.path().extension() != ".ndjson" || entry.file_size() > 100'000) continue;
    TermStore terms;
    const std::vector<Declaration> read = read_all(*open_input(terms, entry.path().string()));
    EXPECT_TRUE(through_twin(terms, read) == to_ndjson(read)) << entry.path();
    ++compared;
  }
  EXPECT_GT(compared, 50U);
}

TEST(TwinRoundTrip, ThePreludeComesBack) {
  TermStore terms;
  const std::vector<Declaration> own = prelude(terms);
  const std::string text = write_twin(terms, own, {.binder_names = BinderNames::exact});
  EXPECT_EQ(describe(parse_twin(terms, text)), describe(own));
}

}  // namespace
}  // namespace leantwin::io::twin_test
