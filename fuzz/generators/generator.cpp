#include "fuzz/generators/generator.h"

#include <algorithm>
#include <string>

#include "fuzz/generators/recipes.h"

namespace leantwin::fuzz {
namespace {

// Larger cases cost more than they find.
constexpr std::size_t kMostCaseNodes = 3000;
// The options may leave a fault no place at all.
constexpr std::size_t kTriesAtFault = 8;

std::string root_of(std::uint64_t seed) {
  return "s" + std::to_string(seed);
}

}  // namespace

struct Generator::State {
  State(TermStore& terms, std::span<const Declaration> base, GeneratorOptions chosen)
      : declarations(base.begin(), base.end()),
        model(terms),
        prelude(model, declarations),
        options(chosen) {}

  [[nodiscard]] bool allows(const Case& made) const {
    return options.features.includes(made.features) &&
           (made.exportable || !options.only_exportable) && made.nodes <= kMostCaseNodes;
  }

  // Nothing if `fill` abandons the draft.
  template <class Fill>
  std::optional<Case> drafted(Entropy& entropy, const std::string& root, Fill fill) {
    model.reset();
    gen::Draft draft(model, entropy, prelude, model.terms.name(root));
    draft.collisions = options.collisions;
    try {
      fill(draft);
      return gen::finished(draft);
    } catch (const gen::Abandon&) {
      return std::nullopt;
    }
  }

  Case generate(Entropy& entropy, const std::string& root) {
    std::optional<Fault> fault = gen::some_fault(entropy, options);
    for (std::size_t tries = 0;; ++tries) {
      if (tries == kTriesAtFault) fault.reset();
      std::optional<Case> made = drafted(entropy, root, [&](gen::Draft& draft) {
        draft.planned = fault;
        gen::cook(draft, options.features);
      });
      if (made && made->fault == fault && allows(*made)) return *std::move(made);
    }
  }

  std::vector<Declaration> declarations;
  gen::Model model;
  gen::Prelude prelude;
  GeneratorOptions options;
};

Generator::Generator(TermStore& terms, std::span<const Declaration> prelude,
                     GeneratorOptions options)
    : state_(std::make_unique<State>(terms, prelude, options)) {}

Generator::~Generator() = default;

Case Generator::generate(std::uint64_t seed) {
  Entropy entropy(seed);
  return state_->generate(entropy, root_of(seed));
}

Case Generator::generate(std::span<const std::uint8_t> bytes) {
  Entropy entropy(bytes);
  return state_->generate(entropy, "s");
}

Case Generator::grown(std::uint64_t seed, unsigned scale) {
  Entropy entropy(seed);
  for (;;) {
    std::optional<Case> made = state_->drafted(entropy, root_of(seed), [&](gen::Draft& draft) {
      gen::cook_grown(draft, std::min(scale, kMostScale));
    });
    if (made && made->exportable) return *std::move(made);
  }
}

Case Generator::block(std::uint64_t seed) {
  Entropy entropy(seed);
  for (;;) {
    std::optional<Case> made = state_->drafted(entropy, root_of(seed), gen::cook_block);
    if (made && made->nodes <= kMostCaseNodes) return *std::move(made);
  }
}

}  // namespace leantwin::fuzz
