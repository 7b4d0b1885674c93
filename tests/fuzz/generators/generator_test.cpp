#include "fuzz/generators/generator.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>

#include "fuzz/compare/comparer.h"
#include "fuzz/compare/guards.h"
#include "fuzz/generators/hostile/loop_shapes.h"
#include "fuzz/generators/model/levels.h"
#include "fuzz/generators/model/recursors.h"
#include "fuzz/generators/syntax/spellings.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/reader.h"
#include "kernel/io/twin/writer.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

bool has_node(const Case& made, const std::function<bool(Expr)>& test) {
  bool found = false;
  for (const Declaration& declaration : made.declarations) {
    for_each_node(stated_terms(declaration), [&](Expr node) { return !(found |= test(node)); });
  }
  return found;
}

class GeneratedCases : public testing::Test {
 protected:
  GeneratedCases() {
    for (const Declaration& declaration : prelude_) shared_.add(declaration);
  }

  static CompareOptions small_budgets() {
    return {.kernel = {.max_steps = 1'000'000, .max_numeral_bytes = 1U << 16U},
            .spec = {.max_steps = 1'000'000, .max_numeral_bytes = 1U << 16U}};
  }

  // The spec's outcome for each declaration. The kernel must not diverge from it.
  std::vector<Outcome> outcomes(const Case& made) {
    Comparer& comparer = made.base == Base::shared ? shared_ : empty_;
    std::vector<Outcome> result;
    comparer.push();
    for (const Declaration& declaration : made.declarations) {
      const Comparison comparison = comparer.add(declaration);
      EXPECT_FALSE(is_divergence(classify(comparison))) << text(made);
      result.push_back(comparison.spec.verdict.outcome());
    }
    comparer.pop();
    return result;
  }

  bool has_outcome(const Case& made, Outcome outcome) {
    const std::vector<Outcome> all = outcomes(made);
    return std::find(all.begin(), all.end(), outcome) != all.end();
  }

  std::string text(const Case& made) { return io::write_twin(terms_, made.declarations); }

  TermStore terms_;
  std::vector<Declaration> prelude_ = io::prelude(terms_);
  Comparer shared_{terms_, small_budgets()};
  Comparer empty_{terms_, small_budgets()};
};

TEST_F(GeneratedCases, FollowFromTheirSeedAlone) {
  Generator forwards(terms_, prelude_);
  TermStore other_terms;
  Generator backwards(other_terms, io::prelude(other_terms));
  std::vector<std::string> texts;
  for (std::uint64_t seed = 0; seed < 300; ++seed) texts.push_back(text(forwards.generate(seed)));
  const TermStore::Mark mark = other_terms.mark();
  for (std::uint64_t seed = 300; seed-- > 0; other_terms.rewind(mark)) {
    EXPECT_EQ(io::write_twin(other_terms, backwards.generate(seed).declarations), texts[seed]);
  }
}

TEST_F(GeneratedCases, FollowFromAnyBytes) {
  Generator generator(terms_, prelude_);
  std::set<std::string> texts;
  for (unsigned value = 0; value < 256; value += 5) {
    const std::vector<std::uint8_t> bytes(value * 8, static_cast<std::uint8_t>(value));
    const std::string first = text(generator.generate(bytes));
    EXPECT_EQ(text(generator.generate(bytes)), first);
    texts.insert(first);
  }
  EXPECT_GT(texts.size(), 40U);
}

TEST_F(GeneratedCases, AreAsValidAsTheySay) {
  Generator generator(terms_, prelude_);
  std::size_t valid = 0;
  std::size_t nodes = 0;
  constexpr std::size_t kCases = 1500;
  for (std::uint64_t seed = 0; seed < kCases; ++seed) {
    const Case made = generator.generate(seed);
    const bool rejected = has_outcome(made, Outcome::reject);
    if (made.validity != Validity::unknown && !made.may_decline) {
      EXPECT_EQ(rejected, made.validity == Validity::invalid) << text(made);
    }
    valid += rejected ? 0 : 1;
    nodes += made.nodes;
  }
  EXPECT_GT(valid * 10, kCases * 3);
  EXPECT_LT(valid * 10, kCases * 7);
  EXPECT_GT(nodes, kCases * 50);
}

TEST_F(GeneratedCases, BothCheckersRecogniseEachShapeOfLoop) {
  for (const gen::LoopShape& shape : gen::loop_shapes(terms_)) {
    const Name operation = name_of(shape.declarations.back());
    const Scope scope(empty_);
    for (const Declaration& declaration : prelude_) {
      if (name_of(declaration) != operation) empty_.add(declaration);
    }
    for (const Declaration& declaration : shape.declarations) {
      ASSERT_TRUE(empty_.add(declaration).spec.verdict.accepted())
          << to_string(name_of(declaration));
    }
    // Unfolding would take more steps than the budget has.
    const mpz_class left = (mpz_class(1) << 1000) / 7;
    const mpz_class right = (mpz_class(1) << 700) / 11 + 1234567;
    const mpz_class result = gen::evaluate(shape.operation, left, right).value();
    const Comparison comparison = empty_.add(
        io::parse_twin(terms_, "example : Eq.{1} Nat (" + to_string(operation) + " " +
                                   left.get_str() + " " + right.get_str() + ") " +
                                   result.get_str() + " := rfl.{1} Nat " + result.get_str())
            .at(0));
    EXPECT_TRUE(comparison.kernel.verdict.accepted()) << comparison.kernel.verdict.message;
    EXPECT_TRUE(comparison.spec.verdict.accepted()) << comparison.spec.verdict.message;
  }
}

TEST_F(GeneratedCases, EachFaultAloneGetsARejection) {
  for (const Fault fault : FaultSet::all().items()) {
    GeneratorOptions options{.faults = {}};
    options.faults.insert(fault);
    Generator generator(terms_, prelude_, options);
    bool rejected = false;
    for (std::uint64_t seed = 0; seed < 100 && !rejected; ++seed) {
      const Case made = generator.generate(seed);
      EXPECT_EQ(made.fault.value_or(fault), fault);
      rejected = made.fault && has_outcome(made, Outcome::reject);
    }
    EXPECT_TRUE(rejected) << to_string(fault);
    EXPECT_EQ(parse_fault(to_string(fault)), fault);
  }
}

TEST_F(GeneratedCases, UseEveryFeatureThatIsAllowedAndNoOther) {
  for (const FeatureSet allowed : {FeatureSet::all(), portable_features(), FeatureSet()}) {
    Generator generator(terms_, prelude_, {.features = allowed, .only_exportable = true});
    FeatureSet used;
    for (std::uint64_t seed = 0; seed < 3000; ++seed) {
      const Case made = generator.generate(seed);
      EXPECT_TRUE(made.exportable);
      for (const Feature feature : made.features.items()) used.insert(feature);
    }
    EXPECT_EQ(used.items(), allowed.items());
  }
}

TEST_F(GeneratedCases, HoldNoNodeOfAFeatureThatIsLeftOut) {
  const std::map<Feature, ExprKind> nodes{{Feature::strings, ExprKind::string},
                                          {Feature::lets, ExprKind::let},
                                          {Feature::projections, ExprKind::proj},
                                          {Feature::metadata, ExprKind::mdata}};
  for (const auto& [feature, kind] : nodes) {
    GeneratorOptions options;
    options.features.erase(feature);
    Generator generator(terms_, prelude_, options);
    for (std::uint64_t seed = 0; seed < 500; ++seed) {
      const Case made = generator.generate(seed);
      ASSERT_FALSE(has_node(made, [wanted = kind](Expr node) { return node.is(wanted); }))
          << text(made);
    }
  }
}

TEST_F(GeneratedCases, GiveEachTrustedNameAnotherMeaning) {
  GeneratorOptions options{.faults = {}};
  for (const Fault fault : {Fault::impostor, Fault::hostile_environment}) {
    options.faults.insert(fault);
  }
  Generator generator(terms_, prelude_, options);
  std::set<std::string> missing(trusted_names().begin(), trusted_names().end());
  for (std::uint64_t seed = 0; seed < 20'000 && !missing.empty(); ++seed) {
    const Case made = generator.generate(seed);
    for (const Declaration& declaration : made.declarations) {
      const auto* definition = std::get_if<Definition>(&declaration);
      if (definition == nullptr || definition->kind != DefinitionKind::opaque) continue;
      if (missing.erase(to_string(name_of(declaration))) > 0) {
        EXPECT_FALSE(made.packable);
      }
    }
  }
  EXPECT_EQ(missing, std::set<std::string>());
}

TEST_F(GeneratedCases, GrowWithinOneValidFamily) {
  Generator generator(terms_, prelude_);
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Case small = generator.grown(seed, 2);
    const Case large = generator.grown(seed, 6);
    EXPECT_NE(text(small), text(large));
    EXPECT_EQ(name_of(small.declarations.back()), name_of(large.declarations.back()));
    EXPECT_FALSE(has_outcome(small, Outcome::reject)) << text(small);
    EXPECT_FALSE(has_outcome(large, Outcome::reject)) << text(large);
  }
}

TEST_F(GeneratedCases, ThatAreBlocksAreRoundaboutAndMostlyValid) {
  Generator generator(terms_, prelude_);
  std::size_t accepted = 0;
  std::size_t annotated = 0;
  std::size_t with_have = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Case made = generator.block(seed);
    EXPECT_FALSE(std::get<InductiveBlock>(made.declarations.back()).recursors);
    accepted += has_outcome(made, Outcome::reject) ? 0U : 1U;
    annotated += has_node(made, [](Expr node) { return node.is(ExprKind::mdata); }) ? 1U : 0U;
    with_have +=
        has_node(made, [](Expr node) { return node.is(ExprKind::let) && node.let_nondep(); }) ? 1U
                                                                                              : 0U;
  }
  EXPECT_GT(accepted, 250U);
  EXPECT_GT(annotated, 50U);
  EXPECT_GT(with_have, 10U);
}

TEST_F(GeneratedCases, UseTheCollisionsOfATargetsHashes) {
  const auto weak_hash = [](Name name) { return std::hash<std::string>()(to_string(name)) >> 40U; };
  const std::optional<Collision> collision =
      find_collision(terms_, [&](std::span<const Expr> constants) {
        std::vector<std::uint64_t> hashes;
        for (const Expr constant : constants) hashes.push_back(weak_hash(constant.name()));
        return hashes;
      });
  const Name first = colliding_name(terms_, collision.value().first);
  const Name second = colliding_name(terms_, collision.value().second);
  EXPECT_NE(first, second);
  EXPECT_EQ(weak_hash(first), weak_hash(second));
  EXPECT_FALSE(find_collision(terms_, [](auto) { return std::vector<std::uint64_t>(); }));

  Generator generator(terms_, prelude_, {.collisions = {collision}});
  std::size_t with_both = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Case made = generator.generate(seed);
    const auto count = std::ranges::count_if(made.declarations, [&](const Declaration& each) {
      return name_of(each) == first || name_of(each) == second;
    });
    with_both += count == 2 ? 1U : 0U;
  }
  EXPECT_GT(with_both, 10U);
}

TEST_F(GeneratedCases, UseCollisionsThatHoldUnderOneVariable) {
  const auto weak_hash = [](Expr term) { return std::hash<std::string>()(to_string(term)) >> 44U; };
  const HashOracle hashes = [&](std::span<const Expr> asked) {
    std::vector<std::uint64_t> answers;
    for (const Expr term : asked) answers.push_back(weak_hash(term));
    return answers;
  };
  const Collision collision = find_collision(terms_, hashes, "fresh.3").value();
  const auto collides_under = [&](std::uint64_t number) {
    const Expr variable = terms_.fvar(terms_.numbered(terms_.name("fresh"), number));
    const auto call = [&](std::uint64_t name) {
      return applied_twice(terms_, terms_.constant(colliding_name(terms_, name)), variable);
    };
    return weak_hash(call(collision.first)) == weak_hash(call(collision.second));
  };
  EXPECT_TRUE(collides_under(3));
  EXPECT_FALSE(collides_under(4));

  GeneratorOptions options{.faults = {}, .collisions = {.of_calls = {collision}}};
  options.faults.insert(Fault::intransitive);
  const Name first = colliding_name(terms_, collision.first);
  Generator generator(terms_, prelude_, options);
  std::size_t with_call = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    with_call += has_node(generator.generate(seed),
                          [&](Expr node) {
                            return node.is(ExprKind::app) && node.fn().is(ExprKind::constant) &&
                                   node.fn().name() == first;
                          })
                     ? 1U
                     : 0U;
  }
  EXPECT_GT(with_call, 10U);
}

TEST_F(GeneratedCases, ThatAreValidCanBePacked) {
  Generator generator(terms_, prelude_, {.faults = {}});
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Case made = generator.generate(seed);
    if (made.base != Base::shared || made.validity != Validity::valid || !made.packable) continue;
    for (const Declaration& declaration : made.declarations) {
      EXPECT_NE(shared_.kernel().add_decl(declaration).outcome(), Outcome::reject) << text(made);
    }
  }
}

TEST_F(GeneratedCases, KeepTheirOutcomesUnderEachRewrite) {
  Generator generator(terms_, prelude_);
  for (const Rewrite rewrite : KindSet<Rewrite>::all().items()) {
    std::size_t changed = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      const Case made = generator.generate(seed);
      // At an edge, the outcome may depend on the order of unfolding.
      if (made.features.contains(Feature::conversion_edges)) continue;
      Entropy entropy(seed);
      Case other = made;
      other.declarations = rewritten(terms_, made.declarations, rewrite, entropy);
      EXPECT_EQ(outcomes(other), outcomes(made)) << text(other);
      const bool same =
          stated_terms(other.declarations.back()) == stated_terms(made.declarations.back());
      changed += !same || text(other) != text(made) ? 1U : 0U;
    }
    EXPECT_GT(changed, 10U) << to_string(rewrite);
  }
}

TEST_F(GeneratedCases, MutantsOfAFileAreValidAndInvalid) {
  Mutator mutator(terms_, prelude_);
  std::size_t rejected = 0;
  std::size_t slices = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Case made = mutator.mutate(seed);
    EXPECT_EQ(text(mutator.mutate(seed)), text(made));
    rejected += has_outcome(made, Outcome::reject) ? 1U : 0U;
    slices += made.base == Base::empty ? 1U : 0U;
  }
  EXPECT_GT(rejected, 60U);
  EXPECT_LT(rejected, 240U);
  EXPECT_GT(slices, 10U);
}

TEST(MutatedFile, MayBeNonsense) {
  TermStore terms;
  const std::vector<Declaration> file = io::parse_twin(terms, R"(
    axiom Nat : Prop Prop
    def id.{u} : Nat := id.{u, u} 5 "x"
    inductive Eq : Nat where
      | refl : (fun (x : Prop) => x x) (fun (x : Prop) => x x)
    def loop : Eq := (fun (x : Prop) => x x) (fun (x : Prop) => x x))");
  Mutator mutator(terms, file);
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    EXPECT_FALSE(mutator.mutate(seed).declarations.empty());
  }
}

TEST_F(GeneratedCases, TheModelDerivesTheRecordsThatTheKernelDoes) {
  gen::Model model(terms_);
  for (const Declaration& declaration : prelude_) gen::learn(model, declaration);
  const std::vector<Declaration> file = io::parse_twin(terms_, R"(import Prelude
    inductive Tree (α : Type) : Nat → Type where
      | node (n : Nat) (f : α → List.{0} (Option.{0} (Tree α 0))) : Tree α n)");
  const auto& block = std::get<InductiveBlock>(file.back());
  const Declaration ours = gen::learn_block(model, block);
  EXPECT_EQ(std::get<InductiveBlock>(ours).recursors.value().size(), 3U);
  const std::vector<Expr> left = stated_terms(ours);
  const std::vector<Expr> right = stated_terms(shared_.kernel().complete(block));
  EXPECT_TRUE(std::equal(left.begin(), left.end(), right.begin(), right.end(), alpha_equal));
}

unsigned generated_level_value(Level level, const std::array<unsigned, 2>& values) {
  const auto value = [&](Level part) { return generated_level_value(part, values); };
  switch (level.kind()) {
    case LevelKind::zero:
      return 0;
    case LevelKind::succ:
      return value(level.pred()) + 1;
    case LevelKind::max:
      return std::max(value(level.lhs()), value(level.rhs()));
    case LevelKind::imax:
      return value(level.rhs()) == 0 ? 0 : std::max(value(level.lhs()), value(level.rhs()));
    default:
      return values[level.name().is("u") ? 0 : 1];
  }
}

TEST(GeneratedLevels, AreComparedAndRespelledAsBruteForceSays) {
  TermStore terms;
  Entropy entropy(1);
  const std::array params{terms.name("u"), terms.name("v")};
  for (int round = 0; round < 2000; ++round) {
    const Level left = gen::random_level(terms, entropy, params, 3);
    const Level right = gen::nudged(terms, entropy, left, params);
    const Level same = gen::simplified(terms, gen::respelled(terms, entropy, left, params));
    bool below = true;
    for (unsigned point = 0; point < 81; ++point) {
      const std::array values{point / 9, point % 9};
      below &= generated_level_value(left, values) <= generated_level_value(right, values);
      ASSERT_EQ(generated_level_value(same, values), generated_level_value(left, values));
    }
    ASSERT_EQ(gen::level_leq(left, right), below);
  }
}

}  // namespace
}  // namespace leantwin::fuzz
