#include "fuzz/oracles/reruns.h"

#include <algorithm>

#include "fuzz/compare/guards.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz {
namespace {

template <class Options>
void lower_one_limit(Options& options, Entropy& entropy) {
  const std::size_t scale = std::size_t{1} << entropy.below(10);
  const auto little = static_cast<std::uint32_t>(entropy.below(scale));
  switch (entropy.below(6)) {
    case 0:
      options.max_depth = little % 16;
      break;
    case 1:
      options.max_numeral_bytes = little % 16;
      break;
    case 2:
      options.max_memory_bytes = std::size_t{little} * 64;
      break;
    default:
      options.max_steps = little;
  }
}

// By name and not by position, so that reducing a case does not move the choice.
const Declaration& declaration_to_starve(const TestCase& test) {
  const auto lot = [&](const Declaration& declaration) {
    std::uint64_t seed = test.rerun_seed;
    for (const char letter : to_string(name_of(declaration)))
      seed = seed * 257 + static_cast<unsigned char>(letter);
    return Entropy(seed).word();
  };
  const std::vector<Declaration>& all = test.content.declarations;
  return *std::min_element(all.begin(), all.end(), [&](const auto& left, const auto& right) {
    return lot(left) < lot(right);
  });
}

// `review(declaration, verdict, limits)` sees the starved declaration, once the limits are lifted.
template <class Checker, class Review>
std::vector<Answer> starving(Checker& checker, const TestCase& test, Review review) {
  Entropy entropy(test.rerun_seed);
  const Declaration& chosen = declaration_to_starve(test);
  auto limits = checker.options();
  lower_one_limit(limits, entropy);
  const auto add_starved = [&] {
    const Varied starved(checker, [&](auto& options) { options = limits; });
    return checker.add_decl(chosen);
  };
  const Scope scope(checker);
  std::vector<Answer> answers;
  for (const Declaration& declaration : test.content.declarations) {
    answers.push_back({&declaration == &chosen ? add_starved() : checker.add_decl(declaration)});
    if (&declaration == &chosen) review(declaration, answers.back().verdict, limits);
  }
  return answers;
}

void require_assumed(TermStore& terms, kernel::Kernel& kernel, Declaration block) {
  try {
    for (const Signature* signature : signatures_of(block)) {
      const std::vector<Name>& params = signature->level_params;
      kernel.infer(terms.constant(signature->name, terms.params(params)), {params});
    }
  } catch (const kernel::QueryError& error) {
    if (error.verdict().reason == Reason::memory_limit) return;
    throw BrokenInvariant{std::string("a declined block cannot be used: ") + error.what()};
  }
}

}  // namespace

std::vector<Answer> with_one_starved(TermStore& terms, kernel::Kernel& kernel,
                                     const TestCase& test) {
  const auto review = [&](const Declaration& declaration, const Verdict& verdict,
                          const kernel::Options& limits) {
    const bool has_no_room =
        limits.max_steps == 0 || limits.max_depth == 0 || limits.max_memory_bytes == 0;
    if (std::holds_alternative<Definition>(declaration) && has_no_room && verdict.accepted()) {
      throw BrokenInvariant{"a definition was checked on no budget"};
    }
    if (std::holds_alternative<InductiveBlock>(declaration) &&
        verdict.outcome() == Outcome::decline && test.content.validity == Validity::valid) {
      require_assumed(terms, kernel, declaration);
    }
  };
  return starving(kernel, test, review);
}

std::vector<Answer> with_one_starved(translate::SpecChecker& spec, const TestCase& test) {
  return starving(spec, test, [](const auto&...) {});
}

}  // namespace leantwin::fuzz
