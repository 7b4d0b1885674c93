#include "fuzz/generators/generator.h"

#include <string>

#include "fuzz/generators/recipes.h"

namespace leantwin::fuzz {
namespace {

// Larger cases cost more than they find.
constexpr std::size_t kMostCaseNodes = 3000;
// The options may leave a fault no place at all.
constexpr std::size_t kTriesAtFault = 8;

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

  std::optional<Case> try_case(Entropy& entropy, Name root, std::optional<Fault> fault) {
    model.reset();
    gen::Draft draft(model, entropy, prelude, root);
    draft.planned = fault;
    try {
      gen::cook(draft, options.features);
      if (draft.result.fault != fault) return std::nullopt;
      if (Case made = gen::finished(draft); allows(made)) return made;
      return std::nullopt;
    } catch (const gen::Abandon&) {
      return std::nullopt;
    }
  }

  Case generate(Entropy& entropy, const std::string& root) {
    std::optional<Fault> fault = gen::some_fault(entropy, options.faults);
    for (std::size_t tries = 0;; ++tries) {
      if (tries == kTriesAtFault) fault.reset();
      if (std::optional<Case> made = try_case(entropy, model.terms.name(root), fault))
        return *std::move(made);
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
  return state_->generate(entropy, "s" + std::to_string(seed));
}

Case Generator::generate(std::span<const std::uint8_t> bytes) {
  Entropy entropy(bytes);
  return state_->generate(entropy, "s");
}

}  // namespace leantwin::fuzz
