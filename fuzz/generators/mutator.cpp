#include <algorithm>
#include <string>

#include "fuzz/generators/generator.h"
#include "fuzz/generators/hostile/names.h"
#include "fuzz/generators/model/recursors.h"
#include "fuzz/generators/recipes.h"
#include "fuzz/generators/scenarios/spoilers.h"
#include "fuzz/generators/syntax/edits.h"
#include "fuzz/generators/terms/changes.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz {
namespace gen {
namespace {

constexpr std::size_t kMostMutatedNodes = 1500;
constexpr std::size_t kMostSliceSize = 40;
constexpr std::size_t kNeighbours = 12;

// These need no constant that a file might lack.
constexpr Feature kFileFeatures[] = {Feature::beta, Feature::lets, Feature::function_eta,
                                     Feature::structure_eta, Feature::level_spellings};

bool is_small(const Declaration& declaration) {
  std::size_t nodes = 0;
  for_each_node(stated_terms(declaration), [&](Expr) { return ++nodes <= kMostMutatedNodes; });
  return nodes <= kMostMutatedNodes;
}

Expr converted_thrice(Draft& draft, Expr term) {
  return converted(draft, term, 3);
}

constexpr Fault kTermFaults[] = {
    Fault::mutation,    Fault::mutation,         Fault::mutation,       Fault::mutation,
    Fault::mutation,    Fault::mutation,         Fault::mutation,       Fault::mutation,
    Fault::hidden_junk, Fault::loose_variable,   Fault::edge_index,     Fault::undeclared_level,
    Fault::level_count, Fault::projection_index, Fault::projection_name};

constexpr Fault kRecordFaults[] = {Fault::forged_record, Fault::forged_recursor_record,
                                   Fault::forged_recursor_type, Fault::forged_rule,
                                   Fault::recursor_list};

// One edit of a node or a record, which may splice in a part of `donors`.
void change_blindly(Draft& draft, Declaration& declaration, Exprs donors) {
  Entropy& entropy = draft.entropy;
  Editor editor(draft.terms, entropy, std::move(donors));
  auto* block = std::get_if<InductiveBlock>(&declaration);
  if (block != nullptr && entropy.one_in(3)) {
    const Fault fault = entropy.pick(kRecordFaults);
    if (editor.edit_records(declaration, fault)) {
      draft.result.fault = fault;
      return;
    }
  }
  if (block != nullptr) *block = bare(std::move(*block));
  const Fault fault = entropy.pick(kTermFaults);
  if (editor.edit_terms(declaration, fault)) draft.result.fault = fault;
}

class Mutation {
 public:
  explicit Mutation(Draft& draft)
      : draft_(draft), entropy_(draft.entropy), file_(draft.prelude.declarations) {}

  void run(Name root) {
    const std::size_t target = choose_target();
    std::vector<std::size_t> positions = with_users(target);
    const bool is_quotient = std::holds_alternative<QuotRecord>(file_[target]);
    if (is_quotient || (target < kMostSliceSize * 8 && entropy_.one_in(8))) {
      std::vector<std::size_t> slice = draft_.prelude.index.closure(positions);
      if (is_quotient || slice.size() <= kMostSliceSize) {
        positions = std::move(slice);
        draft_.result.base = Base::empty;
      }
    }
    std::vector<Declaration> copies = pick(file_, positions);
    const auto at = std::find(positions.begin(), positions.end(), target) - positions.begin();
    Declaration& changed = copies[static_cast<std::size_t>(at)];
    if (!(entropy_.one_in(2) && change_by_type(changed)))
      change_blindly(draft_, changed, donors_near(target));
    if (draft_.result.base == Base::shared) move_below(draft_.terms, root, copies);
    std::vector<Declaration>& declarations = draft_.result.declarations;
    declarations.insert(declarations.end(), copies.begin(), copies.end());
    draft_.result.validity = Validity::unknown;
    draft_.result.may_decline = true;
  }

 private:
  // Blocks are few in a library, and most of the checks are on them.
  std::size_t choose_target() {
    const bool wants_block = entropy_.one_in(4);
    std::size_t target = 0;
    for (int tries = 0; tries < 64; ++tries) {
      target = entropy_.below(file_.size());
      if (wants_block && tries < 48 && !std::holds_alternative<InductiveBlock>(file_[target]))
        continue;
      if (is_safe(file_[target]) && is_small(file_[target])) break;
    }
    return target;
  }

  std::vector<std::size_t> with_users(std::size_t target) {
    std::vector<std::size_t> positions{target};
    const std::vector<Name> names = declared_names(draft_.terms, file_[target]);
    const std::size_t wanted = entropy_.between(1, 3);
    const std::size_t end = std::min(file_.size(), target + kNeighbours);
    for (std::size_t next = target + 1; next < end && positions.size() < wanted; ++next) {
      if (!is_small(file_[next])) continue;
      const std::vector<Name> used = names_involved(draft_.terms, file_[next]);
      if (std::find_first_of(used.begin(), used.end(), names.begin(), names.end()) != used.end()) {
        positions.push_back(next);
      }
    }
    return positions;
  }

  bool change_by_type(Declaration& declaration) {
    auto* definition = std::get_if<Definition>(&declaration);
    if (definition == nullptr) return false;
    for (const Feature feature : kFileFeatures) draft_.enabled.insert(feature);
    using Choice = std::pair<TypedChange, std::optional<Fault>>;
    const auto [change, fault] =
        entropy_.pick<Choice>({{converted_thrice, std::nullopt},
                               {converted_thrice, std::nullopt},
                               {differing, Fault::different_subterm},
                               {with_other_variable, Fault::wrong_variable}});
    Expr& slot =
        definition->value && entropy_.one_in(2) ? definition->value : definition->signature.type;
    try {
      const Expr changed =
          changed_in_place(draft_, slot, definition->signature.level_params, change);
      if (!changed) return false;
      slot = changed;
      draft_.result.fault = fault;
      return true;
    } catch (const Abandon&) {
      return false;
    }
  }

  // Splices come from the declaration itself, or from one shortly before it.
  Exprs donors_near(std::size_t target) {
    const std::size_t back =
        entropy_.one_in(2) ? 0 : entropy_.below(std::min(target, kNeighbours) + 1);
    return stated_terms(file_[target - back]);
  }

  Draft& draft_;
  Entropy& entropy_;
  std::span<const Declaration> file_;
};

}  // namespace
}  // namespace gen

struct Mutator::State {
  State(TermStore& terms, std::span<const Declaration> file) : model(terms), prelude(model, file) {}

  gen::Model model;
  gen::Prelude prelude;
};

Mutator::Mutator(TermStore& terms, std::span<const Declaration> file)
    : state_(std::make_unique<State>(terms, file)) {}

Mutator::~Mutator() = default;

Case Mutator::mutate(std::uint64_t seed) {
  Entropy entropy(seed);
  state_->model.reset();
  const Name root = state_->model.terms.name("s" + std::to_string(seed));
  gen::Draft draft(state_->model, entropy, state_->prelude, root);
  gen::Mutation(draft).run(root);
  return gen::finished(draft);
}

}  // namespace leantwin::fuzz
