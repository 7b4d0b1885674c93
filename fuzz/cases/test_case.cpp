#include "fuzz/cases/test_case.h"

#include <algorithm>
#include <array>

#include "fuzz/support/records.h"
#include "kernel/io/twin/prelude.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kClaimsOneIn = 10;

struct RerunKind {
  std::string_view name;
  std::size_t weight;
};

// In the order of Rerun. Those that run the spec or the base again cost most, and weigh least.
constexpr auto kReruns = std::to_array<RerunKind>({{"none", 12},
                                                   {"caches-off", 12},
                                                   {"colliding-hashes", 12},
                                                   {"eager-collection", 12},
                                                   {"brief-guesses", 8},
                                                   {"rewritten", 12},
                                                   {"completed", 4},
                                                   {"queried", 8},
                                                   {"explained", 3},
                                                   {"unsafe-checked", 12},
                                                   {"all-unsafe", 6},
                                                   {"starved", 22},
                                                   {"spec-starved", 4},
                                                   {"scheduled", 1}});
static_assert(kReruns.size() == static_cast<std::size_t>(Rerun::last) + 1);

// A library is too large to be scheduled again for each case.
Rerun choose_rerun(Entropy& entropy, bool base_is_small) {
  const RerunKind& kind =
      entropy.weighted(kReruns, [](const RerunKind& each) { return each.weight; });
  const auto rerun = static_cast<Rerun>(&kind - kReruns.data());
  return rerun == Rerun::scheduled && !base_is_small ? Rerun::none : rerun;
}

}  // namespace

std::string_view to_string(Rerun rerun) {
  return kReruns.at(static_cast<std::size_t>(rerun)).name;
}

std::vector<Declaration> rewritten(TermStore& terms, const TestCase& test) {
  Entropy entropy(test.rerun_seed);
  return rewritten(terms, test.content.declarations, test.rewrite, entropy);
}

CaseMaker::CaseMaker(TermStore& terms, const Settings& settings) : settings_(settings), bases_(1) {
  for (const std::string& file : settings.files) {
    bases_.push_back(Inputs({file}, settings.read).read(terms).declarations);
    if (bases_.back().empty()) {
      throw InputError(InputError::Kind::malformed, file + ": it has no declaration to mutate");
    }
    mutators_.emplace_back(terms, bases_.back());
  }
  if (settings.files.empty()) {
    generator_.emplace(terms, bases_.emplace_back(io::prelude(terms)), settings.generator);
  }
}

TestCase CaseMaker::make(const Seeds& seeds) {
  if (seeds.empty()) return {.content = {.base = Base::empty, .declarations = bases_.back()}};
  TestCase test = make_one(seeds.front());
  for (const std::uint64_t seed : std::span(seeds).subspan(1)) {
    std::vector<Declaration> more = make_one(seed).content.declarations;
    test.content.declarations.insert(test.content.declarations.end(),
                                     std::move_iterator(more.begin()),
                                     std::move_iterator(more.end()));
    test.content.validity = Validity::unknown;
  }
  return test;
}

TestCase CaseMaker::make(std::span<const std::uint8_t> bytes) {
  const std::uint64_t seed = Entropy(bytes).word();
  bytes = bytes.subspan(std::min(bytes.size(), sizeof seed));
  return test_of(generator_.value().generate(bytes), BaseId{1}, seed);
}

bool CaseMaker::has_in_a_base(const Declaration& declaration) const {
  return std::ranges::any_of(bases_, [&](const std::vector<Declaration>& base) {
    return std::ranges::any_of(base, [&](const Declaration& usual) {
      return name_of(usual) == name_of(declaration) && alike(usual, declaration);
    });
  });
}

// A large case takes as long as hundreds of others. For a target, the user has asked for them.
std::optional<TestCase> CaseMaker::grown(std::uint64_t seed) {
  constexpr std::size_t kLeastScale = 8;
  constexpr std::size_t kGreatestScale = 18;
  Entropy entropy(seed + 1);
  if (!generator_ || settings_.cost == Cost::ignore ||
      !settings_.generator.features.contains(Feature::numerals) ||
      !entropy.one_in(settings_.against ? 32 : 512)) {
    return std::nullopt;
  }
  const auto scale = static_cast<unsigned>(entropy.between(kLeastScale, kGreatestScale));
  TestCase test{generator_->grown(seed, scale), BaseId{1}, true};
  test.content.may_decline = true;
  return test;
}

TestCase CaseMaker::make_one(std::uint64_t seed) {
  if (std::optional<TestCase> large = grown(seed)) return *std::move(large);
  if (generator_) return test_of(generator_->generate(seed), BaseId{1}, seed);
  const std::size_t file = Entropy(seed).word() % mutators_.size();
  return test_of(mutators_[file].mutate(seed), BaseId{file + 1}, seed);
}

TestCase CaseMaker::test_of(Case content, BaseId base, std::uint64_t seed) const {
  if (content.base == Base::empty) base = BaseId::empty;
  TestCase test{std::move(content), base};
  if (settings_.against) return test;
  Entropy entropy(~seed);
  test.claims = entropy.one_in(kClaimsOneIn) ? Claims::verify : settings_.checkers.claims;
  test.rerun = choose_rerun(entropy, generator_ || base == BaseId::empty);
  if (test.rerun == Rerun::scheduled) test.prelude = declarations(base);
  test.rewrite = static_cast<Rewrite>(entropy.between(0, static_cast<std::size_t>(Rewrite::last)));
  test.rerun_seed = entropy.word();
  return test;
}

}  // namespace leantwin::fuzz
